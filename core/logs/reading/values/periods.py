"""Months, weeks and years: when each row's period begins, and how many hours it has."""

import re

import numpy as np
import pandas as pd

from ..context import Context
from ..roles import FIGURES
from ..vocabulary import months, plain, units, words
from .date_parts import month_of
from .draft import Draft
from .number_columns import as_text
from .shapes import shape_of

_MONTH_H = units()["month"].size
_HOURS = {"week": 168.0, "month": _MONTH_H, "year": 12 * _MONTH_H}


def read_periods(context: Context, draft: Draft) -> np.ndarray:
    """The hours of each row's period, NaN where unknown. Months with a year also get a start."""
    headers = context.headers_of("period")
    if "start" in draft.values:
        return _from_dates(draft)
    if not headers:
        return np.full(len(draft.rows), np.nan)
    first, *others = (as_text(context.table.columns[header]) for header in headers)
    labels = first.str.cat(others, sep=" ") if others else first
    draft.values["period"] = labels.array
    codes, names = pd.factorize(labels)
    days = [month_of(re.sub(r"^((?:19|20)\d\d)\.?(\d\d)$", r"\1-\2", name)) for name in names]
    said = set(plain(" ".join([*headers, *names[:1]])).split())
    if any(days) and not said & words("week"):
        starts = pd.to_datetime(days, format="%Y-%m-%d", errors="coerce") - pd.Timedelta(days=14)
        draft.values["start"] = starts.as_unit("us").to_numpy()[codes]
        return 24.0 * starts.days_in_month.to_numpy(float)[codes]
    if said & {"quarter", "qtr", "q1", "q2", "q3", "q4"}:
        return np.full(len(codes), 3 * _MONTH_H)
    named = [name for name in _HOURS if said & words(name)]
    is_month = all(plain(name) in months() for name in names if shape_of(name) != "blank")
    return np.full(len(codes), _HOURS[named[0]] if named else _MONTH_H if is_month else np.nan)


def _from_dates(draft: Draft) -> np.ndarray:
    dates = pd.DatetimeIndex(draft.values["start"]).normalize()
    steps = np.diff(np.unique(dates.dropna())) / np.timedelta64(1, "D")
    step = np.median(steps) if len(steps) else np.nan
    is_edge = dates.dropna().is_month_start.all() or dates.dropna().is_month_end.all()
    if 28 <= step <= 31 or (is_edge and not len(steps)):
        draft.values["start"] = dates.to_numpy().astype("M8[M]").astype("M8[us]")
        return 24.0 * dates.days_in_month.to_numpy(float)
    return np.full(len(dates), 24 * step)


def _schedule(values: dict[str, np.ndarray], length: np.ndarray) -> None:
    """Part the calendar into the hours scheduled, which take its role, and the rest."""
    whole = values.get("calendar", length)
    if "scheduled" in values:
        scheduled = np.where(np.isnan(values["scheduled"]), whole, values["scheduled"])
    elif "available" in values and "duration" in values:
        scheduled = values["available"] + np.nan_to_num(values["duration"])
        scheduled = np.where(
            np.isnan(scheduled) | (scheduled > 0.99 * whole) & ("calendar" in values),
            whole,
            scheduled,
        )
    elif "unscheduled" in values and not np.nanmean(whole) < 0.98 * np.nanmean(length):
        scheduled = whole - np.nan_to_num(values["unscheduled"])
    else:
        scheduled = whole
    if "start" in values:  # else the length is that of an average month
        whole = np.fmax(whole, length)
    values.setdefault("unscheduled", np.nan_to_num(whole - scheduled).clip(min=0))
    values["calendar"] = scheduled


def _take_delay_apart(values: dict[str, np.ndarray]) -> None:
    """Some sheets give delays and idling as a part of the operating hours, and some beside them."""
    if "operating" not in values:
        return
    roles = ("operating", "operating_delay", "standby", "duration")
    hours = {role: np.nan_to_num(values.get(role, 0.0)) for role in roles}
    excess = sum(hours.values()) - values["calendar"]
    for role in roles[1:3]:
        given = (hours[role] > 0) & ~np.isnan(excess)
        if given.any() and np.mean((excess > 0.5 * hours[role])[given]) > 0.8:
            excess = excess - hours[role]
            if role == "standby":
                del values[role]
            else:
                values["operating"] = values["operating"] - hours[role]


def finish_totals(context: Context, draft: Draft) -> None:
    """Hours that the table implies: what is not available is down, and the parts make the whole."""
    values, length = draft.values, read_periods(context, draft)
    parts = [values[role] for role in ("failure_down", "planned_down") if role in values]
    if "duration" not in values and parts:
        values["duration"] = (
            pd.DataFrame(np.column_stack(parts)).sum(axis=1, min_count=1).to_numpy()
        )
    _schedule(values, length)
    if "available" in values:
        values.setdefault("duration", values["calendar"] - values["available"])
    if "availability" in values:
        # Hours of one machine and period add up later, but its percentages must average.
        keys = [np.asarray(values[role]) for role in ("asset", "start", "period") if role in values]
        shares = pd.Series(1 - values["availability"])
        rows = shares.groupby(keys, dropna=False).transform("count") if keys else 1
        values.setdefault("duration", values["calendar"] * (shares / rows).to_numpy())
    _take_delay_apart(values)
    if (
        "failure_count" in values
        and (blank := np.isnan(values["failure_count"]) & draft.kept).any()
    ):
        text = "a blank was taken as no failure."
        context.note("info", text, draft.headers["failure_count"], blank)
        values["failure_count"] = np.nan_to_num(values["failure_count"])
    if figures := [values[role] for role in FIGURES if role in values]:
        table = np.nan_to_num(np.column_stack(figures))
        is_sum = np.allclose(table[-1], table[:-1].sum(axis=0), rtol=0.002) and table[-1].any()
        if is_sum and np.count_nonzero(table[:-1].any(axis=1)) > 2:
            context.note(
                "info", "it sums the rows above, so it was set aside.", None, draft.rows[-1:]
            )
            draft.drop(np.arange(len(table)) == len(table) - 1, "Totals row")
    if "asset" in values and (unnamed := np.asarray(values["asset"] == "")).mean() < 0.1:
        draft.drop(unnamed & ~draft.has_any("start"), "Totals row")
