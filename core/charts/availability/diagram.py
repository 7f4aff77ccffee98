"""The plant as a flow diagram. Material flows down the page, so that names fit on a phone."""

from collections.abc import Mapping
from typing import Any

import plotly.graph_objects as go

from ...common.formatting import counted, listed, percent, quantity
from ...study.availability.outline import Outline, SegmentOutline
from ...study.availability.route import Stockpile
from ..theme import BAD, MUTED, PRIMARY, faded, label, new_figure

MOST_BLOCKS = 25

_HIDDEN = {"visible": False, "fixedrange": True}
_GAP, _FORK, _ROW_PX = 0.36, 0.22, 46
_MOST_TRACKS = 8


class _Drawing:
    def __init__(self) -> None:
        self.top = 0.0
        self.wires: list[tuple[float, float] | tuple[None, None]] = []
        self.arrows: list[float] = []
        self.shapes: list[dict[str, Any]] = []
        self.texts: list[tuple[float, float, str, str]] = []

    def arrow(self) -> None:
        self.wires += [(0.5, self.top), (0.5, self.top + _GAP), (None, None)]
        self.arrows.append(self.top + _GAP / 2)
        self.top += _GAP

    def segment(self, own: SegmentOutline, share: float | None, heat: float, crew: str) -> None:
        tracks = min(own.tracks, _MOST_TRACKS)
        fork, width = _FORK * (tracks > 1), min(0.96, 1 / tracks)
        upper, lower = self.top + fork, self.top + fork + 1 + 0.3 * (tracks > 1)
        colour = MUTED if share is None else BAD
        for track in range(tracks):
            x = 0.5 + (track - (tracks - 1) / 2) * width
            self.wires += [(0.5, self.top), (x, self.top), (x, upper), (None, None)]
            self.wires += [(x, lower), (x, lower + fork), (0.5, lower + fork), (None, None)]
            dash = "dash" if track >= own.required else "solid"
            self.shapes.append(
                {"type": "rect", "x0": x - 0.47 * width, "x1": x + 0.47 * width}
                | {"y0": upper, "y1": lower, "line": {"color": MUTED, "width": 1.5, "dash": dash}}
                | {"fillcolor": faded(colour, round(0.04 + 0.56 * heat, 2)), "layer": "below"}
            )
            text = _block_text(own, track, share)
            self.texts.append((x, (upper + lower) / 2, text, _block_hover(own, crew)))
        self.top = lower + fork

    def stockpile(self, own: Stockpile) -> None:
        top, foot = self.top, self.top + 1
        self.shapes.append(
            {"type": "path", "path": f"M 0.24,{top} L 0.76,{top} L 0.92,{foot} L 0.08,{foot} Z"}
            | {"line": {"color": PRIMARY, "width": 1.5}, "fillcolor": faded(PRIMARY)}
            | {"layer": "below"}
        )
        text = f"<b>{label(own.name, 24)}</b><br>{quantity(own.tonnes, 't', 4)}"
        self.texts.append((0.5, top + 0.5, text, label(own.name, 80)))
        self.top = foot


def flow_diagram(outline: Outline, shares: Mapping[str, float]) -> go.Figure:
    """`shares` are the segments' shares of the loss; without them, it is drawn in grey."""
    included = [each.key for each in outline.segments if each.included]
    shown = set(sorted(included, key=lambda key: -shares.get(key, 0))[:MOST_BLOCKS])
    piles = {each.after: each for each in outline.route.stockpiles}
    crews = {key: each.name for each in outline.route.crews for key in each.segments}
    drawing, worst = _Drawing(), max(shares.values(), default=0) or 1.0
    drawing.arrow()
    for each in outline.segments:
        if each.key in shown:
            share = shares.get(each.key, 0.0) if shares else None
            drawing.segment(each, share, (share or 0) / worst, crews.get(each.key, ""))
            drawing.arrow()
        if each.key in piles:
            drawing.stockpile(piles[each.key])
            drawing.arrow()
    wire_x, wire_y = zip(*drawing.wires, strict=True)
    xs, ys, words, hovers = zip(*drawing.texts or [(0.5, 0, "", "")], strict=True)
    heads = {"symbol": "triangle-down", "size": 9, "color": MUTED}
    traces = [
        {"x": wire_x, "y": wire_y, "mode": "lines", "line": {"color": MUTED}, "hoverinfo": "skip"},
        {"x": [0.5] * len(drawing.arrows), "y": drawing.arrows, "mode": "markers"}
        | {"marker": heads, "hoverinfo": "skip"},
        {"x": xs, "y": ys, "mode": "text", "text": words, "hovertext": hovers, "hoverinfo": "text"},
    ]
    return new_figure(
        traces,
        shapes=drawing.shapes,
        showlegend=False,
        height=int(36 + _ROW_PX * drawing.top),
        margin={"l": 2, "r": 2},
        xaxis=_HIDDEN | {"range": [0, 1]},
        yaxis=_HIDDEN | {"range": [drawing.top, 0]},
    )


def _block_text(own: SegmentOutline, track: int, share: float | None) -> str:
    lost = "" if share is None else f"{percent(share)} of the loss"
    rate = quantity(own.capacity, "t/h", 4) if own.capacity else ""
    if own.tracks == 1:
        facts = " · ".join(filter(None, [rate, lost]))
        return f"<b>{label(own.label, 34)}</b><br>{facts}"
    role = "standby" if track >= own.required else "duty"
    if own.tracks == 2:
        name = f"<b>{label(own.label, 18)}</b>"
        return "<br>".join([name, f"{role} {rate}".strip(), lost if track == 0 else " "])
    if own.tracks <= 4:
        first = "" if track or share is None else percent(share)
        return f"<b>{label(own.key, 9)}</b><br>{role}<br>{first} "
    return "" if track else label(own.key, 6)


def _block_hover(own: SegmentOutline, shared_crew: str) -> str:
    lines = [
        label(own.label, 80),
        f"Needs {own.required} of {counted(own.tracks, 'track')}",
        f"Repaired by {label(shared_crew) if shared_crew else counted(own.crews, 'crew')}",
        label(listed((each.name for each in own.conveyors), 6), 90),
    ]
    return "<br>".join(filter(None, lines))
