import io
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from core.common.formatting import money, number, p_text, percent, quantity, span
from core.report.export import publish, to_xlsx
from core.report.section import Column, KeyFigure, Report, Section, Table
from core.store.snapshot import dump_snapshot, load_snapshot

SECTION = Section("changes", "overview", "What changed", "Answer.")


def from_a_snapshot(section):
    edition = load_snapshot(dump_snapshot(publish(Report("Title", (section,)))))
    return openpyxl.load_workbook(io.BytesIO(to_xlsx(edition)))


@pytest.mark.parametrize(
    ("text", "value", "unit", "pattern", "high"),
    [
        (quantity(2050, "h"), 2050, "h", "#,##0", None),
        (percent(0.912, 1), 0.912, "%", "0.0%", None),
        (percent(0.999), 0.99, "%", '">"0%', None),
        (money(-3_020_000, "US$"), -3_020_000, "US$", "#,##0", None),
        (money(12.5, "CHF"), 12.5, "CHF", "#,##0.00", None),
        (number(1.23e-9), 1.23e-9, None, "0.00E+00", None),
        (p_text(0.0001), 0.001, "p-value", '"<"#,##0.000', None),
        (span(80, 686, "h"), 80, "h", "#,##0", 686),
        ("68% to 73%", 0.68, "%", "0%", 0.73),
        ("+1.2 points", 1.2, "points", "+#,##0.0;-#,##0.0", None),
        ("6 of 8", 6, "of 8", "#,##0", None),
        ("0", 0, None, "#,##0", None),
        *(
            (text, text, None, "General", None)
            for text in ("None", "–", "2 Jan 2027", "2027-01-02", "000123", "3 North", "=1+1")
        ),
    ],
)
def test_a_key_figure_is_a_number_with_its_unit_beside_it(text, value, unit, pattern, high):
    sheet = from_a_snapshot(replace(SECTION, figures=(KeyFigure("It", text, "why"),)))["Summary"]
    (row,) = (row for row in sheet.iter_rows() if row[0].value == "It")
    assert [cell.value for cell in row[1:5]] == [value, unit, high, "why"]
    assert row[1].number_format == pattern


def test_the_changes_tables_are_on_the_summary_and_on_their_own_sheets():
    frame = pd.DataFrame({"asset": ["CV-1"], "now": [0.91234]})
    columns = (Column("asset", "Asset", "text"), Column("now", "Now", "percent"))
    book = from_a_snapshot(replace(SECTION, tables=(Table("t", "Movers", lambda: frame, columns),)))
    for name in ("Summary", "What changed - Movers"):
        assert ("CV-1", 0.91234) in [row[:2] for row in book[name].values]
