"""Results that cannot be right as they stand. Each becomes a question, and never a headline."""

import numpy as np
import pandas as pd

from ...common.findings import Question
from ...common.formatting import counted, listed, quantity
from ..typed import TypedTable
from .filters import DAY, OUTSIDE_DATES
from .ledger import Ledger, table_label
from .settings import RecordSettings
from .stops.times import HOUR

_FEWEST_ROWS = 5
# Rows that the user left out are no surprise.
_ON_PURPOSE = (
    "chosen",
    "left out",
    "ignored",
    "sum up",
    "same lives",
    "newer export",
    OUTSIDE_DATES[1:],
)


def ask_unit(table: TypedTable, name: str, hours: float, calendar: float, ledger: Ledger) -> None:
    header = table.headers.get("duration") or table.headers.get("failure_down")
    ledger.findings.append(
        Question(
            "warning",
            f"{table_label(table)}, column “{header}”: as hours, {name} was down for "
            f"{quantity(hours, 'h')} in a time that has only {quantity(calendar, 'h')}. What are "
            "these figures in?",
            table.source,
            header,
            setting=(*table.setting, "units", "duration"),
            options=(("min", "Minutes"), ("s", "Seconds"), ("h", "Hours, as they stand")),
            holds=("hours",),
        )
    )


def doubts_hours(rows: pd.DataFrame, ledger: Ledger) -> bool:
    """Whether one table's hours wait for an answer: reading asked, or they exceed the calendar."""
    table = ledger.tables[rows["table"].iloc[0]]
    if any(isinstance(one, Question) and "hours" in one.holds for one in table.findings):
        return True
    is_spanned = {"start", "end"} <= set(table.frame)
    if is_spanned or "duration" in table.confirmed or len(rows) < _FEWEST_ROWS:
        return False
    when = rows["start"].fillna(rows["end"])
    if when.isna().all() or rows["duration"].isna().all():
        return False
    calendar = (when.max() - when.min() + (31 if table.dated_by_month else 1) * DAY) / HOUR
    by_asset = rows["duration"].groupby(rows["asset"], observed=True).agg(["sum", "max"])
    # One long stop is another question.
    hours = (by_asset["sum"] - by_asset["max"]).sort_values()
    if hours.iloc[-1] <= 1.05 * calendar:
        return False
    ask_unit(table, hours.index[-1], by_asset["sum"][hours.index[-1]], calendar, ledger)
    return True


def as_long_as_log(stops: pd.DataFrame, log_hours: float) -> np.ndarray:
    is_long = (stops["hours"] >= 0.9 * log_hours) & (stops["stop_class"] != "delay")
    return is_long.to_numpy() & (log_hours >= 24)


def log_length(starts: pd.Series) -> float:
    return (starts.max() - starts.min()) / HOUR if starts.count() >= _FEWEST_ROWS else np.nan


def ask_about_long(long: pd.DataFrame, log_hours: float, has_others: bool, ledger: Ledger) -> None:
    """With `has_others`, such a stop would take in other rows, so the count is in doubt too."""
    text = (
        f"was {listed(long['asset'].unique(), 3)} really down for "
        f"{quantity(long['hours'].max() / 24, 'd')} in one stop? The log itself covers "
        f"{quantity(log_hours / 24, 'd')}."
    )
    options = (("leave_out", "No, leave such stops out"), ("count", "Yes, count them"))
    own = long.index[ledger.table_of(long.index) == ledger.table_of(long.index)[0]]
    headers = ledger.tables[ledger.table_of(own)[0]].headers
    column = headers.get("end") or headers.get("duration")
    setting = ("records", "long_stops")
    ledger.report(own, "warning", text, column=column, setting=setting, options=options)
    ledger.findings[-1] = Question(
        **vars(ledger.findings[-1]), holds=("failures", "hours") if has_others else ("hours",)
    )


def check_rows_lost(settings: RecordSettings, ledger: Ledger) -> bool:
    """Whether so much of a log is faulty that a column was more likely misread."""
    before = len(ledger.findings)
    for index, table in enumerate(ledger.tables):
        faults = {why: rows for (at, why), rows in ledger.faults.items() if at == index}
        lost, rows = sum(faults.values()), len(table.frame)
        is_log = table.kind in ("events", "states") and not settings.faulty_rows
        if is_log and max(2 * _FEWEST_ROWS, rows / 3) <= lost < rows:
            ledger.ask(
                table,
                f"{lost:,} of its {rows:,} rows were set aside, most because "
                f"{max(faults, key=faults.__getitem__)}. Go on without them? If a column is read "
                "as something that it is not, correct its role instead.",
                setting=("records", "faulty_rows"),
                options=(("leave_out", "Go on without them"),),
                holds=("failures", "hours"),
            )
    return len(ledger.findings) > before


def check_rows_left(ledger: Ledger) -> None:
    for index, table in enumerate(ledger.tables):
        reason = ledger.why_all_set_aside(index)
        if reason and not any(words in reason for words in _ON_PURPOSE):
            ledger.ask(
                table,
                f"all {counted(len(table.frame), 'row')} were set aside ({reason.lower()}). Is a "
                "column read as something that it is not? Correct its role on the Data page.",
                setting=(*table.setting, "kind"),
                options=(("ignore", "Do not use this table"),),
            )
