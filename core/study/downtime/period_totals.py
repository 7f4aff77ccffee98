"""What totals per period and asset registers say about each asset."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ...life.model import Floats
from ...logs.cleaning.gathering import name_key
from ..study import Study, cached

_SUMS = ["calendar", "operating", "duration", "failure_down", "failure_count", "cost"]


@cached()
def asset_periods(study: Study) -> pd.DataFrame:
    """The totals with one row for each asset and period, and what their hours down imply."""
    keys = ["asset", "start", "period"]
    rows = study.records.totals.drop(columns=["category", "source", "row"])
    rows = rows.groupby(keys, sort=False, dropna=False).sum(min_count=1).reset_index()
    parts = {"planned_down": "failure_down", "failure_down": "planned_down"}
    return rows.fillna(
        {name: (rows["duration"] - rows[other]).clip(lower=0) for name, other in parts.items()}
    )


def unscheduled_shares(study: Study, assets: Iterable[str]) -> Floats:
    """The share of each asset's calendar that the totals give as not scheduled."""
    shares = _unscheduled_by_name(study)
    return np.array([shares.get(name_key(asset), 0.0) for asset in assets])


@cached()
def _unscheduled_by_name(study: Study) -> dict[str, float]:
    rows = asset_periods(study)
    sums = rows[["calendar", "unscheduled"]].groupby(rows["asset"].map(name_key)).sum()
    return (sums["unscheduled"] / sums.sum(axis=1)).fillna(0).to_dict()


@cached()
def asset_totals(study: Study) -> pd.DataFrame:
    """A row per asset, with the columns of `machine_hours.FIGURES`. NaN where it is not known."""
    rows = asset_periods(study)
    timed, counted = rows["duration"].notna(), rows["failure_count"].notna()
    # Each ratio is over the rows that give both of its sides.
    paired = rows.assign(
        on_record_h=rows["calendar"].where(timed),
        down_h=rows["duration"].where(rows["calendar"].notna()),
        logged_h=rows["calendar"].where(rows["operating"].notna()),
        operating_h=rows["operating"].where(rows["calendar"].notna()),
        up_hours=rows["operating"]
        .fillna(rows["calendar"] - rows["duration"].fillna(0))
        .where(counted),
        repair_hours=rows["failure_down"].where(counted),
    )
    paired["watched_failures"] = rows["failure_count"].where(paired["up_hours"].notna())
    paired["timed_failures"] = rows["failure_count"].where(paired["repair_hours"].notna())
    names = {"duration": "downtime_h", "failure_count": "failures", "cost": "logged_cost"}
    figures = paired.drop(columns=["start", "period"])
    return figures.groupby("asset", sort=False).sum(min_count=1).rename(columns=names)


@cached()
def period_totals(study: Study) -> pd.DataFrame:
    """The sums of all assets by the month in which each period begins."""
    rows = study.records.totals.dropna(subset="start")
    months = rows["start"].to_numpy().astype("M8[M]").astype("M8[us]")
    return rows[_SUMS].groupby(months).sum(min_count=1)
