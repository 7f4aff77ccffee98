"""A layout's Markov chain as a state diagram."""

from collections import defaultdict
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ...availability.chain import Chain, State, build_chain
from ...availability.layout import Layout
from ...availability.steady import state_probabilities
from ...common.formatting import number, percent
from ...study.availability.model import PlantModel
from ..theme import BAD, GOOD, MUTED, faded, label, new_figure

MOST_DRAWN_STATES = 30

_HIDDEN = {"visible": False, "fixedrange": True}


def state_name(layout: Layout, state: State) -> str:
    failed = [
        f"{segment.key} down"
        if count > segment.arrangement.spares
        else f"{segment.key}: {count} out"
        for segment, count in zip(layout.segments, state, strict=True)
        if count
    ]
    return ", ".join(failed) or "All sound"


def state_diagram(layout: Layout, model: PlantModel) -> go.Figure:
    """A column for each number of failed tracks. Every line is a failure and its repair."""
    chain = build_chain(layout)
    places = _state_places(chain)
    chances = state_probabilities(layout, chain.states)
    rates = chain.generator.toarray() * model.unit_hours
    pairs = np.argwhere(np.triu(rates, 1))
    ends = np.pad(places[pairs], ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2)
    middles = places[pairs].mean(axis=1)
    traces: list[dict[str, Any]] = [
        {"x": ends[:, 0], "y": ends[:, 1], "mode": "lines", "hoverinfo": "skip"}
        | {"line": {"color": faded(MUTED, 0.6), "width": 1}, "showlegend": False},
        {"x": middles[:, 0], "y": middles[:, 1], "mode": "markers", "showlegend": False}
        | {"marker": {"color": MUTED, "size": 6, "symbol": "diamond"}, "hoverinfo": "text"}
        | {
            "hovertext": [
                f"failure {number(rates[i, j])} {model.per_unit}<br>"
                f"repair {number(rates[j, i])} {model.per_unit}"
                for i, j in pairs
            ]
        },
    ]
    for up, name, colour in ((True, "Plant running", GOOD), (False, "Plant stopped", BAD)):
        own = np.flatnonzero(chain.up == up)
        names = [state_name(layout, chain.states[n]).split(", ") for n in own]
        traces.append(
            {
                "x": places[own, 0],
                "y": places[own, 1],
                "name": name,
                "mode": "markers+text",
                "marker": {"color": colour, "size": 16, "symbol": "circle" if up else "square"},
                "text": ["<br>".join(label(part, 20) for part in parts) for parts in names],
                "textposition": "top center",
                "hovertext": [f"{percent(chances[n], 3)} of the time" for n in own],
                "hoverinfo": "text",
                "cliponaxis": False,
            }
        )
    return new_figure(
        traces,
        height=int(110 + 72 * np.bincount(places[:, 0].astype(int)).max()),
        xaxis=_HIDDEN | {"range": [-0.35, places[:, 0].max() + 0.35]},
        yaxis=_HIDDEN | {"range": [places[:, 1].max() + 0.4, places[:, 1].min() - 0.9]},
    )


def _state_places(chain: Chain) -> Any:
    columns = defaultdict(list)
    for index, state in enumerate(chain.states):
        columns[sum(state)].append(index)
    places = np.zeros((len(chain.states), 2))
    for column, indices in columns.items():
        # Running states go to the middle of their column, since the next column fans out of them.
        down = [n for n in indices if not chain.up[n]]
        half = (len(down) + 1) // 2
        ordered = down[:half] + [n for n in indices if chain.up[n]] + down[half:]
        places[ordered] = [(column, row - (len(ordered) - 1) / 2) for row in range(len(ordered))]
    return places
