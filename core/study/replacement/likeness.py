"""Which parts are of one kind: those whose names differ only in a tag, a place or a position."""

import re
from collections.abc import Iterable
from functools import cache

from ...orders.vocabulary import phrases, tables, tokens

_TAG = re.compile(r"\b[A-Z]{1,4}[ ._/-]?\d\w*|\w*\d\w*")
# These say nothing of what a part is.
_VAGUE = {"part", "item", "component", "comp", "unit", "asset", "group", "sample", "case", "type"}


def kind_of(name: str, places: Iterable[str] = ()) -> str:
    """ "CV-101 return roller, LH" gives "return roller"; "P17" gives nothing."""
    for place in places:
        name = name.replace(place, " ") if place and place != name else name
    words = {word for word in tokens(_TAG.sub(" ", name.replace("_", " "))) if len(word) > 2}
    return " ".join(sorted(words - _VAGUE - _positions()))


@cache
def _positions() -> frozenset[str]:
    spelt = (phrase for text in tables()["positions"].values() for phrase in phrases(text))
    return frozenset(phrase for phrase in spelt if " " not in phrase)
