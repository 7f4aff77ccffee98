"""Horizontal bars, largest on top: their names stay readable on a phone."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from .theme import MUTED, PRIMARY, faded, label, new_figure
from .traces import Trace


def bar(values: ArrayLike, colour: str | Sequence[str], **more: Any) -> Trace:
    return {"type": "bar", "orientation": "h", "x": values, "marker": {"color": colour}} | more


def named_rows(names: Sequence[str], row_height: int = 28) -> dict[str, Any]:
    """The layout for rows at y = 0, 1, ... Numbers, since shortened names could coincide."""
    return {
        "height": 124 + max(row_height * len(names), 84),
        "margin": {"l": 44 + 6 * min(16, max(map(len, names), default=0))},
        "yaxis": {
            "tickvals": list(range(len(names))),
            "ticktext": [label(name, 26) for name in names],
            "range": [len(names) - 0.4, -0.6],
            "showgrid": False,
            "fixedrange": True,
        },
    }


def ranked_bars(
    names: Sequence[str],
    values: ArrayLike,
    texts: Sequence[str],
    colours: Sequence[str],
    x_title: str,
    more: Iterable[Trace] = (),
    xaxis: dict[str, Any] | None = None,
    **layout: Any,
) -> go.Figure:
    bars = bar(values, colours, y=np.arange(len(names))) | {
        "text": [label(text) for text in texts],
        "textposition": "auto",
        "textangle": 0,
        "constraintext": "none",
        "cliponaxis": False,
        "hovertext": [f"{label(n, 80)}: {label(t)}" for n, t in zip(names, texts, strict=True)],
        "hoverinfo": "text",
    }
    rows = named_rows(names)
    layout = rows | layout | {"margin": rows["margin"] | layout.get("margin", {})}
    return new_figure([bars, *more], x_title, showlegend=False, xaxis=xaxis or {}, **layout)


def captioned_bars(
    names: Sequence[str],
    values: Sequence[float],
    texts: Sequence[str],
    colours: Sequence[str],
    x_title: str,
) -> go.Figure:
    """Labelled bars, first on top. Each name stands above its bar, so it fits a phone."""
    rows = list(range(len(names)))
    bars = bar(list(values), list(colours), y=rows, width=0.42) | {
        "text": [label(text) for text in texts],
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    # As a trace, which Plotly draws much sooner than annotations.
    captions = {
        "mode": "text",
        "x": [0] * len(rows),
        "y": [row - 0.27 for row in rows],
        "text": [label(name, 52) for name in names],
        "textposition": "top right",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    return new_figure(
        [bars, captions],
        x_title,
        height=90 + 54 * len(rows),
        showlegend=False,
        xaxis={"range": [0, 1.3 * max(values) or 1], "fixedrange": True, "nticks": 5},
        yaxis={"visible": False, "range": [len(rows) - 0.6, -0.7], "fixedrange": True},
    )


def stock_bars(
    names: Sequence[str],
    stocks: Sequence[int],
    expected: Sequence[float],
    habit: Sequence[float],
    x_title: str,
) -> go.Figure:
    """Each part's stock, beside its expected use and the habit of dividing time by mean life."""
    series = (
        ("Stock", PRIMARY, stocks, ",d"),
        ("Expected use", faded(PRIMARY, 0.45), expected, ",.3~r"),
        ("Time ÷ mean life", MUTED, habit, ",.3~r"),
    )
    traces = [
        bar(values, colour, y=np.arange(len(names)), name=name, hoverinfo="skip")
        | {"texttemplate": f"%{{x:{digits}}}", "textposition": "outside", "cliponaxis": False}
        for name, colour, values, digits in series
    ]
    reach = 1.15 * max([*stocks, *expected, *habit], default=1)
    return new_figure(traces, x_title, xaxis={"range": [0, reach]}, **named_rows(names, 60))
