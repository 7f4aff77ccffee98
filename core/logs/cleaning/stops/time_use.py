"""What the time in a log of every state was used for, in the classes of the time usage model."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ...records import SCHEMAS, USES, conform, empty_frame
from ..gathering import group_numbers
from ..labels import chosen_classes, keyword_classes
from .times import HOUR

# Of the calendar. Even one shift a weekday logs more; less is a sample, and no measure of time.
_LEAST_LOGGED = 0.15
_USE_OF_CLASS = {"running": "working", "failure": "down", "planned": "down", "delay": "unknown"}


def delay_uses(texts: Sequence[pd.Series], chosen: Mapping[str, str]) -> pd.DataFrame:
    """Each delay's `use`, and the `label` that tells it. `texts` go from the class to the reason.

    The user's word comes first, then the site's own name for the class, then what a reason
    usually counts as.
    """
    found = pd.DataFrame({"label": "", "use": "unknown"}, texts[0].index, dtype=object)
    readings = [
        *((text, chosen_classes(text, chosen)) for text in reversed(texts) if chosen),
        *((text, keyword_classes(text, name)) for name in ("uses", "reasons") for text in texts),
        *((text, np.where(text != "", "unknown", "")) for text in reversed(texts)),
    ]
    for text, uses in readings:
        if (told := (found["label"] == "").to_numpy() & np.asarray(uses != "")).any():
            found.loc[told, "label"] = text[told].astype("str")
            found.loc[told, "use"] = np.asarray(uses)[told]
    return found


def state_rows(rows: pd.DataFrame, chosen: Mapping[str, str]) -> pd.DataFrame:
    """`rows` are classed, and all from logs of every state."""
    rows = rows[rows["stop_class"] != "ignored"]
    codes = np.array(
        [USES.index(_USE_OF_CLASS.get(c, "unknown")) for c in rows["stop_class"].cat.categories]
    )
    uses = codes[rows["stop_class"].cat.codes]
    labels, names = np.zeros(len(rows), np.intp), [""]
    if (is_delay := (rows["stop_class"] == "delay").to_numpy()).any():
        texts = rows.loc[is_delay, ["state", "category", "cause"]]
        kinds = group_numbers(texts).to_numpy()
        firsts = texts.iloc[np.unique(kinds, return_index=True)[1]].astype("str")
        told = delay_uses([firsts[name] for name in firsts], chosen)
        numbers, names = pd.factorize(pd.Series(["", *told["label"]], dtype="str"))
        labels[is_delay] = numbers[1:][kinds]
        uses[is_delay] = told["use"].map(USES.index).to_numpy()[kinds]
    rows = rows.assign(
        use=pd.Categorical.from_codes(uses, USES), label=pd.Categorical.from_codes(labels, names)
    )
    return rows[list(SCHEMAS["states"])].reset_index(drop=True)


def time_use(states: pd.DataFrame) -> pd.DataFrame:
    """How each asset spent its time."""
    if states.empty:
        return empty_frame("time_use")
    hours = pd.DataFrame(
        {
            "logged_h": states["hours"],
            "operating_h": states["hours"] * (states["use"] == "working"),
            "unscheduled_h": states["hours"] * (states["use"] == "unscheduled"),
        }
    )
    hours = hours.groupby(states["asset"], observed=True).sum()
    span = (states["end"].max() - states["start"].min()) / HOUR
    if hours["logged_h"].max() < _LEAST_LOGGED * span:
        hours[:] = np.nan
    return conform(hours.reset_index(), "time_use")
