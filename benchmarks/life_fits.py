"""Time Wearline's Weibull fits beside SurPyval, reliability, lifelines and SciPy.

    python -m benchmarks.life_fits        (needs the `bench` extra)

Exits 1 if an answer disagrees with the fastest peer's, or a ratio misses its target.
"""

import sys
import time
import warnings
from collections.abc import Callable

import lifelines
import numpy as np
import surpyval
from reliability.Fitters import Fit_Weibull_2P
from scipy import stats

from core.life import fit_weibull, fit_weibull_groups

Lives = tuple[np.ndarray, np.ndarray]
AGREEMENT = 1e-3  # relative; the peers stop their searches at about 1e-5


def by_surpyval(times: np.ndarray, failed: np.ndarray) -> tuple[float, float]:
    model = surpyval.Weibull.fit(x=times, c=(~failed).astype(int))
    return model.beta, model.alpha


def by_reliability(times: np.ndarray, failed: np.ndarray) -> tuple[float, float]:
    fit = Fit_Weibull_2P(
        times[failed], times[~failed], show_probability_plot=False, print_results=False
    )
    return fit.beta, fit.alpha


def by_lifelines(times: np.ndarray, failed: np.ndarray) -> tuple[float, float]:
    fit = lifelines.WeibullFitter().fit(times, failed)
    return fit.rho_, fit.lambda_


def by_scipy(times: np.ndarray, failed: np.ndarray) -> tuple[float, float]:
    beta, _, eta = stats.weibull_min.fit(stats.CensoredData.right_censored(times, ~failed), floc=0)
    return beta, eta


def by_wearline(times: np.ndarray, failed: np.ndarray) -> tuple[float, float]:
    fit = fit_weibull(times, failed)
    return fit.beta, fit.eta


PEERS = {
    "SurPyval": by_surpyval,
    "reliability": by_reliability,
    "lifelines": by_lifelines,
    "SciPy": by_scipy,
}


def censored_lives(size: int, random: np.random.Generator) -> Lives:
    """About a third are suspended."""
    beta, eta = random.uniform(1, 4), random.uniform(500, 5000)
    lives, limits = eta * random.weibull(beta, (2, size)) * [[1], [2 ** (1 / beta)]]
    return np.minimum(lives, limits), lives <= limits


def timed(job: Callable[[], object], budget: float = 1.5) -> tuple[float, np.ndarray]:
    """The least CPU time of as many runs as fit in `budget` seconds, and the answer."""
    runs: list[float] = []
    while sum(runs) < budget:
        start = time.process_time()
        answer = job()
        runs.append(time.process_time() - start)
    return min(runs), np.array(answer, dtype=float)


def show(
    title: str,
    target: int,
    ours: tuple[float, np.ndarray],
    peers: dict[str, tuple[float, np.ndarray]],
) -> bool:
    print(f"\n{title}\n  {'Wearline':<12}{ours[0] * 1e3:12.3f} ms")
    gaps = {
        name: np.abs(answer / ours[1][: len(answer)] - 1).max()
        for name, (_, answer) in peers.items()
    }
    for name, (seconds, _) in peers.items():
        ratio = f"{seconds / ours[0]:,.0f}×"
        print(
            f"  {name:<12}{seconds * 1e3:12.3f} ms{ratio:>9}   answers differ by {gaps[name]:.0e}"
        )
    fastest = min(peers, key=lambda name: peers[name][0])
    met = peers[fastest][0] / ours[0] >= target and gaps[fastest] < AGREEMENT
    print(f"  target {target}× {fastest}: {'met' if met else 'MISSED'}", flush=True)
    return bool(met)


def single_fits(title: str, target: int, samples: list[Lives]) -> bool:
    def per_fit(fit: Callable[..., object]) -> tuple[float, np.ndarray]:
        seconds, answers = timed(lambda: [fit(*lives) for lives in samples])
        return seconds / len(samples), answers

    return show(title, target, per_fit(by_wearline), {n: per_fit(f) for n, f in PEERS.items()})


def many_parts(parts: list[Lives]) -> bool:
    """Rows are shuffled and named by text, as in a log. The peers get each part ready sorted."""
    order = np.random.default_rng(1).permutation(30 * len(parts))
    times, failed = (np.concatenate(column)[order] for column in zip(*parts, strict=True))
    names = np.repeat([f"Part {n:04}" for n in range(len(parts))], 30).astype(object)[order]
    ours = timed(lambda: fit_weibull_groups(times, failed, names))

    def by_peer(name: str, count: int) -> tuple[float, np.ndarray]:
        seconds, answers = timed(lambda: [PEERS[name](*lives) for lives in parts[:count]])
        return seconds * len(parts) / count, answers

    # The slower peers would take minutes, so only the fastest is run on every part.
    peers = {name: by_peer(name, 25) for name in PEERS}
    fastest = min(peers, key=lambda name: peers[name][0])
    peers[fastest] = by_peer(fastest, len(parts))
    title = f"1,000 parts of 30 lives (all but {fastest} scaled up from 25 parts)"
    return show(title, 500, (ours[0], ours[1][:, :2]), peers)


def fit_with_interval(samples: list[Lives]) -> bool:
    """Only SurPyval has likelihood-ratio bounds; agreement is with Wearline's of that name."""

    def peer(times: np.ndarray, failed: np.ndarray) -> np.ndarray:
        model = surpyval.Weibull.fit(x=times, c=(~failed).astype(int))
        return np.ravel(model.quantile_cb(0.10, alpha_ci=0.10, method="lr"))

    seconds, _ = timed(lambda: [fit_weibull(*lives).b_life_interval() for lives in samples])
    same_kind = [
        fit_weibull(*lives).b_life_interval(0.1, 0.9, "likelihood_ratio") for lives in samples
    ]
    peer_seconds, answers = timed(lambda: [peer(*lives) for lives in samples])
    return show(
        "A fit of 30 lives with its default B10 interval, beside a likelihood-ratio one",
        10,
        (seconds / len(samples), np.array(same_kind)),
        {"SurPyval": (peer_seconds / len(samples), answers)},
    )


def main() -> int:
    warnings.simplefilter("ignore")
    random = np.random.default_rng(2024)
    parts = [censored_lives(30, random) for _ in range(1000)]
    for fit in PEERS.values():  # so that no peer is charged for its imports
        fit(*parts[0])
    met = [
        single_fits("One fit of 30 lives", 50, parts[:10]),
        single_fits("One fit of 100,000 lives", 10, [censored_lives(100_000, random)]),
        fit_with_interval(parts[:10]),
        many_parts(parts),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
