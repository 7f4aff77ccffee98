"""Cells as text, before anything is known about their meaning."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .text_bytes import distinct, has_padding, pieces

_SAMPLE_SIZE = 150
LONGEST_VALUE = 80  # a longer cell is text, and is kept away from patterns that backtrack


def to_numpy(values: pa.Array) -> np.ndarray:
    return values.to_numpy(zero_copy_only=False)


def matches(values: pa.Array, pattern: str) -> np.ndarray:
    """Which values hold the pattern, in either case."""
    if not len(values):  # compiling the pattern costs more than a small table does
        return np.zeros(0, dtype=bool)
    return to_numpy(pc.match_substring_regex(values, pattern, ignore_case=True))


def worded_matches(values: pa.Array, pattern: str) -> np.ndarray:
    """`matches` for a pattern that digits alone cannot fit, so that order numbers are skipped."""
    found = ~to_numpy(pc.ascii_is_decimal(values))
    found[found] = matches(values if found.all() else values.filter(found), pattern)
    return found


@dataclass(frozen=True, eq=False)
class Cells:
    """One column: trimmed text, "" where blank.

    `native` marks the cells that a workbook stored as numbers or dates. Their text is written
    with a decimal point or as an ISO date, whatever the cells typed beside them use.
    """

    text: pa.Array
    native: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.text)

    @cached_property
    def filled(self) -> np.ndarray:
        return to_numpy(pc.binary_length(self.text)) > 0

    @cached_property
    def sample(self) -> list[str]:
        """Filled cells from the whole length of the column, enough to judge its type."""
        positions = np.flatnonzero(self.filled)
        cells = self.text.take(positions[:: len(positions) // _SAMPLE_SIZE + 1])
        return [cell[: 2 * LONGEST_VALUE] for cell in cells.to_pylist()]

    @cached_property
    def repeats(self) -> float:
        """How often a value occurs on average. A sample cannot tell this."""
        filled = self.text.filter(self.filled)
        return len(filled) / max(pc.count_distinct(filled).as_py(), 1)

    def distinct(self) -> tuple[list[str], np.ndarray]:
        """Each text once, and the positions that spread a result back over the rows."""
        texts, codes = distinct(self.text)
        return texts.to_pylist(), codes

    def mostly(self, pattern: str) -> bool:
        """Whether the column is written this way, stray cells apart."""
        found = sum(bool(re.fullmatch(pattern, cell)) for cell in self.sample)
        return found > 0.7 * len(self.sample)

    def take(self, positions: np.ndarray) -> "Cells":
        """The cells at ascending, distinct positions."""
        native = None if self.native is None else self.native[positions]
        if len(positions) and positions[-1] - positions[0] + 1 == len(positions):
            return Cells(self.text.slice(positions[0], len(positions)), native)
        return Cells(self.text.take(positions), native)


@dataclass(frozen=True, eq=False)
class Grid:
    """A sheet or a text file. Position 0 is the row that a spreadsheet numbers 1."""

    columns: list[Cells]
    sheet: str | None = None
    separator: str | None = None
    widths: np.ndarray | None = field(default=None, repr=False)  # fields on each row of text

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    @cached_property
    def filled_counts(self) -> np.ndarray:
        counts = np.zeros(self.height, dtype=np.int16)
        for column in self.columns:
            counts += column.filled
        return counts

    def rows(self, positions: np.ndarray | list[int]) -> list[tuple[str, ...]]:
        indices = pa.array(positions, pa.int64())
        return list(zip(*(c.text.take(indices).to_pylist() for c in self.columns), strict=True))


def tidy(text: pa.Array) -> pa.Array:
    """Trim the cells, and spell every accented letter one way."""
    # One look at the bytes spares most columns most of the passes below.
    data = (len(text) and text.buffers()[2]) or b""

    def holds(sign: str) -> bool:
        return any((piece == ord(sign)).any() for piece in pieces(data))

    if all(piece.max() < 128 for piece in pieces(data)):
        text = pc.ascii_trim_whitespace(text) if has_padding(text) else text
    else:
        text = pc.replace_substring_regex(text, "[\ufeff\u200b\u200e\u200f\u2060\u00ad]", "")
        text = pc.replace_substring_regex(text, "[\u00a0\u202f\u2009]", " ")
        text = pc.utf8_trim_whitespace(text)
        odd = matches(text, "[\u0300-\u036f\uff01-\uff5e]")  # loose accents, full-width digits
        if odd.any():
            joined = [unicodedata.normalize("NFKC", cell) for cell in text.filter(odd).to_pylist()]
            text = pc.replace_with_mask(text, pa.array(odd), pa.array(joined, pa.string()))
    if holds('"') and holds("="):  # how exports protect leading zeros
        text = pc.replace_substring_regex(text, '^="([^"]*)"$', r"\1")
    if holds("'"):
        text = pc.replace_substring_regex(text, r"^'([-+=@\d][^']*)$", r"\1")
    return text
