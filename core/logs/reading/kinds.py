"""Which kind of table this is, and the role of each column, from headers and values together."""

from collections.abc import Callable

from ..typed import ROLES, Kind
from .assign_lives import assign_histories, assign_lives, assign_part, is_history
from .assign_logs import (
    DATE,
    assign_changes,
    assign_diary,
    assign_events,
    assign_meter,
    mentions_changes,
    settle_shapes,
)
from .roles import ANY, NAME, NUMBER, OTHER, SPAN, TEXT, Matcher, missing_roles
from .tables import RawTable
from .vocabulary import split_unit


def _assign_days(match: Matcher) -> None:
    match.take("year", "year", NUMBER)
    units = {header: split_unit(header)[1] for header in match.free(NUMBER)}
    match.give(
        "days",
        [] if match.has("days") else [h for h, u in units.items() if u and u.name == "d"][:1],
    )
    match.take("life_no", "index", NAME)
    assign_part(match)


def _assign_utilisation(match: Matcher) -> None:
    for role in ("year", "capacity_utilisation", "time_utilisation", "overburden_m3", "product_t"):
        match.take(role, role, NUMBER)


def _assign_layout(match: Matcher) -> None:
    for role, role_type in ROLES["layout"].items():
        match.take(role, role, SPAN if role_type == "number" else NAME)
    match.take("segment", "asset machine component id", NAME)
    match.take("name", "description", TEXT)
    if not match.has("segment", "name"):
        match.give("segment", match.free(TEXT)[:1])


def _assign_parameters(match: Matcher) -> None:
    match.take("beta", "beta", NUMBER)
    match.take("eta", "eta", NUMBER)
    match.take("machine", "machine asset", NAME)
    if not match.take("component", "component name group", NAME):
        match.give("component", match.free(TEXT)[:1])


def _assign_wear(match: Matcher) -> None:
    match.take("wear", "wear", NUMBER) or match.take("thickness", "thickness", NUMBER)
    match.take("tonnes", "tonnes", NUMBER)
    match.take("position", "position", ANY)
    if not match.take("age", "life time", SPAN):
        match.give("age", match.measured_in("time", "length")[:1])
    if not match.has("date"):
        match.give("date", match.free(DATE)[:1])
    match.take("component", "component", NAME) or match.take(
        "component", "asset machine group", NAME
    )


_ASSIGN: dict[Kind, Callable[[Matcher], None]] = {
    "lives": assign_lives,
    "diary": assign_diary,
    "changes": assign_changes,
    "meter": assign_meter,
    "days_per_year": _assign_days,
    "utilisation": _assign_utilisation,
    "layout": _assign_layout,
    "parameters": _assign_parameters,
    "events": assign_events,
    "histories": assign_histories,
    "wear": _assign_wear,
}


def _match(table: RawTable, kind: Kind, chosen: dict[str, str]) -> Matcher:
    match = Matcher(table, dict(chosen))
    _ASSIGN[kind](match)
    return match


def propose_roles(table: RawTable, kind: Kind, chosen: dict[str, str]) -> dict[str, str]:
    """A role for every column, in order of preference; `chosen` are the user's own."""
    settle_shapes(Matcher(table, {}))
    roles = _match(table, kind, chosen).roles
    # The user's choice for a role replaces the proposal instead of joining it.
    kept = {h: role for h, role in roles.items() if h in chosen or role not in chosen.values()}
    return kept | {header: OTHER for header in table.columns if header not in kept}


def propose_kind(table: RawTable) -> Kind | None:
    """The first kind that fits, from the most particular to the most general."""
    whole = Matcher(table, {})
    settle_shapes(whole)

    def fitted(kind: Kind) -> Matcher | None:
        match = _match(table, kind, {})
        return None if missing_roles(kind, match.roles) else match

    particular: tuple[Kind, ...] = ("parameters", "layout", "utilisation")
    for kind in particular:
        if fitted(kind):
            return kind
    if (days := fitted("days_per_year")) and days.has("life_no"):
        return "days_per_year"
    lives, events = fitted("lives"), fitted("events")
    named_life = bool(whole.find("life", SPAN, whole=True))
    if (wear := fitted("wear")) and not (lives and lives.has("failed", "censored")):
        condition = wear.has("thickness") and not wear.has("position") and whole.find("life", SPAN)
        if not condition or not any("life" in header.lower() for header in table.columns):
            return "wear"
    # Beta without eta is a broken table of parameters, not two sites' lives side by side.
    for kind in (*particular,):
        required = _match(table, kind, {})
        if (
            len(missing_roles(kind, required.roles)) == 1
            and not named_life
            and not whole.free(DATE)
        ):
            if kind != "utilisation" or required.has("time_utilisation"):
                return kind
    if lives and lives.has("reading_removed"):
        return "lives"
    of_stops = bool(whole.find("duration", SPAN) or whole.find("order", NAME, whole=True))
    if whole.find("reading", NUMBER) and not named_life and not of_stops:
        return "meter"
    if whole.free(DATE):
        return _dated_kind(whole, lives, events, named_life)
    if (history := fitted("histories")) and is_history(history):
        return "histories"
    if whole.find("changed cumulative", NUMBER) and not named_life and fitted("meter"):
        return "meter"
    if events and events.has("asset") and whole.find("duration", SPAN) and not named_life:
        return "lives" if lives and lives.has("failed", "censored") else "events"
    return "lives" if lives else None


def _dated_kind(
    whole: Matcher, lives: Matcher | None, events: Matcher | None, named_life: bool
) -> Kind | None:
    table = whole.table
    diary = _match(table, "diary", {})
    of_parts = bool(whole.find("component", NAME))
    timed = "clock" in table.shapes.values() or any(
        ":" in cell and not cell.endswith("00:00:00")
        for header in whole.free(DATE)
        for cell in table.columns[header].sample
    )
    of_stops = bool(events and events.has("order", "cost", "category", "breakdown"))
    if (
        lives
        and (named_life or lives.has("failed", "censored"))
        and not whole.find("duration", SPAN)
    ):
        complete = table.columns[lives.header("time")].filled.all()
        if complete or not (diary.has("installed") and diary.has("removed")):
            return "lives"
    if diary.has("installed") and diary.has("removed"):
        if (
            whole.find("installed removed", DATE)
            and not whole.find("duration", SPAN)
            or whole.find("installed", DATE)
        ):
            return "diary"
        if of_parts and not timed and not of_stops and not (events and events.has("duration")):
            return "diary"
    if (
        lives
        and of_parts
        and not whole.find("duration", SPAN)
        and not diary.has("asset")
        and not timed
    ):
        return "lives"
    if events is None:
        return None
    if not events.has("end", "end_time", "duration"):
        if whole.find("changed installed removed", DATE):
            return "changes"
        changes = _match(table, "changes", {})
        if not of_stops and (of_parts or (mentions_changes(changes) and not timed)):
            return "changes"
    # A date beside unknown columns could be anything, such as a list of invoices.
    about_plant = whole.find(
        "asset machine cause duration order component segment", (*NAME, "clock")
    )
    return "events" if about_plant or events.has("end", "end_time", "duration") else None
