"""A table's columns of numbers: one decision on the decimal mark, then values in known units."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..context import Context
from ..grids.grid import Cells, matches, to_numpy
from ..grids.text_bytes import distinct
from ..settings import DecimalMark
from ..vocabulary import Unit, find_unit, meanings, plain, split_unit, units
from .durations import spelt_hours
from .numbers import OTHER_MARK, NumberText
from .shapes import is_missing

_LONGEST_BLANK = 17
_MARKS: tuple[DecimalMark, ...] = ("point", "comma")
# Roles whose values never reach a thousand, so that a mark in them is a decimal mark.
_SMALL = {
    "beta",
    "failure_rate",
    "repair_rate",
    "time_utilisation",
    "capacity_utilisation",
    "availability",
    "wear",
    "thickness",
}
_WHOLE = {
    "count",
    "failure_count",
    "suspension_count",
    "survivors",
    "inspected",
    "failed_so_far",
    "year",
    "units",
    "required",
    "conveyors",
    "crews",
}
_HOURS = (
    "calendar",
    "scheduled",
    "unscheduled",
    "available",
    "operating",
    "operating_delay",
    "standby",
    "planned_down",
    "failure_down",
)
_TIMES = {*_HOURS, "time", "duration", "age", "gap", "mtbf", "mttr", "last_good", "entry"}
# The unit that a role is always given in, whatever the file used.
_FIXED = {
    **dict.fromkeys(("duration", *_HOURS), "h"),
    "length_m": "m",
    "product_t": "t",
    "overburden_m3": "m3",
    "days": "d",
    "tonnes": "t",
    "stockpile": "t",
}
_SCALES = {
    1_000_000: r"(\b|x)1[,. ]?000[,. ]?000\b|million|millones|milhões|\bmio\b|10\^6|10⁶|\b1e6"
    r"|[€$£]m\b|\bm€|\bm(eur|usd)\b",
    1_000: r"(\b|x)1[,. ]?000\b|(?<![\d,. ])000s?\b|thousand|tausend|\btsd\b|\bmiles de\b|10\^3|10³"
    r"|\bk[€$£]|\bt€|[€$£] ?(k|mil)\b|\b(teur|k(eur|usd|aud))\b",
}
CURRENCIES = {"EUR", "USD", "AUD", "CAD", "GBP", "ZAR", "BRL", "CLP", "CHF", "SEK", "PLN", "RSD"}


@dataclass(frozen=True, eq=False)
class Numbers:
    values: np.ndarray
    unit: str | None
    marked: np.ndarray  # "1200+"
    row_units: np.ndarray | None = None  # where lives in days stand among lives in hours


class NumberColumns:
    def __init__(self, context: Context, roles: dict[str, str]) -> None:
        """`roles` holds every column of numbers, since any may show which mark the table uses."""
        self._context = context
        self._roles = roles
        self._texts = {header: NumberText.split(context.table.columns[header]) for header in roles}
        self._proofs = {h: {m: t.proof(m) for m in _MARKS} for h, t in self._texts.items()}
        self._decided: dict[tuple[str, DecimalMark], DecimalMark] = {}

    @cached_property
    def _proved(self) -> list[DecimalMark]:
        return [mark for mark in _MARKS if any(proof[mark] for proof in self._proofs.values())]

    @cached_property
    def _grouped_roles(self) -> set[str]:
        return {self._roles[header] for header, text in self._texts.items() if text.looks_grouped()}

    def plain_values(self, header: str) -> np.ndarray:
        """For a column without a role, which is not worth a question."""
        return self._texts[header].values(self._mark(header, quiet=True))

    def read(self, header: str) -> Numbers:
        text, role = self._texts[header], self._roles[header]
        values = text.values(self._mark(header, quiet=False))
        unit = self._unit(header, role)
        marked = text.marked[text.codes]
        if role == "time_utilisation" and unit and unit.name == "h":
            return Numbers(values, "h", marked)
        if role in ("time_utilisation", "capacity_utilisation", "availability"):
            return Numbers(self._fractions(header, values, unit), None, marked)
        if role == "time" and (each := _days_among_hours(text, unit)) is not None:
            return Numbers(np.where(pd.isna(each), np.nan, values), None, marked, each)
        if role == "duration" and re.search(r"\bhh?[.,]mm\b", header, re.IGNORECASE):
            minutes = np.round(values % 1 * 100)
            values = np.where(minutes < 60, values // 1 + minutes / 60, np.nan)
        values, unit = self._apply_cell_units(text, role, values, unit)
        if role not in self._context.settings.units:
            values, unit = self._apply_scale(header, values, unit)
        unread = np.flatnonzero(np.isnan(values) & text.cells.filled)
        if role in _TIMES and len(unread) and (unit is None or unit.measures == "time"):
            in_minutes = re.search(r"(?<![:\w])mm?:ss", header, re.IGNORECASE) is not None
            hours = spelt_hours(text.cells.take(unread), in_minutes)
            if not np.isnan(hours).all():
                unit = unit or units()["h"]
                values[unread] = hours / unit.size
        if role in _FIXED:
            fixed = units()[_FIXED[role]]
            if unit and unit.measures == fixed.measures:
                values = values * unit.size / fixed.size
            elif role == "duration":  # the start and end times may yet tell its unit
                return Numbers(values, None, marked)
            unit = fixed
        return Numbers(values, unit.name if unit else None, marked)

    def _unit(self, header: str, role: str) -> Unit | None:
        if chosen := self._context.settings.units.get(role):
            return find_unit(chosen) or Unit(chosen, chosen, 1.0)
        unit = split_unit(header)[1]
        if unit and unit.name == "m" and role in ("duration", "mttr"):
            return units()["min"]
        if role == "year" or (plain(header) == "t" and role != "tonnes"):
            return None  # a column called "t" is a time
        return unit or (units()["h"] if "hour_meter" in meanings(header) else None)

    def _apply_cell_units(
        self, text: NumberText, role: str, values: np.ndarray, unit: Unit | None
    ) -> tuple[np.ndarray, Unit | None]:
        """Units written in the cells ("45 min") or, for downtime, in a column of their own."""
        which, names = pd.factorize(text.words)
        which = which[text.codes]
        names = list(names)
        own = self._context.headers_of("unit")
        if role == "duration" and own and names == [""]:
            which, found = pd.factorize(self._context.table.columns[own[0]].text.to_pandas())
            names = list(found)
        if not any(names):
            return values, unit
        written = [
            find_unit("min" if name == "m" and role == "duration" else name) for name in names
        ]
        commonest = sorted(range(len(names)), key=lambda n: -np.count_nonzero(which == n))[:50]
        unit = unit or next((written[n] for n in commonest if written[n]), None)
        factors = [
            1.0
            if not name or name in CURRENCIES
            else own_unit.size / unit.size
            if own_unit and unit and own_unit.measures == unit.measures
            else np.nan
            for name, own_unit in zip(names, written, strict=True)
        ]
        return values * np.array(factors)[which], unit

    def _apply_scale(
        self, header: str, values: np.ndarray, unit: Unit | None
    ) -> tuple[np.ndarray, Unit | None]:
        """ "Cost (k€)", "Life (1000 h)" and "Failures per million hours"."""
        if unit and unit.name == "Mt" and np.nanmax(values, initial=0) > 10_000:
            self._context.note("info", "so large a figure in MT was read as metric tonnes.", header)
            return values, units()["t"]
        if unit and unit.name in ("kt", "Mt", "Mm3", "kilocycles"):
            return values, unit
        # Only a cost may have its scale in the open: "Belt 1000" is a name.
        before = "" if self._roles[header] == "cost" else r"([(\[/]|\b(per|in) )[^)\]]*?"
        for scale, pattern in _SCALES.items():
            if re.search(rf"{before}({pattern})", header, re.IGNORECASE):
                per = self._roles[header].endswith("_rate")
                done = "divided" if per else "multiplied"
                self._context.note(
                    "info", f"the values were {done} by {scale:,}, as the header says.", header
                )
                return values / scale if per else values * scale, unit
        return values, unit

    def _fractions(self, header: str, values: np.ndarray, unit: Unit | None) -> np.ndarray:
        text = self._texts[header]
        signed = (text.words == "%")[text.codes]
        # Excel stores 53% as 0.53 even under a header that says "%", so the values decide.
        bare = values[~signed & ~np.isnan(values)]
        in_percent = len(bare) > 0 and np.median(bare) > 1
        if in_percent and not (unit and unit.name == "%"):
            self._context.note(
                "info", "the values are above 1, so they were read as percentages.", header
            )
        return np.where(signed | in_percent, values / 100, values)

    def _mark(self, header: str, quiet: bool) -> DecimalMark:
        context, text, role = self._context, self._texts[header], self._roles[header]
        own, chosen = self._proofs[header], context.settings.decimal_mark
        if any(own.values()):  # cells that contradict the majority become unreadable, by name
            return chosen if chosen and own[chosen] else max(_MARKS, key=own.__getitem__)
        example = text.doubtful()
        if example is None or chosen:
            return chosen or "point"
        written: DecimalMark = "point" if "." in example else "comma"
        other = OTHER_MARK[written]
        if role in _SMALL | _WHOLE:
            return written if role in _SMALL else other
        proved, grouped = self._proved, role in self._grouped_roles
        if len(proved) == 1 and not (proved[0] == written and grouped):
            return proved[0]
        if quiet:
            return other if text.looks_grouped() else "point"
        if (role, written) not in self._decided:
            self._decided[role, written] = self._decide(header, example, written, grouped)
        return self._decided[role, written]

    def _decide(
        self, header: str, example: str, written: DecimalMark, grouped: bool
    ) -> DecimalMark:
        """Nothing in the table proves the mark: follow a convention aloud, or ask."""
        context, text, role = self._context, self._texts[header], self._roles[header]
        other = OTHER_MARK[written]
        whole = example.replace(",", "").replace(".", "")
        readings = {
            other: f"{example} is the whole number {whole}",
            written: f"{example} is a decimal, between {example[:-4]} and the next whole number",
        }
        options = tuple((mark, readings[mark]) for mark in _MARKS)
        doubted = text.looks_grouped() if written == "point" else role == "duration"
        if context.table.separator == "," and not doubted:
            said = f"{readings['point']}, as is usual in a file separated by commas."
            context.offer("info", said, header, "decimal_mark", options)
            return "point"
        # No part lasts 1.082 h where others last 812, but stops and costs do vary that much.
        if role in ("reading", "operating", "calendar", "scheduled"):
            said = f"{readings[other]}, since no meter is read to three decimals."
            context.offer("info", said, header, "decimal_mark", options)
            return other
        if grouped and (role not in ("duration", "cost") or text.is_mostly_whole()):
            said = f"{readings[other]}, to judge by the values of three digits beside it."
            context.offer("warning", said, header, "decimal_mark", options)
            return other
        if not any("decimal_mark" in f.setting and f.level == "question" for f in context.findings):
            said = f"is {example} the whole number {whole}, or a decimal?"
            context.offer("question", said, header, "decimal_mark", options)
        return "point"


def _days_among_hours(text: NumberText, unit: Unit | None) -> np.ndarray | None:
    """Each row's own unit, since a day in service is not 24 operating hours."""
    which, names = pd.factorize(text.words)
    written = [find_unit(name) if name else unit for name in names]
    if len({one.size >= 24 for one in written if one and one.measures == "time"}) < 2:
        return None
    each = [one.name if one else None if n else "" for one, n in zip(written, names, strict=True)]
    return np.array(each, dtype=object)[which][text.codes]


def as_label(cells: Cells) -> pd.Series:
    """Text in which NA, NULL and the like are blank."""
    is_short = to_numpy(pc.binary_length(cells.text)) < _LONGEST_BLANK
    if is_short.any():
        is_short &= ~to_numpy(pc.ascii_is_decimal(cells.text))
    short = distinct(cells.text if is_short.all() else cells.text.filter(is_short))[0]
    names = short.filter(matches(short, r"^\D+$")).to_pylist()
    blanks = [name for name in names if name == "#" or is_missing(name)]
    if blanks:
        is_blank = pc.is_in(cells.text, pa.array(blanks, cells.text.type))
        cells = Cells(pc.if_else(is_blank, "", cells.text))
    return as_text(cells)


def as_text(cells: Cells) -> pd.Series:
    return pa.chunked_array([cells.text]).to_pandas().astype("str")
