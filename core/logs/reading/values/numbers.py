"""Numbers as people write them: either decimal mark, thousands marks, currency, units."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..grids.grid import Cells, matches, to_numpy
from ..grids.text_bytes import distinct
from ..settings import DecimalMark

OTHER_MARK: dict[DecimalMark, DecimalMark] = {"point": "comma", "comma": "point"}

_BARE = r"^-?\d[\d.,]*$"
_DRESSED = (
    r"^(?P<before>[-+−–>(]?\s*(?:[A-Z]{0,2}[$€£¥]|[A-Z]{3} |R )?\s*[-−]?)"
    r"(?P<digits>(?:\d{1,3}(?:['’ ]\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?)"
    r"\s*(?P<word>\pL*|%)\.?\s*(?P<after>[-+)*$€£]?)$"
)
_VALID = {
    "point": r"^-?((\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?|\.\d+)(e[-+]?\d+)?$",
    "comma": r"^-?((\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?|,\d+)(e[-+]?\d+)?$",
}


@dataclass(frozen=True, eq=False)
class NumberText:
    """A column's distinct values, taken apart, while its decimal mark is still open."""

    cells: Cells
    codes: np.ndarray
    digits: pa.Array
    valid: dict[str, np.ndarray]
    typed: np.ndarray  # written by a person somewhere in the column, not stored as a number
    negative: np.ndarray
    marked: np.ndarray  # "1200+" or ">1200": the life goes on
    words: np.ndarray  # what follows the number, such as a unit

    @classmethod
    def split(cls, cells: Cells) -> "NumberText":
        digits, codes = distinct(cells.text)
        negative, marked = np.zeros((2, len(digits)), dtype=bool)
        words = np.full(len(digits), "", dtype=object)
        dressed = ~matches(digits, _BARE)
        if dressed.any():
            parts = pc.extract_regex(digits.filter(dressed), _DRESSED)
            before, body, word, after = (field.fill_null("") for field in parts.flatten())
            negative[dressed] = matches(before, "[-−–(]") | matches(after, "-")
            marked[dressed] = matches(before, ">") | matches(after, r"\+")
            words[dressed] = to_numpy(word)
            # A footnote's star may or may not mean "still running", so it is left unread.
            body = pc.if_else(pc.equal(after, "*"), "", body)
            body = pc.replace_substring_regex(body, "['’ ]", "")
            digits = pc.replace_with_mask(digits, pa.array(dressed), body)
        typed = np.ones(len(digits), dtype=bool)
        if cells.native is not None:
            typed = np.bincount(codes[~cells.native], minlength=len(digits)) > 0
        valid = {mark: matches(digits, pattern) for mark, pattern in _VALID.items()}
        return cls(cells, codes, digits, valid, typed, negative, marked, words)

    def proof(self, mark: DecimalMark) -> int:
        """How many cells make sense only with this decimal mark."""
        is_proof = self.valid[mark] & ~self.valid[OTHER_MARK[mark]] & self.typed
        return int(is_proof[self.codes].sum())

    def doubtful(self) -> str | None:
        """A value such as 1,234 that either mark can read, to different numbers."""
        both = self.digits.filter(self.valid["point"] & self.valid["comma"] & self.typed)
        found = both.filter(matches(both, r"[.,]\d"))
        return found[0].as_py() if len(found) else None

    def looks_grouped(self) -> bool:
        """812 beside 1.082: read as decimals, the marked values would be far below all others."""
        marked = matches(self.digits, "[.,]")
        as_decimal = np.fmin(self._read("point"), self._read("comma"))
        whole = as_decimal[~marked & (as_decimal > 0)]
        if not len(whole) or not marked.any() or not 100 <= whole.max() < 1000:
            return False
        return bool(np.median(whole) > 10 * np.median(np.nan_to_num(as_decimal[marked])))

    def is_mostly_whole(self) -> bool:
        """Figures kept to three decimals are seldom whole, and some would lie below 1."""
        marked = matches(self.digits, "[.,]")
        has_fractions = matches(self.digits, "^0[.,]").any()
        return (~marked).sum() > max(20, 4 * marked.sum()) and not has_fractions

    def values(self, mark: DecimalMark) -> np.ndarray:
        """One number for each row; NaN where there is none."""
        values = self._read(mark)[self.codes]
        if mark == "comma" and self.cells.native is not None:
            values = np.where(self.cells.native, self._read("point")[self.codes], values)
        return values

    def _read(self, mark: DecimalMark) -> np.ndarray:
        text = pc.replace_substring(self.digits, "," if mark == "point" else ".", "")
        text = pc.if_else(self.valid[mark], pc.replace_substring(text, ",", "."), None)
        values = to_numpy(pc.cast(text, pa.float64()))
        return np.where(np.isfinite(values), np.where(self.negative, -values, values), np.nan)
