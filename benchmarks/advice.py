"""Does the advice pay when it is followed? Simulated parts, costed under their true lives.

    python -m benchmarks.advice

A planned change costs 1,000 and a failure 5,000. Every figure goes through an upload and the JSON
tables. Exits 1 if a target is missed.
"""

import sys
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.plant import verdict
from core.life import LifeModel, Weibull
from core.life.mixture import WeibullMixture
from core.replacement.cheapest import best_age
from core.replacement.curves import life_curve
from core.replacement.policies import RUN_TO_FAILURE, AgePolicy, ChangeCosts
from core.replacement.renewal import demand
from core.report.sections.downtime.trend import trend_section
from core.report.sections.replacement.page import policy_section, spares_section
from core.study import SourceFile, Study
from core.study.life.all_parts import part_fits

COSTS, YEAR = ChangeCosts(1000, 5000), 8760
PRICES = {"replacement.planned_cost": COSTS.planned, "replacement.failure_cost": COSTS.failure}
TWO_MODES = WeibullMixture(0.3, 0.7, 200, 4, 2000)


def study_of(lives: Iterable[np.ndarray], name: str = "P", **settings: Any) -> Study:
    rows = (f"{name}{n},{life + 0.01:.2f}" for n, sample in enumerate(lives) for life in sample)
    text = "\n".join(["component,hours", *rows])
    return Study().with_files([SourceFile("lives.csv", text.encode())]).with_settings(settings)


def table(section: Any, key: str) -> pd.DataFrame:
    rows = next(each for each in section.tables if each.key == key).build()
    return rows.set_axis(rows["component"].str.extract(r"(\d+)$")[0].astype(int)).sort_index()


def lives_of(model: LifeModel, count: int, random: np.random.Generator) -> np.ndarray:
    return model.quantile(random.random(count))


def saved(truth: LifeModel, age: float | None) -> float:
    if age is None or np.isnan(age):
        return 0.0
    curve = life_curve(truth)
    rates = [policy.cost_rate(curve, COSTS) for policy in (RUN_TO_FAILURE, AgePolicy.at(age))]
    return YEAR * float(rates[0] - rates[1])


def followed(truths: Sequence[LifeModel], lives: Sequence[np.ndarray], **how: Any) -> pd.DataFrame:
    """The advice for one file of parts, with what it saves in truth and the most that any could."""
    rows = table(policy_section(study_of(lives, **PRICES, **how)), "replacement")
    return rows.assign(
        failures=list(map(len, lives)),
        got=list(map(saved, truths, rows["advised_age"].astype(float))),
        best=[saved(truth, best_age(truth, COSTS)) for truth in truths],
    )


def no_wear_out(random: np.random.Generator) -> bool:
    truth, met = Weibull(1, 1000), True
    for words, pooling in (("each alone", False), ("in files of 40", True)):
        files = ([lives_of(truth, 5, random) for _ in range(40)] for _ in range(75))
        how = {"replacement.pooling": pooling}
        rows = pd.concat(followed([truth] * 40, lives, **how) for lives in files)
        share = rows["advised_age"].notna().mean()
        met &= verdict(share <= 0.12, f"β = 1, five failures, {words}: {share:.1%} told to change")
    return met


def savings(random: np.random.Generator, words: str, betas: Any, spread: float) -> bool:
    files = []
    for _ in range(75):
        etas = 1000 * np.exp(random.uniform(-spread, spread, 40))
        truths = list(map(Weibull, betas(), etas))
        lives = [lives_of(truth, random.integers(3, 16), random) for truth in truths]
        files.append(followed(truths, lives))
    every, top = pd.concat(files), pd.concat(f.nlargest(5, "saving_per_year") for f in files)
    claims = [
        rows["saving_per_year"].sum() / rows["got"].sum()
        for rows in (every, top, every[every["failures"] <= 5])
    ]
    share, advised = every["got"].sum() / every["best"].sum(), every.dropna(subset="saving_lower")
    held = advised["got"].between(advised["saving_lower"], advised["saving_upper"]).mean()
    return verdict(
        all(0.9 <= claim <= 1.1 for claim in claims[:2]) and share >= 0.8,
        f"{words}: claimed over got {claims[0]:.2f}, top five {claims[1]:.2f}, five failures or "
        f"fewer {claims[2]:.2f}; {share:.0%} of the best saving; 90% range holds {held:.0%}",
    )


def stock(random: np.random.Generator, failures: int) -> bool:
    """The chance that the stock is enough is exact, under the true life."""
    chances = []
    for _ in range(15):
        truths = [Weibull(beta, 3000) for beta in random.uniform(0.8, 4, 40)]
        parts = {f"P{n}": {"positions": 10} for n in range(40)}
        how = {"replacement.parts": parts, "replacement.pooling": False}
        study = study_of((lives_of(truth, failures, random) for truth in truths), **how)
        rows = table(spares_section(study), "spares")
        for truth, row in zip(truths, rows.itertuples(), strict=True):
            true = demand(truth, YEAR, np.zeros(10))
            chances.append([true.chance_covered(row.advised_stock), true.chance_covered(row.stock)])
    advised, fitted = np.mean(chances, axis=0)
    text = f"95% stock on {failures} failures is enough {advised:.1%} (on the fit, {fitted:.0%})"
    return verdict(0.93 <= advised <= 0.98, text)


def steady_logs(random: np.random.Generator, logs: int = 100) -> bool:
    flagged = 0
    for _ in range(logs):
        assets = np.repeat(np.arange(40), random.poisson(random.uniform(8, 60, 40)))
        starts = pd.Timestamp("2024") + pd.to_timedelta(random.uniform(0, 730, len(assets)), "D")
        rows = {"Truck": [f"T{n}" for n in assets], "Start": starts.round("min"), "Downtime (h)": 1}
        text = pd.DataFrame(rows).assign(Type="Breakdown").to_csv(index=False)
        section = trend_section(Study().with_files([SourceFile("log.csv", text.encode())]), "stops")
        assert section is not None
        flagged += section.tables[0].build()["trend"].str.contains("worsening|improving").any()
    text = f"40 assets at constant rates: a trend is called in {flagged} of {logs} logs"
    return verdict(flagged <= logs / 10, text)


def two_modes(random: np.random.Generator, samples: int = 300) -> bool:
    lives = [lives_of(TWO_MODES, 60, random) for _ in range(samples)]
    rows = pd.concat(followed([TWO_MODES] * 50, lives[n : n + 50]) for n in range(0, samples, 50))
    single = [lives_of(Weibull(beta, 1000), 60, random) for beta in random.uniform(0.8, 4, samples)]
    found, false = (
        np.mean([fit.family == "mixture" for fit in part_fits(study_of(own)).values()])
        for own in (lives, single)
    )
    share = rows["got"].sum() / rows["best"].sum()
    return verdict(
        found >= 0.9 and share >= 0.9,
        f"two modes found in {found:.0%} of samples, and in {false:.1%} of those with one; "
        f"{share:.0%} of the best saving; claimed over got "
        f"{rows['saving_per_year'].sum() / rows['got'].sum():.2f}",
    )


def like_parts(random: np.random.Generator) -> bool:
    shares = []
    for pooling in (True, False):
        files = []
        for _ in range(60):
            truths = [Weibull(3, eta) for eta in random.lognormal(7, 0.2, 12)]
            lives = [lives_of(truth, 2, random) for truth in truths]
            files.append(
                followed(truths, lives, name="Roller CV", **{"replacement.pooling": pooling})
            )
        sums = pd.concat(files)[["saving_per_year", "got", "best"]].sum()
        shares.append((sums["got"] / sums["best"], sums["saving_per_year"] / sums["got"]))
    return verdict(
        shares[0][0] > shares[1][0],
        f"twelve like rollers of two failures: {shares[0][0]:.0%} of the best saving, claimed over "
        f"got {shares[0][1]:.2f}; each alone {shares[1][0]:.0%}",
    )


def main() -> int:
    def seeded(seed: int) -> np.random.Generator:
        return np.random.default_rng(seed)

    even, spread = seeded(0).uniform, "η over a factor of ten"
    results = [
        no_wear_out(seeded(1)),
        savings(seeded(2), "β even from 0.8 to 4, one η", lambda: even(0.8, 4, 40), 0),
        savings(seeded(3), f"β even from 0.8 to 4, {spread}", lambda: even(0.8, 4, 40), 1.15),
        savings(seeded(4), "ln β even, one η", lambda: 0.8 * 5 ** even(0, 1, 40), 0),
        stock(seeded(5), 5),
        stock(seeded(6), 15),
        two_modes(seeded(8)),
        like_parts(seeded(9)),
        steady_logs(seeded(7)),
    ]
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
