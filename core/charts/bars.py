"""Horizontal bars, largest on top: their names stay readable on a phone."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from .theme import label, new_figure
from .traces import Trace


def named_rows(names: Sequence[str]) -> dict[str, Any]:
    """The layout for rows at y = 0, 1, ... Numbers, since shortened names could coincide."""
    return {
        "height": 120 + 28 * max(len(names), 3),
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
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": values,
        "y": np.arange(len(names)),
        "marker": {"color": colours},
        "text": [label(text) for text in texts],
        "textposition": "auto",
        "textangle": 0,
        "constraintext": "none",
        "cliponaxis": False,
        "hovertext": [f"{label(n, 80)}: {label(t)}" for n, t in zip(names, texts, strict=True)],
        "hoverinfo": "text",
    }
    layout = named_rows(names) | layout
    return new_figure([bars, *more], x_title, showlegend=False, xaxis=xaxis or {}, **layout)
