"""When each row of a log began and ended, and how long the asset was down."""

import numpy as np
import pandas as pd

from ....common.findings import Question
from ....common.formatting import listed, quantity
from ..ledger import Ledger
from ..settings import RecordSettings
from ..units import HOURS

HOUR = pd.Timedelta(hours=1)
_ROUNDING_H = 0.1  # durations are often kept to a tenth of an hour
_LONG_OPEN = pd.Timedelta(days=7)
_NEARLY = 0.1
_MONTH_H = HOURS["mo"]
_TIMES_THE_USUAL = 100
_LONGEST_H = 20 * HOURS["y"]


def _has_clock(when: pd.Series) -> bool:
    return any(
        (part.dropna().to_numpy("datetime64[s]").view(np.int64) % 86_400).any()
        for part in (when.iloc[:100], when)
    )


def _without_open_stops(
    rows: pd.DataFrame, settings: RecordSettings, ledger: Ledger
) -> pd.DataFrame:
    """A machine that has logged nothing since may be down still, or only its entry left open."""
    is_open = rows["start"].notna() & rows["end"].isna() & ~(rows["duration"] > 0)
    if not is_open.any():
        return rows
    closed = rows["start"].max()
    is_last = rows["start"] == rows.groupby("asset", observed=True)["start"].transform("max")
    lasting = is_open & is_last & (closed - rows["start"] > _LONG_OPEN)
    if settings.open_stops == "still_down":
        rows = rows.assign(end=rows["end"].mask(lasting, closed))
        is_open &= ~lasting
    elif lasting.any() and settings.open_stops is None:
        hours = ((closed - rows["start"][lasting]) / HOUR).sum()
        text = (
            f"is {listed(rows['asset'][lasting].unique(), 3)} still down? The last stop has no "
            f"end, so up to {quantity(hours, 'h')} of downtime are not counted."
        )
        options = (("still_down", "Yes, count it to the end of the log"), ("leave_out", "No"))
        setting = ("records", "open_stops")
        ledger.report(rows.index[lasting], "warning", text, setting=setting, options=options)
        ledger.findings[-1] = Question(**vars(ledger.findings[-1]))
    return ledger.drop(rows, is_open, "the stop is still open", "It will count once it has an end.")


def time_rows(rows: pd.DataFrame, settings: RecordSettings, ledger: Ledger) -> pd.DataFrame:
    """Complete `start`, `end` and `hours` for the rows of one table.

    `placed` marks rows that were down for all of start to end. Only those can be merged: two
    stops dated on one day, with no time of day, need not overlap.
    """
    start_has_clock, end_has_clock = _has_clock(rows["start"]), _has_clock(rows["end"])
    has_clock = start_has_clock or end_has_clock
    has_both = rows["start"].notna().any() and rows["end"].notna().any()
    if has_both and start_has_clock != end_has_clock:
        has_clock = len(rows) < 3  # one column has only days, which is chance only in a tiny log
    last_moment = rows["end"] if has_clock else rows["end"].dt.normalize() + 23.999 * HOUR
    rows = ledger.drop(
        rows, last_moment < rows["start"], "the end is before the start", "Correct the dates."
    )
    rows = ledger.drop(rows, rows["duration"] < 0, "the downtime is negative", "Correct it.")
    rows = ledger.drop(
        rows, rows["duration"] > _LONGEST_H, "the downtime is over 20 years", "Check its unit."
    )
    if has_both and has_clock:
        rows = _without_open_stops(rows, settings, ledger)

    start, end, stated = rows["start"], rows["end"], rows["duration"]
    elapsed = ((end - start) / HOUR).clip(lower=0)
    differs = (elapsed - stated).abs() > _ROUNDING_H
    source = settings.downtime_from
    if source == "auto":
        # Where most rows disagree, the times are those of the paperwork and not of the stop.
        compared = elapsed.notna() & (stated > 0)
        trust_times = has_clock and differs[compared].sum() <= compared.sum() / 2
        source = "times" if trust_times else "duration"
    hours = elapsed.fillna(stated) if source == "times" else stated.fillna(elapsed)
    if not has_clock and source == "duration" and stated.notna().any():
        hours = stated  # whole days between two dates are no stand-in for a blank downtime
    if has_clock or source == "times":
        used = "the times are" if source == "times" else "the stated duration is"
        ledger.report(
            rows.index[differs],
            "warning",
            f"the stated duration contradicts the start and end times; {used} used. "
            "Choose the other on the Data page.",
            setting=("records", "downtime_from"),
        )
    if has_both and not has_clock and stated.isna().all():
        ledger.report(
            rows.index[elapsed.notna()],
            "warning",
            "with no times of day and no downtime column, downtime is the whole days between "
            "start and end. Add either for true hours.",
        )

    if hours.max() > _MONTH_H:
        ledger.report(
            rows.index[hours > max(_MONTH_H, _TIMES_THE_USUAL * hours[hours > 0].median())],
            "warning",
            f"down for over a month, and over {_TIMES_THE_USUAL} times as long as the usual stop. "
            "It counts in full, and takes in any stop within it: check the dates.",
        )

    span = np.round(hours.to_numpy() * 3600).astype("timedelta64[s]")
    start, end = start.fillna(end - span if has_clock else end), end.fillna(start + span)
    start = start.fillna(end)
    if start.notna().any():
        ledger.report(
            rows.index[start.isna()],
            "warning",
            "no date is given, so they count in totals but not in trends. Fill in the date.",
        )
    # A duration a little off its times is still the whole of them, and such rows can overlap.
    fills_span = ((end - start) / HOUR - hours).abs() <= np.maximum(_ROUNDING_H, _NEARLY * hours)
    whole_days = has_both and stated.isna().all()
    placed = fills_span & (has_clock | (whole_days & (hours > 0)))
    return rows.assign(start=start, end=end, hours=hours, placed=placed)
