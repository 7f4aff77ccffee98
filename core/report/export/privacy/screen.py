"""The one rule for all that is passed on: a word from a log shows only if it is ordinary."""

import bisect
import hashlib
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

from ....logs.reading.vocabulary import plain
from ....study.study import Study
from .lexicon import WORD, is_ordinary, may_be_in_a_name, own_terms, strings_in, words_of
from .log_text import log_text

LEFT_OUT = "[left out"

_TAG = r"\[left out [0-9a-f]+\]"
_QUOTED = re.compile("(“[^”]*”)")
_WORD_START = re.compile(r"(?<!\w)\S")
_WITHIN_A_NAME = re.compile(r"[.,]? ?|[-'’@_…]")
_BEFORE_A_PERSON = re.compile(
    r"\b(called|rang|phoned|told|ask(ed)?|informed|notified|contacted|mrs?\.?|"
    r"(reported|found|seen|checked|signed|fixed|repaired|done) by) $",
    re.IGNORECASE,
)
_SHORTEST_HEAD = 7
_QUOTING_LOGS = ("reading", "records", "meeting")  # groups of settings


class Screen:
    """Puts a tag in place of each name or sentence. Equal ones get equal tags, so that bars and
    rows stay apart. The files' digests key the tags, so no roster can be tried against them.
    """

    def __init__(self, study: Study) -> None:
        self._log = log_text(study)
        settings = study.settings.to_dict()
        vouched = _words_in(settings.get("records", {}).get("words"))
        self._unknown = self._log.unknown_words - vouched
        # The user's own names for stockpiles, changes and the like. A log may still disown them.
        self._typed = vouched | _words_in(
            [group for key, group in settings.items() if key not in _QUOTING_LOGS]
        )
        self._key = hashlib.sha256("".join(sorted(f.digest for f in study.files)).encode()).digest()
        kept = sorted((*(file.name for file in study.files), *own_terms()), key=len, reverse=True)
        self._untouched = re.compile(f"({'|'.join([_TAG, *map(re.escape, kept)])})")
        self._done: dict[tuple[str, bool], str] = {}

    def text(self, text: str, all_quoted: bool = False) -> str:
        """Wearline's own words are told from a log's by looking in the log.

        A quotation may be of a cell that was never read, so there every word must be known.
        """
        if text in self._log.names:
            return text
        if (text, all_quoted) not in self._done:
            pieces = _QUOTED.split(self._without_sentences(text))
            self._done[text, all_quoted] = "".join(
                self._without_names(piece, all_quoted or bool(n % 2))
                for n, piece in enumerate(pieces)
            )
        return self._done[text, all_quoted]

    def _tag(self, text: str) -> str:
        digest = hashlib.blake2s(plain(text).encode(), key=self._key, digest_size=3)
        return f"{LEFT_OUT} {digest.hexdigest()}]"

    def _without_sentences(self, text: str) -> str:
        kept, done = [], 0
        for word in _WORD_START.finditer(text) if self._log.sentences else ():
            at = word.start()
            if at >= done and (length := self._sentence_length(text[at:])):
                kept += [text[done:at], self._tag(text[at : at + length])]
                done = at + length
        return "".join(kept) + text[done:]

    def _sentence_length(self, text: str) -> int:
        """Of the log's sentence that opens the text, whole or as a chart has shortened it."""
        sentences = self._log.sentences
        at = bisect.bisect_right(sentences, text)
        if at and text.startswith(found := sentences[at - 1]):
            return 0 if self._opens_a_name(found) else len(found)
        head, gap, rest = text.partition("…")
        if gap and len(head) >= _SHORTEST_HEAD and not self._opens_a_name(head):
            tail = rest[: len(head) - 1]
            for at in range(bisect.bisect_left(sentences, head), len(sentences)):
                if not sentences[at].startswith(head):
                    break
                if sentences[at].endswith(tail):
                    return len(head + gap + tail)
        return 0

    def _opens_a_name(self, head: str) -> bool:
        at = bisect.bisect_left(self._names, head)
        return at < len(self._names) and self._names[at].startswith(head)

    @cached_property
    def _names(self) -> list[str]:
        return sorted(self._log.names)

    def _without_names(self, text: str, quoted: bool) -> str:
        pieces = self._untouched.split(text)
        for n in range(0, len(pieces), 2):
            piece = pieces[n]
            for start, end in reversed(list(self._names_in(piece, quoted))):
                piece = piece[:start] + self._tag(piece[start:end]) + piece[end:]
            pieces[n] = piece
        return "".join(pieces)

    def _names_in(self, text: str, quoted: bool) -> Iterator[tuple[int, int]]:
        """Each run of words that could be one name, if any of them is not known."""
        runs: list[list[tuple[re.Match[str], str, bool]]] = []
        for match in WORD.finditer(text):
            word = plain(match[0])
            unknown = self._is_unknown(word, quoted) or self._is_cut_from_one(match, word)
            unknown = unknown or self._is_spoken_of(match, word)
            if unknown or may_be_in_a_name(word) or word in self._unknown:
                last = runs[-1][-1][0].end() if runs else None
                if last is None or not _WITHIN_A_NAME.fullmatch(text, last, match.start()):
                    runs.append([])
                runs[-1].append((match, word, unknown))
        for run in runs:
            matches, words, unknowns = zip(*run, strict=True)
            start, end = matches[0].start(), matches[-1].end()
            # One such word, as in "13 Jan", is a person only where it is all of the text.
            whole = [words] if text[start:end] == text.strip("“”. ") else []
            people = [] if self._log.named_words.issuperset(words) else [*pairwise(words), *whole]
            if any(unknowns) or not self._log.people.isdisjoint(people):
                yield start, end

    def _is_unknown(self, word: str, quoted: bool) -> bool:
        if word in self._log.named_words:
            return False
        return word in self._unknown or (quoted and not (is_ordinary(word) or word in self._typed))

    def _is_spoken_of(self, match: re.Match[str], word: str) -> bool:
        """Will and JS are ordinary words, but not in "called Will" or "fixed by JS"."""
        could_be = match[0][0].isupper() and may_be_in_a_name(word)
        if not could_be or word in self._log.named_words:
            return False
        return bool(_BEFORE_A_PERSON.search(match.string, 0, match.start()))

    def _is_cut_from_one(self, match: re.Match[str], word: str) -> bool:
        """A chart's label may have lost its middle, and with it half of a name."""
        if match.string.startswith("…", match.end()):
            fits = str.startswith
        elif match.string.endswith("…", 0, match.start()):
            fits = str.endswith
        else:
            return False
        if len(word) < 3 or any(fits(whole, word) for whole in self._log.named_words):
            return False
        return any(fits(whole, word) for whole in self._unknown)


def _words_in(settings: object) -> set[str]:
    return set(words_of(" ".join(strings_in(settings))))
