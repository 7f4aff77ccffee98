"""Charts of a plant's availability: rankings, curves, the heatmap and simulated years."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...availability.simulation.histories import Simulation
from ...common.formatting import number, percent, with_unit
from ...study.availability.curves import Curve, Heatmap
from ...study.availability.model import PlantModel
from ..bars import bar
from ..theme import ACCENT, BAD, GOOD, MUTED, PRIMARY, SEQUENTIAL, band, faded, label, new_figure
from ..traces import whiskers

MOST_BARS = 15


def _rows(names: Sequence[str], row_height: int = 34) -> dict[str, Any]:
    """Rows go by position, so that two names that shorten to the same text stay apart."""
    ticks = {"tickvals": list(range(len(names))), "ticktext": [_wrapped(name) for name in names]}
    axis = {"range": [len(names) - 0.4, -0.6], "showgrid": False, "fixedrange": True}
    return {"yaxis": ticks | axis, "height": 120 + row_height * len(names)}


def _wrapped(name: str) -> str:
    cut = name.rfind(" ", 0, 24)
    if len(name) <= 24 or cut < 8:
        return label(name, 26)
    return f"{label(name[:cut])}<br>{label(name[cut + 1 :], 26)}"


def downtime_bars(names: Sequence[str], hours: Any, shares: Any) -> go.Figure:
    """Takes its rows worst first."""
    names, hours = names[:MOST_BARS], np.asarray(hours)[:MOST_BARS]
    bars = bar(hours, [BAD] + [PRIMARY] * (len(names) - 1)) | {
        "text": [percent(share) for share in np.asarray(shares)[:MOST_BARS]],
        "textposition": "outside",
        "cliponaxis": False,
        "hovertext": [f"{number(value)} h a year" for value in hours],
        "hoverinfo": "text",
    }
    reach = {"range": [0, 1.15 * hours.max()]}
    return new_figure([bars], "Plant downtime (h a year)", xaxis=reach, **_rows(names))


def gain_bars(names: Sequence[str], gains: Mapping[str, Any]) -> go.Figure:
    names = names[:8]
    traces = [
        bar(np.asarray(hours)[: len(names)], colour, name=kind, hovertemplate="%{x:,.3r} h a year")
        for (kind, hours), colour in zip(gains.items(), (PRIMARY, ACCENT, GOOD), strict=True)
    ]
    return new_figure(traces, "Downtime avoided (h a year)", **_rows(names, 52))


def option_bars(table: pd.DataFrame, name_column: str, rate: float | None) -> go.Figure:
    """In hours, or with a `rate` in tonnes."""
    table = table.head(MOST_BARS)
    keys = ["hours_per_year", "hours_lower", "hours_upper"]
    gain, lower, upper = table[keys].to_numpy(float).T * (rate or 1)
    title, unit = ("Production gained", "t") if rate else ("Downtime avoided", "h")
    bars = bar(gain, faded(PRIMARY, 0.6)) | {
        "error_x": whiskers(gain, lower, upper),
        "hovertemplate": f"%{{x:,.3r}} {unit} a year<extra></extra>",
    }
    return new_figure([bars], f"{title} ({unit} a year)", **_rows(list(table[name_column]), 42))


def rate_intervals(table: pd.DataFrame, name_column: str, column: str, title: str) -> go.Figure:
    """Estimates with their intervals; an arrowhead marks the bound of what was never seen."""
    table = table.sort_values([column, f"{column}_upper"], ascending=False).head(2 * MOST_BARS)
    values, upper = table[column], table[f"{column}_upper"]
    shared = {"mode": "markers", "y": np.arange(len(table))}
    traces = [
        shared
        | {"x": values, "name": "Estimate", "marker": {"color": PRIMARY, "size": 9}}
        | {"error_x": whiskers(values, table[f"{column}_lower"], upper)}
        | {"hovertemplate": "%{x:,.3r}"}
    ]
    if (bounds := upper.where(values.isna())).notna().any():
        marker = {"color": ACCENT, "size": 11, "symbol": "triangle-left"}
        traces.append(
            shared
            | {"x": bounds, "name": "No failure seen: upper bound", "marker": marker}
            | {"hovertemplate": "under %{x:,.3r}<extra></extra>"}
        )
    rows = _rows(list(table[name_column]), 26 if len(table) > 10 else 36)
    # Over a wide range, ticks at 1, 2 and 5 would run into each other on a phone.
    ticks = "D2" if upper.max() < 150 * table[f"{column}_lower"].where(values > 0).min() else 1
    axis = {"type": "log", "dtick": ticks, "tickformat": ",~g"}
    return new_figure(traces, title, xaxis=axis, **rows)


def time_curve(
    model: PlantModel, curve: Curve, name: str, unit: str, settles: bool = False
) -> go.Figure:
    """Time is in `unit`, "d" or "h". `settles` adds the long-run level that A(t) tends to."""
    times, error = curve.times / (24 if unit == "d" else 1), curve.standard_error
    shown = name if error is None else f"{name}, simulated ±{percent(2 * error, 1)}"
    line = {"mode": "lines", "hovertemplate": "%{y:.2%} at %{x:,.3r}"}
    traces = [line | {"x": times, "y": curve.values, "name": shown, "line": {"color": PRIMARY}}]
    if error is not None:
        upper = np.minimum(curve.values + 2 * error, 1)
        traces.append(band(times, curve.values - 2 * error, upper, PRIMARY))
    if settles:
        level = [model.steady.availability] * 2
        dashed = {"color": MUTED, "dash": "dash"}
        traces.append(line | {"x": times[[0, -1]], "y": level, "name": "Long run", "line": dashed})
    axis = {"tickformat": ".3~%"} | ({} if settles else {"range": [0, 1.02]})
    return new_figure(traces, with_unit("Time from all sound", unit), name, yaxis=axis)


def availability_heatmap(model: PlantModel, grid: Heatmap) -> go.Figure:
    segment, hours = model.layout.segments[grid.segment], model.unit_hours
    failure, repair = segment.failure_rate * hours, segment.repair_rate * hours
    surface = {
        "type": "contour",
        "contours": {"coloring": "heatmap", "showlabels": True, "labelformat": ".2~%"},
        "line": {"color": "black", "width": 0.6},
        "x": grid.failure_rates * hours,
        "y": grid.repair_rates * hours,
        "z": grid.availability.T.astype(np.float32),
        "colorscale": SEQUENTIAL,
        "reversescale": True,  # the darker, the more downtime
        "colorbar": {"tickformat": ".2~%", "thickness": 12, "outlinewidth": 0},
        "hovertemplate": "Failure rate %{x:.3r}<br>Repair rate %{y:.3r}<br>"
        "Plant availability %{z:.2%}<extra></extra>",
    }
    today = {
        "x": [failure],
        "y": [repair],
        "name": f"Today: {percent(model.steady.availability, 2)}",
        "mode": "markers",
        "marker": {"size": 12, "color": "white", "line": {"color": "black", "width": 2}},
        "hoverinfo": "name",
        "showlegend": True,
    }

    def axis(middle: float) -> dict[str, Any]:
        ticks = middle * np.array([0.25, 0.5, 1, 2, 4])
        labels = {"tickvals": ticks, "ticktext": [number(tick, 2) for tick in ticks]}
        return labels | {"type": "log", "range": np.log10(ticks[[0, -1]]), "showgrid": False}

    return new_figure(
        [surface, today],
        f"Failure rate of one track ({model.per_unit})",
        f"Repair rate ({model.per_unit})",
        xaxis=axis(failure),
        yaxis=axis(repair),
        height=460,
    )


def simulated_years(simulation: Simulation) -> go.Figure:
    hours = simulation.downtime.ravel()
    low, high = np.quantile(hours, [0.001, 0.995])
    counts, edges = np.histogram(hours, bins=40, range=(low, max(high, low + 1)))
    shares = counts / hours.size
    traces: list[dict[str, Any]] = [
        {
            "type": "bar",
            "x": (edges[:-1] + edges[1:]) / 2,
            "y": shares,
            "marker": {"color": faded(PRIMARY, 0.55)},
            "showlegend": False,
            "hovertemplate": "%{y:.1%} of years near %{x:,.3r} h<extra></extra>",
        }
    ]
    for fraction, colour, dash in ((0.1, GOOD, "dot"), (0.5, ACCENT, "solid"), (0.9, BAD, "dash")):
        value = simulation.yearly_downtime(fraction)
        traces.append(
            {"mode": "lines", "x": [value] * 2, "y": [0, 1.05 * shares.max()]}
            | {"name": f"P{fraction * 100:.0f}: {number(value)} h", "hoverinfo": "name"}
            | {"line": {"color": colour, "dash": dash}}
        )
    axis = {"tickformat": ".1~%"}
    return new_figure(traces, "Downtime in a year (h)", "Share of years", yaxis=axis, bargap=0.08)
