"""Is this a table of yearly figures, a layout, known parameters, or wear readings?"""

import re
from collections.abc import Iterator

from ...typed import ROLES
from ..roles import OTHER
from ..values.shapes import Shape
from .evidence import Cast, Claim, Clue, claim, when
from .moments import date_claims
from .parts import outcome_claims, part_claims

_NAMES: tuple[Shape, ...] = ("text", "number")
# A capacity or a stockpile in any other unit would be a wrong number, so the header must give it.
_TONNES_AN_HOUR = r"\b(tph|(t|tons?|tonnes?|toneladas) (per |por )?(h|hr|hour|hora))\b"
_STORE = r"stockpile|\bbins?\b|silo|buffer|storage|bunker|halde|acopio|tolva|pilha"


def _by_header(cast: Cast, role: str, wanted: str = "", weight: float = 1.0) -> Iterator[Claim]:
    """Claims on figures."""
    for column in cast.free("number", "clock"):
        yield claim(role, column, column.says(wanted or role, weight))


def _by_name(cast: Cast, role: str, wanted: str = "", weight: float = 1.0) -> Iterator[Claim]:
    for column in cast.free(*_NAMES):
        yield claim(role, column, column.names(wanted or role, weight))


def _first_text(cast: Cast, role: str) -> Iterator[Claim]:
    for column in cast.free("text")[:1]:
        yield claim(role, column, Clue(0.1, "it is the first column of names"))


def _has_a_telltale(cast: Cast, wanted: str) -> Clue:
    """Beta without eta is a table of parameters with a column missing, not a list of lives."""
    table = cast.table
    is_other = table.of("date") or any(
        c.means("life age") or c.is_bare_unit("time") for c in table.amounts
    )
    found = next((c for c in table.amounts if c.is_called(wanted)), None)
    return when(found and not is_other, 5.5, f"a column “{found.header}”" if found else "")


def days_per_year(cast: Cast) -> list[Clue]:
    in_days = [c for c in cast.free("number") if c.is_in_unit("d")]
    cast.settle(
        _by_header(cast, "year", weight=2),
        (claim("days", column, Clue(3, "it is in days")) for column in in_days),
        _by_name(cast, "life_no", "index", 2),
        part_claims(cast),
    )
    is_whole = cast.has("year") and cast.has("days") and cast.has("life_no", "length_m")
    return [when(is_whole, 13, "the days of each life in each year")]


def utilisation(cast: Cast) -> list[Clue]:
    roles = ("year", "capacity_utilisation", "time_utilisation", "overburden_m3", "product_t")
    cast.settle(*(_by_header(cast, role) for role in roles))
    year = cast.get("year")
    if year and year.repeats == 1 and not cast.free("text", "date"):
        hours = [c for c in cast.free("number") if c.is_in_unit("h")]
        cast.settle(claim("time_utilisation", column, column.says("age")) for column in hours)
    return [
        when(
            year and cast.has("time_utilisation"), 13, "the share of each year that the plant ran"
        ),
        when(year and year.repeats > 1.5, -8),
        _has_a_telltale(cast, "time_utilisation capacity_utilisation"),
    ]


def layout(cast: Cast) -> list[Clue]:
    per_time = [c for c in cast.free("number") if c.is_called("stop_count") and c.measures("time")]
    for column in cast.free("number"):
        is_store = re.search(_STORE, column.name) and column.measures("mass")
        is_rate = re.search(_TONNES_AN_HOUR, column.name)
        cast.settle(
            [claim("capacity", column, when(is_rate, 4, "it is in t/h"))],
            [claim("stockpile", column, when(is_store, 3, "it names a store, in tonnes"))],
        )
    cast.settle(
        *(
            _by_header(cast, role) if of == "number" else _by_name(cast, role)
            for role, of in ROLES["layout"].items()
        ),
        _by_name(cast, "segment", "asset machine component id", 0.4),
        _by_name(cast, "name", "description", 0.3),
    )
    if not cast.has("failure_rate", "mtbf"):  # "Failures per year", "Stops/month"
        cast.settle(claim("failure_rate", c, Clue(2, "it counts stops per time")) for c in per_time)
    if not cast.has("segment", "name"):
        cast.settle(_first_text(cast, "segment"))
    has_rates = cast.has("failure_rate", "mtbf") and cast.has("repair_rate", "mttr")
    segment = cast.get("segment")
    is_observed = any(c.about("operating down") and c.about("time") for c in cast.free("number"))
    return [
        when(has_rates, 11, "rates of failure and repair"),
        when(cast.has("units") and cast.has("required"), 11, "units installed and required"),
        when(segment and segment.repeats > 1.5, -11),
        when(is_observed and not cast.has("units"), -5),
        when(not has_rates, _has_a_telltale(cast, "failure_rate repair_rate mtbf mttr").points),
    ]


def parameters(cast: Cast) -> list[Clue]:
    cast.settle(
        _by_header(cast, "beta"),
        _by_header(cast, "eta"),
        _by_header(cast, OTHER, "threshold", 2),
        _by_name(cast, "machine", "machine asset"),
        _by_name(cast, "component", "component name group"),
    )
    cast.settle(_first_text(cast, "component"))
    return [
        when(cast.has("beta") and cast.has("eta"), 15, "a shape and a scale"),
        _has_a_telltale(cast, "beta eta"),
    ]


def wear(cast: Cast) -> list[Clue]:
    # "Remaining life" is no thickness.
    numbers = [column for column in cast.free("number") if not column.mentions("about_life")]
    cast.settle(claim("wear", column, column.says("wear")) for column in numbers)
    # "Min thickness" may be the thinnest reading or the limit: only the first of them changes.
    thicknesses = (
        claim(
            "thickness",
            column,
            column.says("thickness"),
            when(column.distinct > 1, 2.5, "it changes"),
        )
        for column in numbers
        if column.means("thickness") and not cast.has("wear")
    )
    units = [c for c in cast.table.amounts if c.is_bare_unit("time", "length")]
    cast.settle(
        thicknesses,
        _by_header(cast, "tonnes"),
        _by_name(cast, "position"),
        _by_header(cast, "age", "age life time"),
        (claim("age", column, Clue(1, "it is a length of time")) for column in units),
        date_claims(cast, "date", "date", 0.1),
        _by_name(cast, "component"),
        _by_name(cast, "component", "asset machine group", 0.4),
    )
    outcome = Cast(cast.table, {})
    outcome.settle(outcome_claims(outcome))
    part = cast.get("component")
    # One thickness for each belt is how it was made, and the hours are its life.
    is_once_each = cast.has("thickness") and part and part.distinct > 1 and part.repeats == 1
    is_life = cast.table.has_amount("life") or is_once_each
    return [
        when(cast.has("wear", "thickness"), 12, "readings of wear"),
        when(is_life and not cast.has("position"), -12),
        when(outcome.has("failed", "censored"), -12),
    ]
