"""Wear rates, where they speed up, and when the worst position reaches its limit."""

import math
from collections.abc import Iterator
from functools import partial

from ....charts.conditions.wear import profile_chart, wear_chart
from ....common.findings import Finding
from ....common.formatting import counted, listed, number, quantity
from ....conditions.wear.forecast import HORIZON
from ....conditions.wear.path import MIN_READINGS_FOR_CHANGE
from ....study.conditions.wear import WearResult, shown_part, wear_limit, wear_parts, wear_result
from ....study.study import Study
from ...section import Chart, Column, Insight, KeyFigure, Section, Table
from ..tables import table_of_rows
from .wording import interval_text

_FITTED_AT_ONCE = 20
_METHOD = (
    "Each position's wear is a straight line against age, with scatter in the readings and a rate "
    "that wanders. It becomes two joined lines only where a test supports that; with steady wear, "
    "the test is wrong for about one part in twenty.",
    "The forecast is for the first position to reach the limit, and its interval is usually on "
    "the wide side. It assumes that duty stays as it is, and cannot foresee a speed-up that has "
    "not begun.",
)


def wear_section(study: Study, key: str, title: str) -> Section:
    parts, shown = wear_parts(study), shown_part(study)
    result = wear_result(study, shown)
    # Among very many parts, only those with a limit are fitted before their table is opened.
    wanted = (name for name in parts if len(parts) <= _FITTED_AT_ONCE or wear_limit(study, name))
    results = {name: wear_result(study, name) for name in wanted}
    charts = []
    if result.fit:
        band = f"The worst position, with its {result.fit.confidence * 100:g}% band."
        charts.append(Chart("Wear", partial(wear_chart, result), band))
        if len(result.fit.positions) > 1:
            caption = "Wear across the part, at up to six inspections."
            charts.append(Chart("Profile", partial(profile_chart, result), caption))
    others = (one for one in results.values() if one.part != shown)
    forecasts = sorted(filter(_in_sight, results.values()), key=_share_left)
    return Section(
        key=key,
        page="conditions",
        title=title,
        headline=_headline(result),
        figures=tuple(_figures(result)),
        charts=tuple(charts),
        tables=(_parts_table(study), _positions_table(study)),
        findings=(*_advice(result), *(f for one in (result, *others) for f in one.findings)),
        method=_METHOD,
        insights=(
            *(
                Insight(_headline(one), 0.85 if _share_left(one) < 0.2 else 0.45)
                for one in forecasts[:2]
                if not one.findings
            ),
            *_missing_limits(study),
        ),
    )


def _missing_limits(study: Study) -> Iterator[Insight]:
    if names := [name for name in wear_parts(study) if not wear_limit(study, name)]:
        text = f"A wear forecast for {listed(names, 3)} needs a limit. Enter it under Conditions."
        yield Insight(text, doubt=True)


def _in_sight(result: WearResult) -> bool:
    return bool(result.forecast and math.isfinite(result.forecast.age))


def _share_left(result: WearResult) -> float:
    assert result.fit and result.forecast
    return result.forecast.age / result.fit.last_age - 1


def _rate(rate: float, result: WearResult) -> str:
    """Per the round amount of running that makes the figure readable: "2.5 mm per 1,000 h"."""
    assert result.fit
    per = 10.0 ** math.floor(math.log10(result.fit.last_age))
    running = result.unit if per == 1 and result.unit else quantity(per, result.unit)
    return f"{quantity(rate * per, result.wear_unit)} per {running}"


def _headline(result: WearResult) -> str:
    fit, forecast, unit = result.fit, result.forecast, result.unit
    if fit is None:
        return f"{result.part} has too few readings for a wear rate."
    if forecast is None:
        rate = _rate(fit.paths[result.worst].rate()[0], result)
        where = " at its worst position" if len(fit.positions) > 1 else ""
        since = ""
        if fit.change and fit.change.rate_after > fit.change.rate_before:
            since = f" Its wear sped up at about {quantity(fit.change.age, unit)}."
        return f"{result.part} is wearing at {rate}{where}.{since}"
    limit = f"its wear limit of {quantity(forecast.limit, result.wear_unit, 5)}"
    if not math.isfinite(forecast.age):
        return f"At its present rate, {result.part} is not in sight of {limit}."
    at = quantity(forecast.age, unit)
    if forecast.age <= fit.last_age:
        return f"{result.part} has already reached {limit}, at about {at}."
    left = quantity(forecast.age - fit.last_age, unit)
    return f"{result.part} will reach {limit} at about {at} ({left} after its last reading)."


def _figures(result: WearResult) -> Iterator[KeyFigure]:
    fit, forecast, unit = result.fit, result.forecast, result.unit
    if fit is None:
        return
    if forecast and math.isfinite(forecast.lower):
        note = interval_text(forecast.lower, forecast.upper, unit, fit.confidence)
        explained = "The age at which the first position gets there. Plan on the early end."
        age = quantity(forecast.age, unit) if _in_sight(result) else "Not in sight"
        yield KeyFigure("Reaches the limit", age, note, explained)
    own = fit.positions[result.worst]
    where = f"at {result.worst}, " if len(fit.positions) > 1 else ""
    yield KeyFigure(
        "Last reading",
        quantity(own.wear[-1], result.wear_unit),
        f"{where}after {quantity(own.ages[-1], unit)}",
        "Wear since new at the worst position.",
    )
    rate, per = _rate(fit.paths[result.worst].rate()[0], result).split(" per ")
    yield KeyFigure("Wear rate now", rate, f"per {per}", "At the worst position.")
    if change := fit.change:
        faster = change.rate_after > change.rate_before
        before, after = (_rate(one, result) for one in (change.rate_before, change.rate_after))
        yield KeyFigure(
            "Wear speeds up" if faster else "Wear slows",
            quantity(change.age, unit),
            interval_text(change.lower, change.upper, unit, fit.confidence),
            f"From {before} to {after}, at {fit.change_position or 'the average position'}.",
        )
    else:
        tested = own.ages.size >= MIN_READINGS_FOR_CHANGE
        note = "none clear" if tested else f"needs {MIN_READINGS_FOR_CHANGE}"
        explained = "A change in the wear rate is reported only where chance cannot explain it."
        note = f"{counted(own.ages.size, 'reading')}; {note}"
        yield KeyFigure("Speed-up", "Not seen" if tested else "Too early", note, explained)


def _advice(result: WearResult) -> Iterator[Finding]:
    fit, forecast = result.fit, result.forecast
    if fit is None:
        return
    if not (result.unit and result.wear_unit):
        yield Finding(
            "info",
            "A column's header names no unit, so its figures are in the file's own. "
            "Write it in the header, as in Age (h) and Wear (mm), to have it shown.",
        )
    if forecast is None:
        yield Finding("info", f"Enter the wear limit of {result.part} to see when it is reached.")
        return
    record = fit.paths[result.worst].span
    if not math.isfinite(forecast.age):
        yield Finding("info", f"The forecast looks {HORIZON} times as far as the readings go.")
    elif forecast.age - fit.last_age > 2 * record:
        times = number((forecast.age - fit.last_age) / record, 2)
        yield Finding("warning", f"This looks {times} times as far ahead as the readings go back.")
    if any(one.suspected for one in fit.positions.values()):
        message = "The readings hint at a change in rate. The interval allows for it."
        yield Finding("info", message)


def _parts_table(study: Study) -> Table:
    def row(part: str) -> dict[str, object]:
        result = wear_result(study, part)
        values: dict[str, object] = {"component": result.part, "unit": result.unit}
        values["wear_unit"] = result.wear_unit
        if fit := result.fit:
            values |= {"position": result.worst, "last_age": fit.last_age}
            values["wear"] = fit.positions[result.worst].wear[-1]
            values["rate"] = fit.paths[result.worst].rate()[0]
            values["change_age"] = fit.change.age if fit.change else None
        if forecast := result.forecast:
            values |= {"limit": forecast.limit, "limit_age": forecast.age}
            values |= {"limit_age_lower": forecast.lower, "limit_age_upper": forecast.upper}
        return values

    columns = (
        Column("component", "Part", "text"),
        Column("position", "Worst position", "text"),
        Column("last_age", "Last inspected"),
        Column("wear", "Wear"),
        Column("rate", "Rate now", help="Wear per unit of age."),
        Column("change_age", "Rate changed at"),
        Column("limit", "Limit", digits=5),
        Column("limit_age", "Reached at"),
        Column("limit_age_lower", "Earliest"),
        Column("limit_age_upper", "Latest"),
        Column("unit", "Unit of age", "text"),
        Column("wear_unit", "Unit of wear", "text"),
    )
    return table_of_rows("wear", "Each part", lambda: map(row, wear_parts(study)), columns)


def _positions_table(study: Study) -> Table:
    def rows() -> Iterator[dict[str, object]]:
        for result in (wear_result(study, part) for part in wear_parts(study)):
            if result.fit is None:
                continue
            reached = result.forecast.by_position if result.forecast else {}
            for name, path in result.fit.paths.items():
                own, (rate, error) = result.fit.positions[name], path.rate()
                half = error * path.quantile((1 + result.fit.confidence) / 2)
                yield {
                    "component": result.part,
                    "position": name,
                    "readings": own.ages.size,
                    "wear": own.wear[-1],
                    "rate": rate,
                    "rate_lower": rate - half,
                    "rate_upper": rate + half,
                    "change_age": own.change.age if own.change else None,
                    "limit_age": reached.get(name),
                    "unit": result.unit,
                    "wear_unit": result.wear_unit,
                }

    columns = (
        Column("component", "Part", "text"),
        Column("position", "Position", "text"),
        Column("readings", "Readings", "count"),
        Column("wear", "Last reading"),
        Column("rate", "Rate now", help="Wear per unit of age."),
        Column("rate_lower", "Lower"),
        Column("rate_upper", "Upper"),
        Column("change_age", "Rate changed at"),
        Column("limit_age", "Limit reached at"),
        Column("unit", "Unit of age", "text"),
        Column("wear_unit", "Unit of wear", "text"),
    )
    return table_of_rows("wear_positions", "Each position", rows, columns)
