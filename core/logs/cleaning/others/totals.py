"""Totals for each period, and registers of assets: rows that sum up, and are no single stops."""

import numpy as np
import pandas as pd

from ....common.findings import Code
from ...records import conform, empty_frame
from ..checks import ask_unit
from ..filters import OUTSIDE_DATES, keep_assets, outside_dates
from ..gathering import Tables, drop_overlap, one_spelling
from ..labels import chosen_classes
from ..ledger import Ledger
from ..settings import RecordSettings
from ..stops.codes import Said, ask_about, said_by
from ..stops.time_use import delay_uses

_HOURS = ["duration", "failure_down", "planned_down"]
_ROLES = {"running": "operating", "operating_delay": "operating_delay", "standby": "standby"}


def clean_totals(tables: Tables, settings: RecordSettings) -> tuple[pd.DataFrame, list[str]]:
    """The totals, and every asset that has some."""
    ledger = tables.ledger
    if (rows := tables.gather("totals", "asset")) is None:
        return empty_frame("totals"), []
    rows["asset"] = one_spelling(rows["asset"], ledger).astype("str")
    assets = list(rows["asset"].unique())
    rows["period"] = rows["period"].mask(rows["start"].notna(), "")
    given = [" ".join(sorted(table.frame)) for table in ledger.tables]
    keys = rows[["asset", "start", "period", "category"]].assign(of=np.array(given)[rows["table"]])
    rows = drop_overlap(rows, keys[(rows["start"].notna() | (rows["period"] == ""))], ledger)
    rows = keep_assets(rows, ["asset"], settings, ledger)
    rows = ledger.drop(rows, outside_dates(rows["start"], settings), OUTSIDE_DATES, level="info")
    is_wrong = (rows[[*_HOURS, "operating", "failure_count"]] < 0).any(axis=1)
    is_wrong |= rows["failure_count"] % 1 > 0
    rows = ledger.drop(rows, is_wrong, "hours or a count cannot be so", "Correct it.")
    rows = _by_category(rows, settings, ledger)
    for index, own in rows.groupby("table"):
        table, over = ledger.tables[index], own[own["duration"] > 1.05 * own["calendar"]]
        if len(over) > 0.05 * len(own) and "duration" not in table.confirmed:
            first = over.iloc[0]
            ask_unit(table, first["asset"], first["duration"], first["calendar"], ledger)
            rows.loc[own.index, _HOURS] = np.nan
        else:
            ledger.report(over.index, "warning", "more hours are down than the period has.")
    # A period has its hours once, however many rows it is split into.
    timed = rows[rows["calendar"].notna()].sort_values(
        "unscheduled", ascending=False, kind="stable"
    )
    rows.loc[
        timed.index[timed.duplicated(["asset", "start", "period"])], ["calendar", "unscheduled"]
    ] = 0.0
    return conform(ledger.with_source(rows), "totals"), assets


def _by_category(rows: pd.DataFrame, settings: RecordSettings, ledger: Ledger) -> pd.DataFrame:
    """Where a period has a row for each state or kind of work, only some of them are downtime."""
    is_split = rows.duplicated(["table", "asset", "start", "period"])
    is_split = is_split.groupby(rows["table"]).transform("any")
    is_split &= (rows["category"] != "") & rows[["duration", "failure_count"]].notna().any(axis=1)
    if not is_split.any():
        return rows
    said = said_by(rows["category"], "labels")
    said = np.where(said == Said.NOTHING, said_by(rows["category"], "codes"), said)
    named = {
        Said.RUNNING: "running",
        Said.OPERATION: "running",
        Said.DELAY: "delay",
        Said.PLANNED: "planned",
        Said.UPKEEP: "planned",
        Said.NOTHING: "",
        Said.STOPPED: "",
    }
    classes = pd.Series([named.get(Said(one), "failure") for one in said], rows.index)
    chosen = chosen_classes(rows["category"], settings.categories)
    classes = classes.mask(chosen != "", chosen).where(is_split, "failure")
    if (unknown := classes == "").any():
        counts = rows["category"][unknown].value_counts()
        codes = [Code(str(label), int(n), (), "failure") for label, n in counts.items()]
        ask_about(codes, rows[unknown].assign(state="", cause=""), True, ledger)
        rows.loc[is_split, [*_HOURS, "failure_count"]] = np.nan
        return rows
    uses = delay_uses([rows["category"]], settings.delays)["use"].where(classes == "delay", classes)
    hours = {use: rows["duration"].where(uses == use) for use in uses.unique()}
    rows = rows.fillna({role: hours[use] for use, role in _ROLES.items() if use in hours})
    if "unscheduled" in hours:
        period = [rows["asset"], rows["start"], rows["period"]]
        off = hours["unscheduled"].groupby(period, dropna=False).transform("sum")
        rows = rows.assign(calendar=rows["calendar"] - off, unscheduled=rows["unscheduled"] + off)
    return rows.assign(
        failure_down=rows["failure_down"].mask(is_split, rows["duration"] * (classes == "failure")),
        planned_down=rows["planned_down"].mask(is_split, rows["duration"] * (classes == "planned")),
        duration=rows["duration"] * classes.isin(["failure", "planned"]),
        failure_count=rows["failure_count"] * (classes == "failure"),
    )
