"""Dates kept in several columns, as a month alone, or packed into one number."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ....common.formatting import listed
from ..grids.grid import Cells, matches
from ..grids.tables import RawTable, Remark
from ..vocabulary import DATE_MEANINGS, EXACT, concepts, meanings, months, plain, split_unit, words
from .dates import full_year
from .shapes import is_missing

_RANGES = {
    "year": range(1901, 2200),
    "month": range(1, 13),
    "day": range(1, 32),
    "hour": range(25),
    "minute": range(60),
}
_MOMENTS = DATE_MEANINGS | {"stop", "failed"}
# Half a month is little in the life of a part. Stops so dated would shorten the log's period.
_OF_A_PART = {"installed", "removed", "changed"}
_MID_MONTH = "15"
_UNIX_TIME = r"^1[0-9]{9}([0-9]{3})?(\.[0-9]+)?$"  # seconds or milliseconds, 2001 to 2033
# 20250601 2253, or DB2's 2025-06-01-22.53.00
_PACKED_STAMP = r"^(20\d\d-?[01]\d-?[0-3]\d)[ _-]?([0-2]\d)\.?([0-5]\d)(?:\.?[0-5]\d(?:\.\d+)?)?$"
_PACKED = "these were read as year, month, day, hour and minute."
_ORDINAL = "these were read as JD Edwards dates: century, year and day of the year."
_ONLY_A_MONTH = (
    "only the month is given, so the 15th was taken, and a life may be out by up to a month. "
    "Add the day where it is known."
)


def complete_dates(table: RawTable) -> RawTable:
    """The table with such dates written in full, and a remark on each column that was changed."""
    columns, remarks = dict(table.columns), {}
    groups = _groups(table)
    for subject, parts in groups.items():
        header = f"{subject} date".strip().capitalize()
        if header in columns and header not in parts.values():
            continue
        # With nothing else to give the downtime, "Hour" and "Minute" may be just that.
        is_timed = len(groups) > 1 or any("duration" in meanings(h) for h in columns)
        if not (is_timed and {"day", "hour"} <= parts.keys()):
            parts = {part: h for part, h in parts.items() if part not in ("hour", "minute")}
        cells, remarks[header] = _joined(table, parts)
        first = next(h for h in columns if h in parts.values())
        columns = {
            (header if h == first else h): (cells if h == first else old)
            for h, old in columns.items()
            if h == first or h not in parts.values()
        }
    for header, cells in columns.items():
        is_plain = not split_unit(header)[1] or _names_part(header, "month") is not None
        if is_plain and meanings(header).keys() & _OF_A_PART and any(map(month_of, cells.sample)):
            text = _mapped(cells, month_of)
            found = Cells(text).filled
            columns[header] = Cells(pc.if_else(found, text, cells.text), cells.native)
            remarks[header] = Remark("warning", _ONLY_A_MONTH, found)
        elif is_plain and meanings(header).keys() & DATE_MEANINGS and cells.mostly(_UNIX_TIME):
            columns[header] = _from_unix_time(cells)
            remarks[header] = Remark("info", "these were read as Unix time, which is in UTC.")
        elif not concepts(header) & {"code", "order"} and cells.mostly(_PACKED_STAMP):
            text = pc.replace_substring_regex(cells.text, _PACKED_STAMP, r"\1 \2:\3")
            columns[header], remarks[header] = Cells(text), Remark("info", _PACKED)
        elif is_plain and _holds_ordinal_dates(cells):
            columns[header] = Cells(_mapped(cells, _from_ordinal))
            remarks[header] = Remark("info", _ORDINAL)
    return table.rewritten(columns=columns, remarks=remarks) if remarks else table


def _groups(table: RawTable) -> dict[str, dict[str, str]]:
    """Each date's columns by their part, under what it is the date of: "install", or nothing."""
    groups: dict[str, dict[str, str]] = {}
    for header, cells in table.columns.items():
        for part in _RANGES:
            if (subject := _names_part(header, part)) is not None and _holds(cells, part):
                groups.setdefault(subject, {}).setdefault(part, header)
    return {s: parts for s, parts in groups.items() if _make_a_date(table, s, parts)}


def _make_a_date(table: RawTable, subject: str, parts: dict[str, str]) -> bool:
    about = meanings(subject).keys() & _MOMENTS
    if not {"year", "month"} <= parts.keys():
        return False
    if "day" not in parts and not (about & _OF_A_PART and _is_full_year(table, parts["year"])):
        return False
    # Beside a whole date they only serve a pivot table, and a fiscal year starts in any month.
    dates = [header for header, shape in table.shapes.items() if shape == "date"]
    if about - {"date"}:
        return not any(meanings(header).keys() & about - {"date"} for header in dates)
    return not dates and meanings(f"{subject} date").get("date", 0) > EXACT / 2


def _is_full_year(table: RawTable, header: str) -> bool:
    return any(len(cell) == 4 for cell in table.columns[header].sample)


def _names_part(header: str, part: str) -> str | None:
    """What is left of "Year installed" or "Einbaujahr" without the year; None if it has none."""
    name = plain(header)
    for word in sorted(words(part), key=len, reverse=True):
        if re.search(pattern := rf"\b{word}\b" if len(word) < 3 else rf"{word}\b", name):
            rest = re.sub(pattern, " ", name, count=1).split()
            return " ".join(one for one in rest if one not in words("of"))
    return None


def _value(text: str, part: str) -> int | None:
    if part == "month" and (word := plain(text)) in months():
        return months()[word]
    if not (digits := re.fullmatch(r"([0-9]{1,4})(\.0*)?", text)):
        return None
    is_short_year = part == "year" and len(digits[1]) == 2
    return int(digits[1]) if is_short_year or int(digits[1]) in _RANGES[part] else None


def _holds(cells: Cells, part: str) -> bool:
    values = [_value(cell, part) for cell in cells.sample if not is_missing(cell)]
    return values.count(None) < 0.3 * len(values)


@dataclass(frozen=True, eq=False)
class _Piece:
    """Part of each row's date. A long log has few days and times, so each is written once."""

    texts: np.ndarray
    codes: np.ndarray

    @classmethod
    def of(cls, cells: Cells, part: str) -> "_Piece":
        texts, codes = cells.distinct()
        return cls(np.array([_spelt(text, part) for text in texts], object), codes)

    @property
    def filled(self) -> np.ndarray:
        return (self.texts != "").take(self.codes)

    def repeated_into(self, blank: np.ndarray) -> "_Piece":
        above = np.maximum.accumulate(np.where(self.filled, np.arange(len(blank)), 0))
        return _Piece(self.texts, np.where(blank, self.codes[above], self.codes))

    def joined(self, mark: str, other: "_Piece") -> "_Piece":
        if (count := len(self.texts) * len(other.texts)) < len(self.codes) / 10:
            codes, pairs = self.codes * len(other.texts) + other.codes, np.arange(count)
        else:  # too many to write every pair
            wide = self.codes.astype(np.int64)
            codes, pairs = pd.factorize(wide * len(other.texts) + other.codes)
        left, right = np.divmod(pairs, len(other.texts))
        return _Piece(self.texts[left] + mark + other.texts[right], codes)

    def only(self, where: np.ndarray, before: str = "", after: str = "") -> "_Piece":
        """Blank but for these rows."""
        texts = np.append(before + self.texts + after, "")
        return _Piece(texts, np.where(where, self.codes, len(self.texts)))


def _written(pieces: list[_Piece]) -> pa.Array:
    """Each row's pieces are taken in turn, and then need only the edges between them removed."""
    texts = pa.array(np.concatenate([piece.texts for piece in pieces]), pa.string())
    codes, first = np.empty((len(pieces[0].codes), len(pieces)), np.int32), 0
    for column, piece in zip(codes.T, pieces, strict=True):
        np.add(piece.codes, first, out=column, casting="unsafe")
        first += len(piece.texts)
    _, offsets, data = texts.take(codes.ravel()).buffers()
    edges = np.frombuffer(offsets, np.int32, codes.size + 1)[:: len(pieces)].copy()
    return pa.StringArray.from_buffers(len(codes), pa.py_buffer(edges), data)


def _spelt(text: str, part: str) -> str:
    """A wrong part stays as it is, so that its row is reported like any wrong date."""
    if (value := _value(text, part)) is not None:
        return f"{full_year(value) if part == 'year' else value:02}"
    text = "" if is_missing(text) else text
    return text.rjust(2, "0") if part == "minute" else text


def _joined(table: RawTable, parts: dict[str, str]) -> tuple[Cells, Remark]:
    """The parts as ISO text."""
    pieces = {part: _Piece.of(table.columns[header], part) for part, header in parts.items()}
    said = f"this was put together from {listed((f'“{h}”' for h in parts.values()), 5)}."
    has_last = pieces["day" if "day" in parts else "month"].filled
    dated = has_last.copy()
    for part in ("year", "month"):  # written once, over their days
        filled = pieces[part].filled
        dated |= filled
        if (blank := has_last & ~filled).any():
            pieces[part] = pieces[part].repeated_into(blank)
            said += f" A blank {part} repeats the one above."
    month = pieces["year"].joined("-", pieces["month"])
    if "day" in parts:
        whole = [month.joined("-", pieces["day"]).only(dated)]
    else:
        whole = [month.only(dated, after=f"-{_MID_MONTH}")]
    if hour := pieces.get("hour"):
        timed = dated & hour.filled
        if "minute" in parts:
            whole.append(hour.joined(":", pieces["minute"]).only(timed, " "))
        else:
            whole.append(hour.only(timed, " ", ":00"))
    remark = Remark("info", said)
    if "day" not in parts:
        remark = Remark("warning", f"{said} {_ONLY_A_MONTH[0].upper()}{_ONLY_A_MONTH[1:]}")
    return Cells(_written(whole)), remark


def month_of(text: str) -> str:
    """The 15th of "Jan 2024", "Jan-24", "2024-01" or "01/2024"; blank for anything else."""
    found = re.fullmatch(r"([^\W_]{1,12})\.?(?:[-/. ]+| de )([^\W_]{1,12})", text)
    if not found or re.fullmatch(r"\d\.\d+|\d+\.\d", text):  # a decimal
        return ""
    for month, year in (found.groups(), found.groups()[::-1]):
        is_short = month == found[1] and month.isalpha() and re.fullmatch("[0-9]{2}", year)
        number = _value(month, "month")
        if number and (is_short or re.fullmatch("(19|20)[0-9]{2}", year)):
            return f"{full_year(int(year))}-{number:02}-{_MID_MONTH}"
    return ""


def _holds_ordinal_dates(cells: Cells) -> bool:
    """124133 is day 133 of 2024. Serial numbers would not all skip from 366 to the next 1."""
    found = {cell for cell in cells.sample if cell != "0"}
    if len(found) < 20 or not all(re.fullmatch(r"1[0-3]\d[0-3]\d\d", cell) for cell in found):
        return False
    years, days = zip(*(divmod(int(cell), 1000) for cell in found), strict=True)
    return len(set(years)) > 1 and min(days) > 0 and 330 < max(days) <= 366


def _from_ordinal(text: str) -> str:
    if not re.fullmatch(r"1\d{5}", text):
        return "" if text == "0" else text
    return str(np.datetime64(f"20{text[1:3]}-01-01") + int(text[3:]) - 1)


def _from_unix_time(cells: Cells) -> Cells:
    found = matches(cells.text, _UNIX_TIME)
    seconds = pc.utf8_slice_codeunits(pc.if_else(found, cells.text, "0"), 0, 10)
    moments = seconds.cast(pa.int64()).cast(pa.timestamp("s")).cast(pa.string())
    return Cells(pc.if_else(found, pc.binary_join_element_wise(moments, "Z", ""), cells.text))


def _mapped(cells: Cells, rewrite: Callable[[str], str]) -> pa.Array:
    texts, codes = cells.distinct()
    return pa.array(map(rewrite, texts), pa.string()).take(codes)
