"""What only logs of stops need: which rows are stops at all, and how long each one was."""

import numpy as np
import pandas as pd

from ....common.formatting import listed, number
from ...keywords import classify
from ..context import Context
from ..grids.text_bytes import distinct
from ..roles import OTHER
from ..vocabulary import concepts, meanings, plain, units, words
from .draft import Draft
from .number_columns import as_label, as_text
from .orders import drop_undone
from .periods import read_periods
from .states import next_starts, read_states
from .status import read_flag

_UNITS = {"h": "hours", "min": "minutes", "s": "seconds", "d": "days"}
_ROWS_COMPARED = 2_000
_LONG_FOR_A_MEDIAN_H = 24
_SHORTEST_MEDIAN_S = 300
_LONGEST_USUAL_REPAIR = np.timedelta64(3, "D")


def finish_events(context: Context, draft: Draft, every_state: bool) -> None:
    table = context.table
    labels = [
        table.columns[h].filled for h, shape in table.shapes.items() if shape in ("text", "date")
    ]
    if labels:
        draft.drop(~np.logical_or.reduce(labels) & ~draft.has_any("start", "end"), "Totals row")
    if {"site", "asset"} <= draft.headers.keys():
        _tell_sites_apart(context, draft)
    if "period" in draft.headers and "start" not in draft.values:
        _date_by_month(context, draft)
    statuses = context.headers_of("status")
    if read_states(context, draft, every_state):
        statuses = []
    if "plan" in draft.headers:
        plans = as_label(table.columns[draft.headers["plan"]]).str.lstrip("0").str.lower()
        by_plan = ~plans.isin({"", *words("no")}).to_numpy()
        _mark_preventive(draft, by_plan)
    if "charged_to" in draft.headers:
        _charge_delays(context, draft)
    drop_undone(context, draft, statuses)
    if "duration" in draft.values:
        _settle_unit(context, draft, every_state)
        _clear_all_well(draft)
        _keep_blank_downtime(draft)
    elif {"start", "end"} <= draft.values.keys():
        _drop_paperwork_end(context, draft)
    _read_not_stopped(context, draft)


def _mark_preventive(draft: Draft, rows: np.ndarray) -> None:
    """The other rows may be planned too, for all that this tells."""
    flags = draft.values.setdefault("preventive", pd.arrays.BooleanArray(rows.copy(), ~rows))
    flags[rows] = True


def _charge_delays(context: Context, draft: Draft) -> None:
    """An unplanned stop that is charged to operations is no failure."""
    cells = context.table.columns[header := draft.headers["charged_to"]]
    labels = as_label(cells)
    if (is_ticked := read_flag(cells).fillna(False).to_numpy(bool)).any():
        labels = pd.Series(np.where(is_ticked, header, ""), dtype="str")
    codes, names = pd.factorize(labels)
    is_delay = np.isin(classify(names, "labels"), ["delay", "operation"])[codes]
    draft.values["category"] = labels.where(is_delay, draft.values.get("category", labels)).array


def _date_by_month(context: Context, draft: Draft) -> None:
    read_periods(context, draft)
    if "start" in draft.values:
        draft.values["start"] = draft.values["start"] + np.timedelta64(14, "D")
        text = (
            "only the month is given, so each stop was put on the 15th of a whole month on record."
        )
        context.note("info", text, draft.headers["period"])


def _settle_unit(context: Context, draft: Draft, every_state: bool) -> None:
    """The start and end times can prove the unit of the downtime; else the header has the say."""
    header, named = draft.headers["duration"], "duration" in draft.units
    draft.units["duration"] = "h"
    stated = draft.values["duration"]
    rows = np.flatnonzero(stated > 0)
    rows = rows[:: len(rows) // _ROWS_COMPARED + 1]
    if "duration" in context.settings.units or not len(rows):
        return
    median = np.median(stated[rows])
    unit, why = _unit_by_times(draft, rows, every_state), "as the start and end times show"
    if not unit and "seconds" in meanings(header) and median >= _SHORTEST_MEDIAN_S:
        unit, why = "s", "as SAP stores it"
    if unit == "h" or (named and not unit):
        return
    options = {name: label.capitalize() for name, label in _UNITS.items()}
    if not unit and median > _LONG_FOR_A_MEDIAN_H:
        likeliest = "s" if median > _SHORTEST_MEDIAN_S else "min"
        text = f"no unit is given. What is the downtime in? The usual figure is {number(median)}."
        choices = tuple(({likeliest: ""} | options).items())
        context.ask(text, header, ("units", "duration"), choices, holds=("hours",))
        return
    if unit:
        draft.values["duration"] = stated * units()[unit].size
        text = f"the downtime was read as {_UNITS[unit]}, {why}."
    else:
        text = "no unit is given, so the downtime was read as hours."
    setting = (*context.path, "units", "duration")
    context.note("info", text, header, setting=setting, options=tuple(options.items()))


def _clear_all_well(draft: Draft) -> None:
    """ "No issues" beside no downtime says as little as a blank does."""
    quiet = np.flatnonzero(draft.values["duration"] == 0)
    for role in draft.values.keys() & {"cause", "description"} if len(quiet) else ():
        codes, texts = pd.factorize(draft.values[role][quiet])
        well = np.array([plain(text) in words("all_well") for text in texts])[codes]
        if well.any():
            draft.values[role] = draft.values[role].copy()
            draft.values[role][quiet[well]] = ""


def _unit_by_times(draft: Draft, rows: np.ndarray, every_state: bool) -> str | None:
    if "start" not in draft.values or not ("end" in draft.values or every_state):
        return None
    ends = draft.values["end"] if "end" in draft.values else next_starts(draft)
    elapsed = (ends[rows] - draft.values["start"][rows]) / np.timedelta64(1, "h")
    stated = draft.values["duration"][rows][elapsed > 0]
    elapsed = elapsed[elapsed > 0]
    # Between bare dates, one day is also what a stop of an hour across midnight looks like.
    if not (elapsed % 24).any():
        return None
    for name in _UNITS:
        if np.isclose(stated * units()[name].size, elapsed, rtol=0.05).mean() > 0.7:
            return name
    return None


def _times_are_of_the_job(draft: Draft) -> bool:
    edges = (draft.headers.get(role, "") for role in ("start", "end"))
    return "order" in draft.values and not any(
        "paperwork" not in meanings(h)
        and (concepts(h) & {"down", "failure"} or "malfunc" in h.lower())
        for h in edges
    )


def _keep_blank_downtime(draft: Draft) -> None:
    """Where orders have a column for downtime, the length of a job does not fill its blanks."""
    values = draft.values
    is_named = "down" in concepts(draft.headers["duration"])
    if is_named and {"start", "end"} <= values.keys() and _times_are_of_the_job(draft):
        is_done = draft.has_any("start") & draft.has_any("end") & ~draft.has_any("duration")
        values["end"] = np.where(is_done, values["start"], values["end"])


def _drop_paperwork_end(context: Context, draft: Draft) -> None:
    """From "Created" to "Closed" is how long the order was open, if that is usually days."""
    start, end = (draft.headers.get(role, "") for role in ("start", "end"))
    is_paperwork = any("paperwork" in meanings(header) for header in (start, end))
    # A work order's first and last day say nothing of the hours that the machine stood still.
    is_order = _times_are_of_the_job(draft)
    spans = pd.Series(draft.values["end"] - draft.values["start"])
    in_days = is_order and not (spans % np.timedelta64(1, "D")).max() > pd.Timedelta(0)
    is_long = (is_paperwork or is_order) and spans.median() > _LONGEST_USUAL_REPAIR
    if end not in context.settings.roles and (in_days or is_long):
        context.note(
            "warning" if is_long else "info",
            f"the orders are open for days from “{start}”, so this was taken as the date of the "
            "paperwork and gives no downtime.",
            end,
            setting=(*context.path, "roles", end),
            options=(("end", "It is the end of the stop"), (OTHER, "It is paperwork")),
        )
        ends = draft.values.pop("end")
        draft.values["start"] = np.where(draft.has_any("start"), draft.values["start"], ends)


def _tell_sites_apart(context: Context, draft: Draft) -> None:
    header = draft.headers["site"]
    cells = context.table.columns[header]
    if len(distinct(cells.text)[0]) < 2:
        return
    sites, assets = as_text(cells), pd.Series(draft.values["asset"])
    shared = (sites.where(cells.filled).groupby(assets).transform("nunique") > 1) & (assets != "")
    if shared.any():
        draft.values["asset"] = assets.mask(shared, (sites + " " + assets).str.strip()).array
        names = listed(assets[shared].unique(), 3)
        context.note(
            "info",
            f"the same name at two sites was taken as two assets: {names}.",
            header,
            setting=(*context.path, "roles", header),
            options=((OTHER, "It is one asset that moved"),),
        )


def _read_not_stopped(context: Context, draft: Draft) -> None:
    """Work done while the asset ran has a start and an end too, but they are not downtime."""
    values = draft.values
    stated = values.get("duration", np.full(len(draft.rows), np.nan))
    if header := draft.headers.get("stopped"):
        flags = read_flag(context.table.columns[header])
        if not flags.any():  # a flag that nobody sets says nothing
            return
        ran = ~flags.fillna(True).to_numpy(bool) & ~(stated > 0)
        if "category" not in values:
            _mark_preventive(draft, ran)
        text = "the asset was not stopped, so they add no downtime."
    elif (header := draft.headers.get("breakdown")) and values["breakdown"].any():
        ran = ~values["breakdown"].fillna(True).to_numpy(bool)
        ran &= (stated == 0) | (np.isnan(stated) & ~draft.has_any("end"))
        text = "no breakdown and no downtime, so the start and end add no hours."
    else:
        return
    if (ran := ran & draft.kept).any():
        context.note("info", text, header, ran)
        if {"start", "end"} <= values.keys():
            when = np.where(np.isnat(values["start"]), values["end"], values["start"])
            for role in ("start", "end"):
                values[role] = np.where(ran, when, values[role])
