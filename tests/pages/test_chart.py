import json
import re

import numpy as np
import plotly.io as pio
import pytest
from streamlit.testing.v1 import AppTest

from core.report.catalog import build_report
from core.study.examples import example_names, load_example
from pages.widgets.chart import _Ready

NO_FRACTION = re.compile(r"(?<=:\d\d)\.0+$")  # the same instant, written in full


def on_screen(y):
    def script(y):
        from core.charts.theme import new_figure
        from core.report.section import Chart
        from pages.widgets.chart import show_chart

        show_chart(Chart("A", lambda: new_figure([{"y": y}], "Age", margin={"l": 3})), "key")

    (chart,) = (
        AppTest.from_function(script, args=(y,), default_timeout=60).run().get("plotly_chart")
    )
    return json.loads(chart.proto.spec)


def test_values_of_any_size_keep_seven_digits_and_gaps_stay_gaps():
    random = np.random.default_rng(1)
    values = random.normal(size=200) * 10.0 ** random.integers(-30, 15, 200)
    sent = on_screen(np.append(values, [0, 1_700_000_000_001, np.nan, np.inf]))["data"][0]["y"]
    assert sent[:200] == pytest.approx(values, rel=1e-7, abs=0)
    assert sent[200:] == [0, 1_700_000_000_001, None, None]


def test_only_other_values_make_a_new_revision():
    first, same, other = (on_screen(np.array([1, n]))["layout"] for n in (2, 2, 3))
    assert first["datarevision"] == same["datarevision"] != other["datarevision"]
    assert "template" not in first
    assert (first["margin"]["l"], first["xaxis"]["title"]["text"]) == (3, "Age")


@pytest.mark.parametrize("example", example_names())
def test_a_figure_is_the_same_without_plotlys_checks(monkeypatch, example):
    def drawn(chart):
        spec = json.loads(pio.to_json(_Ready(chart.draw()).to_dict(), validate=False))
        del spec["layout"]["datarevision"]
        return dict(leaves(spec))

    def leaves(value, path=()):
        if not isinstance(value, dict | list):
            yield path, NO_FRACTION.sub("", value) if isinstance(value, str) else value
            return
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(inner, (*path, key))

    charts = [c for s in build_report(load_example(example).study).sections for c in s.charts]
    checked = [drawn(chart) for chart in charts]
    monkeypatch.setattr("core.charts.theme._IS_CHECKED", False)
    assert charts
    for chart, wanted in zip(charts, checked, strict=True):
        near = {k: pytest.approx(v) for k, v in wanted.items() if isinstance(v, float)}
        assert drawn(chart) == wanted | near, chart.title
