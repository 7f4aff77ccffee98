"""Dates and times of day. Each distinct day and each distinct time is parsed once."""

import datetime as dt
import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .grid import Cells, distinct, matches, to_numpy
from .settings import DateOrder
from .vocabulary import months, plain, zones

ORDERS: tuple[DateOrder, ...] = ("day_first", "month_first", "year_first")
DAY = 86_400

_EPOCH = dt.date(1970, 1, 1).toordinal()
_EXCEL_EPOCH = -25_569
_SERIALS = (18_264, 73_051)  # 1950 to 2100
_NUMERIC = re.compile(r"(\d{1,4})([-/. ]) ?(\d{1,2})\2 ?(\d{1,4})\.?")
# 08:30, 8 pm, Oracle's 08.30.00.000000 and ISO's T083000
_CLOCK_START = r"(?:\d\d?(?::\d\d|h\d\d|\s?[ap]m)|\d\d\.\d\d\.\d\d\.\d{3}|\B\d{6})"
_STAMP = rf"(?i)^(?P<day>.*?)(?:(?:^|[ T,_]+(?:at |- )?)(?P<clock>{_CLOCK_START}.*))?$"
_CLOCK = (
    r"^(?P<hour>\d{1,2})(?:[:.h]?(?P<minute>[0-5]\d)(?:[:.]?(?P<second>[0-5]\d)(?:[.,]\d+)?)?)?"
    r"\s*(?:(?P<half>[ap])\.?\s?m\.?|h|hrs|uhr)?\s*(?P<zone>[a-z]*\s*(?:[-+]\d[\d:]*)?)$"
)


@dataclass(frozen=True)
class DateFields:
    """The (year, month, day) that a text gives in each order, and the mark between them."""

    readings: tuple[tuple[int, int, int], ...]
    mark: str = ""

    def day(self, order: DateOrder) -> float:
        """Days since 1970, or NaN."""
        year, month, day = self.readings[ORDERS.index(order) % len(self.readings)]
        if year < 100:
            year += 2000 if year <= dt.date.today().year % 100 + 10 else 1900
        try:
            return dt.date(year, month, day).toordinal() - _EPOCH if 1900 < year < 2200 else np.nan
        except ValueError:
            return np.nan


@lru_cache(maxsize=2**15)
def date_fields(text: str) -> DateFields | None:
    text = re.sub(r"^[^\W\d]{2,10}\.?,? (?=\d+[-/.]\d)", "", text)  # a weekday
    if numeric := _NUMERIC.fullmatch(text):
        first, second, third = int(numeric[1]), int(numeric[3]), int(numeric[4])
        if len(numeric[1]) == 4:
            return DateFields(((first, second, third),))
        if len(numeric[1]) == 3 or len(numeric[4]) not in (2, 4):
            return None
        leading = (first, second, third) if len(numeric[1] + numeric[4]) == 4 else (0, 0, 0)
        return DateFields(((third, second, first), (third, first, second), leading), numeric[2])
    if re.fullmatch(r"(19|20)\d{6}", text):
        return DateFields(((int(text[:4]), int(text[4:6]), int(text[6:])),))
    if len(text) > 45:
        return None
    parts = re.findall(r"\d+|[a-z]+", plain(text))
    numbers = [part for part in parts if part.isdigit()]
    named = [months()[part] for part in parts if part in months()]
    if len(numbers) != 2 or not named or len(parts) > 7:
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    if len(day) > 2 or len(year) not in (2, 4):
        return None
    return DateFields(((int(year), named[-1], int(day)),))  # the last: "mar" is also a Tuesday


@dataclass(frozen=True, eq=False)
class Clocks:
    """Seconds after midnight (NaN if blank or unreadable) and ahead of UTC (NaN if not given)."""

    seconds: np.ndarray
    offsets: np.ndarray
    unreadable: np.ndarray


def read_clocks(text: pa.Array) -> Clocks:
    texts, codes = distinct(text)
    parts = pc.extract_regex(pc.utf8_lower(texts), _CLOCK)
    hour, minute, second, half, zone = (field.fill_null("") for field in parts.flatten())
    hours = _numbers(hour)
    after = 60 * np.nan_to_num(_numbers(minute)) + np.nan_to_num(_numbers(second))
    twelve_hour = matches(half, ".") & (hours <= 12)
    seconds = 3600 * np.where(twelve_hour, hours % 12 + 12 * matches(half, "p"), hours) + after
    names, which = distinct(zone)
    offsets = np.array([_offset(name) for name in names.to_pylist()], dtype=float)[which]
    seconds[(seconds > DAY) | (np.isnan(offsets) & matches(zone, "."))] = np.nan
    fractions = matches(texts, r"^0[.,]\d{3,}$")  # of a day, as Excel stores a time
    seconds[fractions] = np.round(
        DAY * _numbers(pc.replace_substring(texts.filter(fractions), ",", "."))
    )
    unreadable = np.isnan(seconds) & matches(texts, r"[\pL\d]")
    return Clocks(seconds[codes], offsets[codes], unreadable[codes])


def _numbers(text: pa.Array) -> np.ndarray:
    return to_numpy(pc.cast(pc.if_else(pc.equal(text, ""), None, text), pa.float64()))


def _offset(zone: str) -> float:
    if shift := re.fullmatch(r"(?:utc|gmt)?\s*([-+])(\d\d?):?(\d\d)?", zone):
        return int(shift[1] + "1") * (3600 * int(shift[2]) + 60 * int(shift[3] or 0))
    return 3600 * zones().get(zone.strip(), np.nan)


@dataclass(frozen=True, eq=False)
class DateText:
    """A column of dates, taken apart, while the order of day and month is still open."""

    texts: list[str]  # each distinct day
    codes: np.ndarray
    days: dict[DateOrder, np.ndarray]  # of each distinct day; a serial keeps its fraction
    marks: frozenset[str]  # between day and month, where their order is not evident
    clocks: Clocks

    @classmethod
    def split(cls, cells: Cells) -> "DateText":
        day_text, clock_text = _split_stamps(cells)
        values, codes = distinct(day_text)
        serial = matches(values, r"^\d{5}([.,]\d+)?$")
        serials = np.full(len(values), np.nan)
        serials[serial] = _numbers(pc.replace_substring(values.filter(serial), ",", "."))
        serials[(serials < _SERIALS[0]) | (serials > _SERIALS[1])] = np.nan
        texts = values.to_pylist()
        fields = {int(n): date_fields(texts[n]) for n in np.flatnonzero(~serial)}
        dated = {n: one for n, one in fields.items() if one}
        marks = frozenset(one.mark for one in dated.values() if one.mark)
        days = {}
        for order in ORDERS:
            days[order] = serials + _EXCEL_EPOCH
            days[order][list(dated)] = [one.day(order) for one in dated.values()]
        return cls(texts, codes, days, marks, read_clocks(clock_text))

    def readable(self, order: DateOrder) -> np.ndarray:
        return ~np.isnan(self.days[order])[self.codes]


def is_date(text: str) -> bool:
    stamp = re.fullmatch(_STAMP, text) if len(text) < 80 else None
    return stamp is not None and date_fields(stamp["day"]) is not None


def _split_stamps(cells: Cells) -> tuple[pa.Array, pa.Array]:
    """The day and the time of day of each cell."""
    text = cells.text
    if not any(len(one) > 11 for one in cells.sample) and not matches(text, ":|[ap]m$").any():
        return text, pa.repeat("", len(text))
    # Cutting is several times faster than a regular expression, and most exports allow it.
    if (matches(text, r"^([\d./-]{10}([ T]\d\d?:.*)?)?$")).all():
        raw = text.view(pa.binary())
        return pc.binary_slice(raw, 0, 10).view(pa.string()), pc.binary_slice(raw, 11, 99).view(
            pa.string()
        )
    day, clock = pc.extract_regex(text, _STAMP).flatten()
    return pc.coalesce(day, text), clock.fill_null("")
