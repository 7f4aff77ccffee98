"""The tables in a grid: their columns, their rows of data, and why each other row is not one."""

import hashlib
import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ....common.findings import Level
from ..values.shapes import Shape, column_shape
from ..vocabulary import plain, words
from .grid import Cells, Grid, matches, to_numpy, worded_matches
from .headers import Header, find_header, table_starts, unique_names
from .shifted import overflowing, rejoin

SHIFTED = "More cells than the header has columns"

_DATE_LIKE = r"\b\d{1,4}[-/.]\d\d?[-/.]\d\d(\d\d)?\b|\d[ -][a-z]{3,}[ -]\d\d"


@dataclass(frozen=True, eq=False)
class Remark:
    """What was done to a column's cells, to be said if the column is used."""

    level: Level
    text: str
    where: np.ndarray | None = None


@dataclass(frozen=True, eq=False)
class RawTable:
    columns: dict[str, Cells]
    rows: np.ndarray  # as the user sees them numbered
    set_aside: dict[str, np.ndarray]  # reason -> rows
    sheet: str | None
    separator: str | None
    title: str
    headings: Cells | None  # for each row, the heading of its block, where blocks have them
    unnamed: frozenset[str]
    rejoined: np.ndarray  # rows whose free text held the separator
    remarks: dict[str, Remark] = field(default_factory=dict)

    @cached_property
    def shapes(self) -> dict[str, Shape]:
        return {header: column_shape(cells.sample) for header, cells in self.columns.items()}

    @cached_property
    def key(self) -> str:
        """The table's name in the settings. It depends on the set of headers alone."""
        names = sorted(plain(header) for header in self.columns if header not in self.unnamed)
        slug = "-".join(re.findall("[a-z0-9]+", " ".join(names))[:3])[:24].strip("-") or "table"
        return f"{slug}-{hashlib.sha256('|'.join(names).encode()).hexdigest()[:6]}"

    def rewritten(self, **changes: Any) -> "RawTable":
        """A changed copy, whose settings are still those of the table as written."""
        table = replace(self, **changes)
        vars(table)["key"] = self.key
        return table


def find_tables(grid: Grid) -> list[RawTable]:
    used = np.flatnonzero(grid.filled_counts)
    if not len(used):
        return []
    first = _first_cells(grid)
    used = used[~_ruled_lines(grid, first)[used]]
    if not len(used):
        return []
    tables = []
    for start, stop in pairwise([*table_starts(grid, used), len(used)]):
        if start == stop:
            continue
        span = np.arange(used[start - 1] + 1 if start else 0, used[stop - 1] + 1)
        header = find_header(grid, used[start:stop])
        blocks = _blocks(header)
        if len(blocks) == 1:
            tables.append(_cut(grid, first, header, used[start:stop], span))
            continue
        for block in blocks:
            part = Grid(grid.columns[block], grid.sheet, grid.separator)
            rows = used[start:stop][part.filled_counts[used[start:stop]] > 0]
            own = find_header(part, rows)
            tables.append(_cut(part, _first_cells(part), own, rows, span, titled=True))
    return tables


def _first_cells(grid: Grid) -> pa.Array:
    """The first filled cell of each row."""
    first, found = grid.columns[0].text, grid.columns[0].filled
    for column in grid.columns[1:]:
        if (column.filled & ~found).any():
            first, found = pc.if_else(found, first, column.text), found | column.filled
    return first


def _ruled_lines(grid: Grid, first: pa.Array) -> np.ndarray:
    """Rows that only draw a line, or fence a table that was pasted from a chat."""
    ruled = worded_matches(first, r"^([-=_+|:–]+|```\w*)$")
    positions = np.flatnonzero(ruled)
    for column in grid.columns:
        ruled[positions] &= ~matches(column.text.take(positions), r"^[^`]*[\pL\d]")
    return ruled


def _blocks(header: Header) -> list[slice]:
    """Copies of one table side by side, with an empty column between them."""
    runs = [
        list(run) for named, run in groupby(enumerate(header.row), lambda c: bool(c[1])) if named
    ]
    alike = len({tuple(plain(name) for _, name in run) for run in runs}) == 1
    if len(runs) > 1 and alike and len(runs[0]) > 1:
        return [slice(run[0][0], run[-1][0] + 1) for run in runs]
    return [slice(None)]


def _cut(
    grid: Grid,
    first: pa.Array,
    header: Header,
    used: np.ndarray,
    span: np.ndarray,
    titled: bool = False,
) -> RawTable:
    top = header.positions[0] if header.positions else -1
    titles = used[used < top]
    body = used[used > max(header.positions, default=-1)]
    is_used = np.zeros(grid.height, dtype=bool)
    is_used[used] = True
    aside = {
        "Empty row": span[~is_used[span]],
        "Title": titles,
        "Header": np.array(header.positions, dtype=np.int64),
    }

    def remove(reason: str, found: np.ndarray) -> np.ndarray:
        aside[reason] = body[found]
        return body[~found] if found.any() else body

    body = remove("Repeated header", _repeats(grid, header, body))
    body = remove("Totals row", _totals(grid, first, body))
    body = remove("Heading or note", _notes(grid, first, body, aside["Repeated header"]))
    grid, rejoined = rejoin(grid, header, body)
    body = remove(SHIFTED, overflowing(grid, header, body))

    headings = aside["Heading or note"][aside["Heading or note"] < body.max(initial=0)]
    if (titled or len(headings)) and len(titles) and grid.filled_counts[titles[-1]] == 1:
        headings = np.concatenate([titles[-1:], headings])
    kept = [
        number
        for number, column in enumerate(grid.columns)
        if header.names[number] or column.filled[body].any()
    ]
    names = unique_names([header.names[number] for number in kept], kept)
    return RawTable(
        columns={name: grid.columns[n].take(body) for name, n in zip(names, kept, strict=True)},
        rows=body + 1,
        set_aside={reason: rows + 1 for reason, rows in aside.items() if len(rows)},
        rejoined=rejoined + 1,
        sheet=grid.sheet,
        separator=grid.separator,
        title=" ".join(" ".join(filter(None, row)) for row in grid.rows(titles))[:1000],
        headings=_headings(first, headings, body),
        unnamed=frozenset(name for name, n in zip(names, kept, strict=True) if not header.names[n]),
    )


def _headings(first: pa.Array, headings: np.ndarray, body: np.ndarray) -> Cells | None:
    if not len(headings) or not len(body) or headings[0] > body[0]:
        return None
    return Cells(first.take(headings[np.searchsorted(headings, body) - 1]))


def _repeats(grid: Grid, header: Header, body: np.ndarray) -> np.ndarray:
    found = np.zeros(len(body), dtype=bool)
    for row in grid.rows(header.positions):
        same = body
        for column, name in zip(grid.columns, row, strict=True):
            if name and len(same):
                same = same[(to_numpy(pc.utf8_length(column.text)) == len(name))[same]]
                cells = pc.utf8_lower(column.text.take(same))
                same = same[to_numpy(pc.equal(cells, pc.utf8_lower(name)))]
        found[np.searchsorted(body, same)] = True
    return found


def _totals(grid: Grid, first: pa.Array, body: np.ndarray) -> np.ndarray:
    """Rows without a date that are labelled "Total", "CV-01 total", "Mean" or "*"."""
    total = "|".join(sorted(words("total")))
    label = rf"^(\*+|Σ|({total}|{'|'.join(sorted(words('statistic')))})\s*(\(.*\))?\s*:?)$"
    starts = Cells(first).take(body).text
    counts = grid.filled_counts[body]
    sparse = counts < counts.max(initial=0)
    last = body == body.max(initial=0)
    found = worded_matches(starts, rf"{label}|\b({total}):?$")
    found |= worded_matches(starts, rf"^({total})\b") & (sparse | last)
    candidates = np.flatnonzero(found | sparse)
    labelled = found[candidates]
    dated, numbered = np.zeros((2, len(candidates)), dtype=bool)
    worded = np.zeros(len(candidates), dtype=int)
    for column in grid.columns:
        cells = column.text.take(body[candidates])
        labelled |= matches(cells, rf"^({total}):?$")
        dated |= matches(cells, _DATE_LIKE)
        numbered |= matches(cells, r"\d")
        worded += matches(cells, r"^[a-z]")
    # "Max" on a full row with a status is the name of a part.
    named = ~sparse[candidates] & numbered & (worded > 1) & ~matches(starts.take(candidates), total)
    # SAP marks a sum with a star; on a full row, Minitab marks a missing figure so.
    full = ~sparse[candidates] & ~last[candidates] & (counts[candidates] > 2)
    named |= (full | (candidates == 0)) & matches(starts.take(candidates), r"^\*$")
    found[candidates] = labelled & ~dated & ~named
    # A label with no number beside it stands over its numbers.
    below = candidates[found[candidates] & ~numbered] + 1
    below = below[below < len(body)]
    found[below] |= matches(starts.take(below), r"^[\d., ]+$") & (below >= len(body) - 1)
    return found


def _notes(grid: Grid, first: pa.Array, body: np.ndarray, repeats: np.ndarray) -> np.ndarray:
    """Lines of text alone on their row, unless they could be a row with its values missing."""
    alone = grid.filled_counts[body] == 1
    starts = Cells(first).take(body).text
    found = worded_matches(starts, r"^(#|//)( |$)")
    if not alone.any():
        return found
    if len(grid.columns) == 1:
        return found | matches(starts, r"^\pL.* ") if not matches(starts, r"^\pL").all() else found
    wordy = alone & matches(starts, r"^[^\d#]*\pL")
    last_full = body[~alone].max(initial=-1)
    footer = (body > last_full) & matches(starts, " .* |:")
    found |= wordy & (np.isin(body + 1, repeats) | footer)
    for column in grid.columns:
        here = wordy & column.filled[body]
        if here.any() and column_shape(column.take(body[~wordy]).sample) != "text":
            found |= here
    return found
