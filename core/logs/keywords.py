"""Classes for labels and free text, from the keywords in `keywords.toml`."""

import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

_LANGUAGES = ("en", "de", "es", "pt", "fr")


@cache
def keyword_lists() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("keywords.toml").read_text(encoding="utf-8"))


def fold(texts: Iterable[str], keep: str = "") -> pa.Array:
    """Lower case without accents, the words parted by single spaces."""
    folded = pc.utf8_lower(pa.array(texts, pa.large_string()))
    if _is_ascii(folded):
        return pc.utf8_trim(pc.replace_substring_regex(folded, rf"[^a-z0-9{keep}]+", " "), " ")
    folded = pc.utf8_normalize(folded, "NFKD")
    folded = pc.replace_substring_regex(pc.replace_substring(folded, "ß", "ss"), r"\pM", "")
    return pc.utf8_trim(pc.replace_substring_regex(folded, rf"[^\pL\pN{keep}]+", " "), " ")


def _is_ascii(texts: pa.Array) -> bool:
    """A pattern for all of Unicode's letters takes milliseconds to compile, at every call."""
    return pc.all(pc.string_is_ascii(texts)).as_py() is not False


def contains(folded: pa.Array, keywords: Iterable[str]) -> NDArray[np.bool_]:
    patterns = [keyword.replace("*", "[^ ]*").replace("#", "[0-9]+ ?") for keyword in keywords]
    choices = "|".join(f"^{one[1:]}$" if one.startswith("=") else one for one in patterns)
    found = pc.match_substring_regex(folded, f"(^| )({choices})(s|es)?( |$)")
    return np.asarray(found, bool)


def classify(texts: Iterable[str], *lists: str) -> NDArray[np.object_]:
    """The class of the first group of these keyword lists that each text matches, or ""."""
    given = pa.array(texts, pa.large_string())
    small, big = ("[a-z]", "[A-Z]") if _is_ascii(given) else (r"\p{Ll}", r"\p{Lu}")
    folded = fold(pc.replace_substring_regex(given, f"({small}{{2}})({big}{small})", r"\1 \2"))
    classes = np.full(len(folded), "", object)
    left = np.arange(len(folded))
    for group in (group for name in lists for group in keyword_lists()[name]):
        if len(left):
            words = [word for language in _LANGUAGES for word in group.get(language, ())]
            found = contains(folded, words)
            classes[left[found]] = group["class"]
            left, folded = left[~found], folded.filter(pa.array(~found))
    return classes
