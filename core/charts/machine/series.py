"""A series machine: reliability and hazard of the whole and of its parts, and what stops it."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from ...common.formatting import percent, quantity, with_unit
from ...life.model import Floats
from ...replacement.renewal import Demand
from ...study.machine.series import PartSet
from ..bars import ranked_bars, stock_bars
from ..theme import MUTED, band, new_figure
from ..traces import Trace, hazard_title, line, reliability_figure

MOST_PARTS = 8
_MOST_BARS = 15
_WHOLE = {"color": MUTED, "width": 5}


def machine_reliability(
    series: PartSet, colours: Mapping[str, str], age: float, confidence: float
) -> go.Figure:
    ages = np.linspace(0, max(_longest(series), 1.05 * age), 240)
    shaded = [band(ages, *series.draws.band(ages, confidence), MUTED)] if series.draws else []
    mark = {"type": "line", "x0": age, "x1": age, "y0": 0, "y1": 1}
    return reliability_figure(
        [*shaded, *_curves(series, colours, ages, "reliability", "%{y:.1%}")],
        series.unit,
        shapes=[mark | {"line": {"color": MUTED, "dash": "dot", "width": 1}}],
        hovermode="x unified",
    )


def machine_hazard(series: PartSet, colours: Mapping[str, str]) -> go.Figure:
    ages = np.linspace(0, series.age_at[0.99], 201)[1:]
    return new_figure(
        _curves(series, colours, ages, "hazard", "%{y:.3~r}"),
        with_unit("Age", series.unit),
        hazard_title(series.unit),
        xaxis={"rangemode": "tozero", "hoverformat": ",.4~r"},
        yaxis={"rangemode": "tozero"},
        hovermode="x unified",
    )


def first_to_fail(series: PartSet, colours: Mapping[str, str]) -> go.Figure:
    names = list(series.shares)[:_MOST_BARS]
    shares = [series.shares[name] for name in names]
    return ranked_bars(
        names,
        shares,
        [percent(share) for share in shares],
        [colours[name] for name in names],
        "Chance of being the first to fail",
        xaxis={"tickformat": ".0%"},
    )


def spares_figure(
    series: PartSet, demands: Sequence[Demand | None], horizon: float, service_level: float
) -> go.Figure:
    pairs = zip(series.models, demands, strict=True)
    needs = {name: need for name, need in pairs if need}
    names = sorted(needs, key=lambda name: -needs[name].expected)[:MOST_PARTS]
    return stock_bars(
        names,
        [needs[name].stock(service_level) for name in names],
        [needs[name].expected for name in names],
        [horizon / series.models[name].mean for name in names],
        f"Parts in {quantity(horizon, series.unit, 4)}",
    )


def _longest(series: PartSet) -> float:
    """Far enough to see the parts fall, but not so far that the machine's curve is squeezed."""
    whole = series.age_at[0.99]
    parts = max(float(series.models[name].quantile(0.95)) for name in _shown(series))
    return min(max(whole, parts), 2 * whole)


def _shown(series: PartSet) -> list[str]:
    return list(series.shares)[:MOST_PARTS]


def _curves(
    series: PartSet, colours: Mapping[str, str], ages: Floats, function: str, hover: str
) -> list[Trace]:
    whole = getattr(series.life, function)(ages)
    parts = {name: getattr(series.models[name], function)(ages) for name in _shown(series)}
    return [
        line(ages, whole, "Whole machine", MUTED, line=_WHOLE, hovertemplate=hover),
        *(line(ages, y, name, colours[name], hovertemplate=hover) for name, y in parts.items()),
    ]
