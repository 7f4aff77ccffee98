"""Charts of a line's tonnes: who loses them, who stands idle, and what a stockpile is worth."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...common.formatting import percent, quantity
from ...life.model import Floats
from ..bars import bar, named_rows, ranked_bars
from ..theme import ACCENT, BAD, MUTED, PRIMARY, colours_for, faded, new_figure
from ..traces import line, points, rule
from .results import MOST_BARS


def loss_bars(segments: pd.DataFrame) -> go.Figure:
    worst = segments.nlargest(MOST_BARS, "lost_tonnes_per_year")
    return ranked_bars(
        list(worst["label"]),
        worst["lost_tonnes_per_year"],
        [percent(share) for share in worst["loss_share"]],
        [BAD] + [PRIMARY] * (len(worst) - 1),
        "Tonnes lost a year",
    )


def idle_bars(segments: pd.DataFrame) -> go.Figure:
    shown = segments.nlargest(2 * MOST_BARS, "lost_tonnes_per_year").sort_index()
    traces = [
        bar(shown[f"{name.lower()}_h_per_year"], colour, y=np.arange(len(shown)), name=name)
        | {"hovertemplate": "%{x:,.3r} h a year"}
        for name, colour in (("Down", BAD), ("Starved", ACCENT), ("Blocked", PRIMARY))
    ]
    rows, legend = named_rows(list(shown["label"])), {"traceorder": "normal"}
    return new_figure(traces, "Hours a year with no flow", barmode="stack", legend=legend, **rows)


def stockpile_curves(curves: pd.DataFrame) -> go.Figure:
    traces, colours = [], colours_for(curves["stockpile"])
    sized = curves.dropna(subset="tonnes")
    for name, own in curves.groupby("stockpile", sort=False):
        known, colour = own.dropna(subset="tonnes"), colours[name]
        hover = {"hovertemplate": "%{y:,.4r} t a year with %{x:,.4r} t<extra></extra>"}
        traces.append(line(known["tonnes"], known["tonnes_per_year"], name, colour, **hover))
        limit = [own["tonnes_per_year"].iloc[-1]] * 2
        traces.append(
            line([0, sized["tonnes"].max()], limit, name, faded(colour, 0.6), "dot")
            | {"showlegend": False, "hovertemplate": "Endless: %{y:,.4r} t a year<extra></extra>"}
        )
    today = sized[sized["today"]]
    traces.append(points(today["tonnes"], today["tonnes_per_year"], "Today", MUTED, size=12))
    return new_figure(
        traces, "Size of the stockpile (t)", "Tonnes a year", yaxis={"tickformat": ".4~s"}
    )


def year_bars(tonnes: Floats, mean: float) -> go.Figure:
    low, high = np.quantile(tonnes, [0.002, 1.0])
    counts, edges = np.histogram(tonnes, bins=40, range=(low, max(high, low + 1)))
    bars = {
        "type": "bar",
        "x": (edges[:-1] + edges[1:]) / 2,
        "y": counts / tonnes.size,
        "marker": {"color": faded(PRIMARY, 0.55)},
        "hovertemplate": "%{y:.1%} of years near %{x:,.3r} t<extra></extra>",
    }
    note = {"x": mean, "y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
    return new_figure(
        [bars],
        "Tonnes in a year",
        "Share of years",
        xaxis={"tickformat": ".3~s"},
        yaxis={"tickformat": ".1~%"},
        bargap=0.08,
        shapes=[rule("x", mean)],
        annotations=[note | {"text": f"Mean {quantity(mean, 't')}"}],
    )
