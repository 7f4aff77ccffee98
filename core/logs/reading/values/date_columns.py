"""A table's columns of dates: one decision on day and month, and one time zone for all."""

import datetime as dt
import re
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pyarrow as pa

from ..context import Context
from ..grids.grid import Cells, matches
from ..settings import DateOrder
from ..vocabulary import plain, words
from .dates import DAY, ORDERS, DateText, read_clocks
from .night_shifts import after_midnight

_NAMES = {"day_first": "day first", "month_first": "month first", "year_first": "year first"}


def read_dates(
    context: Context, roles: list[str]
) -> tuple[dict[str, np.ndarray], dict[str, np.ndarray]]:
    """Moments by role, and for each header the rows on which it cannot be read."""
    columns = context.table.columns
    header_of = {role: header for header, role in reversed(context.roles.items())}
    same_day = "end" not in header_of and "end_time" in header_of and "start" in header_of
    if same_day:  # a shift report: one date, then "From" and "To"
        header_of["end"] = header_of["start"]
    roles = [role for role in roles if role in header_of]
    texts = {h: DateText.split(columns[h]) for h in dict.fromkeys(header_of[r] for r in roles)}
    if not texts:
        return {}, {}
    order = _choose_order(context, texts)
    seconds, offsets, timed, unreadable = {}, {}, {}, {}
    for role in roles:
        header = header_of[role]
        text = texts[header]
        days, clocks = text.days[order][text.codes], text.clocks
        unreadable[header] = (np.isnan(days) & columns[header].filled) | clocks.unreadable
        broken = unreadable[header]
        clock, offsets[role] = clocks.seconds, clocks.offsets
        if beside := header_of.get(f"{role}_time"):
            apart = read_clocks(columns[beside].text)
            unreadable[beside] = apart.unreadable
            given = ~np.isnan(apart.seconds)
            if role == "start" or (same_day and role == "end"):
                days = _repeat_days(context, header, days, given, quiet=role == "end")
            days = np.where(given, np.floor(days), days)
            clock = np.where(given, apart.seconds, clock)
            offsets[role] = np.where(given, apart.offsets, offsets[role])
            broken = broken | apart.unreadable
            if role == "end" and given.any():  # midnight would be a made-up end
                broken = broken | np.isnan(clock)
        if re.search(r"(?<![a-z])(utc|gmt)(?![a-z]| ?[-+])", f"{header} {beside}".lower()):
            offsets[role] = np.nan_to_num(offsets[role])
        has_clock = ~np.isnan(clock)
        timed[role] = has_clock | (days > np.floor(days))
        seconds[role] = total = days * DAY
        np.add(total, clock, out=total, where=has_clock).round(out=total)
        total[broken] = np.nan
        _warn_if_swapped(context, header, text)
    if same_day:
        _end_after_start(context, seconds, header_of)
    if "shift" in header_of and "start" in seconds:
        starts = np.where(timed["start"], seconds["start"], np.nan)
        late = after_midnight(context, header_of["shift"], header_of["start"], starts)
        for role in ("start", "end") if same_day else ("start",):
            seconds[role] += DAY * late
    _align_zones(context, seconds, offsets, timed)
    return {role: _moments(values) for role, values in seconds.items()}, unreadable


def title_date(context: Context) -> pd.Timestamp | None:
    """The day after "as at" in a table's title, if it can be read in only one way."""
    title = re.sub(r"[^\W\d_]+", lambda word: plain(word[0]), context.table.title)
    found = re.search(rf"\b(?:{'|'.join(words('as_of'))}):? +(\S+(?: [^\W\d]+ \d+)?)", title)
    if not found:
        return None
    dates = DateText.split(Cells(pa.array([found[1].rstrip(",;)")])))
    days = {
        dates.days[order][0]
        for order in context.proved_orders or ORDERS[:2]
        if dates.readable(order)[0]
    }
    return pd.Timestamp(days.pop(), unit="D") if len(days) == 1 else None


def _end_after_start(
    context: Context, seconds: dict[str, np.ndarray], header_of: dict[str, str]
) -> None:
    """With one date for both, an end before its start is past midnight, or past noon."""
    earlier = seconds["end"] < seconds["start"]
    if not earlier.any():
        return
    header = header_of["end_time"]
    written = [header, header_of.get("start_time", header_of["start"])]
    hours = np.concatenate([seconds["start"], seconds["end"]]) % DAY // 3600
    on_a_dial = np.nanmin(hours) >= 1 and np.nanmax(hours) <= 12
    if on_a_dial and not any(matches(context.table.columns[h].text, "[ap]").any() for h in written):
        seconds["end"] += DAY // 2 * earlier
        text = (
            "the end is earlier than the start and no time is past 12:59, so a 12-hour clock was "
            "assumed: 11:30 to 1:15 is 1.75 h. Write the times from 0:00 to 23:59 to be sure."
        )
        context.note("warning", text, header, earlier)
    else:
        seconds["end"] += DAY * earlier
        text = "the end is earlier than the start, so it was taken to be on the next day."
        context.note("info", text, header, earlier)


def _repeat_days(
    context: Context, header: str, days: np.ndarray, timed: np.ndarray, quiet: bool
) -> np.ndarray:
    """A shift report may write each day once, over its rows. Orders each have their own."""
    filled = context.table.columns[header].filled
    blank = ~filled & timed & (np.cumsum(filled) > 0)
    if not blank.any() or "order" in context.roles.values():
        return days
    if not quiet:
        context.note("info", "a blank was taken to repeat the date above it.", header, blank)
    above = np.maximum.accumulate(np.where(filled, np.arange(len(days)), 0))
    return np.where(blank, days[above], days)


def _moments(seconds: np.ndarray) -> np.ndarray:
    is_blank = np.isnan(seconds)
    whole = np.where(is_blank, 0, seconds).astype(np.int64)
    moments = np.multiply(whole, 10**6, out=whole).view("datetime64[us]")
    moments[is_blank] = np.datetime64("NaT", "us")
    return moments


def _choose_order(context: Context, texts: dict[str, DateText]) -> DateOrder:
    days = {
        order: np.concatenate([text.days[order] for text in texts.values()]) for order in ORDERS
    }
    written = [(header, day) for header, text in texts.items() for day in text.texts]
    marks = frozenset().union(*(text.marks for text in texts.values()))
    chosen = context.settings.date_order
    if not marks:
        return "day_first"
    read = {order: int(np.count_nonzero(~np.isnan(days[order]))) for order in ORDERS}
    only_day = np.flatnonzero(~np.isnan(days["day_first"]) & np.isnan(days["month_first"]))
    only_month = np.flatnonzero(np.isnan(days["day_first"]) & ~np.isnan(days["month_first"]))
    best = max(read.values())
    possible = [order for order in ORDERS if read[order] == best]
    if chosen in possible or (chosen and len(only_day) and len(only_month)):
        return chosen
    # 24-03-15 can be read three ways, but a log covers a few years, not thirty.
    if "year_first" in possible and len(possible) > 1:
        spans = {
            order: np.nanmax(days[order]) - np.nanmin(days[order]) if best else 0
            for order in possible
        }
        if marks == {"."} or spans["year_first"] >= min(spans[order] for order in possible[:-1]):
            possible.remove("year_first")
    fewer, more = sorted([len(only_day), len(only_month)])
    if fewer and fewer > more / 20 and possible != ["year_first"]:
        header, first = written[only_day[0]]
        text = (
            f"“{first}” has the day first but “{written[only_month[0]][1]}” the month. "
            "Correct the file, or choose one order and the other dates are set aside."
        )
        choices = tuple((order, _NAMES[order].capitalize()) for order in ORDERS[:2])
        context.offer("question", text, header, "date_order", choices)
        return possible[0]
    if len(possible) == 1:
        context.proved_orders.add(possible[0])
        if chosen:
            context.note(
                "warning",
                f"the dates can only be read {_NAMES[possible[0]]}, "
                "so the order that was set does not apply.",
                written[0][0],
            )
        return possible[0]
    differing = np.flatnonzero(
        np.nan_to_num(days[possible[0]]) != np.nan_to_num(days[possible[-1]])
    )
    elsewhere = [order for order in possible if order in context.proved_orders]
    if not len(differing) or len(elsewhere) == 1:
        return (elsewhere or possible)[0]
    if order := _by_rhythm(texts, days, possible):
        return order
    header, example = written[differing[0]]
    readings = {order: _spell(days[order][differing[0]]) for order in possible}
    options = tuple((order, f"{example} is {day}") for order, day in readings.items())
    if marks == {"."}:
        text = f"dates with dots were read day first: {options[0][1]}."
        context.offer("info", text, header, "date_order", options)
    else:
        text = f"is {example} {' or '.join(readings.values())}?"
        context.offer("question", text, header, "date_order", options)
    return possible[0]


def _by_rhythm(
    texts: dict[str, DateText], days: dict[DateOrder, np.ndarray], possible: list[DateOrder]
) -> DateOrder | None:
    """Round-the-clock rows lie on successive days, and monthly totals on each month's first."""
    is_busy = all(
        np.count_nonzero(text.clocks.seconds > 0) >= 10 * len(text.texts) for text in texts.values()
    )
    is_monthly = any(
        words("month") & set(plain(header).split()) or plain(header) in words("period")
        for header in texts
    )
    for order in possible:
        found = np.unique(days[order][~np.isnan(days[order])])
        dates = pd.to_datetime(found, unit="D")
        is_daily = is_busy and (np.diff(found) == 1).all()
        is_on_firsts = dates.is_month_start.all() and (is_monthly or dates.year.nunique() > 1)
        if len(found) > 2 and (is_daily or is_on_firsts):
            return order
    return None


def _spell(day: float) -> str:
    date = dt.date(1970, 1, 1) + dt.timedelta(days=int(np.nan_to_num(day)))
    return f"{date.day} {date:%B %Y}"


def _warn_if_swapped(context: Context, header: str, text: DateText) -> None:
    """Excel turns the dates that fit its own order into date cells, and leaves the rest as text."""
    native = context.table.columns[header].native
    if native is None or not text.marks:
        return
    days = text.days["day_first"][text.codes]
    stored = native & ~np.isnan(days)
    typed = ~native & (text.readable("day_first") | text.readable("month_first"))
    either_way = typed & text.readable("day_first") & text.readable("month_first")
    day_of_month = pd.DatetimeIndex(_moments(days[stored] * DAY)).day
    if stored.sum() > 2 and typed.any() and not either_way.any() and (day_of_month <= 12).all():
        context.note(
            "warning",
            "Excel converted only the dates up to the 12th, so it has probably swapped their day "
            "and month. Check them, or upload the original export instead.",
            header,
            stored,
        )


def _align_zones(
    context: Context,
    seconds: dict[str, np.ndarray],
    offsets: dict[str, np.ndarray],
    timed: dict[str, np.ndarray],
) -> None:
    """Put every moment on one clock without summer time, so that differences are true hours."""
    name = context.settings.time_zone
    given = np.concatenate([offset[~np.isnan(offset)] for offset in offsets.values()])
    if name is None and not len(given):
        return
    if name:
        zone = ZoneInfo(name)
        year = dt.date.today().year
        target = min(
            (zone.utcoffset(dt.datetime(year, m, 1)) or dt.timedelta()).total_seconds()
            for m in (1, 7)
        )
    else:
        target = float(pd.Series(given).mode()[0])
    moved = False
    for role, values in seconds.items():
        offset = offsets[role]
        if name:
            local = pd.DatetimeIndex(_moments(values))
            zoned = local.tz_localize(name, np.ones(len(local), bool), "shift_forward")
            ahead_of_utc = (local - zoned.tz_convert(None)).total_seconds()
            offset = np.where(np.isnan(offset), ahead_of_utc, offset)
        shift = np.where(timed[role], np.nan_to_num(target - offset), 0)
        moved |= bool(shift.any())
        values += shift
    if moved:
        hours, minutes = divmod(abs(int(target)) // 60, 60)
        context.note(
            "info",
            "the times are not all on one clock, so all are shown in "
            f"UTC{'-' if target < 0 else '+'}{hours:02}:{minutes:02}. "
            "Choose the zone on the Data page.",
            setting=(*context.path, "time_zone"),
        )
