"""Reliability against age and one other quantity, in 3D or as contours."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ..life.kaplan_meier import SurvivalCurve
from ..life.model import Floats
from .theme import BAD, GRID, MUTED, SEQUENTIAL, faded, label, new_figure, thinned

_RELIABILITY_BAR = {"title": {"text": "R"}, "tickformat": ".0%", "thickness": 12, "len": 0.7}


@dataclass(frozen=True, eq=False)
class Surface:
    """`reliability(ages, values)` has a row for each value. The data run from `low` to `high`.

    `failures` are (ages, values) of the observed failures, and `observed` is R by value.
    """

    reliability: Callable[[Floats, Floats], Floats]
    last_age: float
    age_title: str
    value_title: str
    low: float
    high: float
    chosen: float
    failures: tuple[Floats, Floats]
    observed: Mapping[float, SurvivalCurve] = field(default_factory=dict)

    def grid(self) -> tuple[Floats, Floats, Floats]:
        ages, values = (
            np.linspace(0, self.last_age, 50),
            value_range(self.low, self.high, self.chosen),
        )
        return ages, values, self.reliability(ages, values).round(4)

    @property
    def hover(self) -> str:
        return (
            f"{label(self.age_title)}: %{{x:,.4~r}}<br>{label(self.value_title)}: %{{y:,.4~r}}"
            "<br>R: %{z:.0%}<extra></extra>"
        )


def value_range(low: float, high: float, chosen: float) -> Floats:
    """The data's range and a little more, out to `chosen`; never across zero from above."""
    margin = (high - low) / 10
    start = max(low - margin, low * 0.6) if low >= 0 else low - margin
    before = np.linspace(min(start, chosen), low, 5)
    after = np.linspace(high, max(high + margin, chosen), 5)
    return np.unique(np.concatenate([before, np.linspace(low, high, 28), after]))


def outside_shapes(values: Floats, low: float, high: float, axis: str) -> list[dict[str, Any]]:
    """Grey veils over the parts of `axis` that lie beyond the data."""
    other = "y" if axis == "x" else "x"
    veil = {"type": "rect", "fillcolor": faded(MUTED, 0.3 if axis == "x" else 0.6)}
    veil_across = {f"{other}ref": "paper", f"{other}0": 0, f"{other}1": 1, "line": {"width": 0}}
    ends = [(values[0], low), (high, values[-1])]
    return [veil | veil_across | {f"{axis}0": a, f"{axis}1": b} for a, b in ends if a < b]


def surface_chart(surface: Surface) -> go.Figure:
    ages, values, reliability = surface.grid()

    def sheet(rows: np.ndarray, **look: Any) -> dict[str, Any]:
        shape = {"x": ages, "y": values[rows], "z": reliability[rows], "cmin": 0, "cmax": 1}
        return (
            {"type": "surface", "hovertemplate": surface.hover, "showscale": False} | shape | look
        )

    inside = (surface.low <= values) & (values <= surface.high)
    # Lighting would bleach the palest end of the scale, so the sheet starts above it.
    traces = [sheet(inside, colorscale=SEQUENTIAL, opacity=0.9, cmin=-0.7)]
    for rows in (values <= surface.low, values >= surface.high):
        if rows.sum() > 1:
            traces.append(sheet(rows, colorscale=[[0, MUTED], [1, MUTED]], opacity=0.4))
    if surface.observed:
        steps = [
            (curve.ages, np.full(curve.ages.size, value), (curve.before + curve.reliability) / 2)
            for value, curve in surface.observed.items()
        ]
        x, y, z = (
            axis[thinned(axis, 600)] for axis in map(np.concatenate, zip(*steps, strict=True))
        )
        marker = {"size": 3, "color": BAD}
        traces.append(
            {"type": "scatter3d", "mode": "markers", "x": x, "y": y, "z": z, "marker": marker}
            | {"name": "Observed", "hovertemplate": surface.hover, "showlegend": True}
        )

    def axis(title: str, **more: Any) -> dict[str, Any]:
        plain = {"gridcolor": GRID, "showbackground": False, "nticks": 6, "zeroline": False}
        return plain | {"title": {"text": label(title)}, "color": MUTED} | more

    scene = {
        "xaxis": axis(surface.age_title, tickformat=",~r"),
        "yaxis": axis(surface.value_title),
        "zaxis": axis("Reliability", tickformat=".0%", range=[0, 1]),
        "aspectratio": {"x": 0.88, "y": 0.88, "z": 0.8},  # narrow enough for a phone
        "camera": {
            "eye": {"x": 1.55, "y": -1.45, "z": 0.65},
            "center": {"x": -0.05, "y": -0.05, "z": -0.18},
        },
    }
    return new_figure(
        traces, height=400, scene=scene, margin={"l": 0, "r": 0}, uirevision="surface"
    )


def contour_chart(surface: Surface) -> go.Figure:
    ages, values, reliability = surface.grid()
    shown = thinned(surface.failures[0], 600)
    levels = {"start": 0.1, "end": 0.9, "size": 0.1}
    traces = [
        {"type": "contour", "x": ages, "y": values, "z": reliability, "zmin": 0, "zmax": 1}
        | {"colorscale": SEQUENTIAL, "colorbar": _RELIABILITY_BAR, "line": {"width": 0.5}}
        | {"contours": levels, "hovertemplate": surface.hover},
        {"mode": "markers", "name": "Observed failures", "showlegend": True}
        | {"x": surface.failures[0][shown], "y": surface.failures[1][shown], "hoverinfo": "x+y"}
        | {"marker": {"color": BAD, "size": 7, "line": {"color": "white", "width": 1}}},
    ]
    return new_figure(
        traces,
        surface.age_title,
        surface.value_title,
        xaxis={"range": [0, ages[-1]]},
        yaxis={"range": [values[0], values[-1]]},
        shapes=outside_shapes(values, surface.low, surface.high, "y"),
    )
