"""Failures predicted from the earlier record, beside those that happened."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ...study.replacement.back_test import BackTest
from ..bars import named_rows
from ..theme import ACCENT, PRIMARY, new_figure
from ..traces import points, whiskers


def back_test_chart(tests: Sequence[BackTest]) -> go.Figure:
    rows, hover = np.arange(len(tests)), "%{x:,}"
    predicted, low, high, happened = np.array(
        [(each.predicted, each.low, each.high, each.happened) for each in tests]
    ).T
    ranges = whiskers(predicted, low, high, PRIMARY)
    traces = [
        points(predicted, rows, "Predicted", PRIMARY, size=9, error_x=ranges, hovertemplate=hover),
        points(happened, rows, "Happened", ACCENT, "diamond", 11, hovertemplate=hover),
    ]
    layout = named_rows([each.component for each in tests], 34)
    return new_figure(traces, "Later failures", xaxis={"rangemode": "tozero"}, **layout)
