"""Dates and times of day. Each distinct day and each distinct time is parsed once."""

import datetime as dt
import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike

from ..grids.grid import LONGEST_VALUE, Cells, matches, to_numpy
from ..grids.text_bytes import distinct
from ..settings import DateOrder
from ..vocabulary import months, plain, zones

ORDERS: tuple[DateOrder, ...] = ("day_first", "month_first", "year_first")
DAY = 86_400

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

    def reading(self, order: DateOrder) -> tuple[int, int, int]:
        return self.readings[ORDERS.index(order) % len(self.readings)]


def full_year(year: ArrayLike) -> np.ndarray:
    """A year of two digits is at most ten years ahead."""
    year = np.asarray(year)
    century = np.where(year <= dt.date.today().year % 100 + 10, 2000, 1900)
    return np.where(year < 100, year + century, year)


def _days(readings: np.ndarray) -> np.ndarray:
    """Days since 1970 for rows of year, month and day; NaN where there is no such date."""
    year, month, day = readings.T
    year = full_year(year)
    month_start = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
    date = month_start.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    real = (date.astype("datetime64[M]") == month_start) & (month >= 1) & (month <= 12)
    return np.where(real & (year > 1900) & (year < 2200), date.astype(int), np.nan)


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
    return _plain_clocks(text) or _any_clocks(text)


def _plain_clocks(text: pa.Array) -> Clocks | None:
    """The usual case, every time written as HH:MM or every one as HH:MM:SS, by arithmetic."""
    lengths = to_numpy(pc.binary_length(text))
    width, filled = int(lengths.max(initial=0)), lengths > 0
    if width not in (0, 5, 8) or (lengths[filled] != width).any():
        return None
    seconds = np.full(len(text), np.nan)
    if width:
        packed = pc.cast(text if filled.all() else text.filter(filled), pa.binary(width))
        raw = np.frombuffer(
            packed.buffers()[1], np.uint8, len(packed) * width, packed.offset * width
        )
        digits = raw.reshape(-1, width) - np.uint8(ord("0"))
        highest = np.array([2, 9, 10, 5, 9, 10, 5, 9][:width], dtype=np.uint8)  # ":" follows "9"
        if (digits > highest).any() or (digits[:, 2::3] != 10).any():
            return None
        weights = np.array([36_000, 3_600, 0, 600, 60, 0, 10, 1][:width], dtype=np.int32)
        seconds[filled] = digits @ weights
    too_late = seconds > DAY
    seconds[too_late] = np.nan
    return Clocks(seconds, np.broadcast_to(np.nan, len(text)), too_late)


def _any_clocks(text: pa.Array) -> Clocks:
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
        values, codes, clock_text = _split_stamps(cells)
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
            readings = [one.reading(order) for one in dated.values()]
            days[order][list(dated)] = _days(np.array(readings, dtype=int).reshape(-1, 3))
        return cls(texts, codes, days, marks, read_clocks(clock_text))

    def readable(self, order: DateOrder) -> np.ndarray:
        return ~np.isnan(self.days[order])[self.codes]


def is_date(text: str) -> bool:
    stamp = re.fullmatch(_STAMP, text) if len(text) <= LONGEST_VALUE else None
    return stamp is not None and date_fields(stamp["day"]) is not None


def _split_stamps(cells: Cells) -> tuple[pa.Array, np.ndarray, pa.Array]:
    """The distinct days, each cell's place among them, and its time of day."""
    text = cells.text
    if not any(len(one) > 11 for one in cells.sample) and not matches(text, ":|[ap]m$").any():
        return *distinct(text), pa.repeat("", len(text))
    # Cutting at a fixed place or the first space is several times faster than a regular expression.
    if cut := _cut_after_ten(text):
        return cut
    if matches(text, r"^([\w./-]+( \d\d?:.*)?)?$").all() and not matches(text, r"^\d+T").any():
        halves = pc.split_pattern(pc.binary_join_element_wise(text, "", " "), " ", max_splits=1)
        day, clock = pc.list_element(halves, 0), pc.list_element(halves, 1)
        return *distinct(day), pc.ascii_rtrim(clock, " ")
    day, clock = pc.extract_regex(text, _STAMP).flatten()
    return *distinct(pc.coalesce(day, text)), clock.fill_null("")


def _cut_after_ten(text: pa.Array) -> tuple[pa.Array, np.ndarray, pa.Array] | None:
    """As `_split_stamps`, if every day has ten characters. Only distinct pieces are checked."""
    raw = text.view(pa.binary())
    if (pc.max(pc.binary_length(raw)).as_py() or 0) >= 99:
        return None
    if not matches(pc.unique(pc.binary_slice(raw, 10, 14)), r"^([ T][0-9][0-9]?:|$)").all():
        return None
    days, codes = distinct(pc.binary_slice(raw, 0, 10))
    if not matches(days, r"^([0-9./-]{10})?$").all():
        return None
    return days.view(pa.string()), codes, pc.binary_slice(raw, 11, 99).view(pa.string())
