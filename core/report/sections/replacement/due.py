"""What is due: the parts now in service, the soonest first."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ....charts.replacement.policy import timeline
from ....charts.theme import colours_for
from ....common.findings import Finding, Level
from ....common.formatting import (
    counted,
    day_text,
    listed,
    number,
    percent,
    quantity,
    span,
    with_unit,
)
from ....study.life.all_parts import part_fits
from ....study.life.nouns import part_noun
from ....study.replacement.due import due_list, next_shutdown_days
from ....study.replacement.in_service import ages_date, installed_parts
from ....study.study import Study
from ...section import Chart, Column, Insight, KeyFigure, Section, Table
from ..tables import shared_unit
from .notes import retired_findings, unfitted
from .wording import PAGE, THIN_FAILURES, has_few_failures

_MOST_ROWS_DRAWN = 15
_MOST_FINDINGS = 8
_METHOD = (
    "A part is due at its planned change, or at its median remaining life if that comes first. "
    "The planned change follows the policy advised for that part alone where costs were entered, "
    "and else present practice.",
    "A part of age a fails within a further time t with the chance 1 − R(a + t) ÷ R(a). Half of "
    "such parts fail within the remaining life shown, and 8 in 10 within its range. The fitted "
    "curve is taken as exact.",
)


def due_section(study: Study) -> Section | None:
    due = due_list(study)
    if due.empty:
        return None
    parts, start = installed_parts(study), pd.Timestamp(ages_date(study))
    shutdown = next_shutdown_days(study.settings.replacement)
    first, name = due.iloc[0], _name(study, due.iloc[0])
    overdue = due[due["planned"] & (due["due_in"] == 0)]
    if len(overdue):
        names = listed((_name(study, row) for _, row in overdue.head(3).iterrows()), 3)
        are = "is past its" if len(overdue) == 1 else "are past their"
        headline = f"{counted(len(overdue), 'part')} {are} time for a change"
        headline += f": {names}." if len(overdue) <= 3 else f". The most urgent are {names}."
    else:
        what = "is due for a change" if first["planned"] else "is likely to fail"
        headline = f"Next, {name} {what} {_when(first)}."
    drawn = due[due["due_date"].notna()] if due["due_date"].notna().any() else None
    shown = due[due["unit"] == first["unit"]] if drawn is None else drawn
    caption = "Each bar spans the time in which 8 in 10 such parts fail if left in."
    if min(len(shown), _MOST_ROWS_DRAWN) < len(due):
        caption += f" The first {min(len(shown), _MOST_ROWS_DRAWN)} of {len(due):,} are drawn."

    def draw() -> go.Figure:
        rows = shown.head(_MOST_ROWS_DRAWN)
        names = [_name(study, row) for _, row in rows.iterrows()]
        colours = colours_for(part_fits(study))
        return timeline(rows, names, colours, None if drawn is None else start, shutdown)

    unit, unit_column = shared_unit(parts[name].unit for name in due["component"].unique())
    columns = (
        Column("component", part_noun(study).title, "text"),
        Column("position", "Position", "text"),
        Column("due_date", "Due", "date"),
        Column("reason", "Why", "text"),
        Column("chance_before_shutdown", "Fails before the shutdown", "percent", 2),
        *unit_column,
        Column("age", with_unit("Age", unit), digits=4),
        Column("due_in", with_unit("Due in", unit)),
        Column("remaining", with_unit("Life left", unit), help="Half fail sooner, half later."),
        Column("remaining_lower", with_unit("Life left, low", unit), help="1 in 10 fail sooner."),
        Column("remaining_upper", with_unit("Life left, high", unit), help="1 in 10 last longer."),
    )
    uses = dict.fromkeys(p.usage.words for p in parts.values() if p.usage and p.ages)
    dating = f"Ages are those of {day_text(start)}."
    dating += f" Dates take the parts to run {listed(uses, 3)}." if uses else ""
    as_of = "" if start == pd.Timestamp.today().normalize() else f" (Ages as of {day_text(start)}.)"
    return Section(
        key="due",
        page=PAGE,
        title="What is due",
        headline=headline + as_of,
        figures=_figures(due, name, len(overdue), start, shutdown),
        charts=(Chart("Timeline", draw, f"{caption} {dating}"),),
        tables=(Table("due", "Due list", lambda: _table(due), columns),),
        findings=(*_findings(study), *unfitted(study)),
        method=(*_METHOD, dating),
        insights=(Insight(headline + as_of, 0.75 if len(overdue) else 0.45),),
    )


def _name(study: Study, row: Any) -> str:
    part, position = row["component"], row["position"]
    alone = installed_parts(study)[part].positions == 1 or position == part
    numbered = position.startswith("#")
    return part if alone else f"{part} {position}" if numbered else f"{part} ({position})"


def _when(row: Any) -> str:
    further = f"in {quantity(row['due_in'], row['unit'])}"
    return further if pd.isna(row["due_date"]) else f"{further}, around {day_text(row['due_date'])}"


def _figures(
    due: pd.DataFrame, name: str, overdue: int, start: pd.Timestamp, shutdown: float | None
) -> tuple[KeyFigure, ...]:
    first = due.iloc[0]
    window = span(first["remaining_lower"], first["remaining_upper"], first["unit"])
    figures = [
        KeyFigure("Due now", f"{overdue:,}", f"of {len(due):,} in service"),
        KeyFigure(
            "Life left",
            quantity(first["remaining"], first["unit"]),
            f"{name}; likely {window}",
            "Half of the parts of this age fail sooner, and 8 in 10 fail within the range.",
        ),
    ]
    chances = due["chance_before_shutdown"].dropna()
    if shutdown is not None and len(chances):
        date = day_text(start + pd.Timedelta(days=shutdown))
        figures += [
            KeyFigure("Due by the shutdown", f"{(due['due_in_days'] <= shutdown).sum():,}", date),
            KeyFigure(
                "Risk until then",
                percent(1 - float(np.prod(1 - chances))),
                f"of a failure; {number(chances.sum(), 2)} expected",
                "That at least one of the parts now in service fails before the next shutdown, if "
                "none is changed first.",
            ),
        ]
    return tuple(figures)


def _table(due: pd.DataFrame) -> pd.DataFrame:
    reason = np.where(due["planned"], "planned change", "likely failure")
    return due.drop(columns=["planned", "use_per_day", "remaining_days"]).assign(reason=reason)


def _findings(study: Study) -> list[Finding]:
    parts = installed_parts(study).values()
    aged = [part for part in parts if part.ages]
    notes: tuple[tuple[Level, list[str], str], ...] = (
        (
            "info",
            [p.name for p in parts if len(p.ages) < p.positions],
            "Positions of {} are not listed, because their present ages are not known.",
        ),
        (
            "warning",
            [p.name for p in parts if p.ages_outdated],
            "The records of {} close well before the newest file, so a change may be missing and "
            "the present ages are not known. Enter them, or set the closing date on the Data page.",
        ),
        (
            "info",
            [p.name for p in aged if has_few_failures(p)],
            f"Fewer than {THIN_FAILURES} failures stand behind the life of {{}}, so the life left "
            "varies more than its range shows.",
        ),
        (
            "warning",
            [p.name for p in aged if p.usage is None],
            "No dates are given for {} until the use a year is entered.",
        ),
        (
            "warning",
            [p.name for p in aged if p.wear.likeliest.reliability(max(p.ages)) < 0.001],
            "A part in service is older than 999 in 1,000 should get, for {}. Check its age, and "
            "whether a change is missing from the records.",
        ),
        (
            "warning",
            [p.name for p in aged if p.ages_dropped],
            "There are more present ages than positions for {}, so only the oldest are used.",
        ),
    )
    found = [Finding(level, text.format(listed(names, 3))) for level, names, text in notes if names]
    return [*found, *(f for part in parts for f in retired_findings(part))][:_MOST_FINDINGS]
