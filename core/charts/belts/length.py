"""Charts of belt life against length."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ...belts.checks import SampleCheck
from ...belts.risks import LENGTH
from ...common.findings import InputError
from ...common.formatting import quantity, with_unit
from ...life.model import Floats
from ...study.belts.fits import (
    belt_risks,
    chosen_length,
    observed_reliability,
    published_belts,
    published_reliability,
    required_belts,
)
from ...study.life.all_parts import part_fits
from ...study.study import Study
from ..surface import Surface, outside_shapes, value_range
from ..theme import (
    ACCENT,
    GRID,
    MUTED,
    PRIMARY,
    TWO_LEGEND_ROWS,
    band,
    colours_for,
    faded,
    new_figure,
    thinned,
)
from ..traces import CAUSE_COLOURS, Trace, line, points, reliability_figure, steps

_LENGTH_TITLE = "Belt length (m)"
_MOST_LENGTHS = 6


def belt_surface(study: Study, published: bool) -> Surface:
    belts = required_belts(study)
    failures = belts.lives[belts.lives["failed"]]
    return Surface(
        reliability=_reliability(study, published),
        last_age=belts.longest_life * 1.05,
        age_title=with_unit("Age", belts.unit),
        value_title=_LENGTH_TITLE,
        low=belts.lengths[0],
        high=belts.lengths[-1],
        chosen=chosen_length(study),
        failures=(failures["time"].to_numpy(), failures[LENGTH].to_numpy()),
        observed=observed_reliability(study),
    )


def slice_chart(study: Study) -> go.Figure:
    """Both models at the chosen length, over the lives seen at the nearest one."""
    belts, length = required_belts(study), chosen_length(study)
    risks, ages, nearest = belt_risks(study), _ages(study), belts.nearest(length)
    lower, upper = risks.reliability_band(ages, length, study.settings.life.confidence)
    traces = [
        band(ages, lower, upper, PRIMARY),
        line(ages, risks.model(length).reliability(ages), "Competing risks", PRIMARY),
    ]
    with suppress(InputError):  # its own view says why it cannot be fitted
        mixture = published_reliability(study, ages, np.array([length]))[0]
        traces.append(line(ages, mixture, "Published mixture", ACCENT, "dash"))
    seen = f"Observed at {quantity(nearest, 'm', 5)}"
    traces.append(steps(observed_reliability(study)[nearest], seen, MUTED))
    return reliability_figure(traces, belts.unit, margin=TWO_LEGEND_ROWS)


def lengths_chart(study: Study, published: bool) -> go.Figure:
    belts = required_belts(study)
    ages = np.linspace(0, belts.longest_life, 80)
    lengths = belts.lengths[thinned(belts.lengths, _MOST_LENGTHS)]
    colours = colours_for(part_fits(study))
    belt_at = belts.lives.groupby(LENGTH)["component"].first()
    traces = []
    for length, curve in zip(lengths, _reliability(study, published)(ages, lengths), strict=True):
        name, colour = quantity(length, "m", 5), colours[belt_at[length]]
        observed = observed_reliability(study)[length]
        traces.append(line(ages, curve, name, colour, legendgroup=name))
        traces.append(
            steps(observed, name, faded(colour, 0.55), legendgroup=name, showlegend=False)
        )
    return reliability_figure(traces, belts.unit)


def causes_chart(study: Study) -> go.Figure:
    risks, length, ages = belt_risks(study), chosen_length(study), _ages(study)
    traces = [line(ages, risks.model(length).reliability(ages), "All causes", PRIMARY)]
    for name, cause in risks.causes.items():
        alone = cause.model(length).reliability(ages)
        traces.append(line(ages, alone, f"{name.capitalize()} alone", CAUSE_COLOURS[name], "dash"))
    return reliability_figure(traces, required_belts(study).unit)


def mean_life_chart(study: Study) -> go.Figure:
    risks, lengths = belt_risks(study), _lengths(study)[::3]
    lengths = np.append(lengths, _lengths(study)[-1])
    means = [risks.model(length).mean for length in lengths]
    return _against_length(
        study, [line(lengths, means, "Mean life", PRIMARY)], tuple(CAUSE_COLOURS)
    )


def published_line_chart(study: Study) -> go.Figure:
    fit, lengths = published_belts(study), _lengths(study)
    traces = [
        line(lengths, fit.line.at(lengths), "Line through the means", PRIMARY),
        points(fit.means.index, fit.means, "Mean gradual life", PRIMARY, "diamond", 12),
    ]
    return _against_length(study, traces, ("gradual",))


def histograms_chart(checks: Mapping[str, SampleCheck], unit: str) -> go.Figure:
    """One panel for each sample, from the top down, on one axis of life."""
    ages = np.linspace(0, 1.05 * max(check.lives.max() for check in checks.values()), 150)
    traces, titles = [], []
    axes: dict[str, Any] = {}
    for row, (name, check) in enumerate(checks.items()):
        counts, edges = np.histogram(check.lives, check.classes)
        width, number = edges[1] - edges[0], len(checks) - row
        axis = "" if number == 1 else str(number)
        bars = {"type": "bar", "x": edges[:-1] + width / 2, "y": counts, "width": width * 0.96}
        look = {"name": "Observed", "marker": {"color": faded(PRIMARY, 0.5)}, "yaxis": f"y{axis}"}
        expected = check.model.density(ages) * check.lives.size * width
        traces += [bars | look, line(ages, expected, "Fitted", ACCENT, yaxis=f"y{axis}")]
        domain = [(number - 1) / len(checks), (number - 0.2) / len(checks)]
        axes[f"yaxis{axis}"] = {"domain": domain, "title": {"text": "Belts"}, "gridcolor": GRID}
        place = {"xref": "paper", "yref": "paper", "x": 0, "y": domain[1], "yanchor": "bottom"}
        titles.append(place | {"text": name, "showarrow": False})
    return new_figure(
        traces,
        with_unit("Life", unit),
        height=140 + 150 * len(checks),
        showlegend=False,
        annotations=titles,
        **axes,
    )


def _against_length(study: Study, fitted: list[Trace], causes: tuple[str, ...]) -> go.Figure:
    belts = required_belts(study)
    seen = [
        points(rows[LENGTH], rows["time"], str(name).capitalize(), faded(CAUSE_COLOURS[name], 0.75))
        for name, rows in belts.lives.groupby("ended_by")
        if name in causes
    ]
    lengths = _lengths(study)
    return new_figure(
        seen + fitted,
        _LENGTH_TITLE,
        with_unit("Life", belts.unit),
        xaxis={"range": [lengths[0], lengths[-1]]},
        yaxis={"rangemode": "tozero", "hoverformat": ",.4~r"},
        shapes=outside_shapes(lengths, belts.lengths[0], belts.lengths[-1], "x"),
    )


def _reliability(study: Study, published: bool) -> Callable[[Floats, Floats], Floats]:
    return partial(published_reliability, study) if published else belt_risks(study).reliability


def _ages(study: Study) -> Floats:
    belts, length = required_belts(study), chosen_length(study)
    nearly_all = float(belt_risks(study).model(length).quantile(0.98))
    seen = observed_reliability(study)[belts.nearest(length)].end
    return np.linspace(0, 1.05 * max(seen, min(nearly_all, 5 * belts.longest_life)), 70)


def _lengths(study: Study) -> Floats:
    lengths = required_belts(study).lengths
    return value_range(lengths[0], lengths[-1], chosen_length(study))
