import numpy as np
import pytest

from core.charts.theme import PALETTE, colours_for, told_apart
from core.report.catalog import page_sections


def chart(study, title):
    return next(c for c in page_sections(study, "life")[0].charts if c.title == title).draw()


def test_a_curve_changes_colour_only_where_two_would_share_one():
    colours = colours_for("abcdefghij")
    assert colours["a"] == colours["i"]
    assert told_apart(colours, "aib") == {"a": PALETTE[0], "i": PALETTE[2], "b": PALETTE[1]}


def test_a_short_lived_part_does_not_flatten_the_others_hazards(make_study):
    study = make_study(("p.csv", "component,beta,eta_h\nshort,4,100\nlong,2,1000\n"))
    traces = chart(study, "Reliability and hazard").data
    short = next(trace for trace in traces if (trace.name, trace.yaxis) == ("short", "y2"))
    # One in a thousand is left at 100 × ln(1000)^(1/4) = 162 h.
    assert np.asarray(short.x)[np.isfinite(short.y)].max() == pytest.approx(162, rel=0.1)


def test_the_weibull_line_stays_on_its_paper_when_another_model_is_used(make_study):
    lives = ("l.csv", "Life (h)\n" + "\n".join(map(str, (90, 150, 210, 340, 520, 900, 1700))))
    figure = chart(make_study(lives, settings={"life.model": "lognormal"}), "Probability plot")
    line = next(trace for trace in figure.data if trace.name == "Weibull")
    slopes = np.diff(line.y) / np.diff(np.log(line.x))
    assert slopes == pytest.approx(1.10571, abs=1e-4)  # SciPy's weibull_min.fit, floc=0
