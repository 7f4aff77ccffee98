"""How often the intervals of life regression and of wear hold the truth, by seeded simulation.

python -m benchmarks.conditions_coverage [TRIALS]

Wear gets twice the trials. Exits 1 if an interval on the age at the wear limit misses its target.
"""

import sys

import numpy as np
import pandas as pd

from core.common.findings import InputError
from core.conditions.regression import compare_groups, fit_regression
from core.conditions.wear import fit_wear, forecast_limit

CONFIDENCE, Z = 0.9, 1.6449
BETA = 2.0
TARGET = (0.88, 0.92)
WEAR_CASES = {
    "4 readings, steady": (4, [10], 0.3, 0, 1),
    "10 readings, steady": (10, [10], 0.3, 0, 1),
    "10 readings, wandering": (10, [10], 0.3, 0.1, 1),
    **{f"{n} exact readings, wandering": (n, [10], 0.03, 0.1, 1) for n in (3, 5, 8, 10, 20)},
    "8 readings, 5 positions, wandering": (8, [6, 8, 9, 10, 10], 0.3, 0.1, 1),
    "12 readings, rate triples": (12, [6], 0.2, 0.05, 3),
    "8 readings, rate doubles": (8, [6], 0.3, 0, 2),
}


def lives(random: np.random.Generator, scale: np.ndarray, suspended: bool) -> pd.DataFrame:
    """Where `suspended`, about half are."""
    life = scale * random.weibull(BETA, scale.size)
    stop = scale.mean() * random.weibull(BETA, scale.size) if suspended else np.inf
    return pd.DataFrame({"time": np.minimum(life, stop), "failed": life < stop})


def regression(trials: int, size: int, suspended: bool) -> dict[str, float]:
    random, sand = np.random.default_rng(size), pd.DataFrame({"sand": np.linspace(0, 1, size)})
    b10 = np.exp(-0.8) * (-np.log(0.9)) ** (1 / BETA)
    rows = []
    while len(rows) < trials:
        try:
            fit = fit_regression(lives(random, np.exp(-sand["sand"].to_numpy()), suspended), sand)
        except InputError:
            continue
        (effect,) = fit.effects(CONFIDENCE)
        _, lower, upper = fit.b_life(0.1, {"sand": 0.8}, CONFIDENCE)[:, 0]
        fisher = abs(effect.coefficient + 1) < Z * effect.standard_error
        rows.append((effect.lower < -1 < effect.upper, lower < b10 < upper, fisher))
    return dict(zip(("effect", "B10", "effect, Fisher"), np.mean(rows, axis=0), strict=True))


def equal_suppliers(trials: int, size: int, suspended: bool) -> dict[str, float]:
    random, makes = np.random.default_rng(size), pd.DataFrame({"make": np.resize(["A", "B"], size)})
    rows = []
    while len(rows) < trials:
        try:
            test = compare_groups(lives(random, np.ones(size), suspended), makes, "make").same_life
        except InputError:
            continue
        rows.append((test.p_value < 0.05, test.large_sample_p_value < 0.05))
    return dict(zip(("corrected", "by χ²"), np.mean(rows, axis=0), strict=True))


def wear(
    trials: int, readings: int, rates: list[float], scatter: float, drift: float, speed_up: float
) -> dict[str, float]:
    """Readings run to age 1, wear may speed up at 0.6, and the limit is 20."""
    random, ages = np.random.default_rng(readings), np.linspace(0, 6, 1201)
    seen = np.linspace(0, 200, readings).round().astype(int)
    rows = []
    for _ in range(trials):
        walk = np.cumsum(random.normal(0, drift * np.sqrt(ages[1]), ages.size))
        true = np.outer(rates, ages + (speed_up - 1) * (ages - 0.6).clip(min=0) + walk)
        measured = true[:, seen] + random.normal(0, scatter, (len(rates), readings))
        positions = np.repeat(np.arange(len(rates)), readings)
        fit = fit_wear(np.tile(ages[seen], len(rates)), measured.ravel(), positions, CONFIDENCE)
        forecast, life = forecast_limit(fit, 20), ages[(true.max(axis=0) >= 20).argmax()]
        rows.append(
            (forecast.lower <= life <= forecast.upper, life < forecast.lower, bool(fit.change))
        )
    return dict(zip(("holds", "sooner", "change found"), np.mean(rows, axis=0), strict=True))


def main(trials: int) -> int:
    def show(title: str, rows: dict[str, dict[str, float]]) -> None:
        print(f"\n{title}\n{pd.DataFrame(rows).T.to_string(float_format='{:.1%}'.format)}")

    def cases(*pairs: tuple[int, bool]) -> dict[str, tuple[int, bool]]:
        return {f"{n} lives{', half suspended' * half}": (n, half) for n, half in pairs}

    show(
        f"Weibull regression, nominal 90%, {trials} trials",
        {k: regression(trials, *v) for k, v in cases((5, False), (10, False), (12, True)).items()},
    )
    show(
        "Equal suppliers called different, nominal 5%",
        {
            k: equal_suppliers(trials, *v)
            for k, v in cases((6, False), (10, False), (16, True)).items()
        },
    )
    worn = {name: wear(2 * trials, *case) for name, case in WEAR_CASES.items()}
    show(f"Age at the wear limit, nominal 90%, {2 * trials} trials", worn)
    least, most = TARGET
    outside = [name for name, row in worn.items() if not least <= row["holds"] <= most]
    for name in outside:
        print(f"OUTSIDE {least:.0%} to {most:.0%}: {name}")
    return int(bool(outside))


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000))
