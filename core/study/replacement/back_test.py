"""A check on the user's own record: fit its earlier part, and predict the failures of the rest."""

import bisect
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...life.discoveries import adjusted_p
from ...life.model import Floats, LifeModel
from ..life.all_parts import fit_part, part_lives
from ..study import Study, cached
from .wear import Betas, unpooled_wear, wears

EARLIER = 0.6  # of the record
MOST_PARTS = 25
FEWEST_FAILURES = 3  # in the earlier part
_MOST_CELLS, _MOST_CHANGES = 200_000, 300


@dataclass(frozen=True)
class BackTest:
    """`low` and `high` bound the central share `life.confidence` of the prediction."""

    component: str
    cut: pd.Timestamp
    earlier_failures: int
    predicted: float
    low: int
    high: int
    happened: int
    p_value: float
    is_missed: bool = False  # by more than chance, for the number of parts checked


def back_tests(study: Study) -> tuple[BackTest, ...]:
    """For the parts with most failures, of those whose lives all have dates."""
    stated = tuple((name, wear.stated_betas) for name, wear in wears(study).items())
    return _back_tests(study, study.settings.replacement.sudden_is_random, stated)


@cached("life")  # and not the costs, which change far more often
def _back_tests(
    study: Study, sudden_is_random: bool, stated: tuple[tuple[str, Betas | None], ...]
) -> tuple[BackTest, ...]:
    lives, betas = part_lives(study), dict(stated)
    is_dated = (lives["end"] >= lives["start"]) & lives["last_good"].isna()
    lives = lives[is_dated.groupby(lives["component"]).transform("all").astype(bool)]
    failures = (lives["count"] * lives["failed"]).groupby(lives["component"]).sum()
    names = failures[failures > FEWEST_FAILURES].nlargest(MOST_PARTS).index
    tried = (
        _back_test(study, name, lives[lives["component"] == name], sudden_is_random, betas[name])
        for name in names
        if name in betas
    )
    found = list(filter(None, tried))
    adjusted = adjusted_p(np.array([each.p_value for each in found]))
    level = 1 - study.settings.life.confidence
    return tuple(
        replace(each, is_missed=bool(p < level) and not each.low <= each.happened <= each.high)
        for each, p in zip(found, adjusted, strict=True)
    )


def _back_test(
    study: Study, name: str, lives: pd.DataFrame, sudden_is_random: bool, betas: Betas | None
) -> BackTest | None:
    lives = lives.loc[lives.index.repeat(lives["count"])].assign(count=1).sort_values("start")
    opened, closed = lives["start"].min(), lives["end"].max()
    cut = (opened + EARLIER * (closed - opened)).normalize()
    gone = ((cut - lives["start"]) / (lives["end"] - lives["start"])).clip(0, 1)
    gone = gone.mask(lives["end"] <= cut, 1.0).fillna(0.0)
    lives = lives.assign(at_cut=lives["entry"] + gone * (lives["time"] - lives["entry"]))
    earlier = lives.assign(time=lives["at_cut"], failed=lives["failed"] & (gone == 1))[gone > 0]
    later = lives[gone < 1]
    if earlier["failed"].sum() < FEWEST_FAILURES or later.empty:
        return None
    wear = unpooled_wear(fit_part(name, earlier, study.settings.life), sudden_is_random)
    wear = replace(wear, stated_betas=betas)
    if wear.fitted is None or wear.family is None:
        return None
    ages, spans, is_renewed = _stretches(later, closed)
    rows = np.arange(wear.draws)[: max(_MOST_CELLS // len(ages), 20)]
    counts = _failures(wear.family.rows(rows), ages, spans, is_renewed)
    happened, tail = int(later["failed"].sum()), (1 - study.settings.life.confidence) / 2
    low, high = np.quantile(counts, [tail, 1 - tail], method="inverted_cdf")
    beyond = min(np.sum(counts <= happened), np.sum(counts >= happened)) + 0.5
    return BackTest(
        name,
        cut,
        int(earlier["failed"].sum()),
        float(np.median(counts)),
        int(low),
        int(high),
        happened,
        min(1.0, 2 * beyond / (len(counts) + 1)),
    )


def _stretches(later: pd.DataFrame, closed: pd.Timestamp) -> tuple[Floats, Floats, bool]:
    """The age at which each unbroken stretch of service began, and the use that it then saw.

    A stretch runs on through failures, to a planned removal or the close, so that its length does
    not tell how many failures it had. The flag says whether failed parts were replaced at all.
    """
    began, ended = ((later[side] - closed) / pd.Timedelta(days=1) for side in ("start", "end"))
    pace = (later["time"] - later["entry"]).sum() / max((ended - began).sum(), 1.0)
    ages: list[float] = []
    spans: list[float] = []
    vacant: list[tuple[float, int]] = []
    for start, end, life in zip(began, ended, later.itertuples(), strict=True):
        at = bisect.bisect(vacant, (start + 1, len(later))) - 1
        if at >= 0 and life.at_cut == 0:
            stretch = vacant.pop(at)[1]
        else:
            stretch = len(ages)
            ages.append(life.at_cut)
            spans.append(0.0)
        spans[stretch] += life.time - life.at_cut
        if life.failed:
            bisect.insort(vacant, (end, stretch))
    is_batch = len(ages) == len(later) and later["start"].nunique() <= len(later) / 3
    # Many records list no part that is still running. A far longer silence is a position gone.
    for end, stretch in vacant:
        spans[stretch] -= end * pace * (is_batch or -end <= (ended - began).max())
    return np.array(ages), np.array(spans), not is_batch


def _failures(family: LifeModel, ages: Floats, spans: Floats, is_renewed: bool) -> Floats:
    """One simulated count for each model of the family."""
    random = np.random.default_rng(0)
    worn = family.cumulative_hazard(ages)
    first = np.minimum(worn + random.standard_exponential(worn.shape), 30)
    clock = np.maximum(family.quantile(-np.expm1(-first)) - ages, 0)
    counts = np.zeros(len(clock))
    for _ in range(_MOST_CHANGES if is_renewed else 1):
        if not (within := clock <= spans).any():
            break
        counts += within.sum(axis=1)
        clock = clock + family.quantile(random.random(worn.shape))
    return counts
