"""Each part's life for deciding with: the fit, and the family of lives that may be the true one."""

import math
import zlib
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...life import CompetingRisks, Exponential, LifeModel, ModelFit, Weibull, WeibullFit
from ...life.belief.lending import lent_betas, lent_etas
from ...life.belief.posterior import USUAL_BETAS, Evidence, Prior, beta_between
from ...life.competing import rows_of, stacked
from ...replacement.curves import Family
from ..life.all_parts import PartFit, part_fits
from ..study import Study, cached
from .likeness import kind_of

# Of the family. With more parts than `MANY`, each has fewer, which moves a saving by about 1%.
DRAWS, FEWER_DRAWS, MANY = 400, 64, 100
FEWEST_ALIKE, FEWEST_UNLIKE = 3, 10
_FEWEST_TO_LEND = 4  # failures in all

Betas = tuple[float, float]
Fit = WeibullFit | ModelFit


@dataclass(frozen=True, eq=False)
class Pool:
    """Parts that lend each other their scale of life and, if of one `kind`, their β."""

    kind: str
    members: Mapping[str, Evidence]
    usual: Betas
    stated: Mapping[str, Betas]

    @cached_property
    def failures(self) -> int:
        return sum(each.failures for each in self.members.values())

    @cached_property
    def priors(self) -> dict[str, tuple[Prior, Prior]]:
        usual = beta_between(*self.usual)
        free = {n: e for n, e in self.members.items() if not e.is_fixed and n not in self.stated}
        lent = lent_betas(list(free.values()), usual) if self.kind and len(free) > 1 else []
        found = dict(zip(free, lent, strict=False))
        found |= {name: beta_between(*own) for name, own in self.stated.items()}
        on_betas = [found.get(name, usual) for name in self.members]
        on_etas = lent_etas(list(self.members.values()), on_betas)
        return dict(zip(self.members, zip(on_betas, on_etas, strict=True), strict=True))


@dataclass(frozen=True, eq=False)
class Wear:
    """`causes` are the fits of the failures that come with age, commonest first. Sudden ones, if
    set apart, come at `sudden_rate`. `fitted` is None for a part whose own lives are too few.
    """

    fit: PartFit
    fitted: LifeModel | None
    causes: tuple[Fit, ...]
    evidence: Evidence | None  # of the first cause, if that is a Weibull
    sudden_rate: float = 0.0
    sudden_failures: int = 0
    stated_betas: Betas | None = None
    pool: Pool | None = None
    draws: int = DRAWS
    memo: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def model(self) -> LifeModel:
        """The fit; for a part with none, the middle of the family."""
        return self.fitted or self.family.central  # type: ignore[union-attr]

    @property
    def believed(self) -> LifeModel:
        """What advice is costed on."""
        return self.family or self.model

    @property
    def likeliest(self) -> LifeModel:
        """One model, for dates: the fit, unless the part's own lives are not all that is known."""
        return (
            self.family.central if self.family and (self.like or self.stated_betas) else self.model
        )

    @property
    def like(self) -> Pool | None:
        return self.pool if self.pool and self.pool.kind else None

    @property
    def is_known(self) -> bool:
        return self.fit.fit is None and self.fitted is not None

    @property
    def never_failed(self) -> bool:
        """The life is then a cautious bound, so any saving worked out from it is too high."""
        return not (self.is_known or self.fit.failures or self.like)

    @cached_property
    def family(self) -> Family | None:
        """None for known parameters, and for a life that is only a bound."""
        if self.is_known or self.never_failed:
            return None
        # Each part and cause has its own order, or their errors would move in step.
        random = np.random.default_rng(zlib.crc32(self.fit.component.encode(errors="replace")))
        on_beta, pairs = beta_between(*self.stated_betas or USUAL_BETAS), []
        if self.evidence:
            shape, scale = self.pool.priors[self.fit.component] if self.pool else (on_beta, None)
            pairs.append(self._weibulls(self.evidence, shape, scale, random))
        for cause in self.causes[len(pairs) :]:
            if isinstance(cause, WeibullFit):
                pairs.append(self._weibulls(_evidence(self.fit, cause), on_beta, None, random))
            else:
                drawn = cause.draws(self.draws, int(random.integers(2**31)))
                pairs.append((stacked(drawn), cause.model))
        if count := self.sudden_failures:
            rates: Any = random.gamma(count, self.sudden_rate / count, (self.draws, 1))
            pairs.append((Exponential(rates), Exponential(self.sudden_rate)))
        if len(pairs) == 1:
            return Family(*pairs[0])
        return Family(*map(CompetingRisks, zip(*pairs, strict=True)))

    def _weibulls(
        self, evidence: Evidence, on_beta: Prior, on_eta: Prior | None, random: np.random.Generator
    ) -> tuple[LifeModel, LifeModel]:
        drawn = evidence.draws(on_beta, on_eta, self.draws)
        middle = np.sort(np.hstack([drawn.beta, drawn.eta]), axis=0)[self.draws // 2]
        return rows_of(drawn, random.permutation(self.draws)), Weibull(*middle.tolist())


def wears(study: Study) -> Mapping[str, Wear]:
    """Every part that has a life, of its own or lent by its like, in file order."""
    settings = study.settings.replacement
    stated = tuple((name, own.betas) for name, own in settings.parts.items() if own.betas)
    kinds = tuple((name, own.kind) for name, own in settings.parts.items() if own.kind)
    return _wears(study, settings.sudden_is_random, settings.pooling, settings.betas, stated, kinds)


@cached("life")
def _wears(
    study: Study,
    sudden_is_random: bool,
    pooling: bool,
    general: Betas | None,
    stated: tuple[tuple[str, Betas], ...],
    kinds: tuple[tuple[str, str], ...],
) -> Mapping[str, Wear]:
    alone, own = _unpooled(study, sudden_is_random), dict(stated)
    pools = _pools(alone, dict(kinds), general or USUAL_BETAS, own) if pooling else {}
    draws = DRAWS if len(alone) <= MANY else FEWER_DRAWS
    found = (
        replace(wear, stated_betas=own.get(name, general), pool=pools.get(name), draws=draws)
        for name, wear in alone.items()
    )
    return {
        each.fit.component: each
        for each in found
        if each.fitted or each.like or (each.stated_betas and each.evidence and each.fit.failures)
    }


def _pools(
    alone: Mapping[str, Wear], kinds: Mapping[str, str], usual: Betas, stated: Mapping[str, Betas]
) -> dict[str, Pool]:
    """The parts with no like share a pool too: the shortest-lived of many are partly unlucky."""
    groups: dict[tuple[str, str], dict[str, Evidence]] = defaultdict(dict)
    for name, wear in alone.items():
        if wear.evidence and wear.fit.data:
            kind = kinds.get(name, "").casefold() or kind_of(name, wear.fit.data.places)
            groups[wear.fit.unit, kind][name] = wear.evidence
    for (unit, kind), members in list(groups.items()):
        fewest = 2 if kinds.keys() & members.keys() else FEWEST_ALIKE
        if kind and len(members) < fewest:
            groups[unit, ""] |= groups.pop((unit, kind))
    pools = (Pool(kind, members, usual, stated) for (_, kind), members in groups.items())
    return {
        name: pool
        for pool in pools
        if pool.failures >= _FEWEST_TO_LEND and (pool.kind or len(pool.members) >= FEWEST_UNLIKE)
        for name in pool.members
    }


@cached("life")
def _unpooled(study: Study, sudden_is_random: bool) -> Mapping[str, Wear]:
    return {
        name: unpooled_wear(fit, sudden_is_random)
        for name, fit in part_fits(study).items()
        if fit.model is None or math.isfinite(fit.model.mean)
    }


def unpooled_wear(fit: PartFit, sudden_is_random: bool) -> Wear:
    if fit.fit is None:
        sample = None if fit.known else fit.sample
        is_watched = sample is not None and (sample.survived > sample.entry).any()
        return Wear(fit, fit.model, (), Evidence(sample, None) if sample and is_watched else None)
    by_class = dict(fit.cause_fits) if sudden_is_random else {}
    sudden = by_class.pop("sudden", None)
    causes = tuple(map(fit.refit, by_class.values())) if sudden else (fit.fit,)
    evidence = _evidence(fit, causes[0]) if causes and isinstance(causes[0], WeibullFit) else None
    if sudden is None:
        return Wear(fit, fit.model, causes, evidence)
    # A fitted shape would credit early changes with preventing tears and impacts.
    lives = sudden.sample
    rate = lives.failures / float(lives.counts @ (lives.times - lives.entry))
    risks = CompetingRisks([*(cause.model for cause in causes), Exponential(rate)])
    return Wear(fit, risks, causes, evidence, rate, lives.failures)


def _evidence(part: PartFit, cause: WeibullFit) -> Evidence:
    is_fixed = part.weibull is not None and part.weibull.method == "fixed_beta"
    return Evidence(cause.sample, cause.beta, is_fixed)
