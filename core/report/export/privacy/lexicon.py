"""Which words are ordinary. No list holds every name, so a word must be known to pass."""

import gzip
import re
import tomllib
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from ....logs.reading.vocabulary import plain

WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f])*")

_WORDS = Path(__file__).with_name("words")
_CORE = Path(__file__).parents[3]
_VOCABULARIES = ("logs/keywords.toml", "logs/reading/vocabulary/*.toml", "orders/vocabulary.toml")
_LONGEST_CODE = 3
_LONGEST_COMPOUND = 40
_SHORTEST_PIECE = 4
_ENDINGS = ("", "s", "es", "n", "en", "e", "ed", "ing", "a", "as", "o", "os")


def words_of(text: str) -> list[str]:
    return [plain(word) for word in WORD.findall(text)]


def strings_in(value: Any) -> Iterator[str]:
    """Every key and text of nested tables and lists."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.items() if isinstance(value, dict) else value:
            yield from strings_in(item)


@lru_cache(maxsize=2**16)
def is_ordinary(word: str) -> bool:
    """A word of the trade, or else an English word or a short code that is nobody's name."""
    if word in _trade() or (len(word) == 1 and word < "\u0400"):  # β and the like are symbols
        return True
    if word in _packed("names") or not word.isascii():
        return False
    is_code = len(word) <= _LONGEST_CODE or not re.search("[aeiouy]", word)
    return is_code or word in _packed("english") or _is_compound(word)


def may_be_in_a_name(word: str) -> bool:
    """Such as Rod, an initial or "de": harmless alone, but not beside a name."""
    return word not in _joining() and (len(word) <= _LONGEST_CODE or word in _packed("names"))


def own_terms() -> list[str]:
    return _own()["terms"]


def _is_compound(word: str) -> bool:
    """Words of the trade, bent or run together: "rodamientos", "Gurtriss", "BeltTear"."""
    if len(word) > _LONGEST_COMPOUND:
        return False
    for cut in range(_SHORTEST_PIECE, len(word) + 1):
        rest = word[cut:]
        if word[:cut] in _trade() and (
            rest in _ENDINGS or _is_compound(rest) or (rest[0] in "sn" and _is_compound(rest[1:]))
        ):
            return True
    return False


@cache
def _packed(name: str) -> frozenset[str]:
    return frozenset(gzip.decompress((_WORDS / f"{name}.txt.gz").read_bytes()).decode().split())


def _read(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"))


@cache
def _own() -> dict[str, Any]:
    return _read(_WORDS / "trade.toml")


@cache
def _trade() -> frozenset[str]:
    others = [_read(path) for pattern in _VOCABULARIES for path in _CORE.glob(pattern)]
    texts = strings_in([_own()["joining"], *_own()["words"].values(), *others])
    return frozenset(words_of(" ".join(texts))) - set(_own()["names"].split())


@cache
def _joining() -> frozenset[str]:
    return frozenset(_own()["joining"].split())
