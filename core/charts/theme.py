"""The one look of every chart. Backgrounds are clear and colours read on light and on dark."""

import html
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

# Okabe and Ito's colour-blind-safe set, with its black and yellow replaced by two of Paul Tol's.
PALETTE = ("#1f83c4", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#999933", "#aa4499")
PRIMARY, ACCENT, GOOD, BAD = PALETTE[0], PALETTE[1], PALETTE[2], PALETTE[5]
MUTED = "#85909b"
GRID = "rgba(133,144,155,0.22)"
SEQUENTIAL = ((0, "#dcecf7"), (0.5, "#74b6e0"), (1, "#1673b1"))  # dark text reads on all of it
MOST_POINTS = 2000
TWO_LEGEND_ROWS = {"t": 78}

AXIS = {"gridcolor": GRID, "zeroline": False, "automargin": True, "exponentformat": "none"}
_TEMPLATE = go.layout.Template(layout={"colorway": PALETTE})
_IS_CHECKED = False


def new_figure(
    traces: Iterable[Any] = (), x_title: str = "", y_title: str = "", **layout: Any
) -> go.Figure:
    """A themed figure; `layout` is merged over the theme one level deep.

    Give traces as dicts (a scatter, unless "type" says otherwise) and the whole layout here, with
    each property nested in full. Plotly's checking takes most of a figure's time, so it is left to
    the tests.
    """
    data = list(traces)
    top = 48 if layout.get("showlegend", len(data) > 1) else 28
    themed: dict[str, Any] = {
        "template": _TEMPLATE,
        "height": 420,
        # Room for the usual ticks, titles and one row of legend: if Plotly has to widen a margin,
        # it draws the whole chart again.
        "margin": {"l": 84 if y_title else 12, "r": 16, "t": top, "b": 68 if x_title else 8},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "separators": ".,",
        # Above the plot and growing upwards, so it never covers data or the axis title.
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "xaxis": AXIS | {"title": {"text": label(x_title, 90)}, "separatethousands": True},
        "yaxis": AXIS | {"title": {"text": label(y_title, 90)}, "separatethousands": True},
    }
    for key, value in layout.items():
        both_tables = isinstance(value, dict) and isinstance(themed.get(key), dict)
        themed[key] = themed[key] | value if both_tables else value
    return go.Figure(data=data, layout=themed, _validate=_IS_CHECKED)


def label(text: object, most: int = 40) -> str:
    """Users' text for a trace name, tick, hover or annotation, shown as typed.

    Long names lose their middle, since names tend to differ at either end.
    """
    shown = str(text)
    if len(shown) > most:
        shown = f"{shown[: most // 2]}…{shown[-(most // 2 - 1) :]}"
    # Besides HTML, Plotly acts on %{...} in templates and on $...$ as TeX.
    return html.escape(shown, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def colours_for(names: Iterable[str]) -> dict[str, str]:
    """Pass all of the study's names in file order, so that each keeps its colour on every chart."""
    return {name: PALETTE[i % len(PALETTE)] for i, name in enumerate(dict.fromkeys(names))}


def told_apart(colours: Mapping[str, str], names: Iterable[str]) -> dict[str, str]:
    """Colours for curves on one chart. A name changes colour only where another has taken it."""
    own = {name: colours[name] for name in names}
    spare = [colour for colour in PALETTE if colour not in own.values()]
    chosen: dict[str, str] = {}
    for name, colour in own.items():
        chosen[name] = spare.pop(0) if spare and colour in chosen.values() else colour
    return chosen


def faded(colour: str, opacity: float = 0.16) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"


def band(x: Any, lower: Any, upper: Any, colour: str, **trace: Any) -> dict[str, Any]:
    """A shaded interval, as one trace."""
    return {
        "x": np.concatenate([np.asarray(x), np.asarray(x)[::-1]]),
        "y": np.concatenate([np.asarray(upper), np.asarray(lower)[::-1]]),
        "mode": "none",
        "fill": "toself",
        "fillcolor": faded(colour),
        "hoverinfo": "skip",
        "showlegend": False,
    } | trace


def thinned(points: Sequence[Any] | NDArray[Any], most: int = MOST_POINTS) -> NDArray[np.intp]:
    """Evenly spaced positions in `points`, ends included: no more than a screen can show."""
    return np.linspace(0, len(points) - 1, min(len(points), most)).round().astype(np.intp)
