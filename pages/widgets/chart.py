"""A chart on screen, in a form that the browser draws only once.

Streamlit copies a figure after drawing it, and Plotly draws the copy too unless it can see that
nothing differs. It cannot where there is a template, such as Streamlit's theme, or a packed array.
"""

import pickle
import re
import zlib
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st
from numpy.typing import NDArray

from core.charts.theme import PALETTE
from core.report.section import Chart
from pages.widgets.text import show_text

_DIGITS = 8
_CONFIG = {
    "displaylogo": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d"],
    "scrollZoom": False,  # a 3D chart would take the wheel from the page
}
_LOOK = {
    "colorway": PALETTE,
    # The style sheet finds text by this colour, and lightens it on a dark page.
    "font": {"color": "#66707a", "family": '"Source Sans", sans-serif', "size": 12},
    "hoverlabel": {"bgcolor": "#1d2730", "bordercolor": "#66707a", "font": {"color": "#ffffff"}},
    "margin": {"pad": 8},
}
_AXIS_LOOK = {
    "x": {"showgrid": False, "title": {"font": {"size": 14}, "standoff": 12}},
    "y": {"title": {"font": {"size": 14}, "standoff": 12}},
}


def show_chart(chart: Chart, key: str) -> None:
    st.plotly_chart(
        _Ready(chart.draw()),
        key=f"chart:{key}:{chart.title}",
        theme=None,
        config=_CONFIG,
        alt=chart.title,
    )
    if chart.caption:
        show_text(chart.caption, "caption")


class _Ready(go.Figure):
    """Streamlit asks a figure for `to_dict` alone, whereas it would check and pack a dict."""

    def __init__(self, figure: go.Figure) -> None:
        self._figure = figure

    def to_dict(self) -> dict[str, Any]:
        traces = [trace.to_plotly_json() for trace in self._figure.data]
        layout = self._figure.layout.to_plotly_json()
        layout.pop("template", None)
        axes = {name: _AXIS_LOOK[name[0]] for name in layout if re.fullmatch(r"[xy]axis\d*", name)}
        layout = _over(_LOOK | axes, layout)
        # Plotly takes arrays for unchanged while this is.
        layout["datarevision"] = zlib.crc32(pickle.dumps((traces, layout)))
        return {"data": [_unpacked(trace) for trace in traces], "layout": _unpacked(layout)}


def _over(defaults: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    both = (key for key in own if isinstance(defaults.get(key), dict))
    return defaults | own | {key: _over(defaults[key], own[key]) for key in both}


def _unpacked(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _unpacked(inner) for key, inner in value.items()}
    if not isinstance(value, np.ndarray) or value.dtype.kind not in "fiu":
        return value
    return _shortened(value) if value.dtype.kind == "f" else value.tolist()


def _shortened(values: NDArray[Any]) -> list[Any]:
    """Without the decimals that no screen shows, and with None for each gap."""
    with np.errstate(all="ignore"):
        scale = 10 ** (_DIGITS - np.ceil(np.log10(np.abs(values, dtype=float)))).clip(0, 300)
        rounded = np.round(values * scale) / scale
    return (rounded if np.isfinite(rounded).all() else np.ma.masked_invalid(rounded)).tolist()
