"""The Overview: what the other sections found, ranked for a manager."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from itertools import groupby

from ....common.findings import Finding, Question
from ....common.formatting import counted, day_text, money, quantity, span
from ....study.settings.meeting import Mark
from ....study.study import Study
from ...section import Action, Chart, Insight, KeyFigure, Section

MOST_FINDINGS = 5
MOST_ACTIONS = {"advice": 6, "lead": 3, "what_if": 3}
HEADINGS = {"advice": "What to do", "lead": "Worth a look", "what_if": "What if"}
MOST_DOUBTS = 4
MOST_CHARTS = 3
MOST_FIGURES = 4

_HELD = {
    "failures": "Failures, MTBF and their trend are",
    "hours": "Downtime and availability are",
}
_NO_ADVICE = "These records do not yet support a recommendation."

# Charts that need no statistics to read, best first: a section's key, and its charts' titles in
# order of choice. No title means its first chart.
_CHARTS: dict[str, tuple[str, ...]] = {
    "throughput": (),
    "availability": (),
    "fleet": (),
    "downtime": ("Failures only", "By asset", "By cause", "By part", "By category"),
    "totals": (),
    "together": (),
    "belt_cost": ("Observed breakdown",),
    "replacement": ("All *", "Policies"),
    "due": (),
    "belts": ("Mean life",),
    "machine": ("First to fail",),
    "life": ("Mean life",),
    "conditions_wear": (),
    "spares": (),
}


def overview_section(study: Study, sections: Sequence[Section]) -> Section:
    found_actions = (replace(a, page=section.page) for section in sections for a in section.actions)
    actions = _ranked(_still_open(found_actions, study.settings.meeting.marks))
    insights = _spread(sections)
    found = [insight for insight in insights if not insight.doubt]
    if actions and actions[0].kind != "what_if":
        headline = _advice(actions[0], study.currency)
    else:
        headline = found.pop(0).text if found else _NO_ADVICE
    doubts = [*_data_doubts(study), *(i for i in insights if i.doubt)][:MOST_DOUBTS]
    return Section(
        key="overview",
        page="overview",
        title="Overview",
        headline=headline,
        figures=_figures(sections),
        charts=_lead_charts(sections),
        findings=(
            *(f for s in sections for f in s.findings if isinstance(f, Question)),
            *_cost_request(actions),
        ),
        method=(
            "Actions are ranked by money a year, or by hours of downtime a year where no cost was "
            "entered. Where several serve the same part or conveyor, only the best is listed.",
            "Each saving is worked out as if nothing else changed. Savings can overlap, so they "
            "are not added up.",
            "What is worth a look shows what is at stake, since the records cannot say how much of "
            "it can be saved. A what-if supposes a gain, and is no advice.",
        ),
        insights=(*found[:MOST_FINDINGS], *doubts),
        actions=actions,
    )


def worth(action: Action, currency: str) -> str:
    """An action's value a year, in money where there is a cost and else in hours."""
    value = _amount(action, currency)
    return f"{value} at stake" if value and action.kind == "lead" else value


def by_kind(actions: Sequence[Action]) -> Iterator[tuple[str, list[tuple[int, Action]]]]:
    """Each heading with its actions, which are numbered from 1 across all the headings."""
    for kind, group in groupby(enumerate(actions, start=1), key=lambda pair: pair[1].kind):
        yield HEADINGS[kind], list(group)


def _amount(action: Action, currency: str) -> str:
    if action.money:
        return f"{money(action.money.value, currency)} a year"
    if action.tonnes:
        return f"{quantity(action.tonnes.value, 't', 2)} a year"
    return f"{quantity(action.hours.value, 'h')} of downtime a year" if action.hours else ""


def worth_range(action: Action, currency: str) -> str:
    estimate = action.money or action.tonnes or action.hours
    if estimate is None or estimate.low is None or estimate.high is None:
        return ""
    if action.money:
        return f"likely {money(estimate.low, currency)} to {money(estimate.high, currency)}"
    return f"likely {span(estimate.low, estimate.high, *(('t', 2) if action.tonnes else ('h', 3)))}"


def _still_open(actions: Iterable[Action], marks: Mapping[str, Mark]) -> Iterator[Action]:
    """What is done or declined is no longer to do."""
    for action in actions:
        if (mark := marks.get(action.subject)) is None or action.kind == "what_if":
            yield action
        elif mark.status == "accepted":
            said = f"Accepted on {day_text(mark.on)}. {mark.comment or ''}"
            yield replace(action, detail=f"{action.detail} {said}".strip())


def _ranked(actions: Iterable[Action]) -> tuple[Action, ...]:
    def size(action: Action) -> tuple[int, float]:
        if action.money:
            return 2, action.money.value
        return (1, action.hours.value) if action.hours else (0, 0.0)

    ordered, kept = sorted(actions, key=size, reverse=True), list[Action]()
    for kind, most in MOST_ACTIONS.items():
        taken = {each.subject for each in kept if kind != "what_if"}
        best: dict[str, Action] = {}
        for action in ordered:
            if action.kind == kind and action.subject not in taken:
                best.setdefault(action.subject, action)
        kept += list(best.values())[:most]
    return tuple(kept)


def _figures(sections: Sequence[Section]) -> tuple[KeyFigure, ...]:
    by_page: dict[str, list[KeyFigure]] = {}
    for section in sections:
        by_page.setdefault(section.page, []).extend(section.summary)
    # The plant's hours or else the assets' hours: side by side, they look like a contradiction.
    plant, assets = by_page.pop("availability", []), by_page.pop("downtime", [])
    others = [figure for figures in by_page.values() for figure in figures]
    return tuple([*(plant or assets), *others][:MOST_FIGURES])


def _spread(sections: Sequence[Section]) -> list[Insight]:
    """Weightiest first, with each further insight of a section counting for less."""
    scored = [
        (insight.weight * 0.7**rank, insight)
        for section in sections
        for rank, insight in enumerate(sorted(section.insights, key=lambda i: -i.weight))
    ]
    return list(dict.fromkeys(i for _, i in sorted(scored, key=lambda pair: -pair[0])))


def _data_doubts(study: Study) -> list[Insight]:
    waiting = (f for f in study.findings if isinstance(f, Question) and not f.holds)
    unread = {
        f.source
        for f in (*waiting, *(f for f in study.findings if f.level in ("error", "question")))
    }
    doubts = [
        f"{_HELD[name]} not known until the question about the log is answered."
        for name in sorted(study.held)
    ]
    if unread:
        doubts.append(
            f"{counted(len(unread), 'file')} could not be read in full, so figures may be missing."
        )
    return [Insight(text, doubt=True) for text in doubts]


def _advice(action: Action, currency: str) -> str:
    """What to do and what it is worth; where no saving is claimed, what is at stake."""
    step = action.text.rstrip(".")
    if action.kind == "advice" and (value := worth(action, currency)):
        verb = "is worth" if action.money else "gains" if action.tonnes else "saves"
        return f"{step}. That {verb} about {value}."
    stake = action.detail.split(". ")[0].rstrip(".")
    return f"{step}. {stake}." if stake else f"{step}."


def _cost_request(actions: Sequence[Action]) -> tuple[Finding, ...]:
    if all(action.money or not action.hours for action in actions):
        return ()
    message = (
        "Where no cost was entered, actions are ranked by hours. Enter the cost of a downtime "
        "hour to see them in money."
    )
    return (Finding("info", message),)


def _lead_charts(sections: Sequence[Section]) -> tuple[Chart, ...]:
    by_key = {section.key: section for section in sections}
    if "throughput" in by_key and by_key["throughput"].charts:
        by_key.pop("availability", None)  # its hours leave the stockpiles out
    leads = []
    for key, titles in _CHARTS.items():
        if section := by_key.get(key):
            named = [c for title in titles for c in section.charts if fnmatchcase(c.title, title)]
            charts = named if titles else section.charts[:1]
            leads += [replace(c, title=section.title) for c in charts[:1] if not c.raw]
    return tuple(leads[:MOST_CHARTS])
