"""Which machines are alike: by a column of the files, or else by their names."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from ....logs.cleaning.gathering import name_key
from ....logs.reading.vocabulary import concepts
from ...study import Study, cached

ALL = "All machines"
UNCLASSED = "Other machines"
_SAMPLE = 50_000
_NUMBER = re.compile(r"[\W_]*\d+[a-zA-Z]?\W*$")


def machine_classes(
    study: Study, machines: Sequence[str], chosen: Mapping[str, str]
) -> tuple[pd.Series, str]:
    """Each machine's class, and in words what told it."""
    header, by_key = _class_column(study)
    found = {name: by_key.get(name_key(name)) for name in machines}
    told = f"the column “{header}”"
    if not any(found.values()):
        found, told = dict(_by_names(machines)), "their names"
    classes = pd.Series(
        {name: chosen.get(name) or found.get(name) for name in machines}, dtype="str"
    )
    classes = classes.groupby(classes.map(name_key, na_action="ignore")).transform("first")
    if any(name in chosen for name in machines):
        told = f"{told} and your own entries" if any(found.values()) else "your own entries"
    return (classes.fillna(UNCLASSED), told) if classes.notna().any() else (classes.fillna(ALL), "")


def _by_names(machines: Sequence[str]) -> Iterator[tuple[str, str]]:
    """HT-01 and HT-02 beside EX-01. Where few names share a stem, the stems are no classes."""
    stems = {name: _NUMBER.sub("", name) for name in machines if _NUMBER.search(name)}
    spelt = {name_key(stem): stem for stem in reversed(stems.values()) if stem}
    counts = Counter(name_key(stem) for stem in stems.values() if stem)
    if len(counts) > 1 and 2 * sum(n for n in counts.values() if n > 1) >= len(machines):
        yield from ((name, spelt[name_key(stem)]) for name, stem in stems.items() if stem)


@cached()
def _class_column(study: Study) -> tuple[str, dict[str, str]]:
    """The likeliest column that has one value for each machine, and those values by `name_key`."""
    found: list[tuple[int, str, dict[str, str]]] = []
    for table in (t for reading in study.readings for t in reading.tables if "asset" in t.headers):
        step = len(table.frame) // _SAMPLE + 1
        for header, column in table.extras.items():
            if not (rank := _rank(str(header), column)):
                continue
            is_new = ~table.frame["asset"].duplicated().to_numpy()
            is_new[::step] = True
            pairs = pd.DataFrame(
                {
                    "asset": table.frame["asset"].to_numpy()[is_new],
                    "class": column.to_numpy()[is_new],
                }
            )
            pairs = pairs.dropna().drop_duplicates()
            pairs["class"] = pairs["class"].astype("str").str.removesuffix(".0")
            pairs = pairs[(pairs != "").all(axis=1)]
            machines = pairs["asset"].nunique()
            if len(pairs) <= 1.05 * machines and pairs["class"].nunique() < machines:
                pairs = pairs.drop_duplicates("asset")
                classes = dict(zip(pairs["asset"].map(name_key), pairs["class"], strict=True))
                found.append((rank, str(header), classes))
    # A column with one value names the fleet, and one with several splits it.
    found.sort(key=lambda each: (len(set(each[2].values())) > 1, each[0]))
    merged = {key: name for _, _, classes in found for key, name in classes.items()}
    return (found[-1][1] if found else ""), merged


def _rank(header: str, column: pd.Series) -> int:
    """0 for a column that is no class of machine. The kind of machine comes before its model."""
    said = concepts(header)
    if "machine_model" in said:
        return 1
    values = column.iloc[:200].dropna().astype("str").unique()[:20]
    names_kinds = all(concepts(value[:80]) & {"mobile", "flow", "fixed"} for value in values)
    if "machine_class" in said or {"type", "asset"} <= said or {"type", "mobile"} <= said:
        return 3
    return 2 if len(values) and names_kinds else 0
