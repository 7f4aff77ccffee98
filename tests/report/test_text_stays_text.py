import csv
import io

import pandas as pd

from core.charts.theme import label
from core.common.findings import Finding
from core.report import markup
from core.report.section import KeyFigure, Section
from core.report.tables import to_csv


def test_csv_defuses_formulas_in_cells_and_headers_and_leaves_numbers_alone():
    frame = pd.DataFrame({"=head": ["=1+1", "@x", "-2+3", "-5", "ok", None], "n": [-1.5] * 6})
    rows = list(csv.reader(io.StringIO(to_csv(frame).decode("utf-8-sig"))))
    assert [row[0] for row in rows] == ["'=head", "'=1+1", "'@x", "'-2+3", "-5", "ok", ""]
    assert {row[1] for row in rows[1:]} == {"-1.5"}


def test_html_escapes_every_string_of_a_section():
    name = "<b>x</b>"
    section = Section("k", "p", name, name, figures=(KeyFigure(name, name, name, name),))
    html = markup.answer(section) + markup.findings([Finding("info", name)])
    assert name not in html
    assert html.count("&lt;b&gt;x&lt;/b&gt;") == 6


def test_chart_labels_lose_markup_and_templates_and_keep_both_ends():
    assert label("<b>%{x}</b>") == "&lt;b&gt;%&#123;x}&lt;/b&gt;"
    assert label("Conveyor " + "x" * 60 + " north") != label("Conveyor " + "x" * 60 + " south")
