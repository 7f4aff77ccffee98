"""From bytes to stops, for the shapes that real exports have. Answers are worked out by hand."""

import io

import pandas as pd
import pytest

from tests.logs.findings import told


def stops_of(study):
    """Each stop as its asset, hours (None if unknown) and class."""
    stops = study.records.stops
    hours = [None if pd.isna(h) else round(h, 6) for h in stops["hours"]]
    return list(zip(stops["asset"], hours, stops["stop_class"], strict=True))


def workbook(**sheets):
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer) as book:
        for name, text in sheets.items():
            pd.read_csv(io.StringIO(text)).to_excel(book, sheet_name=name, index=False)
    return buffer.getvalue()


@pytest.fixture
def log(make_study):
    return lambda text: make_study(("log.csv", text))


def test_maximo_flag_says_whether_the_asset_stopped_not_whether_it_failed(log):
    study = log(
        "WONUM,ASSETNUM,STATUS,WORKTYPE,ACTSTART,ACTFINISH,DOWNTIME,ACTLABCOST\n"
        "1,A,CLOSE,CM,2024-01-15 06:00,2024-01-15 09:00,Y,100\n"
        "2,A,CLOSE,PM,2024-01-16 06:00,2024-01-16 14:00,Y,200\n"
        "3,A,COMP,CM,2024-01-17 06:00,2024-01-17 08:00,N,400\n"
        "4,A,CAN,CM,2024-01-18 06:00,2024-01-18 08:00,Y,800\n"
    )
    assert stops_of(study) == [("A", 3, "failure"), ("A", 8, "planned"), ("A", 0, "failure")]
    assert study.records.stops["cost"].sum() == 700
    assert told(study, "cancelled").rows == (5,)


@pytest.mark.parametrize(
    "header",
    [
        "Order;Equipment;Bas. start date;Basic fin. date;System status;Total act.costs",
        "Auftrag;Equipment;Eckstarttermin;Eckendtermin;Systemstatus;GesKosten Ist",
    ],
)
def test_sap_basic_dates_are_no_downtime(log, header):
    study = log(
        f"{header}\n41;A;15.01.2024;19.01.2024;TECO;1.234,50\n42;A;20.02.2024;28.02.2024;DLFL;0,00"
    )
    assert stops_of(study) == [("A", None, "failure")]
    assert study.records.stops["cost"].tolist() == [1234.5]


def test_a_notification_without_a_breakdown_adds_no_hours(log):
    study = log(
        "Meldung;Techn. Platz;Ausfall;Störungsbeginn;Störungsbeg.(Z);Störungsende;"
        "Störungsende (Z);Ausfalldauer\n"
        "1;A;X;14.01.2024;22:00:00;15.01.2024;02:30:00;4,50\n"
        "2;A;;17.01.2024;08:00:00;;00:00:00;0,00\n"
        "3;A;;21.01.2024;10:00:00;28.01.2024;10:00:00;0,00\n"
    )
    assert stops_of(study) == [("A", 4.5, "failure"), ("A", 0, "planned"), ("A", 0, "planned")]
    assert study.records.stops["start"][0] == pd.Timestamp("2024-01-14 22:00")


@pytest.mark.parametrize("day", ["2024-01-14", "2024-01-16"])
def test_hours_from_notifications_and_costs_from_orders_are_one_stop(make_study, day):
    stops = make_study(
        ("iw29.csv", "Order,Equipment,Malfunct. start,Breakdown dur.\n41,A,2024-01-14,4.5"),
        ("iw39.csv", f"Order,Equipment,Bas. start date,Cost\n41,A,{day},900\n42,A,2024-03-01,50"),
    ).records.stops
    assert stops[["hours", "cost"]].fillna(0).values.tolist() == [[4.5, 900], [0, 50]]


@pytest.mark.parametrize(
    ("columns", "first", "second"),
    [
        ("Duration (hh.mm)", "1.30", "0.45"),
        ("Duration (mm:ss)", "90:00", "45:00"),
        ("Duration", "0:01:30:00", "0:00:45:00"),
        ("Downtime hours,Downtime minutes", "1,30", "0,45"),
        ("Downtime hours,Downtime minutes", "1.5,90", "0.75,45"),
        ("AUSZT,MAUEH", "5400,H", "2700,H"),
        ("End,Duration", "2024-03-14 11:30,90", "2024-03-19 10:45,45"),
        ("End,Duration", "2024-03-14 11:30,0.0625", "2024-03-19 10:45,0.03125"),
    ],
)
def test_ways_to_write_ninety_and_forty_five_minutes(log, columns, first, second):
    study = log(f"Asset,Start,{columns}\nA,2024-03-14 10:00,{first}\nA,2024-03-19 10:00,{second}")
    assert study.records.stops["hours"].tolist() == [1.5, 0.75]
    assert {finding.level for finding in study.findings} <= {"info"}


def test_long_downtimes_with_no_unit_are_a_warning(log):
    study = log("Asset,Date,Duration\nA,2024-03-14,90\nA,2024-03-19,45")
    finding = told(study, "no unit is given")
    assert finding.level == "warning"
    assert stops_of(study.with_settings({finding.setting: "min"}))[0][1] == 1.5


def test_a_doubtful_mark_in_downtime_is_asked(log):
    study = log("Asset;Date;Downtime (h)\nA;14.01.2024;120\nA;15.01.2024;1,125\nA;16.01.2024;200")
    assert told(study, "1,125").level == "question"


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        (
            "Fecha;Equipo;Duración (min);Tipo de detención;Causa",
            "Mecánica;Polín|Operacional;Limpieza|Mantención programada;Raspador|Otros;Colación",
        ),
        (
            "Data;TAG;Tempo parado (min);Categoria;Motivo",
            "Corretiva;Rasgo|Externa;Energia|Preventiva;Rolete|Outros;Troca de turno",
        ),
    ],
)
def test_delay_categories_of_shift_reports(log, header, rows):
    lines = [f"{14 + n}/03/2024;A;60;{row}" for n, row in enumerate(rows.split("|"))]
    study = log("\n".join([header, *lines]))
    assert [stop[2] for stop in stops_of(study)] == ["failure", "delay", "planned", "delay"]
    chosen = study.with_settings({"records.categories": {"Otros": "failure", "Outros": "failure"}})
    assert stops_of(chosen)[3][2] == "failure"


def test_a_column_for_each_kind_of_downtime(log):
    study = log(
        "Date,Asset,Operating hours,Mechanical (h),Electrical (h),Planned maintenance (h),Cost\n"
        "2024-03-14,A,20,2,2,0,100\n2024-03-15,A,24,0,0,0,\n2024-03-16,A,20,,,4,30\n"
    )
    assert stops_of(study) == [("A", 2, "failure"), ("A", 2, "failure"), ("A", 4, "planned")]
    assert study.records.stops["cost"].sum() == 130


def test_a_day_with_no_downtime_is_no_stop_but_is_on_record(log):
    study = log(
        "Date,Asset,Downtime hours,Reason\n2024-03-13,A,0,\n2024-03-14,A,2,Tear\n2024-03-15,A,,"
    )
    assert stops_of(study) == [("A", 2, "failure")]
    assert study.records.opened == pd.Timestamp("2024-03-13")


def test_a_count_of_stops(log):
    study = log(
        "Asset,Cause,Number of stops,Downtime (h)\nA,Tear,3,12\nA,Idler,0,0\nB,Motor,1,8\n,,,"
    )
    assert [stop[:2] for stop in stops_of(study)] == [("A", 4)] * 3 + [("B", 8)]
    assert study.records.ledger["status"].tolist() == ["used", "set aside", "used"]


@pytest.mark.parametrize(
    "text",
    [
        "Timestamp,Equipment,State\n{0} 00:00,A,Running\n{0} 10:00,A,Stopped\n{0} 11:00,B,Running\n"
        "{0} 12:00,A,Running",
        "Equipment,Start,End,Status,Reason\nA,{0} 00:00,{0} 10:00,Running,\n"
        "A,{0} 10:00,{0} 12:00,Down,Tear\nA,{0} 12:00,{0} 20:00,Running,",
        "Equipment,Start,End,Time Category,Reason\nA,{0} 00:00,{0} 10:00,Ready,Hauling\n"
        "A,{0} 10:00,{0} 12:00,Down,Engine running hot\nA,{0} 12:00,{0} 20:00,Operating,Hauling",
        # Here the status is today's, and the row is a stop.
        "Equipment,Start,End,Status,Reason\nA,{0} 10:00,{0} 12:00,Running,Tear\n"
        "B,{0} 15:00,,Down,Motor",
    ],
)
def test_running_time_in_a_log_of_states_is_no_downtime(log, text):
    assert stops_of(log(text.format("2024-01-14"))) == [("A", 2, "failure")]


def test_the_lines_of_an_order_are_one_job_at_their_full_cost(log):
    stops = log(
        "Work order,Date,Asset,Qty,Unit cost,Line cost\n"
        "41,2024-01-14,A,4,100,400\n41,2024-01-14,A,10,1,10\n42,2024-01-14,A,2,100,200"
    ).records.stops
    assert stops["cost"].tolist() == [410, 200]


def test_a_total_in_money_is_the_cost(log):
    study = log("Order,Date,Asset,Labour,Materials,Total\n41,2024-01-14,A,$400,$100,$500")
    assert study.records.stops["cost"].tolist() == [500]


def test_two_currencies_are_a_warning(log):
    study = log("Date,Asset,Cost,Currency\n2024-01-14,A,400,USD\n2024-01-24,A,200000,CLP")
    assert told(study, "CLP and USD").level == "warning"


def test_a_date_written_once_for_its_rows(log):
    stops = log(
        "Date,Asset,From,To\n14/01/2024,A,10:00,11:00\n,B,12:00,14:00\n15/01/2024,A,10:00,10:30"
    ).records.stops
    assert stops["hours"].tolist() == [1, 2, 0.5]
    assert stops["start"][1] == pd.Timestamp("2024-01-14 12:00")


def test_times_headed_utc_have_no_clock_change(log):
    study = log("Asset,Start (UTC),End (UTC)\nA,2024-03-31 01:00,2024-03-31 04:00")
    assert stops_of(study.with_settings({"reading.time_zone": "Europe/Berlin"}))[0][1] == 3


def test_a_mistyped_year_is_pointed_out(log):
    rows = [f"A,2024-0{m}-14 10:00,{2024 + (m == 3)}-0{m}-14 12:00" for m in range(1, 5)]
    assert told(log("\n".join(["Asset,Start,End", *rows])), "over a month").rows == (4,)


@pytest.mark.parametrize(
    ("names", "assets"),
    [
        (("Jan 2024", "Feb 2024"), {"crusher"}),
        (("CV1 2024-01", "CV1 2024-02"), {"CV1"}),
        (("CV 2001", "CV 2002"), {"CV 2001", "CV 2002"}),
    ],
)
def test_sheets_named_after_their_months_are_one_asset(make_study, names, assets):
    sheets = {name: f"Date,Downtime (h)\n2024-0{n}-14,2" for n, name in enumerate(names, 1)}
    assert set(make_study(("crusher.xlsx", workbook(**sheets))).records.assets) == assets


def test_summary_sheets_do_not_count_twice(make_study):
    book = workbook(
        Log="Date,Asset,Downtime (h)\n2024-01-14,A,2\n2024-01-15,A,3\n2024-01-16,B,4",
        Summary="Asset,Downtime (h)\nA,5\nB,4",
        Pivot="Row Labels,Sum of Downtime (h)\nA,5\nB,4",
    )
    records = make_study(("log.xlsx", book)).records
    assert records.stops["hours"].tolist() == [2, 3, 4]
    assert records.lives.empty


@pytest.mark.parametrize(("planned", "unplanned"), [("Planned", "Unplanned"), ("P", "U")])
def test_planned_or_not_is_known_by_its_values(log, planned, unplanned):
    study = log(
        f"Asset,Date,Downtime (h),Type,Mark\nA,2024-01-14,2,Mech,{planned}\n"
        f"A,2024-01-15,3,Elec,{unplanned}"
    )
    assert stops_of(study) == [("A", 2, "planned"), ("A", 3, "failure")]


def test_one_name_at_two_sites_is_two_assets(log):
    study = log(
        "Site,Asset,Start,End\nNorth,CV1,2024-01-14 10:00,2024-01-14 12:00\n"
        "South,CV1,2024-01-14 11:00,2024-01-14 14:00\nSouth,CV2,2024-01-15 11:00,2024-01-15 12:00"
    )
    assert [stop[:2] for stop in stops_of(study)] == [
        ("North CV1", 2),
        ("South CV1", 3),
        ("CV2", 1),
    ]


def test_weeks_from_created_to_closed_are_no_downtime_unless_the_user_says_so(log):
    study = log("Order,Asset,Created on,Closed\n1,A,2024-01-14 08:00,2024-01-24 10:00")
    assert stops_of(study) == [("A", None, "failure")]
    answered = study.with_settings({told(study, "paperwork").setting: "end"})
    assert stops_of(answered) == [("A", 242, "failure")]
    quick = log("Order,Asset,Reported,Completed\n1,A,2024-01-14 08:00,2024-01-14 10:00")
    assert stops_of(quick) == [("A", 2, "failure")]


def test_the_cost_of_the_repair_comes_before_that_of_the_downtime(log):
    study = log("Asset,Date,Downtime (h),Downtime cost,Repair cost\nA,2024-01-14,2,9000,500")
    assert study.records.stops["cost"].tolist() == [500]


def test_a_stop_that_the_next_export_ends_is_no_longer_open(make_study):
    header = "Order,Asset,Start,End\n1,A,2024-01-14 10:00,2024-01-14 12:00\n"
    study = make_study(
        ("first.csv", header + "2,A,2024-01-31 22:00,"),
        ("next.csv", header + "2,A,2024-01-31 22:00,2024-02-01 02:00\n3,A,2024-02-20 08:00,"),
    )
    assert study.records.stops["hours"].tolist() == [2, 4]
    assert told(study, "the stop is still open").source == "next.csv"


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_bar_in_the_text_of_an_sap_list(log, newline):
    lines = [
        "-" * 80,
        "|Order|Equipment|Name of the object |Description    |Malfunct.start|Breakdown dur.|",
        "-" * 80,
        "|4001 |A        |Main belt no. one  |Belt torn      |15.01.2024    |         4,50 |",
        '|4002 |A        |Main belt no. one  |Rölle | 6" bent|16.01.2024    |         2,00 |',
        "|4003 |B        |Main belt no. two  |Pos 3|4|5      |17.01.2024    |         1,00 |",
    ]
    stops = log(newline.join(lines)).records.stops
    assert stops["hours"].tolist() == [4.5, 2, 1]
    assert stops["description"].tolist() == ["Belt torn", 'Rölle | 6" bent', "Pos 3|4|5"]


def test_a_separator_in_the_text_where_every_line_ends_in_one(log):
    study = log(
        "Asset;Description;Date;Downtime (h);\nA;belt torn;2024-01-15;4;\n"
        "A;idler; frame bent;2024-01-16;2;\nB;motor trip;2024-01-17;1;\n"
    )
    assert study.records.stops["hours"].tolist() == [4, 2, 1]


def test_a_log_in_russian_is_read_by_its_values(log):
    study = log(
        "Оборудование;Начало;Окончание;Причина\n"
        "Конвейер 1;14.01.2024 06:00;14.01.2024 09:00;Порыв ленты\n"
        "Конвейер 2;15.01.2024 06:00;15.01.2024 07:30;Двигатель\n".encode("cp1251")
    )
    assert stops_of(study) == [("Конвейер 1", 3, "failure"), ("Конвейер 2", 1.5, "failure")]
    guess = told(study, "“Окончание” as end. No role was found for “Причина”")
    study = study.with_settings({(*guess.setting, "Причина"): "cause"})
    assert study.records.stops["cause"].tolist() == ["Порыв ленты", "Двигатель"]


@pytest.mark.parametrize(
    ("kind", "header", "first", "second"),
    [
        ("lives", "Trwałość", "31", "60"),
        ("diary", "Założono;Zdjęto", "2024-01-01;2024-02-01", "2024-02-01;2024-04-01"),
    ],
)
def test_lives_in_polish_need_only_their_kind(log, kind, header, first, second):
    study = log(f"Część;{header}\nŁożysko;{first}\nŁożysko;{second}\n".encode("cp1250"))
    study = study.with_settings({told(study, "choose the kind").setting: kind})
    lives = study.records.lives
    assert (lives["component"].tolist(), lives["time"].tolist()) == (["Łożysko"] * 2, [31, 60])
    assert told(study, "“Część” as part").level == "warning"


@pytest.mark.parametrize(
    ("header", "cost"),
    [
        *((h, 2e3) for h in ("Kosten [T€]", "Kosten in Tsd. EUR", "Cost k€", "Cost (x1000)")),
        ("Custo (R$ mil)", 2e3),
        ("Cost (MUSD)", 2e6),
        ("Cost (USD)", 2),
    ],
)
def test_costs_in_thousands_and_millions(log, header, cost):
    assert log(f"Asset;Date;{header}\nA;2024-03-14;2").records.stops["cost"].tolist() == [cost]


@pytest.mark.parametrize("header", ["Life (1000 h)", "Life (000 hrs)", "Life (x1000 h)"])
def test_lives_in_thousands_of_hours(log, header):
    lives = log(f"Part,{header}\nA,1.5\nA,2.5").records.lives
    assert (lives["time"].tolist(), set(lives["unit"])) == ([1500, 2500], {"h"})


@pytest.mark.parametrize(("total", "cost"), [(360, 360), (4, 300)])
def test_a_bare_total_is_the_cost_if_it_covers_its_parts(log, total, cost):
    study = log(f"Asset,Date,Labour Cost,Parts Cost,Freight,Total\nA,2024-03-14,100,200,60,{total}")
    assert study.records.stops["cost"].tolist() == [cost]


@pytest.mark.parametrize(
    "text",
    [
        "Date,Waiting time (h),Repair time (h),Total downtime (h)\nA,2024-03-14,1,2,3",
        "Failure Date,Work Start,Work End\nA,2024-03-14 08:00,2024-03-14 09:00,2024-03-14 11:00",
        "Failure Date,Repair Start,Repair End\nA,2024-03-14,2024-03-14 08:00,2024-03-14 11:00",
    ],
)
def test_downtime_includes_the_wait_for_the_repair_where_that_is_known(log, text):
    assert stops_of(log(f"Asset,{text}")) == [("A", 3, "failure")]


def test_a_day_with_no_issues_is_no_stop(log):
    study = log(
        "Machine,Date,Downtime Hours,Remarks\n"
        "A,2024-03-14,3,hose\nA,2024-03-15,0,No issues\nA,2024-03-16,0,OK\nA,2024-03-17,0,leak"
    )
    assert stops_of(study) == [("A", 3, "failure"), ("A", 0, "failure")]
    assert told(study, "the downtime is zero").rows == (5,)


def test_an_orders_totals_on_each_of_its_operations_are_a_warning(log):
    study = log(
        "Order,Equipment,Date,Downtime (h),Description,Cost\n41,A,2024-03-14,4,Remove,900\n"
        "41,A,2024-03-14,4,Fit,900\n42,A,2024-03-15,1,Remove,10\n42,A,2024-03-15,2,Fit,20"
    )
    assert told(study, "the downtime is the same on each line").rows == (3,)
    assert told(study, "the cost is the same on each line").rows == (3,)


@pytest.mark.parametrize(
    ("columns", "cells"),
    [("Downtime Days,Downtime Hours", "1,4"), ("Available Hours,Down Hours", "140,28")],
)
def test_ways_to_write_twenty_eight_hours(log, columns, cells):
    assert stops_of(log(f"Asset,Date,{columns}\nA,2024-03-14,{cells}")) == [("A", 28, "failure")]
