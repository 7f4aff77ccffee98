"""A site's own codes, such as ZM01: what their rows say, and the question if too little."""

from enum import IntEnum

import numpy as np
import pandas as pd

from ....common.findings import Code
from ....common.formatting import counted, listed
from ...keywords import classify
from ..gathering import coded, is_all_blank
from ..ledger import Ledger


class Said(IntEnum):
    """The classes of `keywords.toml`. The first five after NOTHING are those of a row."""

    NOTHING = 0
    FAILURE = 1
    PLANNED = 2
    DELAY = 3
    IGNORED = 4
    RUNNING = 5
    OPERATION = 6
    UNPLANNED = 7
    EQUIPMENT = 8
    STOPPED = 9
    UPKEEP = 10


_MOST_CODES = 200
_ROWS_READ = 400  # of each code
_ROWS_TIMED = 50_000  # beyond this, some of the assets show the rhythm well enough
_ENOUGH_TO_CONTRADICT = 10
_CLEAR_MAJORITY = 4  # to one
_STEADY = 0.25  # the spread of the gaps, over their median
_ANSWERS = {
    "failure": "Breakdown",
    "planned": "Planned",
    "delay": "Delay",
    "running": "Running",
    "ignored": "Ignore",
}


def among(said: np.ndarray, *kinds: Said) -> np.ndarray:
    """As `np.isin`, which would first widen every row to the 64 bits of an enum."""
    found = np.zeros(len(said), bool)
    for kind in kinds:
        found |= said == kind.value
    return found


def said_by(texts: pd.Series, keywords: str) -> np.ndarray:
    if is_all_blank(texts):
        return np.zeros(len(texts), np.int8)
    codes, distinct = coded(texts)
    names = ["", *(said.name.lower() for said in list(Said)[1:])]
    classes = classify(distinct.astype("str"), *keywords.split())
    return pd.Categorical(classes, names).codes.take(codes)


def row_words(rows: pd.DataFrame) -> np.ndarray:
    """What each row's cause says, or else its text. As a cause, "Lubrication" names a system."""
    said = said_by(rows["cause"], "texts")
    is_vague = among(said, Said.NOTHING, Said.UPKEEP)
    said[is_vague & (said_by(rows["cause"], "labels") == Said.DELAY)] = Said.DELAY
    said[said == Said.UPKEEP] = Said.EQUIPMENT
    if (silent := among(said, Said.NOTHING, Said.EQUIPMENT)).any():
        by_cause, by_text = said[silent], said_by(rows["description"][silent], "texts")
        is_telling = among(by_text, Said.FAILURE, Said.PLANNED) | (by_cause == Said.NOTHING)
        said[silent] = np.where(is_telling, by_text, by_cause)
    return said


def _sampled(codes: np.ndarray) -> np.ndarray:
    """The positions of some rows of each code, from all along the log."""
    step = np.bincount(codes)[codes] // _ROWS_READ + 1
    return np.flatnonzero(pd.Series(codes).groupby(codes).cumcount().to_numpy() % step == 0)


def contradicted(rows: pd.DataFrame) -> np.ndarray:
    """For each row, whether most rows of its category tell of a fault."""
    codes = pd.factorize(rows["category"])[0]
    read = _sampled(codes)
    faults = np.bincount(codes[read], row_words(rows.iloc[read]) == Said.FAILURE)
    return ((faults >= _ENOUGH_TO_CONTRADICT) & (faults > 0.5 * np.bincount(codes[read])))[codes]


def judge(
    rows: pd.DataFrame,
    labels: pd.Series,
    names_fault: np.ndarray,
    every_state: np.ndarray,
    others: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """For each row, its class and whether that is in doubt. NOTHING leaves it to its own words.

    `others` has the classes found so far in the rest of the log.
    """
    codes, names = pd.factorize(labels)
    sizes, read = np.bincount(codes), _sampled(codes)
    said = row_words(rows.iloc[read])
    said[names_fault[read] & among(said, Said.NOTHING, Said.EQUIPMENT)] = Said.FAILURE
    if every_state.any():
        for name in ("cause", "description"):
            as_label = said_by(rows[name].iloc[read], "labels")
            said[among(as_label, Said.RUNNING, Said.OPERATION)] = Said.RUNNING
    votes = np.zeros((len(names), len(Said)))
    np.add.at(votes, (codes[read], said), 1)
    shares = votes / votes.sum(axis=1, keepdims=True)
    usual = said_by(pd.Series(names), "codes")
    steady = _steady(rows, codes, len(names))
    has_faults = bool(((shares[:, Said.FAILURE] > 0.25) & (sizes >= 20)).any())
    has_others = bool((others == Said.FAILURE).any() or (~steady).any())
    looks_planned = steady & (has_others and not every_state.any())
    verdicts = [
        _verdict(shares[n], sizes[n], usual[n], looks_planned[n], has_faults)
        for n in range(len(names))
    ]
    found, is_open = (np.array(column) for column in zip(*verdicts, strict=True))
    if every_state.any() and not (others == Said.RUNNING).any() and Said.RUNNING not in found:
        longest = np.argmax(np.bincount(codes, rows["hours"].fillna(0)) * is_open)
        found[longest] = Said.RUNNING if is_open[longest] else found[longest]
    return found[codes], is_open[codes]


def _verdict(
    shares: np.ndarray, rows: int, usual: int, is_steady: bool, others_tell_faults: bool
) -> tuple[int, bool]:
    told = {
        Said.FAILURE: shares[Said.FAILURE],
        Said.PLANNED: shares[Said.PLANNED] + shares[Said.UPKEEP],
        Said.DELAY: shares[Said.DELAY],
        Said.RUNNING: shares[Said.RUNNING],
    }
    best = max(told, key=told.__getitem__)
    telling = sum(told.values())
    if told[best] >= 0.2 and told[best] >= _CLEAR_MAJORITY * (telling - told[best]):
        return best, False
    if usual and (best == usual or told[best] < 0.3):
        return usual, False
    if told[Said.FAILURE] < 0.2 and is_steady:
        return Said.PLANNED, False
    # Jobs on the machine that never name a fault, at a site whose breakdowns do.
    is_work = shares[Said.EQUIPMENT] + told[Said.PLANNED] > 0.5
    if others_tell_faults and is_work and rows >= 20 and told[Said.FAILURE] < 0.1:
        return Said.PLANNED, False
    if telling + shares[Said.EQUIPMENT] >= 0.8 and telling >= 0.5 and not told[Said.RUNNING]:
        return Said.NOTHING, False  # a code for all sorts, whose rows speak for themselves
    return (best if told[best] else Said.FAILURE), True


def _steady(rows: pd.DataFrame, codes: np.ndarray, count: int) -> np.ndarray:
    """For each code, whether it comes round on each asset at even intervals, as a plan does."""
    days = (rows["start"] - rows["start"].min()) / pd.Timedelta(days=1)
    jobs = pd.DataFrame({"code": codes, "asset": rows["asset"].cat.codes, "day": days.round()})
    jobs = jobs[
        (jobs["asset"] - jobs["asset"].iloc[0]).astype(int) % (len(jobs) // _ROWS_TIMED + 1) == 0
    ]
    jobs = jobs.dropna().drop_duplicates().sort_values("day")
    keys = [jobs["code"], jobs["asset"]]
    gaps = jobs["day"].groupby(keys).diff()
    usual = gaps.groupby(keys).transform("median")
    enough = gaps.groupby(keys).transform("count") > 2
    is_even = ((gaps - usual).abs() <= _STEADY * usual) & (usual >= 5)
    even = is_even[gaps.notna() & enough].groupby(jobs["code"]).agg(["mean", "size"])
    is_steady = (even["mean"] >= 0.8) & (even["size"] >= 8)
    return is_steady.reindex(range(count), fill_value=False).to_numpy(bool)


def describe(rows: pd.DataFrame, labels: pd.Series, found: np.ndarray) -> list[Code]:
    """The commonest codes, each with what its rows look like."""
    codes = []
    for label, count in labels.astype("str").value_counts().head(_MOST_CODES).items():
        is_own = (labels == label).to_numpy()
        own = rows[is_own]
        texts = pd.concat([own["description"].astype("str"), own["cause"].astype("str")])
        samples = [t[:60] for t in texts[(texts != "") & (texts != label)].value_counts().index[:3]]
        if (hours := own["hours"].median()) > 0:
            samples.append(f"usually {hours:.2g} h" if hours < 10 else f"usually {hours:,.0f} h")
        likeliest = Said(found[is_own][0]).name.lower()
        codes.append(Code(str(label), int(count), tuple(samples), likeliest))
    return codes


def ask_about(codes: list[Code], rows: pd.DataFrame, every_state: bool, ledger: Ledger) -> None:
    table = ledger.tables[rows["table"].iloc[0]]
    first, labels = rows.iloc[0], {code.label for code in codes}
    role = next((r for r in ("category", "state", "cause") if first[r] in labels), "category")
    if every_state:
        noun = "states"
    elif role == "cause":
        noun = "reasons"
    else:
        noun = "order types" if "order" in table.frame else "codes"
    found = listed((f"“{code.label}” ({counted(code.rows, 'row')})" for code in codes), 6)
    ledger.ask(
        table,
        f"which of these {noun} are breakdowns? {found}.",
        table.headers.get("status" if role == "state" else role),
        setting=("records", "categories"),
        options=tuple((k, v) for k, v in _ANSWERS.items() if every_state or k != "running"),
        codes=tuple(codes),
        holds=("failures", "hours") if every_state else ("failures",),
    )
