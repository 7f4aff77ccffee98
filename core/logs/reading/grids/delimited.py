"""Separated text to a grid."""

import csv
import io
import re
from collections import Counter
from itertools import islice, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from ....common.findings import Finding, InputError
from ..values.shapes import shape_of
from .grid import Cells, Grid, tidy
from .limits import check_shape
from .text_bytes import pieces

_SEPARATORS = "\t;|,"  # ties go to the one least likely to be part of a value
_HEAD_BYTES = 2**18
_HEAD_ROWS = 200
_ONE_NUMBER = re.compile(r"\s*-?(\d+,\d+|\d{1,3}([.,]\d{3})+([.,]\d+)?|[\d.]+)\s*\+?\s*")


def read_delimited(data: bytes) -> tuple[Grid, list[Finding]]:
    """`data` is UTF-8."""
    if b"\r" in data:  # a search for one byte is many times quicker than for three
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    lines = sum(int(np.count_nonzero(piece == ord("\n"))) for piece in pieces(data))
    lines += not data.endswith(b"\n")
    check_shape(lines, 1)
    data, separator = _find_separator(data)
    if f'{separator} "'.encode() in data[:_HEAD_BYTES]:  # a space would hide the quote
        data = re.sub(rb"(%b) +\"" % re.escape(separator.encode()), rb'\1"', data)
    if separator == "|":
        data = _quote_bars_in_text(data)
    grid = _parse(data, separator, lines)
    if grid.height >= lines or not _swallowed_rows(grid, separator):
        return grid, []
    split = data.splitlines()
    unclosed = [number for number, line in enumerate(split, 1) if line.count(b'"') % 2]
    for number in unclosed:
        split[number - 1] = split[number - 1].replace(b'"', b"")
    finding = Finding(
        "warning",
        f"A quotation mark is never closed, first on row {unclosed[0] if unclosed else 1}. "
        "Each line was read as one row; check those rows.",
        rows=tuple(unclosed),
    )
    return _parse(b"\n".join(split), separator, lines), [finding]


def _head(data: bytes) -> str:
    head = data[:_HEAD_BYTES].decode(errors="ignore")
    return head if len(data) <= _HEAD_BYTES else head[: max(head.rfind("\n"), 0) or None]


def _quote_bars_in_text(data: bytes) -> bytes:
    """An SAP list has its bars at the same places on every line, so any other bar is text."""
    framed = [line for line in _head(data).splitlines()[:_HEAD_ROWS] if re.match(r"\|.*\w", line)]
    places = Counter(bar.start() for line in framed for bar in re.finditer(r"\|", line))
    header = next((line for line in framed if line.count("|") > 2), "")
    edges = [bar.start() for bar in re.finditer(r"\|", header)]
    if not edges or any(places[edge] <= len(framed) / 2 for edge in edges):
        return data

    def quote(found: re.Match[bytes]) -> bytes:
        line = found[0].decode()
        if any(line[edge : edge + 1] != "|" for edge in edges):
            return found[0]
        cells = [line[left + 1 : right].replace('"', '""') for left, right in pairwise(edges)]
        return "|".join(["", *(f'"{cell}"' for cell in cells), line[edges[-1] + 1 :]]).encode()

    return re.sub(rb"(?m)^(?:\|[^|\n]*){%d,}" % (len(edges) + 1), quote, data)


def _records(text: str, separator: str, limit: int | None = None) -> list[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    try:
        return list(islice(reader, limit))
    except csv.Error:  # a field of over 128 kB: a quotation mark that is never closed
        return [line.split(separator) for line in text.splitlines()[:limit]]


def _find_separator(data: bytes) -> tuple[bytes, str]:
    head = _head(data)
    if declared := re.match(r'"?sep=([ -~\t])"?\n', head, re.IGNORECASE):
        return data, declared[1]
    lines = [line[:500] for line in head.splitlines()[:_HEAD_ROWS] if line.strip()]
    titles = next((n for n, line in enumerate(lines) if _ONE_NUMBER.fullmatch(line)), len(lines))
    numbers = sum(bool(_ONE_NUMBER.fullmatch(line)) for line in lines)
    if (
        titles
        and numbers > len(lines) / 2
        and not re.search("[\t;|]|,(?![^(]*\\))", lines[titles - 1])
    ):
        return data, "\t"  # one column, whose commas are inside its numbers

    scores = {separator: _regularity(head, separator) for separator in _SEPARATORS}
    best = max(scores.values())
    if best < 0.5:
        # Columns lined up with spaces, as in a printed report or text pasted from one.
        for gap in (rb"(?<=\S) {2,}", rb"(?<=\S) +"):
            spaced = _head(re.sub(gap, b"\t", data[:_HEAD_BYTES]))
            if _regularity(spaced, "\t") > 0.85 and len(lines) > 2:
                return re.sub(gap, b"\t", data), "\t"
    return data, next(s for s in _SEPARATORS if scores[s] >= 0.7 * best)


def _regularity(text: str, separator: str) -> float:
    """How well a separator cuts the rows into the same number of fields, from 0 to 1."""
    widths = [len(row) for row in _records(text, separator, _HEAD_ROWS) if "".join(row).strip()]
    split = Counter(width for width in widths if width > 1)
    if not split:
        return 0.0
    return (split.most_common(1)[0][1] + split.total()) / (2 * len(widths))


def _parse(data: bytes, separator: str, lines: int) -> Grid:
    head = [len(row) for row in _records(_head(data), separator, _HEAD_ROWS) if row] or [1]
    usual, widest = Counter(head).most_common(1)[0][0], max(head)
    check_shape(lines, widest)
    odd: dict[int, str] = {}

    def keep(row: arrow_csv.InvalidRow) -> str:
        odd[row.number - 1] = row.text
        return "skip"

    names = [str(number) for number in range(usual)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(data),
            # Rows are numbered only when they are read in order, on one thread.
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=2**24),
            arrow_csv.ParseOptions(
                delimiter=separator,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=keep,
            ),
            arrow_csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()), check_utf8=False
            ),
        )
    except pa.ArrowInvalid as error:
        raise InputError(
            "The text cannot be split into rows. Look for a quotation mark that is never closed."
        ) from error
    widths, chunked = np.full(len(table) + len(odd), usual, dtype=np.int32), table.columns
    del table
    columns = [chunked.pop(0).combine_chunks() for _ in names]  # each freed as it is joined
    if odd:
        columns = _insert_odd_rows(columns, odd, separator, widest, widths)
    cells = [Cells(tidy(columns.pop(0))) for _ in range(len(columns))]
    return Grid(cells, separator=separator, widths=widths)


def _insert_odd_rows(
    columns: list[pa.Array], odd: dict[int, str], separator: str, widest: int, widths: np.ndarray
) -> list[pa.Array]:
    """Put back the rows that have more or fewer fields than most."""
    rows = [(_records(text, separator, 1) or [[]])[0] for text in odd.values()]
    positions = np.fromiter(odd, dtype=np.int64)
    widths[positions] = [len(row) for row in rows]
    check_shape(1, int(widths.max()))
    for row in rows:  # one last column takes all the overflow, so a stray row costs no memory
        row[widest:] = [separator.join(row[widest:]).rstrip(separator)]
    regular = len(columns[0])
    is_odd = np.zeros(len(widths), dtype=bool)
    is_odd[positions] = True
    order = np.where(is_odd, regular + np.cumsum(is_odd), np.cumsum(~is_odd)) - 1
    merged = []
    for number in range(widest + 1):
        known = columns.pop(0) if columns else pa.repeat("", regular)
        extra = pa.array([row[number] if number < len(row) else "" for row in rows], pa.string())
        merged.append(pa.concat_arrays([known, extra]).take(order))
    return merged


def _swallowed_rows(grid: Grid, separator: str) -> bool:
    """Whether a cell holds whole rows, as it does after a quotation mark that is never closed."""
    assert grid.widths is not None
    fields = int(np.percentile(grid.widths, 50, method="higher"))
    for column in grid.columns:
        for cell in column.text.filter(pc.match_substring(column.text, "\n"))[:1000].to_pylist():
            for line in cell.splitlines()[1:50]:
                parts = line.split(separator)
                if len(parts) == fields and {"number", "date"} & set(map(shape_of, parts)):
                    return True
    return False
