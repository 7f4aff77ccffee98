"""Whether each row of a log is a failure, planned work, a delay or running time.

The user's choice comes first, then the file's own flags, then what the row's category or state
says. A code that says nothing is judged from all its rows, and asked about if they do not agree.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....common.formatting import listed
from ...reading.vocabulary import concepts
from ..gathering import coded
from ..labels import chosen_classes
from ..ledger import Ledger
from ..settings import RecordSettings
from .codes import Said, among, ask_about, contradicted, describe, judge, row_words, said_by

CLASSES = ("failure", "planned", "delay", "ignored", "running")
_FIRM = (Said.FAILURE, Said.PLANNED, Said.DELAY, Said.RUNNING)
_NOTES = {
    Said.PLANNED: "Counted as planned work, not as failures",
    Said.DELAY: "Counted as delays, not as failures",
    Said.RUNNING: "Left out as running time",
    Said.FAILURE: "Counted as failures, from the text and rhythm of their rows",
}
_NEGLIGIBLE = 0.02  # of the failures: so few rows take their likeliest class, with a note
_STRAY = 0.1


@dataclass(frozen=True, eq=False)
class Classed:
    """For each row: its label, its class, and whether that is only the likeliest."""

    labels: pd.Series
    classes: pd.Categorical
    is_open: np.ndarray


def class_rows(rows: pd.DataFrame, settings: RecordSettings, ledger: Ledger) -> Classed:
    every_state = ledger.is_state(rows)
    has_category, has_state = (np.asarray(rows[name] != "") for name in ("category", "state"))
    named = _named(rows, every_state, has_category)
    is_doubted = has_category & among(named, Said.PLANNED, Said.DELAY) & ~every_state
    if is_doubted.any():  # Maximo's "Operational" downtime is a breakdown in operating hours
        is_doubted[is_doubted] = contradicted(rows[is_doubted])
        named[is_doubted] = Said.NOTHING
    is_coded = (has_category | has_state) & among(named, Said.NOTHING, Said.UPKEEP)
    labels = _labels(rows)

    found = np.where(among(named, *_FIRM), named, Said.NOTHING).astype(np.int8)
    chosen = _chosen(rows, settings, is_firm=found != Said.NOTHING)
    flagged, not_preventive = _flags(rows, found, chosen == Said.NOTHING, ledger)
    for stronger in (flagged, chosen):
        found = np.where(stronger != Said.NOTHING, stronger, found)

    is_open = np.zeros(len(rows), dtype=bool)
    if (unknown := is_coded & (found == Said.NOTHING)).any():
        found[unknown], is_open[unknown] = judge(
            rows[unknown],
            labels[unknown],
            _names_faults(rows, ledger)[unknown],
            every_state[unknown],
            found,
        )
        is_open |= unknown & is_doubted & (found == Said.FAILURE)
        is_open &= ~not_preventive
        found[unknown & not_preventive & (found != Said.DELAY)] = Said.FAILURE
    if (rest := found == Said.NOTHING).any():
        found[rest], is_silent = _by_own_words(
            rows if rest.all() else rows[rest], named[rest], not_preventive[rest]
        )
        is_open[rest] = is_silent & _doubts_causes(rows, found, named, ledger)[rest]
        found[rest & is_open & ((found == Said.DELAY).mean() > 0.1)] = Said.DELAY
        if (by_cause := rest & is_open & (has_category | has_state)).any():
            labels = labels.astype("str").mask(by_cause, rows["cause"].astype("str"))
    # A list of orders has no delays: a stray word, as in "Filling Operations", yields to the flag.
    if not_preventive.any():
        is_job = not_preventive & np.asarray(rows["order"] != "") & (chosen == Said.NOTHING)
        if (stray := is_job & (found == Said.DELAY)).sum() < _STRAY * is_job.sum():
            found[stray] = Said.FAILURE
    if is_open.any():
        codes = describe(rows[is_open], labels[is_open], found[is_open])
        is_many = is_open.sum() > _NEGLIGIBLE * (found == Said.FAILURE).sum()
        if is_many or rows["hours"][is_open].sum() > 0.1 * rows["hours"].sum():
            ask_about(codes, rows[is_open], bool(every_state[is_open].any()), ledger)
        else:
            _note(
                "A few rows have codes that say nothing, and count as the likeliest class",
                [f"“{code.label}” as {code.likeliest}" for code in codes],
                ledger,
            )
            is_open[:] = False
    by_words = (chosen == Said.NOTHING) & (flagged == Said.NOTHING) & ~is_open
    _note_classes(labels, found, by_words, is_coded, ledger)
    return Classed(labels, pd.Categorical.from_codes(found - 1, CLASSES), is_open)


def _labels(rows: pd.DataFrame) -> pd.Series:
    """Each row's category, or else its state, or else its cause."""
    labels = rows["cause"]
    for name in ("state", "category"):
        filled = rows[name] != ""
        if filled.all():
            labels = rows[name]
        elif filled.any():
            labels = rows[name].astype("str").where(filled, labels.astype("str"))
    return labels


def _named(rows: pd.DataFrame, every_state: np.ndarray, has_category: np.ndarray) -> np.ndarray:
    """What the category and the state say between them."""
    category, state = (said_by(rows[name], "labels texts") for name in ("category", "state"))
    for said, name in ((category, "category"), (state, "state")):
        if every_state.any():  # "Cable move" names a part of the machine, and is no repair
            is_unnamed = said_by(rows[name], "labels") == Said.NOTHING
            said[every_state & is_unnamed & (said == Said.EQUIPMENT)] = Said.NOTHING
        is_operation = said == Said.OPERATION
        said[is_operation] = np.where(every_state[is_operation], Said.RUNNING, Said.DELAY)
    if every_state.any():
        _settle_unscheduled(rows, every_state, category, state)
    either = np.concatenate([category, state])
    if among(either, Said.FAILURE, Said.EQUIPMENT, Said.UPKEEP).any():
        # Beside a state for repairs, merely stopped is idle.
        state[(state == Said.STOPPED) & ~among(category, *_FIRM)] = Said.DELAY
        category[(category == Said.STOPPED) & every_state] = Said.DELAY
    is_vague = among(category, Said.NOTHING, Said.UPKEEP, Said.STOPPED)
    by_state = among(state, Said.RUNNING, Said.DELAY) | ~has_category
    by_state |= among(state, *_FIRM) & ~among(category, *_FIRM)
    by_state |= is_vague & (state == Said.UNPLANNED)
    return np.where(by_state, state, category)


def _settle_unscheduled(
    rows: pd.DataFrame, every_state: np.ndarray, category: np.ndarray, state: np.ndarray
) -> None:
    """Beside another state for breakdowns, "Unscheduled" may be time off the roster. In place."""
    for said, name in ((category, "category"), (state, "state")):
        meant = np.where(every_state, said_by(rows[name], "off_roster"), Said.NOTHING)
        others = said[meant == Said.NOTHING]
        if among(others, Said.FAILURE, Said.EQUIPMENT, Said.UNPLANNED).any():
            said[meant == Said.DELAY] = Said.DELAY
            said[meant == Said.UNPLANNED] = Said.NOTHING


def _chosen(rows: pd.DataFrame, settings: RecordSettings, is_firm: np.ndarray) -> np.ndarray:
    found = np.zeros(len(rows), dtype=np.int8)
    for name in ("cause", "state", "category") if settings.categories else ():
        own = pd.Categorical(chosen_classes(rows[name], settings.categories), ["", *CLASSES]).codes
        found = np.where((own > 0) & ~(is_firm & (name == "cause")), own, found)
    return found


def _flags(
    rows: pd.DataFrame, named: np.ndarray, free: np.ndarray, ledger: Ledger
) -> tuple[np.ndarray, np.ndarray]:
    """The classes that the file's flags give, and the rows that it marks as not preventive."""

    def marked(name: str) -> tuple[np.ndarray, np.ndarray]:
        yes = rows[name].fillna(False).to_numpy(bool)
        in_use = np.isin(rows["table"], rows["table"][yes].unique())  # else nobody sets the flag
        return yes, in_use & ~rows[name].fillna(True).to_numpy(bool)

    (is_breakdown, no_breakdown), (is_preventive, not_preventive) = map(
        marked, ("breakdown", "preventive")
    )
    no_breakdown &= among(named, Said.NOTHING, Said.FAILURE)
    if no_breakdown.any():
        no_breakdown &= said_by(rows["cause"], "texts") != Said.DELAY
    message = "not marked as a breakdown, so counted as planned work."
    ledger.report(rows.index[no_breakdown & free & ~is_preventive], "info", message)
    is_planned = no_breakdown | (is_preventive & ~among(named, Said.DELAY, Said.RUNNING))
    found = np.select([is_breakdown, is_planned], [Said.FAILURE, Said.PLANNED], Said.NOTHING)
    return found.astype(np.int8), not_preventive


def _by_own_words(
    rows: pd.DataFrame, named: np.ndarray, not_preventive: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """A failure, unless the row's cause or text says otherwise; and the rows that say nothing."""
    said = row_words(rows)
    is_unplanned = not_preventive | (named == Said.UNPLANNED)
    is_planned = among(said, Said.PLANNED, Said.UPKEEP) & ~is_unplanned
    is_planned &= (said == Said.PLANNED) | (named != Said.EQUIPMENT)
    found = np.select([said == Said.DELAY, is_planned], [Said.DELAY, Said.PLANNED], Said.FAILURE)
    return found, (said == Said.NOTHING) & ~not_preventive


def _names_faults(rows: pd.DataFrame, ledger: Ledger) -> np.ndarray:
    """The rows with an entry under a header such as "Failure code", unless planned work has too."""
    by_table = ["failure" in concepts(table.headers.get("cause", "")) for table in ledger.tables]
    found = np.array(by_table)[rows["table"]] & np.asarray(rows["cause"] != "")
    if found.any():
        is_planned = said_by(rows["category"], "labels codes") == Said.PLANNED
        found &= found[is_planned].sum() <= is_planned.sum() / 2
    return found


def _doubts_causes(
    rows: pd.DataFrame, found: np.ndarray, named: np.ndarray, ledger: Ledger
) -> np.ndarray:
    """A reason that says nothing may be no fault: it is a bare code, or the log has delays, or
    it has one reason for all breakdowns."""
    has_cause = np.asarray(rows["cause"] != "") & among(named, Said.NOTHING, Said.STOPPED)
    if not has_cause.any():
        return has_cause
    is_mixed = (found == Said.DELAY) | (said_by(rows["cause"], "catch_alls") == Said.FAILURE)
    tables = rows["table"].to_numpy()
    has_delays = (np.bincount(tables, is_mixed) > 0.03 * np.bincount(tables))[tables]
    codes, causes = coded(rows["cause"])
    is_bare = causes.astype("str").str.fullmatch(r"[^\W\d]{0,3}[-_. ]?\d*")[codes]
    is_bare &= rows["hours"].notna().to_numpy()
    return has_cause & ~_names_faults(rows, ledger) & (is_bare | has_delays)


def _note(verdict: str, names: list[str], ledger: Ledger) -> None:
    message = f"{verdict}: {listed(names, 5)}. Change this in the category table on the Data page."
    ledger.note("info", message, setting=("records", "categories"))


def _note_classes(
    labels: pd.Series, found: np.ndarray, by_words: np.ndarray, is_coded: np.ndarray, ledger: Ledger
) -> None:
    for said, words in _NOTES.items():
        taken = by_words & (found == said) & (is_coded | (said != Said.FAILURE))
        if taken.any():
            names = [
                f"“{name}”" if name else "rows whose text says so"
                for name in labels[taken].unique()
            ]
            _note(words, names, ledger)
