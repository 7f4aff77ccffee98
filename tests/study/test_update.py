"""Two overlapping exports must give what one whole export does, and say what the second added."""

import io

import numpy as np
import pandas as pd
import pytest

from core.common.findings import is_question
from core.study import SourceFile
from core.study.editions.update import Update, last_export
from tests.study.availability.fleet_files import MACHINES, monthly_hours, state_log, stop_log

STOPS = stop_log(MACHINES)[0].rename(columns={"Hours": "Downtime (h)"})
ORDERS = STOPS.assign(Order=np.arange(len(STOPS)) + 70_000, Status="Closed", Cost=100)
JUNE, JULY = pd.Timestamp("2025-06-01"), pd.Timestamp("2025-07-01")
LAST_FIVE = STOPS.index[STOPS["Start"] < JULY][-5:]


def file(name, rows):
    return name, rows.to_csv(index=False)


def totals_of(study):
    records, backlog = study.records, study.records.backlog
    assert not list(filter(is_question, study.findings))
    return pytest.approx(
        [
            len(records.stops),
            *records.stops[["hours", "cost"]].sum(),
            (records.stops["stop_class"] == "failure").sum(),
            records.states["hours"].sum(),
            records.totals["duration"].sum(),
            len(records.lives),
            0 if backlog is None else backlog["closed"].isna().sum(),
        ]
    )


def as_it_was(rows, **values):
    old = rows[rows["Start"] < JULY].copy()
    for column, value in values.items():
        old.loc[LAST_FIVE, column] = value(old.loc[LAST_FIVE, column]) if callable(value) else value
    return old


def earlier(moments):
    return moments - pd.Timedelta(days=2)


@pytest.mark.parametrize(
    ("rows", "then"),
    [
        (STOPS, {}),
        (STOPS, {"Type": "Planned"}),
        (STOPS, {"End": None, "Downtime (h)": None}),
        (ORDERS, {"Status": "Open", "End": None, "Downtime (h)": None, "Cost": 10}),
        (ORDERS, {"Start": earlier, "End": earlier}),
        (ORDERS, {"Asset": "HT01"}),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_the_newer_export_corrects_the_older(make_study, rows, then, order):
    both = file("june.csv", as_it_was(rows, **then)), file("july.csv", rows[rows["Start"] >= JUNE])
    assert totals_of(make_study(*both[::order])).expected == totals_of(
        make_study(file("all.csv", rows))
    )


def test_an_order_that_was_since_cancelled_no_longer_counts(make_study):
    now = ORDERS.assign(Status=ORDERS["Status"].mask(ORDERS.index.isin(LAST_FIVE), "Cancelled"))
    both = file("june.csv", as_it_was(ORDERS)), file("july.csv", now[now["Start"] >= JUNE])
    assert len(make_study(*both).records.stops) == len(ORDERS) - 5


def test_two_sites_that_share_order_numbers_are_not_one_log(make_study):
    other = ORDERS.assign(Asset="B-" + ORDERS["Asset"])
    study = make_study(file("north.csv", ORDERS), file("south.csv", other))
    assert len(study.records.stops) == 2 * len(ORDERS)


def test_states_cut_at_the_edge_of_an_export_count_once(make_study):
    rows = pd.read_csv(io.StringIO(state_log()[1]), parse_dates=["Start", "End"])
    opens, closes = pd.Timestamp("2025-01-25 05:00"), pd.Timestamp("2025-02-01 07:00")
    first = rows[rows["Start"] < closes].assign(End=rows["End"].clip(upper=closes))
    second = rows[rows["End"] > opens].assign(Start=rows["Start"].clip(lower=opens))
    study = make_study(file("a.csv", first.dropna()), file("b.csv", second.dropna()))
    assert study.records.states["hours"].sum() == 5 * 59 * 24


def test_a_revised_month_of_totals_replaces_the_first(make_study):
    rows = pd.read_csv(io.StringIO(monthly_hours()[1]))
    first = rows.assign(**{"Breakdown hours": rows["Breakdown hours"].mask(rows.index >= 5, 5)})
    study = make_study(file("a.csv", first), file("b.csv", rows[5:]))
    assert totals_of(study).expected == totals_of(make_study(file("all.csv", rows)))


def test_a_fuller_list_of_lives_replaces_the_first_with_no_question(make_study):
    lives = pd.DataFrame({"Component": "Roller", "Hours": [900, 1200, 700, 1500, 400, 1100]})
    study = make_study(file("a.csv", lives[:4]), file("b.csv", lives))
    assert totals_of(study).expected == totals_of(make_study(file("all.csv", lives)))


def test_the_update_says_what_was_added_changed_closed_and_repeated(make_study):
    old = as_it_was(ORDERS, Status="Open", End=None, Cost=None, **{"Downtime (h)": None})
    old.loc[old.index[-6], "Cost"] = 55
    new = ORDERS[ORDERS["Start"] >= JUNE]
    study = make_study(file("june.csv", old), settings={"records.categories": {"Planned": "delay"}})
    update = Update(
        study, study.apart().with_files([SourceFile("july.csv", new.to_csv(index=False).encode())])
    )
    said = " ".join(update.sentences())
    assert f"Added: {len(ORDERS) - len(old) + 5} log rows. Changed: 1 log row." in said
    assert "Since closed: 5 open orders." in said
    assert f"counted once: {(old['Start'] >= JUNE).sum() - 5} rows" in said
    (change,) = update.differences[0].changed.itertuples()
    assert (change.field, change.before, change.after) == ("cost", "55", "100")
    assert set(update.after.records.stops["stop_class"]) == {"failure", "delay"}
    assert (last_export(update.after), last_export(study)) == ("july.csv", None)
