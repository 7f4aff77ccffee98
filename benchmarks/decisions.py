"""Replacement and spares: speed and error against general-purpose routes, and 500 parts.

Run from the repository root: python -m benchmarks.decisions
"""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import integrate, optimize

from core.life import Weibull
from core.replacement.cheapest import best_age
from core.replacement.curves import life_curve
from core.replacement.policies import ChangeCosts
from core.replacement.renewal import demand
from core.report.sections.replacement.page import due_section, policy_section, spares_section
from core.study import SourceFile, Study
from core.study.life.all_parts import part_fits
from core.study.replacement.advice import all_advice

RUNS = 100_000


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start = time.process_time()
    result = work(*arguments)
    return result, 1000 * (time.process_time() - start)


def quadrature_optimum(model: Weibull) -> float:
    def rate(age: float) -> float:
        served = integrate.quad(model.reliability, 0, age)[0]
        return float(5000 - 4000 * model.reliability(age)) / served

    return optimize.minimize_scalar(rate, bounds=(1, 1.5 * model.eta)).x


def simulated_demand(model: Weibull, horizon: float) -> float:
    rng, clock, changes = np.random.default_rng(0), np.zeros(RUNS), 0
    while clock.size:
        clock = clock + model.eta * rng.weibull(model.beta, clock.size)
        clock = clock[clock <= horizon]
        changes += clock.size
    return changes / RUNS


def plant(parts: int) -> Study:
    rng, lines = np.random.default_rng(0), ["component,hours,status"]
    for part in range(parts):
        beta, eta = rng.uniform(0.8, 5), rng.uniform(500, 9000)
        lines += [f"P{part},{life + 1:.0f},failed" for life in eta * rng.weibull(beta, 12)]
        lines += [f"P{part},{age:.0f},running" for age in eta * rng.uniform(0.01, 1, 3)]
    return costed("\n".join(lines))


def costed(lives: str) -> Study:
    study = Study().with_files([SourceFile("lives.csv", lives.encode())])
    return study.with_settings({"replacement.planned_cost": 1000, "replacement.failure_cost": 5000})


def coverage(failures: int, trials: int = 1000) -> float:
    """How often the 90% range holds the saving that the advised age has under the true life."""
    truth, costs = life_curve(Weibull(3, 1000)), ChangeCosts(1000, 5000)
    lives = 1000 * np.random.default_rng(1).weibull(3, (trials, failures))
    text = "".join(f"P{n},{life:.2f}\n" for n, sample in enumerate(lives) for life in sample)
    held = [
        a.spread.low
        < a.part.practice.cost_rate(truth, costs) - a.advised.cost_rate(truth, costs)
        < a.spread.high
        for a in all_advice(costed(f"component,hours\n{text}")).values()
        if a.saving
    ]
    return float(np.mean(held))


def main() -> None:
    models = [Weibull(beta, 1000) for beta in np.linspace(1.6, 8, 50)]
    ours, our_ms = timed(lambda: [best_age(m, ChangeCosts(1000, 5000)) for m in models])
    theirs, their_ms = timed(lambda: [quadrature_optimum(m) for m in models])
    gap = np.abs(np.divide(ours, theirs) - 1).max()
    print(f"Best age: {their_ms / our_ms:.0f}x SciPy's quad and minimiser; largest gap {gap:.0e}")

    for beta, lives in ((0.3, 5), (2, 4), (2, 300), (100, 300)):
        model = Weibull(beta, 1000)
        counted, our_ms = timed(demand, model, lives * model.mean)
        simulated, their_ms = timed(simulated_demand, model, lives * model.mean)
        print(
            f"Demand, beta {beta}, {lives} lives: {counted.expected:.3f} in {our_ms:.1f} ms; "
            f"{RUNS:,} simulated runs give {simulated:.3f} in {their_ms / our_ms:.0f}x the time"
        )

    study = plant(500)
    _, fit_ms = timed(lambda: [fit.model for fit in part_fits(study).values()])
    print(f"500 parts: reading and fitting {fit_ms:.0f} ms")
    for name, build, change in (
        ("advice, first time", policy_section, {}),
        ("another failure cost", policy_section, {"replacement.failure_cost": 6000}),
        ("another part on show", policy_section, {"replacement.part": "P7"}),
        ("due list, first time", due_section, {}),
        ("another shutdown date", due_section, {"replacement.next_shutdown_days": 9}),
        ("spares, first time", spares_section, {}),
        ("another horizon", spares_section, {"spares.horizon": 5000}),
        ("the whole advice table", lambda s: policy_section(s).tables[-1].build(), {}),
        ("the whole spares table", lambda s: spares_section(s).tables[0].build(), {}),
    ):
        _, spent = timed(build, study.with_settings(change))
        print(f"  {name}: {spent:.0f} ms, {spent / fit_ms:.2f} of that")

    print(f"With 5 failures, the 90% range holds the true saving in {coverage(5):.1%} of trials")


if __name__ == "__main__":
    main()
