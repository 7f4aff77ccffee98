"""A study's name, from the names of its files."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from ..common.formatting import upper_first
from ..logs.reading.vocabulary import months, plain

_STAMP = re.compile(
    r"(?<!\d)(?:19|20)\d\d(?:[-_. ]?\d\d){0,5}(?!\d)|\(\d+\)|(?<![a-z])q[1-4]\b", re.I
)


def name_from(file_names: Sequence[str]) -> str:
    """ "pit3_stops_2025-03.csv" gives "Pit3 stops": next month's export will join the study."""
    if not file_names:
        return ""
    stem = PurePath(file_names[0]).stem
    words = re.split(r"[\s_]+", _STAMP.sub(" ", stem))
    kept = " ".join(word for word in words if word.strip("-.,") and plain(word) not in months())
    return upper_first(kept.strip(" -.,") or stem)[:80]
