"""What to call the things whose lives are compared: parts, unless the file heads them otherwise."""

import re
from typing import NamedTuple

from ...logs.cleaning.ledger import table_label
from ..study import Study, cached


class Noun(NamedTuple):
    one: str
    many: str

    @property
    def title(self) -> str:
        return self.one.capitalize()


PART = Noun("part", "parts")
# Headers that name where or under what a part served. A header is never used as it stands, since
# "Subset ID" or "Standort" would not make an English sentence.
_HEADERS = {
    "site": "site sitio faena standort local",
    "mine": "mine mina tagebau",
    "pit": "pit",
    "plant": "plant",
    "location": "location",
    "group": "group gruppe grupo subset sample population",
    "model": "model",
}
_NOUNS = {
    form: Noun(noun, f"{noun}s")
    for noun, words in _HEADERS.items()
    for word in words.split()
    for form in (word, f"{word}s")
}
_LABELS = {"id", "name", "no", "number", "code"}


@cached()
def part_noun(study: Study) -> Noun:
    """The noun that every table of lives agrees on."""
    if not study.records.orders.parts.empty:
        return PART
    sources = set(study.records.lives["source"])
    nouns = {
        _noun(table.headers.get("component", ""))
        for reading in study.readings
        for table in reading.tables
        if table_label(table) in sources or table.kind == "parameters"
    }
    return nouns.pop() if len(nouns) == 1 else PART


def _noun(header: str) -> Noun:
    """ "Mine site" and "site_id" are sites, but "Site component" and "Plant item" are parts."""
    words = [word for word in re.findall(r"[^\W_]+", header.lower()) if word not in _LABELS]
    return _NOUNS[words[-1]] if words and all(word in _NOUNS for word in words) else PART
