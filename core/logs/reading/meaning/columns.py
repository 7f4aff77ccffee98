"""What one column shows by itself: its header, and the type, range and order of its values."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...keywords import classify
from ..grids.grid import Cells
from ..values.dates import DAY, ORDERS, DateText, read_clocks
from ..values.durations import spelt_hours
from ..values.number_columns import as_text
from ..values.numbers import NumberText
from ..values.shapes import Shape, is_missing
from ..values.status import status_of_word
from ..vocabulary import EXACT, Unit, concepts, find_unit, meanings, plain, split_unit, words
from .evidence import Clue

WHOLE, PARTLY = 4.0, 2.0  # the points for a header that is a known phrase, or holds one
_MOST_VALUES = 300
_LONGEST_USUAL_STOP_H = 168


@dataclass(frozen=True, eq=False)
class Column:
    """`cells` are the rows sampled, the same for every column. `spread` is from all its length."""

    header: str
    position: int
    shape: Shape
    cells: Cells
    spread: list[str]
    is_unnamed: bool

    # The header

    @cached_property
    def name(self) -> str:
        return plain(self.header)

    @property
    def unit(self) -> Unit | None:
        return split_unit(self.header)[1]

    def measures(self, *quantities: str) -> bool:
        return self.unit is not None and self.unit.measures in quantities

    def is_in_unit(self, *unit_names: str) -> bool:
        return self.unit is not None and self.unit.name in unit_names

    @property
    def is_only_a_unit(self) -> bool:
        return self.unit is not None and not split_unit(self.header)[0]

    def is_bare_unit(self, *quantities: str) -> bool:
        """Whether the header is only a unit of one of these quantities, as "Hours" is of time."""
        return self.is_only_a_unit and self.measures(*quantities)

    @property
    def is_unknown(self) -> bool:
        return not meanings(self.header)

    def about(self, wanted: str) -> bool:
        """Whether a word of the header has any of these space-separated concepts."""
        return not concepts(self.header).isdisjoint(wanted.split())

    def mentions(self, wanted: str) -> bool:
        return not meanings(self.header).keys().isdisjoint(wanted.split())

    def means(self, wanted: str) -> float:
        """Points for the best of these meanings. Part of a header that is a known phrase for
        something else earns none. Earlier meanings and phrases earn a little more."""
        found = meanings(self.header)
        own = max(found.get(one, 0.0) - n for n, one in enumerate(wanted.split()))
        if own > EXACT / 2:
            return WHOLE - (EXACT - own) / 100
        if own <= 0 or max(found.values()) > EXACT / 2:
            return 0.0
        return PARTLY + (own - 25) / 20

    def is_called(self, wanted: str) -> bool:
        return self.means(wanted) > WHOLE - 1

    def says(self, wanted: str, weight: float = 1.0) -> Clue:
        return Clue(weight * self.means(wanted), "the header says so")

    def is_just(self, wanted: str, weight: float = 1.0) -> Clue:
        return self.says(wanted, weight * self.is_called(wanted))

    def names(self, wanted: str, weight: float = 1.0) -> Clue:
        """For names, numbers need the whole header: "Belt speed" is no belt."""
        if self.shape != "number":
            return self.says(wanted, weight)
        is_amount = self.is_in_unit("h", "km") and not self.is_only_a_unit
        return self.is_just(wanted, 0.0 if is_amount else weight)

    # The values as text

    @cached_property
    def texts(self) -> pd.Series:
        """ "" where blank."""
        texts = as_text(self.cells)
        short = texts[texts.str.fullmatch("[^0-9]{0,16}")]  # no word for a blank has a digit
        blanks = [text for text in short.unique() if is_missing(text)]
        return texts.mask(texts.isin(blanks), "")

    @cached_property
    def counts(self) -> pd.Series:
        return self.texts[self.texts != ""].value_counts()

    @cached_property
    def values(self) -> set[str]:
        found = {*self.counts.index[:_MOST_VALUES].tolist(), *self.spread}
        return {plain(value) for value in found if not is_missing(value)}

    @property
    def filled(self) -> float:
        return float(self.counts.sum() / max(len(self.cells), 1))

    @property
    def distinct(self) -> int:
        return len(self.counts)

    @property
    def repeats(self) -> float:
        """How often a value occurs on average."""
        return float(self.counts.sum() / max(self.distinct, 1))

    def recurs(self, times: float) -> bool:
        """Names that recur are groups; names that do not are serial numbers or remarks."""
        return self.repeats >= times and self.filled > 0.2

    def sorts_rows(self, most: int) -> bool:
        """A few short labels, each on many rows."""
        is_few = 1 < self.distinct <= most and self.recurs(4)
        return self.shape == "text" and is_few and self.wordiness < 3.5

    def share(self, pattern: str) -> float:
        found = [bool(re.fullmatch(pattern, text)) for text in self.spread if not is_missing(text)]
        return sum(found) / max(len(found), 1)

    @cached_property
    def wordiness(self) -> float:
        return float(np.mean([len(value.split()) for value in self.values] or [0]))

    @cached_property
    def is_flag(self) -> bool:
        return self.values <= words("yes") | words("no") | {"1 0", "0 0", "1 00", "0 00"}

    @cached_property
    def status_share(self) -> float:
        return sum(status_of_word(v) is not None for v in self.values) / max(len(self.values), 1)

    @property
    def is_status(self) -> bool:
        return self.is_flag or self.status_share > 0.6

    @property
    def holds_units(self) -> bool:
        return self.shape == "text" and all(map(find_unit, self.values))

    def _shares(self, keywords: str) -> Counter[str]:
        common = self.counts.iloc[:_MOST_VALUES]
        if self.shape != "text" or common.empty:
            return Counter()
        by_class = common.groupby(classify(common.index, *keywords.split())).sum() / common.sum()
        return Counter(by_class.drop("", errors="ignore").to_dict())

    @cached_property
    def as_labels(self) -> Counter[str]:
        """The share of the rows whose value is a known category or state, by its class."""
        return self._shares("labels codes")

    @cached_property
    def as_texts(self) -> Counter[str]:
        """The share of the rows that tell of a fault, planned work and so on, by class."""
        return self._shares("texts")

    @property
    def work_share(self) -> float:
        """The share of the rows that tell of work or a fault, and do not just name equipment."""
        return self.as_texts.total() - self.as_texts["equipment"]

    def values_about(self, wanted: str) -> float:
        common = self.counts.index[:60]
        found = [not concepts(value).isdisjoint(wanted.split()) for value in common]
        return sum(found) / max(len(found), 1)

    # The values as numbers and dates

    @cached_property
    def numbers(self) -> np.ndarray:
        """As written; "3:30" is 3.5. NaN where there is none."""
        text = NumberText.split(self.cells)
        is_comma = text.proof("comma") > text.proof("point")
        if not (is_comma or text.proof("point")) and self.share(r"\d{1,3}(\.\d{3})*") == 1:
            is_comma = True  # 4.895 beside 812: only the order of the values matters here
        values = text.values("comma" if is_comma else "point")
        unread = np.flatnonzero(np.isnan(values) & self.cells.filled)
        values[unread] = spelt_hours(self.cells.take(unread))
        return values

    @cached_property
    def known(self) -> np.ndarray:
        return self.numbers[~np.isnan(self.numbers)]

    @property
    def median(self) -> float:
        return float(np.median(self.known)) if len(self.known) else 0.0

    @property
    def hours(self) -> np.ndarray:
        return self.numbers * (self.unit.size if self.unit and self.measures("time") else 1.0)

    @property
    def is_short_as_stops(self) -> bool:
        return bool(np.nanmedian([*self.hours, 0]) <= _LONGEST_USUAL_STOP_H)

    @property
    def is_whole(self) -> bool:
        whole = len(self.known) and not (self.known % 1).any() and self.known.min() >= 0
        return self.shape == "number" and bool(whole)

    @cached_property
    def counts_rows(self) -> bool:
        """1, 2, 3 and so on."""
        first = self.texts[:50].tolist()
        runs = ([str(number + start) for number in range(len(first))] for start in (0, 1))
        return len(first) > 1 and first in runs

    @cached_property
    def counts_up(self) -> bool:
        """2201, 2202, 2204: a number given to each row in turn."""
        changes = np.diff(self.known)
        return (
            self.is_whole
            and len(changes) > 8
            and bool((np.abs(changes) == 1).mean() > 0.8 and self.repeats == 1)
        )

    @property
    def is_row_number(self) -> bool:
        is_counter = self.mentions("index id") or self.about("code") or self.is_unnamed
        return (is_counter or not self.name) and self.counts_rows

    @cached_property
    def is_serial(self) -> bool:
        """Long whole numbers that lie close together: they name things, and measure nothing."""
        if not self.is_whole or self.known.min() < 10_000:
            return False
        is_narrow = np.ptp(self.known) < 0.1 * self.known.min() and self.distinct > 2
        return bool(is_narrow or self.known.min() > 1e8)

    @cached_property
    def is_calendar_year(self) -> bool:
        is_named = bool(words("year") & set(self.name.split()))
        return is_named and self.share(r"(19|20)\d\d") > 0.7

    @cached_property
    def dates(self) -> DateText:
        return DateText.split(self.cells)

    @cached_property
    def day_readings(self) -> list[np.ndarray]:
        """Days since 1970 with their fraction, in each order of day and month that fits best."""
        dates = self.dates
        most = max(dates.readable(order).sum() for order in ORDERS)
        clock = np.nan_to_num(dates.clocks.seconds - np.nan_to_num(dates.clocks.offsets)) / DAY
        return [
            dates.days[o][dates.codes] + clock for o in ORDERS if dates.readable(o).sum() == most
        ]

    @property
    def days(self) -> np.ndarray:
        return self.day_readings[0]

    @cached_property
    def is_timed(self) -> bool:
        return self.shape == "date" and bool(np.nan_to_num(self.days % 1).any())

    @cached_property
    def day_fractions(self) -> np.ndarray:
        return read_clocks(self.cells.text).seconds / DAY
