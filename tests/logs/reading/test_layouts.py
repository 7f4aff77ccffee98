"""Tables as they sit in reports and hand-kept workbooks."""

import datetime as dt

import pytest


def test_sap_list_with_ruled_lines_and_a_star_total(table):
    typed = table(
        "15.03.2024  Dynamic List Display\n"
        "---------------------------------------------\n"
        "|Order  |Equipment|Bsc start |Total act.costs|\n"
        "|--------------------------------------------|\n"
        "|4000123|0010001  |14.03.2024|      1.234,50 |\n"
        "|*      |         |          |      1.234,50 |\n"
    )
    assert typed.frame[["asset", "cost"]].to_numpy().tolist() == [["0010001", 1234.5]]


def test_names_written_once_and_subtotals(table):
    frame = table(
        "Asset,Date,Downtime (h)\nCV1,2024-01-13,2\n,2024-01-14,3\n,2024-01-15,3\nCV1 Total,,8\n"
        "CV2,2024-01-14,1\n,2024-01-15,2\n,,3\nGrand Total,,11\n"
    ).frame
    assert frame.groupby("asset")["duration"].sum().to_dict() == {"CV1": 8, "CV2": 3}


def test_total_as_a_word_in_a_dated_row_is_data(table):
    assert len(table("Cause,Asset,Date\nTotal,CV1,2024-01-13\nTotal loss,,2024-01-14\n").frame) == 2


def test_an_unlabelled_sum_is_not_a_life(table):
    assert table("Hours\n100\n200\n300\n450\n1050\n").frame["time"].max() == 450


def test_blocks_take_their_asset_from_their_heading(table):
    block = "{}\nStopped,Restarted\n2024-01-13 08:00,2024-01-13 09:00\n"
    assert table(block.format("CV-11") + block.format("CV-12")).frame["asset"].tolist() == [
        "CV-11",
        "CV-12",
    ]


def test_two_tables_on_one_sheet(read):
    tables = read("Part,Hours\nA,100\nA,200\n\nYear,Utilisation\n2020,0.5\n").tables
    assert [(t.kind, t.frame.index.tolist()) for t in tables] == [
        ("lives", [2, 3]),
        ("utilisation", [6]),
    ]


def test_copies_of_a_table_side_by_side(read):
    tables = read("North,,,South,\nHours,Status,,Hours,Status\n100,F,,300,S\n200,S,,,\n").tables
    assert [t.frame[["component", "time"]].to_numpy().tolist() for t in tables] == [
        [["North", 100], ["North", 200]],
        [["South", 300]],
    ]


@pytest.mark.parametrize(
    ("text", "lives"),
    [
        ("Failures,Suspensions\n100,500\n200,\n", [[100, True], [200, True], [500, False]]),
        (
            "A hours,A status,B hours,B status\n100,F,200,S\n150,S,,\n",
            [[100, True], [150, False], [200, False]],
        ),
        (
            "No.,Feed (kt),Shell (kt)\n1,540,380\n2,>670,\n",
            [[540, True], [670, False], [380, True]],
        ),
        ("812,F\n1082,S\n", [[812, True], [1082, False]]),
        ("Part,Life,Status\n,(kt),\nA,540,F\n", [[540, True]]),
        (
            "Part    Hours   Status\nUpper roller   100   F\nUpper roller   200   S\n",
            [[100, True], [200, False]],
        ),
        ("| Hours | Status |\n|---|---|\n| 100 | F |\n", [[100, True]]),
    ],
)
def test_shapes_of_lives(table, text, lives):
    assert table(text).frame[["time", "failed"]].to_numpy().tolist() == lives


def test_one_column_with_decimal_commas(table):
    assert table("Stunden\n812,5\n1082,25\n900\n").frame["time"].tolist() == [812.5, 1082.25, 900]


def test_an_unclosed_quote_swallows_no_rows(table):
    rows = ['A,2024-01-15,"12 inch pipe,5', "A,2024-01-16,new pipe,6", "A,2024-01-17,old pipe,7"]
    assert table("\n".join(["Asset,Date,Text,Cost", *rows])).frame["cost"].tolist() == [5, 6, 7]


def test_a_shifted_row_is_mended_only_where_the_cells_then_fit(table):
    good = "A,2024-01-15,fit tooth,5\n" * 3
    typed = table(f"Asset,Date,Text,Cost\n{good}A,2024-01-16,won,t swing,7\nA,2024-01-17,x,1,200\n")
    assert typed.frame.loc[5, ["description", "cost"]].tolist() == ["won,t swing", 7]
    assert typed.set_aside["row"].tolist() == [1, 6]


def test_merged_cells_repeat_names_but_not_amounts(table, xlsx):
    day = dt.date(2024, 1, 15)
    rows = [
        ["Asset", "Start", None, "Cost"],
        [None, "Date", "Time", None],
        ["CV1", day, dt.time(8), 500],
        [None, day, dt.time(10), None],
    ]
    frame = table(xlsx(Log=rows, merge=["A1:A2", "B1:C1", "D1:D2", "A3:A4", "D3:D4"])).frame
    assert frame["asset"].tolist() == ["CV1", "CV1"]
    assert frame["start"].dt.hour.tolist() == [8, 10]
    assert frame["cost"].sum() == 500


def test_an_error_cell_is_not_a_part_still_in_service(read, xlsx):
    first, second = dt.date(2020, 1, 15), dt.date(2021, 1, 15)
    rows = [["Belt", "Installed", "Removed"], ["A", first, second], ["A", second, "#REF!"]]
    reading = read(xlsx(Belts=rows))
    assert reading.tables[0].frame.index.tolist() == [2]
    assert "#REF!" in reading.findings[0].message


def test_number_cells_keep_their_value_beside_typed_decimal_commas(table, xlsx):
    assert table(xlsx(A=[["Hours"], [1.234], ["2,5"]])).frame["time"].tolist() == [1.234, 2.5]


def test_duration_cells_of_over_a_day(table, xlsx):
    rows = [["Asset", "Downtime"], ["A", dt.timedelta(hours=40)], ["A", dt.time(1, 30)]]
    assert table(xlsx(Log=rows)).frame["duration"].tolist() == [40, 1.5]


def test_one_sheet_settles_day_and_month_for_another(read, xlsx):
    header = ["Start", "Fault"]
    book = xlsx(
        A=[header, ["01/02/2024", "x"]], B=[header, ["02/14/2024", "x"]], C=[header], hidden=["C"]
    )
    reading = read(book)
    assert [t.frame["start"].item().month for t in reading.tables] == [1, 2]
    assert "hidden" in reading.findings[0].message


def test_dates_that_excel_half_converted_are_pointed_out(read, xlsx):
    cells = [dt.date(2024, month, 3) for month in (1, 5, 9)] + ["14/03/2024"]
    reading = read(xlsx(Log=[["Asset", "Date"], *(["A", cell] for cell in cells)]))
    assert "swapped" in reading.findings[0].message


HTML = "<html><table><tr><th>Part<th>Hours<tr><td rowspan=2>A &amp; B<td>100<tr><td>200</table>"
XML = (
    '<?xml version="1.0"?><Workbook><Worksheet ss:Name="S"><Table>'
    + "".join(
        f'<Row><Cell ss:Index="2"><Data>{part}</Data></Cell><Cell><Data>{life}</Data></Cell></Row>'
        for part, life in [("Part", "Hours"), ("A &amp; B", 100), ("A &amp; B", 200)]
    )
    + "</Table></Worksheet></Workbook>"
)


@pytest.mark.parametrize(
    "text", [HTML, XML, f"MIME-Version: 1.0\nContent-Type: text/html\n\n{HTML}"]
)
def test_web_pages_saved_as_xls(table, text):
    assert table(text, name="export.xls").frame.to_numpy().tolist() == [
        ["A & B", 100],
        ["A & B", 200],
    ]


def test_numbers_failed_and_suspended_beside_a_time(table):
    frame = table("Hours,Failures,Suspensions\n100,2,0\n200,1,30\n300,0,0\n").frame
    assert frame.to_numpy().tolist() == [[100, True, 2], [200, True, 1], [200, False, 30]]


@pytest.mark.parametrize("header", ["Part,Life 1,Life 2\n", "Part,Life 1 (h),Life 2 (h)\n", ""])
def test_one_row_for_each_part(table, header):
    frame = table(f"{header}Idler,100,250\nDrum,900,\n").frame
    assert frame.groupby("component")["time"].sum().to_dict() == {"Idler": 350, "Drum": 900}


def test_line_breaks_and_commas_inside_quotes(table):
    text = 'Asset,Date,Text\nA,2024-01-15,"Checked:\nidler, frame, guard"\n'
    assert table(text).frame["description"].item() == "Checked:\nidler, frame, guard"
