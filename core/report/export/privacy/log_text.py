"""Sorts a study's text into the names of things, which a report is about, and all the rest."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ....logs.reading.roles import IGNORE, OTHER
from ....logs.reading.vocabulary import concepts
from ....study.study import Study, cached
from .lexicon import is_ordinary, may_be_in_a_name, words_of

_NAMING_ROLES = {"asset", "component", "machine", "segment", "name", "position"}
_SENTENCE = r"\S+\s+\S+\s+\S+\s+\S"  # four words
_RARE = 2
_PEOPLE = re.compile(
    r"\b(by|who|von|por|par)\b|operator|operador|driver|fitter|techni[ck]|tecnico|mechanic\b|"
    r"supervis|foreman|employee|person|staff|author|assign|reporter|request[eo]r|planner|contact|"
    r"manager|respons|melder|bearbeiter|fahrer|monteur|solicitante|ejecutor|executante"
)
_MAKES_AND_PLACES = re.compile(
    r"((belt|part|liner|machine|equipment) )?(supplier|vendor|manufacturer|maker?|brand|model|"
    r"material|compound|grade|alloy|site|mine|pit|plant|area|location|fleet|lieferant|hersteller|"
    r"standort|proveedor|fabricante?|fournisseur|fornecedor|marca|dobavljac|proizvodac)( name)?"
)


@dataclass(frozen=True)
class LogText:
    """Words are as `words_of` gives them."""

    names: frozenset[str]  # of assets, parts, makes and places, as written
    named_words: frozenset[str]
    unknown_words: frozenset[str]  # those of the rest that are not ordinary
    people: frozenset[tuple[str, ...]]  # "Rod Bush" or "JS" under "Reported by"
    sentences: list[str]  # descriptions and rare causes of four words or more, in order


@cached()
def log_text(study: Study) -> LogText:
    names, headers = _names_in_records(study), set[str]()
    free: list[pd.Series] = []
    people: set[tuple[str, ...]] = set()
    for header, role, cells in _columns(study):
        said = " ".join(words_of(header))
        # A header of one word that was given a role is a field's name, such as SAP's AUSVN.
        is_field = role and " " not in said and not may_be_in_a_name(said)
        (names if is_field else headers).add(header)
        if cells.dtype.kind != "O":
            continue
        cells = _distinct(cells)
        if _PEOPLE.search(said):
            names -= set(cells)
            split = [tuple(words_of(cell)) for cell in cells]
            pairs = (pair for words in split for pair in (*pairwise(words), words))
            people |= {pair for pair in pairs if all(map(may_be_in_a_name, pair))}
        elif role in _NAMING_ROLES or (not role and _names_things(header, said)):
            names |= set(cells)
            continue
        free.append(cells)
    settings = study.settings
    answered = (
        *(*settings.records.causes, *settings.records.categories, *settings.records.delays),
        *settings.reading.status_words,
    )
    free.append(pd.Series([*headers, *answered], dtype="str"))
    return LogText(
        frozenset(names),
        frozenset(_words([pd.Series(list(names), dtype="str")])),
        frozenset(word for word in _words(free) if not is_ordinary(word)),
        frozenset(people),
        _sentences(study, names),
    )


def _names_things(header: str, said: str) -> bool:
    is_class = concepts(header) & {"machine_class", "machine_model"}
    return bool(is_class or _MAKES_AND_PLACES.fullmatch(said))


def _columns(study: Study) -> Iterator[tuple[str, str, pd.Series]]:
    """Header, role and cells. Of a table that was not read, only the first rows can be quoted."""
    for reading in study.readings:
        for table in reading.tables:
            for role, cells in table.frame.items():
                yield table.headers.get(str(role), ""), str(role), cells
            for header, cells in table.extras.items():
                yield str(header), "", cells
        for proposal in reading.proposals:
            for header, cells in proposal.preview.items():
                role = proposal.roles.get(str(header), IGNORE)
                yield str(header), "" if role in (OTHER, IGNORE) else role, cells


def _names_in_records(study: Study) -> set[str]:
    """Also those that come from a file's or a sheet's name, but none read from an order's text."""
    records = study.records
    frames = (records.lives, records.totals, records.histories, records.wear, records.parameters)
    names = {
        name
        for frame in frames
        for role in _NAMING_ROLES & set(frame)
        for name in _distinct(frame[role])
    }
    from_orders = set(records.orders.parts["part"])
    rules = (rule.name for rule in study.settings.records.parts)
    return {*(names - from_orders), *records.assets, *rules}


def _sentences(study: Study, names: set[str]) -> list[str]:
    stops, lives = study.records.stops, study.records.lives
    labels = (stops["cause"], lives["cause"])
    counts = pd.concat([cells.astype("str") for cells in labels]).value_counts()
    kept = {*names, *counts.index[counts > _RARE], *_distinct(stops["category"])}
    columns = (*labels, stops["description"], study.records.orders.rows["text"])
    texts = pd.concat(map(_distinct, columns)).drop_duplicates()
    return texts[texts.str.contains(_SENTENCE) & ~texts.isin(kept)].sort_values().tolist()


def _distinct(cells: pd.Series) -> pd.Series:
    return cells.dropna().drop_duplicates().astype("str")


def _words(columns: Iterable[pd.Series]) -> set[str]:
    # Arrow does the splitting, since a long log has millions of words and few different ones.
    texts = pa.array(pd.concat(columns), pa.large_string())
    pieces = pc.unique(pc.list_flatten(pc.utf8_split_whitespace(texts)))
    bare = pc.unique(pc.replace_substring_regex(pieces, "[0-9]+", " "))
    return set(words_of(" ".join(bare.to_pylist())))
