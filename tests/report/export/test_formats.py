import datetime
import io
import re
from dataclasses import replace
from html.parser import HTMLParser

import openpyxl
import pandas as pd
import pytest

from core.charts.theme import label, new_figure
from core.common.findings import Finding
from core.report.catalog import build_report
from core.report.export import publish, to_html, to_xlsx
from core.report.export.privacy import LEFT_OUT
from core.report.section import Chart, Column, Report, Section, Table
from core.store.snapshot import dump_snapshot
from tests.report.made_up_report import LIVES, NAMES, made_up_report


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts, self.addresses = set(), [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def workbook(report):
    return openpyxl.load_workbook(io.BytesIO(to_xlsx(report)))


def all_cells(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value]


def test_html_shows_names_as_typed_and_fetches_nothing():
    page = Parsed(to_html(made_up_report()))
    assert set(NAMES) | {"1,470", "12.3%", "2 rows were set aside."} <= set(page.texts)
    assert not page.tags & {"b", "i", "r", "t", "link", "img"}
    assert {address[0] for address in page.addresses} == {"#"}


def test_html_leaves_out_only_columns_that_hold_nothing():
    frame = pd.DataFrame({"zero": [0, None], "blank": ["", None], "none": [float("nan")] * 2})
    table = Table("t", "Table", lambda: frame, tuple(Column(key, key) for key in frame))
    section = Section("life", "life", "Part life", "Answer.", tables=(table,))
    assert set(Parsed(to_html(Report("", (section,)))).texts) & set(frame) == {"zero"}


def test_excel_holds_whole_numbers_dates_and_text_as_text():
    book = workbook(made_up_report())
    name, *about = list(book["Contents"].values)[1]
    assert (name, about) == ("Part life - Parts all 7", ["Parts: all [7]", "Part life"])
    sheet = book[name]
    header, *rows = sheet.values
    assert header == ("Part", "Mean life (h)", "Failures", "Share", "Due")
    assert [row[0] for row in rows] == NAMES
    assert [row[1] for row in rows] == [*LIVES[:3], None, None, *LIVES[5:]]
    assert rows[0][2:] == (0, 0.12345, datetime.datetime(2026, 3, 1, 6, 30))
    assert [sheet[at].number_format for at in ("B2", "B3", "D2")] == [
        "#,##0",
        "#,##0.000000",
        "0.0%",
    ]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in all_cells(book))
    assert {41234.5, "Worth (€ a year)"} <= {cell.value for cell in all_cells(book)}


def test_excel_states_the_assumptions(make_study):
    entered = {"cost.downtime_per_hour": 9232.33, "records.hours_per_day": 16}
    study = make_study(settings=entered | {"records.causes": {"Zoran": "ignored"}})
    rows = list(workbook(publish(made_up_report(), study))["Assumptions"].values)
    assert set(entered.items()) <= set(rows)
    assert "Zoran" not in str(rows)
    assert ("Weibull, by maximum likelihood.", None) in rows


@pytest.mark.parametrize("raw", [False, True])
def test_log_rows_stay_out_unless_chosen(raw):
    report = publish(made_up_report(), raw=True) if raw else made_up_report()
    cells = " ".join(str(cell.value) for cell in all_cells(workbook(report)))
    for output in (to_html(report), cells, dump_snapshot(publish(report))):
        assert ("Fixed by Marko" in output) is raw
        assert "not for people" not in output


def test_the_overview_sums_up_only_the_chosen_pages():
    edition = publish(made_up_report(), pages=["life"])
    assert [section.page for section in edition.sections] == ["overview", "life"]
    assert [action.page for action in edition.sections[0].actions] == ["life"]
    assert "€9m" not in dump_snapshot(edition)

    (alone,) = publish(made_up_report(), pages=[]).sections
    assert alone.insights == made_up_report().sections[0].insights


def test_a_chart_that_fails_leaves_a_finding_and_the_rest():
    report = made_up_report()
    life = report.sections[1]
    broken = replace(life, charts=(Chart("Hazard", lambda: 1 / 0), *life.charts))
    (section,) = publish(replace(report, sections=(broken,))).sections
    assert [chart.title for chart in section.charts] == ["Lives"]
    assert section.findings[-1].message.startswith("Hazard could not be worked out")


TEXT = "Idler seized & was changed by Zoran Petrović on the night shift"
LOG = f"""Asset,Start,End,Cause,Description
Conveyor number eleven,2024-01-13 08:00,2024-01-13 10:00,Idler,{TEXT}
Conveyor number eleven,2024-02-14 08:00,2024-02-14 11:00,Idler,Zoran
CV-12,2024-03-15 08:00,2024-03-15 12:00,Torn while Zoran was on,Conveyor number eleven and Zoran
CV-12,2024-04-16 08:00,2024-04-16 13:00,Belt,Splice by Zoran
CV-12,2024-05-17 08:00,ask Zoran,Belt,Splice
CV-12,2024-06-18 08:00,2024-06-18 09:00,Belt,Splice
"""


def untagged(texts):
    return [re.sub(rf"{re.escape(LEFT_OUT)} \w+\]", "*", text) for text in texts]


def test_free_text_is_cut_from_findings_hovers_labels_and_cells(make_study):
    study = make_study(("log.csv", LOG))
    texts = [label(TEXT), f"2 h<br>Zoran<br>Stop: {label(TEXT, 99)}", "Conveyor number eleven"]
    bars = {"type": "bar", "x": texts, "y": [1, 2, 3], "customdata": [[text] for text in texts]}
    causes = Table("t", "Causes", lambda: study.records.stops, (Column("cause", "Cause", "text"),))
    section = Section(
        *("downtime", "downtime", "Downtime", "Answer."),
        charts=(Chart("Stops", lambda: new_figure([bars])),),
        tables=(causes,),
        findings=(
            Finding("info", f"“CV-12” has “{TEXT}” and “Zoran”. Change “Identical rows”."),
            Finding("info", "“End” holds “ask Zoran” and “31.02.”.", column="End", rows=(6,)),
        ),
    )
    edition = publish(Report("", (section,)), study)
    (cleared,) = edition.sections
    assert "Zoran" not in dump_snapshot(edition)
    assert untagged(finding.message for finding in cleared.findings) == [
        "“CV-12” has “*” and “*”. Change “Identical rows”.",
        "“End” holds “*” and “31.02.”.",
    ]
    assert untagged(cleared.charts[0].draw().data[0].x[::2]) == ["*", "Conveyor number eleven"]
    assert set(untagged(cleared.tables[0].build()["cause"])) == {"Idler", "Belt", "*"}


@pytest.mark.parametrize("most", [16, 20, 26, 36])
def test_a_shortened_label_loses_free_text_and_keeps_a_long_name(make_study, most):
    name = "Conveyor number eleven, from the crusher to the silo"
    cause = "Zoran left the guard off after the night shift"
    row = f'"{name}",2024-01-13 08:00,2024-01-13 10:00,{cause},Conveyor number eleven by Zoran'
    study = make_study(("log.csv", f"Asset,Start,End,Cause,Description\n{row}"))
    ticks = [label(name, most), label(cause, most), f"Cause: {label(cause, most)}, 2 h"]
    chart = Chart("Stops", lambda: new_figure([{"type": "bar", "x": ticks, "y": [1, 2, 3]}]))
    section = Section("downtime", "downtime", "Downtime", "Answer.", charts=(chart,))
    (cleared,) = publish(Report("", (section,)), study).sections
    assert untagged(cleared.charts[0].draw().data[0].x) == [ticks[0], "*", "Cause: *, 2 h"]


@pytest.mark.parametrize("cause", ["Zoran cut it off", "Torn while Zoran was on the night shift"])
def test_the_leading_cause_is_not_named_where_it_is_free_text(make_study, cause):
    rows = [f"CV-1,2024-01-{day} 08:00,2024-01-{day} 09:00,Idler" for day in range(13, 19)]
    worst = f"CV-2,2024-02-13 08:00,2024-02-20 08:00,{cause}"
    study = make_study(("log.csv", "\n".join(["Asset,Start,End,Cause", worst, *rows])))
    report = build_report(study)
    assert any(cause in insight.text for insight in report.sections[0].insights)
    assert "Zoran" not in dump_snapshot(publish(report, study))


def test_no_page_passes_on_a_name_from_a_real_log(make_study):
    study = make_study(("log.csv", LOG), settings={"cost.downtime_per_hour": 1000})
    report = build_report(study)
    edition = publish(report, study)
    assert "Zoran" not in dump_snapshot(edition)
    assert "Conveyor number eleven" in dump_snapshot(edition)
    assert "Zoran" in dump_snapshot(publish(report, study, raw=True))
    assert edition.dateline.startswith("Records from 13 Jan 2024 to 18 Jun 2024.")


@pytest.mark.parametrize("table", ["lives", "stops"])
def test_no_chart_of_causes_passes_on_a_name(make_study, table):
    causes = [f"Zoran found it cut at idler {i // 2}" if i % 3 else "Wear" for i in range(15)]
    if table == "lives":
        rows = ["Part,Hours,Cause", *(f"P,{900 + 70 * i},{c}" for i, c in enumerate(causes))]
    else:
        rows = ["Asset,Start,Downtime (h),Cause"]
        rows += [f"CV-{i % 2},2024-01-{13 + i},{1 + i},{c}" for i, c in enumerate(causes)]
    study = make_study(("log.csv", "\n".join(rows)), settings={"life.causes": "as_written"})
    report = build_report(study)
    assert "Zoran" not in dump_snapshot(publish(report, study))
    assert "Zoran" in dump_snapshot(publish(report, study, raw=True))
