"""The small tables that describe a plant: utilisation, layout and known parameters."""

import numpy as np
import pandas as pd

from ...keywords import classify
from ...records import conform, empty_frame
from ..gathering import Tables, one_spelling
from ..ledger import Ledger
from ..units import HOURS


def _last_of_each(rows: pd.DataFrame, keys: list[str], what: str, ledger: Ledger) -> pd.DataFrame:
    earlier = rows.duplicated(keys, keep="last")
    same = rows.drop(columns="table").duplicated(keep="last")
    rows = ledger.drop(rows, same, f"a later row repeats this {what}", level="info")
    return ledger.drop(
        rows,
        earlier[rows.index],
        f"a later row gives other figures for this {what}",
        "Remove the one that is wrong.",
    )


def _is_positive(values: pd.Series) -> pd.Series:
    return values.between(0, np.inf, inclusive="neither")


def clean_utilisation(tables: Tables) -> pd.DataFrame:
    ledger = tables.ledger
    if (rows := tables.gather("utilisation")) is None:
        return empty_frame("utilisation")
    is_year = rows["year"].between(1800, 2200) & (rows["year"] % 1 == 0)
    rows = ledger.drop(rows, ~is_year, "the year is missing or impossible", "Use four digits.")
    shares = rows[["time_utilisation", "capacity_utilisation"]]
    rows = ledger.drop(
        rows,
        (shares < 0).any(axis=1) | (shares["time_utilisation"] > 1),
        "the utilisation is not between 0 and 100%",
        "Correct it.",
    )
    return conform(_last_of_each(rows, ["year"], "year", ledger).sort_values("year"), "utilisation")


def clean_parameters(tables: Tables) -> pd.DataFrame:
    ledger = tables.ledger
    if (rows := tables.gather("parameters", "component", "eta")) is None:
        return empty_frame("parameters")
    for name in ("machine", "component"):
        rows[name] = one_spelling(rows[name], ledger).astype("str")
    usable = _is_positive(rows["beta"]) & _is_positive(rows["eta"])
    rows = ledger.drop(rows, ~usable, "β and η must both be above zero", "Correct them.")
    return conform(_last_of_each(rows, ["machine", "component"], "part", ledger), "parameters")


def clean_layout(tables: Tables) -> pd.DataFrame:
    ledger = tables.ledger
    if (rows := tables.gather("layout")) is None:
        return empty_frame("layout")
    numbers = pd.Series([f"S{n + 1}" for n in range(len(rows))], rows.index)
    names = rows["name"].astype("str")
    segments = rows["segment"].astype("str").replace("", np.nan)
    rows["segment"] = segments.fillna(names.replace("", np.nan)).fillna(numbers)
    rows["name"] = names.mask(names == "", rows["segment"])
    rows = _in_one_unit(rows, ledger).fillna({"conveyors": 1, "units": 1, "crews": 1})
    ledger.report(
        rows.index[rows["required"].isna() & (rows["units"] > 1)],
        "warning",
        "it does not say how many tracks must run, so one is taken as enough. "
        "Add a column “required”.",
    )
    rows = rows.fillna({"required": 1})
    ledger.report(
        rows.index[rows["capacity"].notna() & (rows["units"] > 1)],
        "info",
        "the capacity is read as that of one track, not of all the segment's tracks.",
    )
    rows["standby"] = np.where(
        classify(rows["standby"].astype("str"), "standby"), "running", "cold"
    )

    # A plant without one of its segments would look better than it is, hence an error.
    counts = rows[["conveyors", "units", "required", "crews"]]
    rates = rows[["failure_rate", "repair_rate"]]  # may be blank: a log can supply them
    whole = ((counts >= 1) & (counts < 1e6) & (counts == counts.round())).all(axis=1)
    for unusable, reason in (
        (~whole, "conveyors, tracks and crews must be whole numbers from 1"),
        (rows["required"] > rows["units"], "more tracks are required than there are"),
        (
            (rates < 0).any(axis=1) | np.isinf(rates).any(axis=1),
            "a rate or mean time is impossible",
        ),
        (rates["repair_rate"] == 0, "the repair rate is zero"),
        (rows["capacity"] <= 0, "the capacity is not above zero"),
        (rows["stockpile"] < 0, "the size of the stockpile is negative"),
    ):
        fix = "Correct it: until then the plant is modelled without this segment."
        rows = ledger.drop(rows, unusable[rows.index], reason, fix, level="error")
    return conform(_last_of_each(rows, ["segment"], "segment", ledger), "layout")


def _in_one_unit(rows: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """Rates from rates or mean times, all per the first unit that a header names."""
    pairs = (("failure_rate", "mtbf"), ("repair_rate", "mttr"))
    units = {index: ledger.tables[index].units for index in rows["table"].unique()}
    named = [of[role] for of in units.values() for pair in pairs for role in pair if role in of]
    unit = named[0] if named else ""

    def per_unit(role: str) -> pd.Series:
        given = rows["table"].map({index: of.get(role, "") for index, of in units.items()})
        if unit:
            for index, unnamed in rows[(given == "") & rows[role].notna()].groupby("table"):
                header = ledger.tables[index].headers.get(role, role)
                message = f"“{header}” gives no unit and is read in {unit}. Name it in the header."
                ledger.report(unnamed.index, "warning", message)
        return (HOURS.get(unit, np.nan) / given.map(HOURS).astype(float)).fillna(1.0)

    rates = {
        rate: (rows[rate] * per_unit(rate)).fillna(per_unit(mean) / rows[mean])
        for rate, mean in pairs
    }
    return rows.assign(unit=unit, **rates)
