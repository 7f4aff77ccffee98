"""Charts of a fleet: its machines, where its hours go, its months and how many are up."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...common.formatting import percent
from ...life.model import Floats
from ..bars import bar, named_rows, ranked_bars
from ..theme import ACCENT, BAD, GRID, MUTED, PRIMARY, SEQUENTIAL, faded, label, new_figure
from ..traces import Trace, line, points, rule

MOST_MACHINES = 40
_MOST_CELL_TEXTS = 13  # columns; more do not fit


@dataclass(frozen=True)
class Monthly:
    title: str
    values: pd.Series
    is_share: bool
    target: float | None


def availability_bars(
    shares: pd.Series, marked: Sequence[str] = (), target: float | None = None
) -> go.Figure:
    shares = shares.iloc[:MOST_MACHINES]
    return ranked_bars(
        list(shares.index),
        shares,
        [percent(value, 1) for value in shares],
        [ACCENT if name in marked else PRIMARY for name in shares.index],
        "Availability",
        xaxis={"tickformat": ".0%", "range": [0, 1.005]},
        shapes=[] if target is None else [rule("x", target, width=2)],
    ).update_traces(insidetextanchor="start")  # clear of the target's line


def waterfall(steps: Sequence[tuple[str, float, bool]]) -> go.Figure:
    """Takes `time_steps`."""
    whole, left, bases = steps[0][1], 0.0, []
    for _, hours, is_level in steps:
        left = hours if is_level else left - hours
        bases.append(0.0 if is_level else left)
    colours = [
        PRIMARY if is_level else BAD if name == "Failures" else ACCENT
        for name, _, is_level in steps
    ]
    values, rows = [hours for _, hours, _ in steps], np.arange(len(steps))
    texts = [f"{hours:,.0f}\u00a0h ({percent(hours / whole, 1)})" for hours in values]
    bars = bar(values, colours, y=rows, base=bases, hovertext=texts, hoverinfo="text")
    # A thin bar has no room for its text, so each stands on the side with the most.
    notes = [
        {"y": row, "text": text, "showarrow": False}
        | (
            {"x": 0, "xanchor": "left", "font": {"color": "white"}}
            if is_level and hours > 0.6 * whole
            else {"x": base, "xanchor": "right"}
            if base > whole - base - hours
            else {"x": base + hours, "xanchor": "left"}
        )
        for row, text, base, (_, hours, is_level) in zip(rows, texts, bases, steps, strict=True)
    ]
    layout = named_rows([name for name, _, _ in steps], 32)
    return new_figure([bars], "Machine hours", annotations=notes, **layout)


def month_heatmap(shares: pd.DataFrame, target: float | None) -> go.Figure:
    """Machines in rows, months in columns. The darker, the more downtime."""
    shares = shares.iloc[:MOST_MACHINES]
    values = shares.to_numpy(float)
    cells = {
        "type": "heatmap",
        "z": values,
        "zmax": 1,
        # One month in the workshop would otherwise bleach all the rest.
        "zmin": min(np.nanquantile(values, 0.03), 0.95),
        "colorscale": SEQUENTIAL,
        "reversescale": True,
        "xgap": 2,
        "ygap": 2,
        "colorbar": {"tickformat": ".0%", "thickness": 10, "outlinewidth": 0},
        "hovertext": [
            [f"{label(name)}, {label(month)}: {percent(v, 1)}" for month, v in row.items()]
            for name, row in shares.iterrows()
        ],
        "hoverinfo": "text",
        "hoverongaps": False,
    }
    if shares.shape[1] <= _MOST_CELL_TEXTS:
        texts = [[_cell_text(value, target) for value in row] for row in values]
        cells |= {"text": texts, "texttemplate": "%{text}", "textfont": {"color": "black"}}
    months = _month_axis(list(shares.columns)) | {"showgrid": False}
    return new_figure([cells], xaxis=months, **named_rows(list(shares.index), 24))


def _cell_text(share: float, target: float | None) -> str:
    text = "" if np.isnan(share) else percent(share).removesuffix("%")
    return f"<b>{label(text)}</b>" if target is not None and share < target else label(text)


def _month_axis(months: Sequence[str]) -> dict[str, Any]:
    shown = range(0, len(months), -(-len(months) // 12))
    return {"tickvals": list(shown), "ticktext": [label(months[i], 14) for i in shown]}


def monthly_lines(series: Sequence[Monthly]) -> go.Figure:
    """One panel for each figure, above each other, with its target as a dashed line."""
    months, count = list(series[0].values.index), len(series)
    traces: list[Trace] = []
    axes: dict[str, Any] = {}
    titles = []
    for place, each in enumerate(series):
        suffix, top = str(place + 1) if place else "", 1 - place / count
        digits = ".1~%" if each.is_share else ",.3~r"
        on_panel = {"yaxis": f"y{suffix}", "hovertemplate": f"%{{text}}: %{{y:{digits}}}"}
        traces.append(
            line(np.arange(len(months)), each.values.to_numpy(float), each.title, PRIMARY)
            | {"mode": "lines+markers", "text": [label(month) for month in months]}
            | on_panel
        )
        if each.target is not None:
            ends = [-0.4, len(months) - 0.6]
            target = line(ends, [each.target] * 2, "Target", ACCENT, "dash", text=["Target"] * 2)
            traces.append(target | on_panel)
        axes[f"yaxis{suffix}"] = {
            "domain": [max(top - 1 / count, 0), top - 0.24 / count],
            "tickformat": digits,
            "nticks": 4,
            "gridcolor": GRID,
            "zeroline": False,
            "automargin": True,
            "rangemode": "normal" if each.is_share else "tozero",
        }
        titles.append(
            {"text": f"<b>{label(each.title)}</b>", "x": 0, "y": top - 0.24 / count}
            | {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
            | {"showarrow": False}
        )
    along = _month_axis(months) | {"anchor": f"y{suffix}", "range": [-0.4, len(months) - 0.6]}
    return new_figure(
        traces, height=80 + 140 * count, showlegend=False, annotations=titles, xaxis=along, **axes
    )


def chance_up(modelled: Floats, logged: Floats | None, wanted: int, chance: float) -> go.Figure:
    """Item k of each is the share of the time with k or more machines up."""
    lowest = modelled if logged is None else np.minimum(modelled, logged)
    first = max(min(int(np.count_nonzero(lowest > 0.9995)) - 1, wanted), 1)
    counts = np.arange(first, len(modelled))
    hover = "%{x} or more: %{y:.1%}"
    colours = [PRIMARY if count == wanted else faded(PRIMARY, 0.45) for count in counts]
    traces = [
        {"type": "bar", "x": counts, "y": modelled[first:], "name": "If independent"}
        | {"marker": {"color": colours}, "hovertemplate": hover}
    ]
    if logged is not None:
        traces.append(
            points(counts, logged[first:], "In the log", MUTED, "diamond", 10, hovertemplate=hover)
        )
    return new_figure(
        traces,
        "Machines up, at least",
        "Share of the time",
        xaxis={"dtick": -(-len(counts) // 12)},
        yaxis={"tickformat": ".0%", "range": [0, 1.03]},
        shapes=[rule("y", chance)],
    )
