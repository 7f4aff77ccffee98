"""A stop log by asset, cause and part: where the hours and money go, with MTBF and MTTR."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ...downtime.pareto import (
    STOP_CLASSES,
    JackKnife,
    Measure,
    Totals,
    jack_knife,
    pareto,
    up_hours,
)
from ...life.model import Indices
from ...logs.cleaning.units import HOURS
from ..cost.downtime_hour import downtime_cost
from ..settings.downtime import Grouping
from ..study import Study
from .period_totals import unscheduled_shares
from .stop_log import StopLog, record_spans, stop_log, tally

HOURS_PER_YEAR = HOURS["y"]


@dataclass(frozen=True, eq=False)
class Downtime:
    """The stops of the chosen classes, for the whole log or for one `asset`."""

    study: Study
    log: StopLog
    asset: str | None
    classes: tuple[str, ...]
    cost_per_hour: float | None

    @property
    def whole_plant(self) -> "Downtime":
        return replace(self, asset=None) if self.asset else self

    @cached_property
    def failures_only(self) -> "Downtime":
        return replace(self, classes=("failure",))

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        """What this log can be ranked by, most telling first."""
        every = tally(self.study, "asset").totals(STOP_CLASSES, self.cost_per_hour)
        wanted: tuple[Measure, ...] = ("hours", "cost", "stops")
        is_held = "hours" in self.study.held
        return tuple(n for n in wanted if (every[n] > 0).any() and not (is_held and n == "hours"))

    @property
    def measure(self) -> Measure:
        chosen = self.study.settings.downtime.measure
        return chosen if chosen and chosen in self.measures else self.measures[0]

    @cached_property
    def assets(self) -> Totals:
        """Every asset's totals. MTBF and MTTR are of its failures, whatever else is included."""
        counted = tally(self.study, "asset")
        spans = record_spans(self.study, self.study.settings.downtime.record_span)
        failures, held, names = counted.totals(["failure"]), self.study.held, counted.names
        known = np.nan if "failures" in held else 1
        is_timed = ~np.isin(names, list(self.study.records.held_assets))
        timed = np.where(is_timed, 1, np.nan)
        time_use = self.study.records.time_use.set_index("asset").reindex(names)
        on_record = (spans.ends - spans.starts) * timed
        on_record = time_use["logged_h"].fillna(pd.Series(on_record, names)).to_numpy() * timed
        up = up_hours(counted, on_record)
        by_totals = pd.Series(on_record * unscheduled_shares(self.study, names), names)
        unscheduled = time_use["unscheduled_h"].fillna(by_totals).fillna(0).to_numpy()
        on_record = on_record - unscheduled
        down = counted.totals(["failure", "planned"])["hours"] * known
        totals = counted.totals(self.classes, self.cost_per_hour)
        return totals.with_columns(
            hours=totals["hours"] * timed,
            logged_stops=counted.totals(STOP_CLASSES)["stops"],
            failures=failures["stops"] * known,
            watched_failures=failures["stops"] * ~np.isnan(up) * known,
            timed_failures=failures["timed"] * known,
            repair_hours=failures["hours"] * known * timed,
            up_hours=up,
            down_h=np.minimum(down, on_record),
            on_record_h=np.where(np.isnan(down), np.nan, on_record),
            operating_h=time_use["operating_h"].to_numpy() * known,
            logged_h=time_use["logged_h"].to_numpy() - unscheduled,
            mtbf_h=up / np.where(failures["stops"] > 0, failures["stops"], np.nan) * known,
            mttr_h=failures["mean_hours"] * known,
        )

    @cached_property
    def total(self) -> dict[str, float]:
        """The sums over the assets in view, with their MTBF per asset and their MTTR."""
        total = {
            key: np.nan if np.isnan(values).all() else float(np.nansum(values))
            for key, values in self._totals("asset").columns.items()
        }
        return total | {
            "mtbf_h": total["up_hours"] / (total["watched_failures"] or np.nan),
            "mttr_h": total["repair_hours"] / (total["timed_failures"] or np.nan),
        }

    def has(self, column: str) -> bool:
        """Whether any asset has a figure for `column`."""
        return not np.isnan(self.assets[column]).all()

    def ranked(self, by: Grouping) -> Totals:
        return pareto(self._totals(by), self.measure)

    @property
    def groupings(self) -> tuple[Grouping, ...]:
        """The splits worth showing: by asset only where there are several in view."""
        several = self.asset is None and len(self.assets) > 1
        return ("asset", *self.log.groupings) if several else self.log.groupings or ("asset",)

    @property
    def jack_knife_by(self) -> Grouping:
        chosen = self.study.settings.downtime.jack_knife_by
        if chosen and chosen in self.groupings:
            return chosen
        return "cause" if "cause" in self.groupings else self.groupings[0]

    def jack_knife(self, by: Grouping | None = None) -> JackKnife | None:
        """Of failures only: planned work recurs by design, and must not pass for chronic."""
        if self.study.held & {"failures", "hours"}:
            return None
        return jack_knife(self.failures_only._totals(by or self.jack_knife_by))

    def monthly(self, classes: tuple[str, ...] | None = None) -> Totals:
        """Totals for every month of the log, by the month in which each stop began."""
        months = tally(self.study, "month", self.asset)
        return months.totals(classes or self.classes, self.cost_per_hour).take(slice(-1))

    def dated_rows(self, asset: str) -> Indices:
        rows = np.asarray(self.log.rows(asset))
        included = np.isin(STOP_CLASSES, self.classes)[self.log.classes[rows]]
        return rows[included & ~np.isnan(self.log.starts[rows])]

    def asset_months(self, assets: Sequence[str]) -> pd.DataFrame:
        """The measure for each of `assets` (rows) in each month (columns)."""
        rows = [replace(self, asset=asset).monthly() for asset in assets]
        values = np.array([row[self.measure] for row in rows])
        return pd.DataFrame(values, index=assets, columns=rows[0].names)

    def _totals(self, by: Grouping) -> Totals:
        if by == "asset":
            return self.assets.take(self.assets.names == self.asset) if self.asset else self.assets
        return tally(self.study, by, self.asset).totals(self.classes, self.cost_per_hour)


def includes_delays(study: Study) -> bool:
    """In a log of every state, standby and delays are time that the machine was available."""
    chosen = study.settings.downtime.include_delays
    return study.records.time_use.empty if chosen is None else chosen


def downtime(study: Study, priced: bool = True) -> Downtime | None:
    """None where the study has no stop log."""
    if study.records.stops.empty:
        return None
    settings, log = study.settings.downtime, stop_log(study)
    included = (True, settings.include_planned, includes_delays(study), True)
    return Downtime(
        study,
        log,
        asset=settings.asset if settings.asset in log.assets[1] else None,
        classes=tuple(name for name, wanted in zip(STOP_CLASSES, included, strict=True) if wanted),
        cost_per_hour=downtime_cost(study)
        if priced and settings.add_lost_production and "hours" not in study.held
        else None,
    )
