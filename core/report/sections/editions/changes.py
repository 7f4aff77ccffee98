"""What has changed since the last edition, beyond noise, and what became of each action."""

from collections.abc import Collection, Iterator

import pandas as pd

from ....common.formatting import counted, day_text, listed, lower_first, number, quantity, span
from ....study.availability.arrangement import arrangement
from ....study.availability.fleet.figures import Fleet, all_machines, targets
from ....study.editions.digest import DUE_WITHIN_DAYS, Digest
from ....study.editions.outcomes import outcome
from ....study.editions.shifts import EARLIER_MONTHS, shifts
from ....study.replacement.in_service import installed_parts
from ....study.settings.meeting import Mark
from ....study.study import Study
from ...section import Column, Insight, KeyFigure, Section, Table
from ..availability.fleet.measures import key_figure, measures
from ..wording import SIGNIFICANCE

_MOST_FIGURES, _MOST_SHIFTS, _MOST_LINES = 4, 3, 8
_METHOD = (
    f"The months that are new since the last edition are set against up to {EARLIER_MONTHS} before "
    "them. A figure has moved only if that is beyond both the scatter of those months and what "
    "random failures would give, allowing for the number of figures tested.",
    "An advised age has changed if it lies outside the range that was nearly as good before.",
    "For an action that is done, the failures of the year before are set against those since, by "
    "an exact binomial test. What was picked for a bad spell tends to look better afterwards "
    "anyway, and other things change too, so a fall is no proof that the action caused it.",
)


def changes_section(
    study: Study, now: Digest, last: Digest | None, pages: Collection[str]
) -> Section | None:
    """Of the chosen `pages` only. None for a first edition with no target and no mark."""
    whole = all_machines(study) if "availability" in pages and now.months else None
    figures, marks = _figures(study, whole, now), study.settings.meeting.marks
    has_target = whole and targets(study.settings.plant, whole.name)
    if last is None and not (marks or has_target):
        return None
    news, quiet = list[str](), list[str]()
    if last:
        moved, quiet = _moved(whole, now, last)
        news = [*moved, *_new_names(now, last, pages), *_new_advice(study, now, last)]
    done = [_done(study, name, mark) for name, mark in marks.items() if mark.status == "done"]
    headline = "These are the first figures from this study."
    if last:
        since = f"since {day_text(last.made_on)}"
        headline = f"Nothing has changed by more than chance {since}."
        if news:
            first = news.pop(0)
            headline = f"{first} {counted(len(news), 'other change')} {since}." if news else first
    return Section(
        key="changes",
        page="overview",
        title="What has changed",
        headline=headline,
        figures=figures,
        tables=(_marks_table(marks),) if marks else (),
        method=_METHOD,
        insights=(
            *map(Insight, [*news, *done][:_MOST_LINES]),
            *(Insight(text, doubt=True) for text in quiet),
        ),
    )


def _month(name: str) -> str:
    day = pd.to_datetime(name, format="%Y-%m", errors="coerce")
    return name if pd.isna(day) else f"{day:%b %Y}"


def _figures(study: Study, whole: Fleet | None, now: Digest) -> tuple[KeyFigure, ...]:
    """Of the last whole month; those with a target first."""
    if whole is None:
        return ()
    goals, row = targets(study.settings.plant, whole.name), whole.months.loc[now.months[-1]]
    known = [each for each in measures(whole) if pd.notna(row[each.key])]
    usual = ("availability", "mtbf_h", "mttr_h")
    known.sort(key=lambda each: (each.target not in goals, each.target not in usual))
    note, count = f"in {_month(now.months[-1])}", len(whole.classes)
    if arrangement(study).kind == "line":  # the plant's own availability is far lower
        note += ", per machine"
    return tuple(
        key_figure(m, row[m.key], m.goal(goals, count), note) for m in known[:_MOST_FIGURES]
    )


def _moved(whole: Fleet | None, now: Digest, last: Digest) -> tuple[list[str], list[str]]:
    """What moved, and else why that cannot be told."""
    if whole is None:
        return [], []
    seen = [place for place, month in enumerate(now.months) if month in last.months]
    new = now.months[max(seen) + 1 :] if seen else ()
    if not new:
        return [], ["No further whole month is on record since the last edition."]
    by_key = {each.key: each for each in measures(whole) if each.key != "backlog"}
    by_key.pop("mechanical_availability", None)  # it moves with the physical one
    if (found := shifts(whole, new, list(by_key))) is None:
        return [], ["Too few months are on record to tell a change from chance."]
    when = _month(new[0]) if len(new) == 1 else f"{_month(new[0])} to {_month(new[-1])}"
    # A class that moved explains the whole, and is the more use to know.
    told = {shift.figure for shift in found if shift.fleet != whole.name}
    lines = []
    for shift in (each for each in found if each.fleet != whole.name or each.figure not in told):
        measure = by_key[shift.figure]
        whose = "" if shift.fleet == whole.name else f" for the class “{shift.fleet}”"
        verb = "rose" if shift.after > shift.before else "fell"
        lines.append(
            f"{measure.label.partition(',')[0]} {verb} to {measure.text(shift.after)}{whose} in "
            f"{when}, from "
            f"{measure.text(shift.before)} before."
        )
    return lines[:_MOST_SHIFTS], []


def _new_names(now: Digest, last: Digest, pages: Collection[str]) -> Iterator[str]:
    actors = [name for name in now.bad_actors if name not in last.bad_actors]
    if actors and "availability" in pages:
        what = "is a new bad actor" if len(actors) == 1 else "are new bad actors"
        yield f"{listed(actors, 4)} {what}, worse than like machines by more than chance."
    due = [name for name in now.due if name not in last.due]
    if due and "replacement" in pages:
        yield f"Now due for a change within {DUE_WITHIN_DAYS} days: {listed(due, 4)}."


def _new_advice(study: Study, now: Digest, last: Digest) -> Iterator[str]:
    for subject, text in now.actions.items():
        if subject not in last.actions and subject not in now.bad_actors:
            yield f"New advice: {lower_first(text).rstrip('.')}."
        elif subject in now.ages and subject in last.ages:
            (age, *_), (was, low, high) = now.ages[subject], last.ages[subject]
            if not low <= age <= (high or age):
                unit = installed_parts(study)[subject].unit
                yield f"Change {subject} at {quantity(age, unit)} now, not {quantity(was, unit)}."


def _done(study: Study, subject: str, mark: Mark) -> str:
    start = f"Done on {day_text(mark.on)}: {lower_first(mark.text).rstrip('.')}."
    if (found := outcome(study, subject, mark.on)) is None:
        return f"{start} The dated record is too short to set before against after."
    before, after = (number(rate, 2) for rate in found.failures)
    hours = ""
    if pd.notna(found.hours[0]):
        hours = f", and their downtime from {span(*found.hours, 'h', 2)}"
    verdict = (
        "That is more than chance."
        if found.p_value < SIGNIFICANCE
        else "So far that could be chance."
    )
    return (
        f"{start} In the {counted(found.days_after, 'day')} since, failures a month "
        f"{f'of {found.of}' if found.of else 'in all'} went from {before} to {after}{hours}. "
        f"{verdict}"
    )


def _marks_table(marks: dict[str, Mark]) -> Table:
    rows = [
        {
            "action": m.text,
            "status": m.status.title(),
            "on": pd.Timestamp(m.on),
            "comment": m.comment or "",
        }
        for m in marks.values()
    ]
    columns = (
        Column("action", "Action", "text"),
        Column("status", "Status", "text"),
        Column("on", "On", "date"),
        Column("comment", "Comment", "text"),
    )
    return Table("decisions", "What was decided", lambda: pd.DataFrame(rows), columns)
