"""Lays a table out for A4: one that is too wide is split by columns, and never printed smaller."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from ..section import Column

# In digits of the widest common font, at the size that report.css prints tables.
_PAGE = 100.0
_PADDING = 1.5
_WRAPS_AT = 16
_WIDEST = 40
_MOST_KEYS = 2


@dataclass(frozen=True)
class Strip:
    """Some of a table's columns, by position, each with its percentage of the page's width."""

    positions: tuple[int, ...]
    widths: tuple[float, ...]


def strips(columns: Sequence[Column], rows: Sequence[Sequence[str]]) -> list[Strip]:
    """Each repeats the leading columns, which say what a row is about."""
    sizes = [_sizes(column, [row[n] for row in rows]) for n, column in enumerate(columns)]
    least = [size for size, _ in sizes]
    keys = 1
    while keys < min(_MOST_KEYS, len(columns)) and columns[keys].kind == "text":
        keys += 1
    if sum(least[:keys]) > _PAGE / 2:
        keys = 1
    room = _PAGE - sum(least[:keys])
    groups = _packed(least, keys, room)
    # The least room that needs no more strips, so that the last is not left with one column.
    while (
        room > 1 and len(groups) > 1 and len(even := _packed(least, keys, room - 1)) == len(groups)
    ):
        groups, room = even, room - 1
    return [_strip((*range(keys), *group), sizes) for group in groups]


def _packed(least: Sequence[float], first: int, room: float) -> list[list[int]]:
    groups: list[list[int]] = [[]]
    for position in range(first, len(least)):
        if groups[-1] and sum(least[n] for n in (*groups[-1], position)) > room:
            groups.append([])
        groups[-1].append(position)
    return groups


def _strip(positions: tuple[int, ...], sizes: Sequence[tuple[float, float]]) -> Strip:
    own = [sizes[n] for n in positions]
    spare = max(0.0, _PAGE - sum(least for least, _ in own))
    wanted = sum(best - least for least, best in own)
    share = min(1.0, spare / wanted) if wanted else 0.0
    widths = [least + share * (best - least) for least, best in own]
    return Strip(positions, tuple(round(100 * width / sum(widths), 2) for width in widths))


def _sizes(column: Column, cells: Sequence[str]) -> tuple[float, float]:
    """The width below which a number or a word would break, and that at which little wraps."""
    bold = 1.12
    head = bold * max(map(_width, column.label.split()), default=1)
    longest = max(map(_width, cells), default=1)
    least = longest
    if column.kind == "text":
        words = (_width(word) for cell in cells for word in cell.split())
        least = max(min(longest, _WRAPS_AT), max(words, default=1)) + 1
    least = min(max(head, least), _WIDEST)
    best = min(max(least, longest, bold * _width(column.label) / 2), _WIDEST)
    return least + _PADDING, best + _PADDING


def _width(text: str) -> float:
    def of(char: str) -> float:
        if char in "mwMW%" or unicodedata.east_asian_width(char) in "WF":
            return 1.6
        return 0.65 if char in " ,.:-()fijlrtI" else 1.2 if char.isupper() else 1.0

    return sum(map(of, text))
