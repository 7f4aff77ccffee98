"""Failures of repairable machines over time, from a stop log or from failure histories."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...common.findings import Finding
from ...common.formatting import counted, listed, unit_name
from ...downtime.trend.detection import (
    SIGNIFICANCE,
    Histories,
    TrendTest,
    among_many,
    trend_test,
    trend_tests,
)
from ...downtime.trend.growth import CrowAmsaa, Forecast, fit_crow_amsaa, steady_forecast
from ...downtime.trend.mcf import MeanCumulative, mean_cumulative
from ...life.model import Floats
from ..settings.downtime import RecordSpan
from ..study import Study, cached
from .stop_log import record_spans, stop_log

Source = Literal["stops", "histories"]

_CURVE_POINTS = 400
_FEWEST_TO_BACK_TEST = 10


@dataclass(frozen=True, eq=False)
class Fleet:
    """Machines and their failures. Each result is worked out when first read.

    A stop log has a calendar: its ages are days since `starts`, which are days after `opened`.
    Its assets may be of any kind, while machines given as histories are taken to be alike.
    """

    names: pd.Index
    histories: Histories
    unit: str
    starts: Floats
    running: NDArray[np.bool_]
    opened: pd.Timestamp | None = None
    findings: tuple[Finding, ...] = ()
    forecast_from: str | None = "curve"
    picked: TrendTest | None = None  # one machine's test, as it stands among the others

    def only(self, name: str) -> "Fleet":
        at = self.names.get_loc(name)
        one = slice(at, at + 1)
        return replace(
            self,
            names=self.names[one],
            histories=self.histories.of(at),
            starts=self.starts[one],
            running=self.running[one],
            picked=self.tests[at],
        )

    @cached_property
    def test(self) -> TrendTest:
        return self.picked or trend_test(self.histories)

    @cached_property
    def tests(self) -> list[TrendTest]:
        return among_many(trend_tests(self.histories))

    @cached_property
    def worsening(self) -> list[str]:
        """Machines whose rise is clear even allowing for the number tested, surest first."""
        limit = SIGNIFICANCE / max(1, sum(test.tested for test in self.tests))
        found = [
            (-test.lewis_robinson, name)
            for name, test in zip(self.names, self.tests, strict=True)
            if test.clear and test.laplace > 0 and test.lewis_robinson_p < limit
        ]
        return [name for _, name in sorted(found) if not self.only(name).has_turned]

    @cached_property
    def has_turned(self) -> bool:
        """Whether a log's recent failures go against its trend, which is then over."""
        if self.opened is None or self.test.direction is None:
            return False
        days, seen = self.recent
        ends, counts = self.histories.ends, self.histories.counts
        on_record = self.running & (ends > 0)
        usual = (counts * np.minimum(days, ends))[on_record] @ (1 / ends[on_record])
        return bool(seen <= usual if self.test.direction == "worsening" else seen >= usual)

    @cached_property
    def fit(self) -> CrowAmsaa | None:
        return fit_crow_amsaa(self.histories, alike=self.opened is None)

    @cached_property
    def mcf(self) -> MeanCumulative:
        return mean_cumulative(self.histories)

    @property
    def close(self) -> float:
        return float((self.starts + self.histories.ends).max())

    @cached_property
    def observed(self) -> tuple[Floats, Floats]:
        """Times on the fleet's own axis, and the failures of all machines by then."""
        times = np.sort(self.histories.ages + self.starts[self.histories.owners])
        if times.size > _CURVE_POINTS:
            shown = np.linspace(self.starts.min(), self.close, _CURVE_POINTS)
        else:
            shown = np.concatenate([[self.starts.min()], times, [self.close]])
        return shown, np.searchsorted(times, shown, side="right").astype(float)

    @cached_property
    def fitted(self) -> tuple[Floats, Floats]:
        """As `observed`, by the fitted model."""
        assert self.fit is not None
        times = np.linspace(self.starts.min(), self.close, 60)
        ages = np.clip(times[:, None] - self.starts, 0, self.histories.ends)
        return times, self.fit.cumulative(ages).sum(axis=1)

    @cached_property
    def recent(self) -> tuple[float, int]:
        """The last year of a log, or the last third of a short one: its days and its failures."""
        days = min(365.0, self.close / 3)
        owners = self.histories.owners
        is_recent = self.histories.ages + self.starts[owners] > self.close - days
        return days, int((is_recent & self.running[owners]).sum())

    @cached_property
    def misses_recent(self) -> float | None:
        """The curve's forecast for as long again, if that is far from the recent count."""
        if self.fit is None or self.opened is None:
            return None
        days, seen = self.recent
        expected = self.fit.expected(days, self.running)
        fewer, more = sorted((seen, expected))
        by_chance = 3 * np.sqrt(more) * min(2, self.test.burstiness)
        is_far = more > 2 * fewer and more - fewer > by_chance
        return expected if is_far else None

    def forecast(self, horizon: float, confidence: float) -> Forecast | None:
        """None too while the curve and the recent count disagree and the user has not chosen."""
        if self.fit is None or not self.running.any():
            return None
        if self.misses_recent is None or self.forecast_from == "curve":
            forecast = self.fit.forecast(horizon, confidence, self.running)
        elif self.forecast_from == "recent":
            forecast = steady_forecast(*self.recent, horizon, confidence)
        else:
            return None
        return forecast.widened(self.test.burstiness)

    def back_test(self, confidence: float) -> tuple[float, Forecast, int] | None:
        """The last days of a log, their forecast from the days before, and their failures."""
        days, owners, ages = self.close / 3, self.histories.owners, self.histories.ages
        ends = np.clip(self.close - days - self.starts, 0, self.histories.ends)
        running, is_earlier = self.running & (ends > 0), ages <= ends[owners]
        if self.opened is None or not running.any() or is_earlier.sum() < _FEWEST_TO_BACK_TEST:
            return None
        earlier = Histories(ages[is_earlier], owners[is_earlier], ends, np.zeros(len(ends), bool))
        then = replace(self, histories=earlier, running=running, picked=None, forecast_from="curve")
        forecast = then.forecast(days, confidence)
        return (days, forecast, int((~is_earlier & running[owners]).sum())) if forecast else None

    @property
    def usual_horizon(self) -> float:
        """About a quarter of the record, as a round figure: further is guesswork."""
        quarter = float(self.histories.ends.max()) / 4
        if self.opened is not None and quarter >= 1:
            return max(days for days in (1, 7, 30, 90, 180, 365) if days <= quarter * 1.4)
        return float(f"{quarter:.1g}")


def sources(study: Study) -> tuple[Source, ...]:
    """The kinds of record in the study that have failures with times."""
    both: tuple[Source, ...] = ("stops", "histories")
    return tuple(source for source in both if whole_fleet(study, source))


def whole_fleet(study: Study, source: Source) -> Fleet | None:
    settings = study.settings.downtime
    return _fleet(study, source, settings.record_span, settings.forecast_from, None)


def fleet_in_view(study: Study, source: Source) -> Fleet | None:
    """The chosen asset, or all of them."""
    whole, settings = whole_fleet(study, source), study.settings.downtime
    if whole is None or settings.asset not in whole.names:
        return whole
    return _fleet(study, source, settings.record_span, settings.forecast_from, settings.asset)


@cached()
def _fleet(
    study: Study, source: Source, span: RecordSpan, basis: str | None, asset: str | None
) -> Fleet | None:
    if asset is not None:
        whole = _fleet(study, source, span, basis, None)
        return whole and whole.only(asset)
    fleet = _from_stops(study, span) if source == "stops" else _from_histories(study)
    if fleet is None or not fleet.histories.ends.max() > 0:
        return None
    return replace(fleet, forecast_from=basis)


def _from_stops(study: Study, rule: RecordSpan) -> Fleet | None:
    log = stop_log(study)
    if log.stops.empty or log.opened is None or "failures" in study.held:
        return None
    spans, (codes, names) = record_spans(study, rule), log.assets
    rows = log.by_asset[log.classes[log.by_asset] == 0]
    owners = codes[rows]
    ends = np.maximum(spans.ends - spans.starts, 0) / 24
    ages = (log.starts[rows] - spans.starts[owners]) / 24
    # A failure at age 0 is the one that opened the record; undated ones drop out here too.
    inside = (ages > 0) & (ages <= ends[owners] * (1 + 1e-12))
    owners, ages = owners[inside], np.minimum(ages[inside], ends[owners[inside]])
    on_failure = np.bincount(owners[ages >= ends[owners] * (1 - 1e-12)], minlength=len(names)) > 0
    running = ~spans.own_end | (rule == "asset")
    histories = Histories(ages, owners, ends, on_failure)
    return Fleet(names, histories, "d", spans.starts / 24, running, log.opened, spans.findings)


def _from_histories(study: Study) -> Fleet | None:
    rows = study.records.histories
    if rows.empty:
        return None
    findings = []
    unit = str(rows["unit"].mode().iloc[0])
    if (other := rows["unit"] != unit).any():
        message = (
            f"Left out of the trend, because their times are not in {unit_name(unit) or 'one unit'}"
            f": {listed(rows.loc[other, 'asset'].unique())}. Give every history in one unit."
        )
        findings.append(Finding("warning", message))
    rows = rows[~other]
    codes, names = pd.factorize(rows["asset"])
    order = np.lexsort((~rows["failed"], rows["age"], codes))
    codes, rows = codes[order], rows.iloc[order]
    ages, failed = rows["age"].to_numpy(), rows["failed"].to_numpy()
    if at_start := int((failed & (ages == 0)).sum()):
        message = f"{counted(at_start, 'failure')} at age 0: taken as the start of the record."
        findings.append(Finding("info", message))
    failed = failed & (ages > 0)
    last = np.flatnonzero(np.diff(codes, append=-1))
    histories = Histories(ages[failed], codes[failed], ages[last], failed[last])
    starts, running = np.zeros(len(names)), np.ones(len(names), dtype=bool)
    return Fleet(pd.Index(names), histories, unit, starts, running, findings=tuple(findings))
