"""Reliability, hazard and density of parts against age, and their lives side by side."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
import plotly.graph_objects as go

from ...common.formatting import quantity, span, with_unit
from ...life import CompetingRisks, LifeSample, WeibullFit, kaplan_meier
from ...life.model import Floats
from ...study.life.one_part import PartFit
from ...study.life.selection import last_age_shown
from ...study.settings.life import LifeSettings
from ..theme import AXIS, MUTED, TWO_LEGEND_ROWS, band, colours_for, label, new_figure
from ..traces import CAUSE_COLOURS, RELIABILITY_TITLE, Trace, hazard_title, line, rule, steps

Curve = Literal["reliability", "hazard", "density"]

_POINTS = 121


def curves_figure(
    parts: Sequence[PartFit], curve: Curve, colours: Mapping[str, str], settings: LifeSettings
) -> go.Figure:
    """Parts of one unit."""
    ages, traces = _curves(parts, curve, colours, settings)
    return _against_age(traces, curve, parts[0].unit, ages, settings.age)


def reliability_and_hazard_figure(
    parts: Sequence[PartFit], colours: Mapping[str, str], settings: LifeSettings
) -> go.Figure:
    """One above the other on one axis of age, with one legend: as legible on a phone as apart."""
    unit = parts[0].unit
    ages, above = _curves(parts, "reliability", colours, settings)
    _, below = _curves(parts, "hazard", colours, settings)
    title, axis = _y_axis(above, "reliability", unit)
    hazard, hazard_axis = _y_axis(below, "hazard", unit)
    hazard_axis |= {"title": {"text": label(hazard, 90)}, "domain": [0, 0.4]}
    return new_figure(
        [*above, *(trace | {"yaxis": "y2", "showlegend": False} for trace in below)],
        with_unit("Age", unit),
        title,
        xaxis={"range": [0, ages[-1]], "anchor": "y2"},
        yaxis=axis | {"domain": [0.46, 1]},
        yaxis2=AXIS | hazard_axis,
        height=520,
        margin=TWO_LEGEND_ROWS if len(parts) > 5 else {},
        showlegend=True,
        shapes=[rule("x", settings.age)] if settings.age else [],
    )


def _curves(
    parts: Sequence[PartFit], curve: Curve, colours: Mapping[str, str], settings: LifeSettings
) -> tuple[Floats, list[Trace]]:
    """A single part's reliability comes with its band and its observed steps."""
    ages, unit = _ages(parts, curve, settings), parts[0].unit
    traces: list[Trace] = []
    for part in parts:
        if part.model is None:
            continue
        colour, values = colours[part.component], getattr(part.model, curve)(ages)
        if curve == "hazard" and len(parts) > 1:
            # Long after a short-lived part has gone, its hazard would flatten all the others.
            gone = np.searchsorted(ages, part.model.quantile(0.999))
            values = np.where(np.arange(ages.size) <= gone, values, np.nan)
        whole = _line(ages, values, part.component, colour, curve, unit)
        known = int(np.searchsorted(ages, part.fit.sample.times.max())) if part.fit else ages.size
        traces.append(whole | {"x": ages[: known + 1], "y": values[: known + 1]})
        if known < ages.size - 1:
            dotted = whole["line"] | {"dash": "dot"}
            beyond = {"x": ages[known:], "y": values[known:], "line": dotted, "showlegend": False}
            traces.append(whole | beyond)
        if len(parts) == 1 and part.fit and curve == "reliability":
            coarse = ages[np.r_[0:10, 10 : ages.size : 3, -1]]
            name = f"{settings.confidence * 100:g}% band"
            lower, upper = part.reliability_band(coarse, settings)
            traces.insert(0, band(coarse, lower, upper, colour, name=name, showlegend=True))
            traces.append(_observed(part.fit.sample, unit))
    return ages, traces


def causes_figure(
    part: PartFit, causes: Mapping[str, WeibullFit], curve: Curve, settings: LifeSettings
) -> go.Figure:
    ages = _ages([part], curve, settings)
    colours = CAUSE_COLOURS if causes.keys() <= CAUSE_COLOURS.keys() else colours_for(causes)
    traces = [
        _line(ages, getattr(fit.model, curve)(ages), cause, colours[cause], curve, part.unit)
        for cause, fit in causes.items()
    ]
    together = getattr(CompetingRisks(fit.model for fit in causes.values()), curve)(ages)
    whole = _line(ages, together, "All causes", MUTED, curve, part.unit)
    traces.append(whole | {"line": {"color": MUTED, "width": 4}})
    if curve == "reliability" and part.sample:
        traces.append(_observed(part.sample, part.unit))
    return _against_age(traces, curve, part.unit, ages, settings.age)


def mean_lives_figure(
    parts: Sequence[PartFit], colours: Mapping[str, str], settings: LifeSettings
) -> go.Figure:
    """Each part's mean life, with a whisker for its interval."""
    unit = parts[0].unit
    means = np.array([part.model.mean if part.model else np.nan for part in parts])
    lower, upper = np.array([part.mttf_interval(settings) for part in parts]).T
    # One wide interval must not squeeze every other part against the axis.
    end = 1.05 * min(np.nanmax([upper, means]), 2.5 * np.nanmax(means))
    rows = np.arange(len(parts))
    hover = [
        f"{label(part.component)}: {quantity(mean, unit)}"
        + (f" ({span(low, high, unit)})" if np.isfinite(high) else "")
        for part, mean, low, high in zip(parts, means, lower, upper, strict=True)
    ]
    trace = {
        "mode": "markers",
        "x": means,
        "y": rows,
        "marker": {"size": 12, "color": [colours[part.component] for part in parts]},
        "error_x": {
            "array": np.nan_to_num(np.minimum(upper, 2 * end) - means),
            "arrayminus": np.nan_to_num(means - lower),
            "color": MUTED,
        },
        "hovertext": hover,
        "hoverinfo": "text",
    }
    names = [label(part.component, 28) for part in parts]
    return new_figure(
        [trace],
        with_unit("Mean life", unit),
        xaxis={"range": [0, end]},
        yaxis={"tickvals": rows, "ticktext": names, "range": [len(parts) - 0.5, -0.5]},
        height=max(240, 110 + 34 * len(parts)),
    )


def _ages(parts: Sequence[PartFit], curve: Curve, settings: LifeSettings) -> Floats:
    """Closer together near zero, where early failures bend the curve. A rate there is infinite."""
    ages = last_age_shown(parts, settings) * np.linspace(0, 1, _POINTS) ** 1.5
    return ages if curve == "reliability" else ages[4:]


def _line(ages: Floats, values: Floats, name: str, colour: str, curve: Curve, unit: str) -> Trace:
    group = label(name, 200)
    return line(ages, values, name, colour, legendgroup=group, hovertemplate=_hover(curve, unit))


def _observed(sample: LifeSample, unit: str) -> Trace:
    return steps(kaplan_meier(sample), "Observed", MUTED, hovertemplate=_hover("reliability", unit))


def _hover(curve: Curve, unit: str) -> str:
    value = "%{y:.1%}" if curve == "reliability" else "%{y:.3~g}"
    return f"{value} at %{{x:,.3~r}} {label(unit)}"


def _y_axis(traces: list[Trace], curve: Curve, unit: str) -> tuple[str, dict[str, Any]]:
    axes: dict[Curve, tuple[str, dict[str, Any]]] = {
        "reliability": (RELIABILITY_TITLE, {"tickformat": ".0%", "range": [0, 1.02]}),
        "hazard": (hazard_title(unit), {"rangemode": "tozero"}),
        "density": (f"Share failing (per {unit or 'unit of age'})", {"rangemode": "tozero"}),
    }
    y_title, y_axis = axes[curve]
    # Where hardly any fail, show those that do.
    if curve == "reliability" and min(np.min(trace["y"]) for trace in traces) > 0.6:
        y_axis = {"tickformat": ".3~%"}
    return y_title, y_axis


def _against_age(
    traces: list[Trace], curve: Curve, unit: str, ages: Floats, marked: float | None
) -> go.Figure:
    y_title, y_axis = _y_axis(traces, curve, unit)
    return new_figure(
        traces,
        with_unit("Age", unit),
        y_title,
        xaxis={"range": [0, ages[-1]]},
        yaxis=y_axis,
        showlegend=True,
        shapes=[rule("x", marked)] if marked else [],
    )
