"""Keyword search in free text, blind to case, accents and punctuation."""

import tomllib
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .settings import PartRule

_LANGUAGES = ("en", "de", "es", "pt")
_TEXTS_FOR_WORD_COUNTS = 20_000


@cache
def _keywords() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("keywords.toml").read_text(encoding="utf-8"))


def fold(texts: Iterable[str], keep: str = "") -> pa.Array:
    """Lower case without accents, the words parted by single spaces."""
    folded = pc.utf8_normalize(pc.utf8_lower(pa.array(texts, pa.large_string())), "NFKD")
    folded = pc.replace_substring_regex(pc.replace_substring(folded, "ß", "ss"), r"\pM", "")
    return pc.utf8_trim(pc.replace_substring_regex(folded, rf"[^\pL\pN{keep}]+", " "), " ")


def _contains(folded: pa.Array, keywords: Iterable[str]) -> NDArray[np.bool_]:
    choices = "|".join(keyword.replace("*", "[^ ]*") for keyword in keywords)
    found = pc.match_substring_regex(folded, f"(^| )({choices})(s|es)?( |$)")
    return np.asarray(found, bool)


def classify(texts: Iterable[str], *lists: str) -> NDArray[np.object_]:
    """The class of the first group of these keyword lists that each text matches, or ""."""
    folded = fold(texts)
    classes = np.full(len(folded), "", object)
    for group in reversed([group for name in lists for group in _keywords()[name]]):
        keywords = [word for language in _LANGUAGES for word in group.get(language, ())]
        classes[_contains(folded, keywords)] = group["class"]
    return classes


def _forms(word: str) -> list[str]:
    for forms in _keywords()["forms"]:
        if word in forms:
            return list(forms)
    is_plural = len(word) > 3 and word.endswith("s") and not word.endswith("ss")
    return [word, word[:-1]] if is_plural else [word]


class TextIndex:
    """The distinct texts of a log, folded once so that many rules can search them."""

    def __init__(self, texts: pd.Series) -> None:
        self._codes, self._texts = pd.factorize(texts)
        self._folded = fold(self._texts.astype("str"))
        self._counts = np.bincount(self._codes, minlength=len(self._texts))

    def matches(self, rule: PartRule) -> NDArray[np.bool_]:
        """For each row, whether the rule takes it."""
        return self._distinct_matches(rule)[self._codes]

    def matched_texts(self, rule: PartRule) -> pd.Series:
        """The number of rows with each text that the rule takes, commonest first."""
        counts = pd.Series(self._counts, index=self._texts.astype("str"))
        return counts[self._distinct_matches(rule)].sort_values(ascending=False, kind="stable")

    def commonest(self, most: int) -> pd.Series:
        """The commonest words and pairs of words, with the rows that a rule on each would take."""
        filler = set(_keywords()["filler"].split())
        sample = np.argsort(-self._counts, kind="stable")[:_TEXTS_FOR_WORD_COUNTS]
        tally: dict[str, int] = {}
        texts = self._folded.take(sample).to_pylist()
        for text, count in zip(texts, self._counts[sample].tolist(), strict=True):
            words = [
                w if w.isalpha() and len(w) > 2 and w not in filler else "" for w in text.split()
            ]
            pairs = [f"{a} {b}" for a, b in pairwise(words) if a and b]
            for phrase in dict.fromkeys(filter(None, words + pairs)):
                tally[phrase] = tally.get(phrase, 0) + count
        distinct: dict[frozenset[str], str] = {}
        for phrase in sorted(tally, key=tally.__getitem__, reverse=True):
            distinct.setdefault(frozenset(min(_forms(word)) for word in phrase.split()), phrase)
            if len(distinct) == most:
                break
        counts = {p: int(self._counts[self._any_of([p])].sum()) for p in distinct.values()}
        return pd.Series(counts, dtype="int64").sort_values(ascending=False, kind="stable")

    def _distinct_matches(self, rule: PartRule) -> NDArray[np.bool_]:
        return self._any_of(rule.keywords) & ~self._any_of(rule.exclude)

    def _any_of(self, keywords: Sequence[str]) -> NDArray[np.bool_]:
        found = np.zeros(len(self._folded), bool)
        for keyword in fold(keywords, keep="*").to_pylist():
            if words := keyword.split():
                found |= np.all([_contains(self._folded, _forms(word)) for word in words], axis=0)
        return found
