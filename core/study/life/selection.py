"""Which parts the Part life page shows, and the results that it tabulates."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...common.findings import InputError
from ...life import CompetingRisks, WeibullFit, kaplan_meier, median_ranks
from ...life.discoveries import adjusted_p
from ...life.families import FAMILY_NAMES
from ...life.model import Floats
from ...life.ranks import Ranks, can_rank
from ...life.sample import LifeSample
from ..settings.life import LifeSettings
from ..study import Study, cached
from .all_parts import part_fits
from .one_part import PartFit, weibull_method

MOST_OVERLAID = 8
_POOR = "Poor fit"
_B_FRACTIONS = (0.01, 0.05, 0.10, 0.20, 0.30, 0.50, 0.90)


def by_mean_life(study: Study, unit: str | None = None) -> list[PartFit]:
    """The parts with a life in `unit` (by default the commonest), shortest-lived first."""
    parts = [part for part in part_fits(study).values() if part.has_model]
    if parts and unit is None:
        unit = Counter(part.unit for part in parts).most_common(1)[0][0]
    parts = sorted((part for part in parts if part.unit == unit), key=lambda p: p.rough_mean)
    # Choosing a model is slow, so only the parts that can come on show are put in exact order.
    shown = 2 * MOST_OVERLAID
    return (
        sorted(parts[:shown], key=lambda p: p.model.mean if p.model else math.inf) + parts[shown:]
    )


def overlaid_parts(study: Study) -> list[PartFit]:
    """The parts chosen, or else the shortest-lived; all in the unit of the first."""
    fits = part_fits(study)
    chosen = [fits[name] for name in study.settings.life.compare if name in fits]
    chosen = [part for part in chosen if part.has_model] or by_mean_life(study)
    return [part for part in chosen if part.unit == chosen[0].unit][:MOST_OVERLAID]


def part_on_show(study: Study) -> PartFit:
    """The part chosen, or else the shortest-lived."""
    fits = part_fits(study)
    chosen = fits.get(study.settings.life.part or "")
    return chosen or next(iter(by_mean_life(study) or fits.values()))


@cached()
def has_causes(study: Study) -> bool:
    """Whether the failures of any part have two causes or more."""
    lives = study.records.lives
    causes = lives[lives["failed"]].groupby("component", observed=True)["cause"].nunique()
    return bool((causes > 1).any())


def causes_on_show(part: PartFit, settings: LifeSettings) -> Mapping[str, WeibullFit]:
    """Classes of cause where they split the failures, or else the causes as written."""
    if not (part.data and part.fit):
        return {}
    if settings.causes == "auto" and len(part.cause_fits) > 1:
        return part.cause_fits
    return part.data.by_cause if len(part.data.by_cause) > 1 else {}


def plotted_points(sample: LifeSample, ranks: Ranks) -> tuple[Floats, Floats]:
    """Median ranks; where there can be none, the middle of each Kaplan-Meier step."""
    if can_rank(sample):
        return median_ranks(sample, ranks)
    curve = kaplan_meier(sample)
    real = curve.before - curve.reliability > 1e-4 * curve.before
    return curve.ages[real], 1 - (curve.before + curve.reliability)[real] / 2


def last_age_shown(parts: Sequence[PartFit], settings: LifeSettings) -> float:
    """Nearly the whole curve, but not so far past the data that the data shrinks to a dot."""
    ends = [settings.age or 0.0]
    for part in parts:
        end = float(part.model.quantile(0.995)) if part.model else 0.0
        if part.fit:
            longest = float(part.fit.sample.times.max())
            end = min(max(end, longest), 3 * longest)
        ends.append(end)
    return 1.02 * max(ends)


def life_table(study: Study) -> pd.DataFrame:
    """The two-parameter Weibull of every part, whichever model its decisions use."""
    return pd.DataFrame(_life_row(part, study.settings.life) for part in part_fits(study).values())


def _life_row(part: PartFit, settings: LifeSettings) -> dict[str, Any]:
    fit, level = part.weibull, (settings.confidence, settings.bounds)
    if part.known and not part.fit:
        fit = None
    model = fit.model if fit else part.known
    row: dict[str, Any] = {
        "component": part.component,
        "unit": part.unit,
        "failures": part.failures,
        "suspensions": part.suspensions,
    }
    estimates = {
        "beta": (model and model.beta, fit and fit.beta_interval(*level)),
        "eta": (model and model.eta, fit and fit.eta_interval(*level)),
        "mttf": (model and model.mean, fit and fit.mttf_interval(*level)),
        "b10": (model and float(model.quantile(0.1)), fit and fit.b_life_interval(0.1, *level)),
    }
    for key, (value, interval) in estimates.items():
        lower, upper = interval or (math.nan, math.nan)
        row |= {key: value or math.nan, f"{key}_lower": lower or math.nan, f"{key}_upper": upper}
    if settings.age:
        band = fit.reliability_band(settings.age, *level) if fit else (math.nan, math.nan)
        row |= {
            "age": settings.age,
            "reliability": float(model.reliability(settings.age)) if model else math.nan,
            "reliability_lower": float(band[0]),
            "reliability_upper": float(band[1]),
        }
    return row | {
        "log_likelihood": fit.log_likelihood if fit else math.nan,
        "method": f"Weibull {weibull_method(fit, settings.ranks)}" if fit else part.method,
        "model": part.family if part.model else None,
        "model_name": FAMILY_NAMES[part.family] if part.model else None,
        "note": " ".join(f.message.removeprefix(f"{part.component}: ") for f in part.findings),
    }


def b_life_table(part: PartFit, settings: LifeSettings) -> pd.DataFrame:
    fractions = np.union1d(_B_FRACTIONS, [settings.b_fraction])
    ages = part.model.quantile(fractions) if part.model else np.nan * fractions
    lower, upper = part.b_life_band(fractions, settings)
    columns = {"fraction": fractions, "age": ages, "age_lower": lower, "age_upper": upper}
    beyond = [part.far_beyond_data(age) for age in ages]
    return pd.DataFrame({"component": part.component, **columns, "extrapolated": beyond})


def reliability_table(part: PartFit, settings: LifeSettings) -> pd.DataFrame:
    """R and the hazard at a dozen round ages."""
    end = last_age_shown([part], settings)
    decade = 10 ** math.floor(math.log10(end / 16))
    step = next(decade * size for size in (1, 2, 5, 10) if decade * size >= end / 16)
    ages = np.arange(1, int(end / step) + 1) * float(step)
    ages = np.union1d(ages, [settings.age]) if settings.age else ages
    lower, upper = part.reliability_band(ages, settings)
    observed = np.full(ages.size, np.nan)
    if part.sample and part.failures:
        curve = kaplan_meier(part.sample)
        observed = np.where(ages <= curve.end, curve.at(ages), np.nan)
    return pd.DataFrame(
        {
            "component": part.component,
            "age": ages,
            "reliability": part.model.reliability(ages) if part.model else np.nan,
            "reliability_lower": lower,
            "reliability_upper": upper,
            "observed": observed,
            "hazard": part.model.hazard(ages) if part.model else np.nan,
            "extrapolated": [part.far_beyond_data(age) for age in ages],
        }
    )


def fit_test_table(parts: Sequence[PartFit], ranks: Ranks) -> pd.DataFrame:
    rows = []
    for part in parts:
        if not (part.data and part.fit):
            continue
        sample = part.data.sample
        row: dict[str, Any] = {"component": part.component, "model_name": FAMILY_NAMES[part.family]}
        try:
            tests = part.data.goodness(part.family)
        except InputError as error:
            row["note"] = str(error)
        else:
            ks, ad = tests.kolmogorov_smirnov, tests.anderson_darling
            row |= {"ks": ks.statistic, "ks_p": ks.p_value, "ad": ad.statistic, "ad_p": ad.p_value}
            row["note"] = _POOR if tests.rejected else "No sign of a poor fit"
        if can_rank(sample) and sample.failures and not sample.suspensions:
            from scipy.stats import kstwo

            ages, fractions = median_ranks(sample, ranks)
            row["rank_gap"] = np.abs(fractions - part.fit.model.unreliability(ages)).max()
            row["rank_gap_limit"] = kstwo.isf(0.05, sample.failures)
        rows.append(row)
    frame = pd.DataFrame(rows)
    if "ad_p" in frame and frame["ad_p"].count() > 1:
        least = frame[["ad_p", "ks_p"]].min(axis=1).to_numpy()
        by_chance = (frame["note"] == _POOR) & (adjusted_p(least) > 0.1)
        frame.loc[by_chance, "note"] = "Looks poor, as some of so many parts do by chance"
    return frame


def cause_table(
    part: PartFit, causes: Mapping[str, WeibullFit], settings: LifeSettings
) -> pd.DataFrame:
    shares = CompetingRisks(fit.model for fit in causes.values()).shares
    rows = []
    for (cause, fit), share in zip(causes.items(), shares, strict=True):
        lower, upper = fit.beta_interval(settings.confidence, settings.bounds)
        rows.append(
            {
                "component": part.component,
                "cause": cause,
                "failures": fit.sample.failures,
                "share": share,
                "beta": fit.beta,
                "beta_lower": lower,
                "beta_upper": upper,
                "eta": fit.eta,
                "b10": fit.b_life(),
                "mttf_without": CompetingRisks(
                    other.model for other in causes.values() if other is not fit
                ).mean,
                "method": f"Weibull {weibull_method(fit, settings.ranks)}",
            }
        )
    return pd.DataFrame(rows)
