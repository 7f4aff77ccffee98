"""The date and asset filters."""

from datetime import date

import pandas as pd

from ...common.formatting import listed
from .gathering import name_key
from .ledger import Ledger
from .settings import RecordSettings

OUTSIDE_DATES = "outside the chosen dates"
DAY = pd.Timedelta(days=1)


def last_day(settings: RecordSettings) -> pd.Timestamp | None:
    """The last day that counts: the closing date, or the end of the date filter if earlier."""
    days: list[date] = [day for day in (settings.closing_date, settings.to_date) if day]
    return pd.Timestamp(min(days)) if days else None


def outside_dates(when: pd.Series, settings: RecordSettings) -> pd.Series:
    outside = pd.Series(False, when.index)
    if settings.from_date:
        outside |= when < pd.Timestamp(settings.from_date)
    if (last := last_day(settings)) is not None:
        outside |= when >= last + DAY
    return outside


def keep_assets(
    rows: pd.DataFrame, columns: list[str], settings: RecordSettings, ledger: Ledger
) -> pd.DataFrame:
    """The rows that name a chosen asset in any of these columns."""
    if not settings.assets:
        return rows
    wanted = {name_key(asset) for asset in settings.assets}
    chosen = pd.Series(False, rows.index)
    for column in columns:
        chosen |= rows[column].isin([n for n in rows[column].unique() if name_key(n) in wanted])
    return ledger.drop(rows, ~chosen, "not one of the chosen assets", level=None)


def note_filters(settings: RecordSettings, ledger: Ledger) -> None:
    """A filter changes every figure, so each page has to say that it is on."""
    limits = [
        f"{words} {day}"
        for words, day in (("from", settings.from_date), ("to", settings.to_date))
        if day
    ]
    if settings.assets:
        limits.append(f"for {listed(settings.assets)}")
    if limits:
        ledger.note(
            "info",
            f"A filter is on: only records {' '.join(limits)} count. Clear it on the Data page.",
        )
    last = last_day(settings)
    if settings.from_date and last is not None and pd.Timestamp(settings.from_date) > last:
        ledger.note(
            "warning",
            f"The date filter starts on {settings.from_date}, after the records end on "
            f"{last.date()}, so no dated row counts. Change one of the two dates.",
        )
