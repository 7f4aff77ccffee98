"""Classes for the causes of removals and the categories of stops: the user's, else by keyword."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..keywords import classify
from ..records import conform, empty_frame


def _key(label: str) -> str:
    return " ".join(label.casefold().split())


def chosen_classes(labels: pd.Series, chosen: Mapping[str, str]) -> np.ndarray:
    """For each row, the class that the user gave its label, or ""."""
    codes, distinct = pd.factorize(labels)
    by_key = {_key(label): value for label, value in chosen.items()}
    return np.array([by_key.get(_key(str(label)), "") for label in distinct], object)[codes]


def keyword_classes(labels: pd.Series, *lists: str) -> pd.Series:
    """For each row, the class of its label by these lists of keywords, or ""."""
    codes, distinct = pd.factorize(labels)
    classes = pd.Categorical(classify(distinct.astype("str"), *lists))
    return pd.Series(classes.take(codes), labels.index)


def _pair_counts(frame: pd.DataFrame) -> pd.DataFrame:
    labels, classes = (frame[name].astype("category").cat for name in ("label", "class"))
    kinds = len(classes.categories) + 1  # and one for none, as in the labels
    counts = np.bincount(
        (labels.codes.to_numpy(np.intp) + 1) * kinds + classes.codes.to_numpy() + 1
    )
    label, kind = np.divmod(np.flatnonzero(counts), kinds)
    both = (label > 0) & (kind > 0)
    pairs = {
        "label": labels.categories[label[both] - 1],
        "class": classes.categories[kind[both] - 1],
    }
    return pd.DataFrame(pairs | {"rows": counts[counts > 0][both]})


def label_table(classed: list[pd.DataFrame]) -> pd.DataFrame:
    """One row for each label, commonest first, with the class that most of its rows have."""
    if not classed:
        return empty_frame("labels")
    counts = pd.concat(map(_pair_counts, classed)).astype({"label": "str", "class": "str"})
    counts = counts[counts["label"] != ""].sort_values("rows", ascending=False, kind="stable")
    spellings = counts.groupby(counts["label"].map(_key).to_numpy(), sort=False)
    table = spellings.agg({"label": "first", "class": "first", "rows": "sum"})
    return conform(table.sort_values("rows", ascending=False, kind="stable"), "labels")
