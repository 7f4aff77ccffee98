"""The study's wear readings, fitted part by part."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..common.findings import Finding, InputError
from ..common.formatting import counted, listed, quantity
from ..life.wear import WearFit, WearForecast, fit_wear, forecast_limit
from .study import Study, cached


@dataclass(frozen=True, eq=False)
class WearPart:
    """`scales` has "age", "tonnes" or both: whichever the readings can be set against."""

    readings: pd.DataFrame
    unit: str
    wear_unit: str
    scales: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class WearResult:
    """`fit` is None where the findings say why. `forecast` also needs a limit."""

    part: str
    scale: str
    unit: str
    wear_unit: str
    fit: WearFit | None
    forecast: WearForecast | None
    findings: tuple[Finding, ...]

    @property
    def worst(self) -> str:
        assert self.fit is not None
        if self.forecast and np.isfinite(self.forecast.age):
            return self.forecast.position
        return self.fit.most_worn


@cached()
def wear_parts(study: Study) -> Mapping[str, WearPart]:
    return {
        name: WearPart(
            rows,
            rows["unit"].iloc[0],
            rows["wear_unit"].iloc[0],
            tuple(scale for scale in ("age", "tonnes") if rows[scale].notna().any()) or ("age",),
        )
        for name, rows in study.records.wear.groupby("component", sort=False)
    }


def wear_fit(study: Study, part: str, scale: str) -> WearFit | Finding:
    return _wear_fits(study, scale)[part]


@cached("life")
def _wear_fits(study: Study, scale: str) -> Mapping[str, WearFit | Finding]:
    fits: dict[str, WearFit | Finding] = {}
    for name, part in wear_parts(study).items():
        rows = part.readings.dropna(subset=[scale, "wear"])
        try:
            confidence = study.settings.life.confidence
            fits[name] = fit_wear(rows[scale], rows["wear"], rows["position"], confidence)
        except InputError as error:
            fits[name] = Finding("warning", f"{name}: {error}", component=name)
    return fits


def wear_results(study: Study) -> Mapping[str, WearResult]:
    settings = study.settings.wear
    return _results(study, settings.against, settings.limit, tuple(settings.limits.items()))


def shown_part(study: Study) -> str:
    parts, chosen = wear_parts(study), study.settings.wear.part
    return chosen if chosen is not None and chosen in parts else next(iter(parts))


@cached("life")
def _results(
    study: Study, against: str, limit: float | None, limits: tuple[tuple[str, float], ...]
) -> Mapping[str, WearResult]:
    results = {}
    for name, part in wear_parts(study).items():
        scale = against if against in part.scales else part.scales[0]
        unit = "t" if scale == "tonnes" else part.unit
        fit, own_limit = wear_fit(study, name, scale), dict(limits).get(name, limit)
        if isinstance(fit, Finding):
            results[name] = WearResult(name, scale, unit, part.wear_unit, None, None, (fit,))
            continue
        forecast = forecast_limit(fit, own_limit) if own_limit else None
        findings = _doubts(name, part, scale, unit, fit)
        results[name] = WearResult(name, scale, unit, part.wear_unit, fit, forecast, findings)
    return results


def _doubts(name: str, part: WearPart, scale: str, unit: str, fit: WearFit) -> tuple[Finding, ...]:
    messages = []
    if blank := int(part.readings[scale].isna().sum()):
        messages.append(f"{counted(blank, 'reading')} gave no {scale} and could not be used.")
    if short := [position for position, one in fit.positions.items() if one.path is None]:
        messages.append(
            f"there are fewer than three readings at {listed(short)}, so the forecast does not "
            "cover wear there."
        )
    deepest = max(fit.positions.values(), key=lambda one: one.wear.max())
    drops = -np.diff(deepest.wear)
    if drops.size and drops.max() > deepest.wear.max() / 2 > 0:
        messages.append(
            f"wear drops by more than half at {quantity(deepest.ages[drops.argmax() + 1], unit)}. "
            "If the part was replaced, give each life its own name; if the reading is wrong, "
            "correct it. Until then the rate and the forecast are not to be trusted."
        )
    return tuple(Finding("warning", f"{name}: {text}", component=name) for text in messages)
