"""The Machine page: how long until any part stops the machine, which one, and the spares."""

from collections.abc import Iterable, Mapping
from functools import partial

import numpy as np
import pandas as pd

from ....charts.machine.series import (
    MOST_PARTS,
    first_to_fail,
    machine_hazard,
    machine_reliability,
    spares_figure,
)
from ....charts.theme import colours_for, told_apart
from ....common.findings import Finding
from ....common.formatting import counted, listed, number, percent, quantity, span, with_unit
from ....study.life.all_parts import part_fits
from ....study.machine.series import (
    Machine,
    PartSet,
    machine_in_view,
    machines,
    several_fitted,
    spares_horizon,
    spares_needed,
)
from ....study.study import Study
from ...section import Chart, Column, Insight, KeyFigure, Section, Table

_MOST_COUNTED_AT_ONCE = 12  # parts whose spares are worked out before their table is opened
_MOST_LISTED = 12


def sections(study: Study) -> Iterable[Section]:
    machine = machine_in_view(study) or next(iter(machines(study).values()), None)
    return [machine_section(study, machine)] if machine else []


def machine_section(study: Study, machine: Machine) -> Section:
    series, name = machine.series, machine.name
    every = _machines_table(machines(study))
    if series.life is None:
        headline = f"The life of {name} cannot be worked out from its parts."
        return Section(
            "machine", "machine", "Machine", headline, tables=(every,), findings=machine.findings
        )
    unit, confidence = series.unit, study.settings.life.confidence
    age = study.settings.machine.age or float(f"{series.age_at[0.3]:.1g}")
    horizon = spares_horizon(study, series)
    first, share = next(iter(series.shares.items()))
    mean = quantity(series.mttf, unit)
    headline = f"{name} runs {mean} on average from new before a part stops it."
    if len(series.fitted) > 1:
        headline += f" {first} is the first to go {percent(share)} of the time."
    colours = told_apart(colours_for(part_fits(study)), series.shares)
    crowded = f" The {MOST_PARTS} parts likeliest to stop it are drawn."
    note = crowded if len(series.fitted) > MOST_PARTS else ""
    shaded = f" The shading is its {percent(confidence)} interval." if series.draws else ""
    return Section(
        key="machine",
        page="machine",
        title="Machine",
        headline=headline,
        figures=_figures(study, series, age, horizon),
        charts=(
            Chart(
                "Reliability",
                partial(machine_reliability, series, colours, age, confidence),
                f"The chance of running to each age with no change of part.{shaded}{note}",
            ),
            Chart(
                "Hazard",
                partial(machine_hazard, series, colours),
                f"The failure rate at each age. The machine's is the sum of its parts'.{note}",
            ),
            Chart("First to fail", partial(first_to_fail, series, colours)),
            *([_spares_chart(study, series, horizon)] if horizon else []),
        ),
        tables=(_parts_table(study, machine, age, horizon), every),
        findings=(
            *machine.findings,
            *several_fitted(study, machine),
            *_remarks(series, age, horizon),
        ),
        method=_method(series),
        insights=(Insight(headline, 0.55),) if len(series.fitted) > 1 else (),
    )


def _spares_chart(study: Study, series: PartSet, horizon: float) -> Chart:
    cut = f" The {MOST_PARTS} most used are shown." if len(series.fitted) > MOST_PARTS else ""
    return Chart(
        "Spares",
        lambda: spares_figure(
            series,
            spares_needed(study, series, horizon),
            horizon,
            study.settings.spares.service_level,
        ),
        "For one machine that starts new. Time ÷ mean life, the usual shortcut, is a long-run "
        f"average with no margin for bad luck.{cut}",
    )


def _figures(
    study: Study, series: PartSet, age: float, horizon: float | None
) -> tuple[KeyFigure, ...]:
    assert series.life is not None
    unit, confidence = series.unit, study.settings.life.confidence
    spread = ""
    if series.draws:
        ends = series.draws.mean_interval(confidence)
        spread = f"{percent(confidence)} interval {span(*ends, unit)}"
    figures = [
        KeyFigure(
            "Mean time to first stop",
            quantity(series.mttf, unit),
            spread or f"{counted(len(series.fitted), 'part')} in series",
            "The machine's MTTF: the mean time from all parts new until any one fails.",
        ),
        KeyFigure(
            f"Working at {quantity(age, unit, 6)}",
            percent(float(series.life.reliability(age))),
            "chance, with no stop",
            "The reliability R(t) of the machine: the product of those of its parts.",
        ),
        KeyFigure(
            "B10 life",
            quantity(series.age_at[0.1], unit),
            "10% have stopped",
            "The age by which one machine in ten has had its first stop.",
        ),
    ]
    if horizon and len(series.fitted) <= _MOST_COUNTED_AT_ONCE:
        level = study.settings.spares.service_level
        demands = [found for found in spares_needed(study, series, horizon) if found]
        if len(demands) == len(series.fitted):
            expected = number(sum(found.expected for found in demands))
            habit = number(sum(horizon / model.mean for model in series.models.values()))
            figures.append(
                KeyFigure(
                    f"Spares for {quantity(horizon, unit, 4)}",
                    counted(sum(found.stock(level) for found in demands), "part"),
                    f"{expected} expected",
                    f"For one machine that starts new. Each part's stock is enough with a chance "
                    f"of {100 * level:g}%. Time ÷ mean life would say {habit}.",
                )
            )
    return tuple(figures)


def _parts_table(study: Study, machine: Machine, age: float, horizon: float | None) -> Table:
    series, level = machine.series, study.settings.spares.service_level

    def build() -> pd.DataFrame:
        demands = spares_needed(study, series, horizon) if horizon else [None] * len(series.fitted)
        rows = [
            {
                "machine": machine.name,
                "component": part.component,
                "method": part.method,
                "failures": part.failures if part.sample else None,
                "suspensions": part.suspensions if part.sample else None,
                "mttf": model.mean,
                "age": age,
                "reliability": float(model.reliability(age)),
                "first_to_fail": series.shares[part.component],
                "horizon": horizon,
                "expected": need.expected if need else np.nan,
                "stock": need.stock(level) if need else np.nan,
                "horizon_over_mttf": horizon / model.mean if horizon else np.nan,
            }
            for part, model, need in zip(
                series.fitted, series.models.values(), demands, strict=True
            )
        ]
        return pd.DataFrame(rows).sort_values("first_to_fail", ascending=False, kind="stable")

    spares = (
        Column("expected", f"Used in {quantity(horizon, series.unit, 4)}", help="By renewal."),
        Column("stock", f"Stock for {100 * level:g}%", "count"),
        Column(
            "horizon_over_mttf",
            "Time ÷ mean life",
            help="The usual shortcut. It ignores that the parts start new, and gives no margin.",
        ),
    )
    columns = (
        Column("component", "Part", "text"),
        Column("mttf", with_unit("Mean life", series.unit)),
        Column("reliability", f"R at {quantity(age, series.unit, 6)}", "percent"),
        Column("first_to_fail", "First to fail", "percent"),
        *(spares if horizon else ()),
        Column("failures", "Failures", "count"),
        Column("suspensions", "Suspensions", "count"),
        Column("method", "Life from", "text"),
    )
    return Table("machine_parts", "Parts and their spares", build, columns)


def _machines_table(found: Mapping[str, Machine]) -> Table:
    def build() -> pd.DataFrame:
        return pd.DataFrame(
            {
                "machine": name,
                "mttf": machine.series.mttf or np.nan,
                "unit": machine.series.unit,
                "parts": len(machine.series.fitted),
                "parts_left_out": len(machine.series.parts) - len(machine.series.fitted),
                "first_to_fail": next(iter(machine.series.shares), None),
            }
            for name, machine in found.items()
        )

    columns = (
        Column("machine", "Machine", "text"),
        Column("mttf", "Mean time to first stop"),
        Column("unit", "Unit", "text"),
        Column("parts", "Parts", "count"),
        Column("parts_left_out", "Parts with no life estimate", "count"),
        Column("first_to_fail", "Likeliest to fail first", "text"),
    )
    return Table("machines", "All machines", build, columns)


def _remarks(series: PartSet, age: float, horizon: float | None) -> list[Finding]:
    remarks = []
    if horizon is None:
        message = "To count spares, enter how long to stock for, in the unit of the lives."
        remarks.append(Finding("info", message, setting=("spares", "horizon")))
    if beyond := [part.component for part in series.fitted if part.far_beyond_data(age)]:
        message = (
            f"{quantity(age, series.unit)} is far beyond the lives on record for "
            f"{listed(beyond)}, so the chance of reaching it is an extrapolation."
        )
        remarks.append(Finding("warning", message))
    return remarks


def _method(series: PartSet) -> tuple[str, ...]:
    sources = (
        f"{part.component}: {part.method}"
        + (
            f" ({counted(part.failures, 'failure')}, {counted(part.suspensions, 'suspension')})."
            if part.fit
            else "."
        )
        for part in series.fitted[:_MOST_LISTED]
    )
    intervals = (
        "Intervals come from redrawing each fitted part's life model within its own uncertainty, "
        "centred on the estimate, and are approximate. Known parameters are taken as exact."
    )
    return (
        "The parts are in series: the machine has one of each, they fail independently, and any "
        "failure stops it. Its reliability is the product of theirs and its hazard the sum. All "
        "parts are new at age 0.",
        " ".join(sources),
        "Spares are counted by renewal: each part runs to failure and is replaced by a new one. "
        "Dividing time by MTTF gives the long-run average instead, which is too many for new "
        "parts that wear out, and has no margin for chance. For a fleet, or for parts of known "
        "age, see Replacement and spares.",
        *([intervals] if series.draws else []),
    )
