"""The time that a log covers. It comes from what happened, not from a few stray dates."""

import numpy as np
import pandas as pd

from ..filters import DAY, last_day
from ..ledger import Ledger
from ..settings import RecordSettings

_FEWEST_ROWS = 20
_STRAY_SHARE = 0.02
_SILENT_GAPS = 15  # mean gaps: by chance, about once in three million
_SHORTEST_SILENCE = 90 * DAY
_OVERRUN = 0.1  # of the record: a stop that ends later than this does not extend it


def planned_ahead(rows: pd.DataFrame, is_failure: np.ndarray) -> np.ndarray:
    """Planned work with nothing booked, dated long after the last failure: it is still to come."""
    failed = rows["start"][is_failure].dropna()
    if len(failed) >= _FEWEST_ROWS:
        ahead = (
            rows["start"] > failed.max() + _silence(failed.min(), failed.max(), len(failed))
        ).to_numpy()
        if ahead.any() and not (rows[ahead][["hours", "cost"]] > 0).any(axis=None):
            return ahead
    return np.zeros(len(rows), dtype=bool)


def _silence(first: pd.Timestamp, last: pd.Timestamp, rows: int) -> pd.Timedelta:
    return max(_SHORTEST_SILENCE, (last - first) / rows * _SILENT_GAPS)


def record_period(
    rows: pd.DataFrame, settings: RecordSettings, ledger: Ledger
) -> tuple[pd.Timestamp | None, pd.Timestamp | None]:
    """A filter can narrow it, and only a closing date widen it."""
    starts = rows["start"].dropna()
    if starts.empty:
        return None, None
    opened, closed = _without_strays(starts)
    strays = (starts < opened) | ((starts > closed) & (settings.closing_date is None))
    ledger.report(
        starts.index[strays],
        "warning",
        f"dated long apart from the rest, which run from {opened:%B %Y} to {closed:%B %Y}. They "
        "count in totals, but do not stretch the record for MTBF and trends. Check the dates.",
    )
    if any(table.dated_by_month for table in ledger.tables if table.kind == "events"):
        opened, closed = opened.to_period("M").start_time, (closed.to_period("M") + 1).start_time
    else:
        reach = closed + max(7 * DAY, _OVERRUN * (closed - opened))
        closed = pd.Series([closed, rows["end"][rows["end"] <= reach].max()]).max()
    if settings.from_date:
        opened = max(opened, pd.Timestamp(settings.from_date))
    if (last := last_day(settings)) is not None:
        closed = last + DAY if settings.closing_date else min(closed, last + DAY)
    return (opened, closed) if opened <= closed else (None, None)


def _without_strays(starts: pd.Series) -> tuple[pd.Timestamp, pd.Timestamp]:
    """The first and last start, short of any few that lie beyond a long silence."""
    if len(starts) < _FEWEST_ROWS:
        return starts.min(), starts.max()
    few = max(1, int(_STRAY_SHARE * len(starts)))
    moments = starts.to_numpy()  # as integers they part several times faster
    split = np.partition(moments.view(np.int64), [few, len(starts) - 1 - few]).view(moments.dtype)
    head, tail = (pd.DatetimeIndex(np.sort(part)) for part in (split[: few + 1], split[-1 - few :]))
    silence = _silence(head[-1], tail[0], len(starts))
    before, after = (np.flatnonzero(np.diff(part) > silence) for part in (head, tail))
    return head[before[-1] + 1 if len(before) else 0], tail[after[0] if len(after) else -1]
