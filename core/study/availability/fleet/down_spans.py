"""When each machine of a log was down."""

from collections.abc import Iterable

import numpy as np

from ....availability.spans import Spans
from ....downtime.pareto import STOP_CLASSES
from ...downtime.stop_log import stop_log
from ...study import Study
from .time_book import is_dated_by_month

_DOWN = [STOP_CLASSES.index("failure"), STOP_CLASSES.index("planned")]
_MOST_UNTIMED = 0.05


def down_spans(study: Study, machines: Iterable[str]) -> list[Spans] | None:
    """When each was down. None unless all are in a log with times of day."""
    log, names = stop_log(study), list(machines)
    if log.stops.empty or is_dated_by_month(study) or not set(names) <= set(log.assets[1]):
        return None
    hours, is_down = log.stops["hours"].to_numpy(), np.isin(log.classes, _DOWN)
    ends = log.starts + hours
    # Dates alone, or the starts of shifts, take only a few times of day, unless ends are given too.
    tables = (table for reading in study.readings for table in reading.tables)
    has_ends = any(table.headers.keys() & {"end", "end_time"} for table in tables)
    has_ends &= bool((hours[is_down] % 24).any()) and bool(log.stops["start"].dt.hour.any())
    is_timed = has_ends or len(np.unique(np.round(log.starts[is_down][:5000] % 24 * 60))) >= 5
    if np.isnan(ends[is_down]).mean() > _MOST_UNTIMED or not is_timed:
        return None
    is_down &= ~np.isnan(ends)
    rows = (np.asarray(log.rows(name)) for name in names)
    return [
        Spans.overlap([Spans(log.starts[own[is_down[own]]], ends[own[is_down[own]]])])
        for own in rows
    ]
