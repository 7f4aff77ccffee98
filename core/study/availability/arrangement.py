"""Whether the machines form one line, or each works on its own."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...availability.fleet.machines_up import stopped_together
from ...common.findings import Question
from ...common.formatting import listed
from ...logs.reading.vocabulary import concepts
from ..downtime.machine_hours import machine_hours, with_ratios
from ..downtime.stop_log import stop_log
from ..settings.plant import Arrangement
from ..study import Study, cached
from .fleet.down_spans import down_spans

_SAMPLE = 200
_CLEAR = 0.9  # points by which one side must lead
_NO_MATTER = 0.05  # of availability
_UNLIKELY_FOR_A_LINE = 0.5
_ENOUGH_OVERLAPS = 10  # that independent machines would have
_OPTIONS = (("fleet", "No, each works on its own"), ("line", "Yes, they are one line"))


@dataclass(frozen=True)
class Arranged:
    """With a `question`, the machines count as a fleet, whose figures hold for a line too."""

    kind: Arrangement
    question: Question | None = None


def arrangement(study: Study) -> Arranged:
    plant = study.settings.plant
    if plant.arrangement:
        return Arranged(plant.arrangement)
    is_laid_out = plant.segments or plant.conveyors or plant.stockpiles or plant.crews
    if is_laid_out or not study.records.layout.empty:
        return Arranged("line")
    lead, machines = _fleet_over_line(study), with_ratios(machine_hours(study))
    shares = machines["availability"].dropna()
    if lead >= _CLEAR or study.records.stops.empty:
        return Arranged("fleet" if lead > -_CLEAR else "line")
    repairing = (machines["repair_hours"] / machines["on_record_h"]).dropna().clip(upper=1)
    in_series = float(np.prod(1 - repairing))
    overlap = _overlap(study, tuple(shares.index))
    if lead > -_CLEAR and 0.6 < overlap < 1.6:
        return Arranged("fleet")
    is_harmless = len(shares) < 2 or repairing.sum() - repairing.mean() < _NO_MATTER
    is_exclusive = overlap < 0.1  # but so is a log of one crew's jobs
    if (
        is_harmless
        or (is_exclusive and lead < 0)
        or (lead <= -_CLEAR and in_series > _UNLIKELY_FOR_A_LINE)
    ):
        return Arranged("line")
    message = (
        f"Does a stop of any one of {listed(shares.index, 4)} stop the whole plant? "
        "The availability of the plant hangs on it."
    )
    source = str(study.records.stops["source"].iloc[0]).split(" [")[0]
    column = next((t.headers.get("asset") for r in study.readings for t in r.tables), None)
    options = _OPTIONS if lead > -_CLEAR and not is_exclusive else _OPTIONS[::-1]
    setting = ("plant", "arrangement")
    return Arranged(
        "fleet", Question("warning", message, source, column, setting=setting, options=options)
    )


@cached("downtime")
def _overlap(study: Study, machines: tuple[str, ...]) -> float:
    """Stops that began during another, over those of independent machines. NaN if too few.

    A stopped line cannot fail, so it is near 0; a line whose parts all log its stop is far above 1.
    """
    if len(machines) < 2 or (down := down_spans(study, machines)) is None:
        return np.nan
    logged, expected = stopped_together(down, stop_log(study).hours_covered)
    return logged / expected if expected >= _ENOUGH_OVERLAPS else np.nan


def _lean(texts: Iterable[object], fleet: str, line: str) -> float:
    """From -1, where every text has a word of a line, to 1 for a fleet."""
    found = [concepts(str(text)[:80]) for text in texts]
    votes = [bool(one & set(fleet.split())) - bool(one & set(line.split())) for one in found]
    return float(np.mean(votes)) if votes else 0.0


@cached()
def _fleet_over_line(study: Study) -> float:
    """Points for a fleet, less those for a line, from names, headers and the parts that fail."""
    records = study.records
    names = pd.unique(
        pd.concat([records.stops["asset"].astype("str").drop_duplicates(), records.totals["asset"]])
    )[:_SAMPLE]
    tables = [t for r in study.readings for t in r.tables if "asset" in t.headers]
    beside = [
        _lean(column.iloc[:_SAMPLE].drop_duplicates(), "mobile", "flow")
        for table in tables[:3]
        for _, column in table.extras.select_dtypes("str").items()
    ]
    stops = records.stops.iloc[:: len(records.stops) // _SAMPLE + 1]
    texts = stops["cause"].astype("str") + " " + stops["description"].astype("str")
    stems = {re.sub(r"[\W\d_]+", "", name).lower() for name in names}
    is_alike = len(names) > 1 and len(stems) == 1 and len(next(iter(stems))) != 1
    return (
        3 * _lean(names, "mobile mobile_code", "flow flow_code")
        + 2 * _lean((table.headers["asset"] for table in tables), "mobile", "flow")
        + 2
        * max(0.0, *(_lean([header], "mobile", "") for t in tables[:3] for header in t.extras), 0.0)
        + 2 * max(beside, key=abs, default=0.0)
        + float(np.clip(6 * _lean(texts, "mobile_part", "flow_part"), -2, 2))
        + is_alike  # like machines work side by side
    )
