"""The time that a fleet's figures leave out, where the reader would not expect it."""

from collections.abc import Iterator

import pandas as pd

from .....common.findings import Finding
from .....common.formatting import day_text, listed
from .....study.availability.fleet.figures import Fleet
from .....study.downtime.stop_log import record_spans, stop_log
from .....study.study import Study

_SOON_AFTER = pd.Timedelta(days=30)


def gaps(study: Study, fleet: Fleet) -> Iterator[Finding]:
    if not study.records.stops.empty:
        spans = record_spans(study, study.settings.downtime.record_span)
        yield from spans.findings
        yield from _perhaps_still_down(study, fleet)
    if missing := list(_missing_months(fleet)):
        yield Finding("info", f"No hours are on record for {listed(missing, 4)}.")


def _perhaps_still_down(study: Study, fleet: Fleet) -> Iterator[Finding]:
    """A machine that fell silent with an order open looks like one that was sold."""
    orders, log = study.records.backlog, stop_log(study)
    if orders is None or log.opened is None:
        return
    spans = record_spans(study, study.settings.downtime.record_span)
    ends = pd.Series(log.opened + pd.to_timedelta(spans.ends, "h"), log.assets[1])
    ends = ends[spans.own_end & ends.index.isin(fleet.classes.index)]
    waiting = orders[orders["closed"].isna() & orders["asset"].isin(ends.index)]
    since = waiting["raised"].to_numpy() - ends[waiting["asset"]].to_numpy()
    for name, raised in waiting[abs(since) < _SOON_AFTER].groupby("asset")["raised"].max().items():
        yield Finding(
            "warning",
            f"{name} has an order open since {day_text(raised)}, and no later stop. That time is "
            "left out. If it has been down since, availability is too high: give the order "
            "today's date as its end.",
        )


def _missing_months(fleet: Fleet) -> Iterator[str]:
    """Between a machine's first month and its last."""
    rows = fleet.machine_months
    dates = pd.to_datetime(rows["month"], format="%Y-%m", errors="coerce").dropna()
    if dates.empty:
        return
    every = pd.date_range(dates.min(), dates.max(), freq="MS")
    yield from (f"{month:%b %Y}" for month in every.difference(pd.Index(dates)))
    held = pd.DatetimeIndex(dates.unique())
    for name, own in dates.groupby(rows["asset"]):
        lacking = held[(held > own.min()) & (held < own.max())].difference(pd.Index(own))
        yield from (f"{name} in {month:%b %Y}" for month in lacking)
