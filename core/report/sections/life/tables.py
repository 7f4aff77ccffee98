"""The tables of the Part life page."""

from collections.abc import Sequence
from functools import partial

import pandas as pd

from ....charts.traces import hazard_title
from ....common.formatting import number, quantity, with_unit
from ....life.families import FAMILY_NAMES
from ....life.ranking import CLEARLY_BETTER, TIED, ModelRanking
from ....study.life import selection
from ....study.life.all_parts import part_fits
from ....study.life.nouns import part_noun
from ....study.life.one_part import PartFit
from ....study.study import Study, cached
from ...section import Column, Table
from ..tables import shared_unit
from ..wording import LIKELIHOOD_HELP, MEAN_HELP
from .wording import BETA_HELP, ETA_HELP, SUSPENSION_HELP

_life_table = cached("life")(selection.life_table)
_BEYOND = Column("extrapolated", "Far beyond the data", "text")
_SYMBOLS = {"beta": "β", "eta": "η", "mu": "μ", "sigma": "σ"}


def life_table(study: Study) -> Table:
    settings = study.settings.life
    unit, unit_column = shared_unit(part.unit for part in part_fits(study).values())
    columns = [
        Column("component", part_noun(study).title, "text"),
        *unit_column,
        Column("failures", "Failures", "count"),
        Column("suspensions", "Suspensions", "count", help=SUSPENSION_HELP),
        Column("beta", "β", help=BETA_HELP),
        Column("eta", with_unit("η", unit), digits=4, help=ETA_HELP),
        Column("mttf", with_unit("Mean life", unit), digits=4, help=MEAN_HELP),
        Column("b10", with_unit("B10", unit), help="The age by which 10% have failed."),
        *ends("b10", "B10", unit),
        *ends("beta", "β", ""),
        *ends("eta", "η", unit),
        *ends("mttf", "Mean life", unit),
    ]
    if settings.age:
        columns += _reliability_columns(f"R at {quantity(settings.age, unit, 6)}")
    columns += [
        Column("method", "Method", "text"),
        Column("model_name", "Model used for decisions", "text"),
        Column("note", "Note", "text"),
    ]
    return Table("life", "Weibull fits", partial(_life_table, study), tuple(columns))


def ends(key: str, name: str, unit: str) -> list[Column]:
    return [Column(f"{key}_{end}", with_unit(f"{name} {end}", unit)) for end in ("lower", "upper")]


def fit_test_table(key: str, parts: Sequence[PartFit], study: Study) -> Table:
    settings = study.settings.life
    allows = "From simulated samples, so it allows for the parameters having been estimated."
    columns = (
        Column("component", part_noun(study).title, "text"),
        Column("model_name", "Model", "text"),
        Column("note", "Verdict", "text"),
        Column("ks", "K-S distance", help="The largest gap between observed and fitted R(t)."),
        Column("ks_p", "K-S p", digits=2, help=allows),
        Column("ad", "Anderson-Darling", help="Like K-S, but more alert to the tails."),
        Column("ad_p", "A-D p", digits=2, help=allows),
        Column(
            "rank_gap",
            "Gap from median ranks",
            digits=4,
            help="The K-S distance as many papers take it: from the plotted points to the line.",
        ),
        Column(
            "rank_gap_limit",
            "Textbook 5% limit",
            help="This assumes known parameters, so it passes almost any fit.",
        ),
    )
    build = partial(selection.fit_test_table, parts, settings.ranks)
    return Table(key, "Fit tests", build, columns)


def part_tables(part: PartFit, study: Study) -> list[Table]:
    unit, settings = part.unit, study.settings.life
    tables = [
        Table(
            "part_b_lives",
            "B-lives",
            partial(selection.b_life_table, part, settings),
            (
                Column("fraction", "Share failed", "percent"),
                Column("age", with_unit("By age", unit)),
                *ends("age", "Age", unit),
                _BEYOND,
            ),
        ),
        Table(
            "part_reliability",
            "Reliability by age",
            partial(selection.reliability_table, part, settings),
            (
                Column("age", with_unit("Age", unit), digits=6),
                *_reliability_columns("R(t)"),
                Column("observed", "Observed", "percent", help="The Kaplan-Meier estimate."),
                Column("hazard", hazard_title(unit)),
                _BEYOND,
            ),
        ),
    ]
    if part.data and part.fit and part.failures >= 2:
        models = Table(
            "part_models",
            "Models compared, by maximum likelihood",
            partial(_model_rows, part, part.data.ranking),
            (
                Column("model_name", "Model", "text"),
                Column(
                    "aicc_above_best",
                    "AICc above the best",
                    digits=2,
                    help=f"Lower is better. Under {TIED:g} is a tie; over {CLEARLY_BETTER:g} is "
                    "clearly worse.",
                ),
                Column("mttf", with_unit("Mean life", unit), help=MEAN_HELP),
                Column("b10", with_unit("B10", unit)),
                Column("note", "Parameters, or why withheld", "text"),
                Column(
                    "aicc",
                    "AICc",
                    digits=5,
                    help="A score of fit that charges for each parameter. Lower is better.",
                ),
                Column("log_likelihood", "Log-likelihood", digits=6, help=LIKELIHOOD_HELP),
            ),
        )
        tables += [models, fit_test_table("part_fit_tests", [part], study)]
    return tables


def _reliability_columns(name: str) -> list[Column]:
    return [
        Column("reliability", name, "percent"),
        Column("reliability_lower", "R lower", "percent"),
        Column("reliability_upper", "R upper", "percent"),
    ]


def _model_rows(part: PartFit, ranking: ModelRanking) -> pd.DataFrame:
    rows = [
        {
            "model": family,
            "aicc": fit.aicc,
            "aicc_above_best": ranking.shortfall(family),
            "log_likelihood": fit.log_likelihood,
            "mttf": fit.model.mean,
            "b10": float(fit.model.quantile(0.1)),
            "note": ", ".join(
                f"{_SYMBOLS.get(name, name)} {number(value, 5)}"
                for name, value in fit.parameters.items()
            ),
        }
        for family, fit in ranking.fits.items()
    ]
    rows += [{"model": name, "note": f"Withheld. {why}"} for name, why in ranking.withheld.items()]
    frame = pd.DataFrame(rows)
    return frame.assign(component=part.component, model_name=frame["model"].map(FAMILY_NAMES))
