"""One part in detail."""

from dataclasses import replace
from functools import partial

import pandas as pd

from ....charts.life.paper import probability_figure
from ....charts.theme import colours_for
from ....common.findings import Finding, InputError
from ....common.formatting import listed, number, percent, quantity, with_unit
from ....life import LifeModel, WeibullFit
from ....life.families import FAMILY_NAMES
from ....life.mixture import WeibullMixture
from ....life.ranking import CLEARLY_BETTER, TIED
from ....study.life.all_parts import part_fits
from ....study.life.one_part import FEWEST_TO_SWITCH, PartFit
from ....study.life.selection import part_on_show
from ....study.life.trend_check import part_trend_findings
from ....study.settings.life import LifeSettings
from ....study.study import Study, cached
from ...section import Chart, Column, Insight, KeyFigure, Section, Table
from ..wording import MEAN_HELP
from . import wording
from .tables import life_table, part_tables

_FEWEST_TO_COMPARE = 6  # below this, AICc is mostly its penalty for small samples


@cached("life")
def part_section(study: Study) -> Section:
    """For a study of one part, this section also stands for the whole page."""
    part, settings = part_on_show(study), study.settings.life
    alone = len(part_fits(study)) == 1
    trend = part_trend_findings(study).get(part.component)
    findings = (
        *([trend] if trend else []),
        *wording.age_findings([part], settings),
        *part.findings,
        *(found for found in study.records.findings if found.component == part.component),
    )
    whole = [life_table(study)] if alone else []
    key, title = "life_part", "Part life" if alone else f"Life of {part.component}"
    if part.model is None:
        draw = partial(probability_figure, [part], colours_for(part_fits(study)), settings)
        text = f"{part.component} has too few different failures to say how long it lasts."
        return Section(
            key,
            "life",
            title,
            f"No estimate for {part.component} yet, from {wording.evidence([part])}.",
            charts=(Chart("Probability plot", draw),) if part.failures > 1 else (),
            tables=tuple(whole),
            findings=findings,
            insights=(Insight(text, doubt=True),) if alone else (),
        )
    basis = f"{part.method}, from {wording.evidence([part])}." if part.fit else f"{part.method}."
    charts = wording.age_charts(study, [part], basis)
    figures = _figures(part, part.model, settings)
    lasts, mean = how_long(part, part.model), replace(figures[0], note=part.component, help="")
    return Section(
        key,
        "life",
        title,
        f"{lasts} {_pattern(part, settings)}".strip(),
        figures=figures,
        charts=charts,
        tables=(*whole, *_modes(part), *part_tables(part, study)),
        findings=(*findings, *_model_findings(part)),
        method=(basis, *wording.method_paragraphs([part], settings), *_model_method(part)),
        summary=(mean,) if alone and not part.far_beyond_data(part.model.mean) else (),
        insights=(Insight(lasts, doubt=part.far_beyond_data(part.model.mean)),) if alone else (),
    )


def how_long(part: PartFit, model: LifeModel) -> str:
    name, mean = part.component, quantity(model.mean, part.unit)
    if part.fit and not part.failures:
        return f"No {name} has failed. A cautious figure for its mean life is {mean}."
    if part.sample and part.far_beyond_data(model.mean):
        longest = float(part.sample.times.max())
        return (
            f"{name}: about {percent(float(model.unreliability(longest)), 1)} fail by "
            f"{quantity(longest, part.unit)}, the longest life on record. Its mean life lies far "
            "beyond the data."
        )
    early = quantity(float(model.quantile(0.1)), part.unit)
    return f"{name} lasts {mean} on average, and one in ten fails by {early}."


def _modes(part: PartFit) -> tuple[Table, ...]:
    if not isinstance(mixture := part.model, WeibullMixture):
        return ()
    share = mixture.early_share
    rows = [
        {"component": part.component, "mode": name, "share": own, **vars(mode), "mttf": mode.mean}
        for name, own, mode in (("early", share, mixture.early), ("late", 1 - share, mixture.late))
    ]
    columns = (
        Column("mode", "Mode", "text"),
        Column("share", "Share of the parts", "percent", 2),
        Column("beta", "Shape β"),
        Column("eta", with_unit("Scale η", part.unit)),
        Column("mttf", with_unit("Mean life", part.unit)),
    )
    return (Table("life_modes", "The two modes", lambda: pd.DataFrame(rows), columns),)


def _pattern(part: PartFit, settings: LifeSettings) -> str:
    """Wear-out or not, claimed only where the interval on β leaves out 1."""
    if isinstance(mixture := part.model, WeibullMixture):
        early, late = (float(mode.quantile(0.5)) for mode in (mixture.early, mixture.late))
        return (
            f"Its lives are of two kinds: about {percent(mixture.early_share)} end at around "
            f"{quantity(early, part.unit, 2)}, and the rest at around "
            f"{quantity(late, part.unit, 2)}."
        )
    if isinstance(part.fit, WeibullFit) and part.fit.method != "fixed_beta":
        lower, upper = part.fit.beta_interval(settings.confidence, settings.bounds)
    elif part.known and not part.fit:
        lower = upper = part.known.beta
    else:
        return ""
    if lower > 1:
        return "It wears out: the older it is, the likelier it fails."
    if upper < 1:
        return "It tends to fail early, so replacing it by age would not help."
    if lower > 0.7 and upper < 1.4:
        return "It fails about as often at any age."
    return "The records cannot yet say whether it wears out."


def _figures(part: PartFit, model: LifeModel, settings: LifeSettings) -> tuple[KeyFigure, ...]:
    unit, share = part.unit, f"{settings.b_fraction * 100:g}"
    note = partial(wording.interval_note, settings=settings)
    lower, upper = part.b_life_band(settings.b_fraction, settings)
    figures = [
        KeyFigure(
            "Mean life",
            quantity(model.mean, unit),
            note(part.mttf_interval(settings), unit),
            MEAN_HELP,
        ),
        KeyFigure(
            f"B{share} life",
            quantity(float(model.quantile(settings.b_fraction)), unit),
            note((lower[0], upper[0]), unit),
            f"The age by which {share}% have failed.",
        ),
    ]
    level, fit = (settings.confidence, settings.bounds), part.weibull if part.fit else None
    if weibull := fit.model if fit else part.known:
        fixed = fit and fit.method == "fixed_beta"
        beta_note = "fixed" if fixed else note(fit.beta_interval(*level), "") if fit else "given"
        eta_note = note(fit.eta_interval(*level), unit) if fit else "given"
        figures += [
            KeyFigure("Weibull shape β", number(weibull.beta), beta_note, wording.BETA_HELP),
            KeyFigure("Weibull scale η", quantity(weibull.eta, unit), eta_note, wording.ETA_HELP),
        ]
    if settings.age:
        low, high = (
            percent(side[0], 1) for side in part.reliability_band([settings.age], settings)
        )
        figures.append(
            KeyFigure(
                f"Working at {quantity(settings.age, unit, 6)}",
                percent(float(model.reliability(settings.age)), 1),
                f"{wording.confidence_text(settings)} interval {low} to {high}" if part.fit else "",
                "Reliability: the share of parts that reach this age.",
            )
        )
    return tuple(figures)


def _model_findings(part: PartFit) -> list[Finding]:
    """One note on the choice of model, and a warning where the Weibull visibly misfits."""
    if not (part.data and part.fit) or part.failures < 2:
        return []
    ranking, used = part.data.ranking, FAMILY_NAMES[part.family]
    rivals = [FAMILY_NAMES[family] for family in ranking.tied if family != part.family]
    behind, warn = ranking.shortfall(part.family), False
    if part.failures < _FEWEST_TO_COMPARE:
        text = f"so few failures cannot tell one model from another; the {used} is used."
        if "weibull3" in ranking.withheld:
            text += " The three-parameter fit is withheld, since it would mislead on so few."
    elif behind >= CLEARLY_BETTER:
        warn = True
        text = (
            f"the {rivals[0]} fits clearly better than the {used} in use. Compare their mean "
            "lives in the table of models before you choose it: a long tail can inflate one."
        )
    elif behind >= TIED:
        text = f"the {rivals[0]} fits a little better, but not clearly, so the {used} stays."
    elif rivals:
        text = f"these lives cannot tell the {used} from the {listed(rivals, 6)}."
    else:
        text = f"the {used} fits better than the other models."
    found = [(warn, text)]
    # Only this case is quick enough to test unasked; the table tests the others when opened.
    if part.family == "weibull" and not part.data.sample.truncated:
        try:
            if part.data.goodness("weibull").rejected:
                poor = "the fit tests say that a Weibull describes these lives poorly. Look on the "
                found.append((True, f"{poor}probability plot for mixed causes or a wrong entry."))
        except InputError:
            pass  # the table of fit tests gives the reason
    name = part.component
    return [Finding("warning" if w else "info", f"{name}: {t}", component=name) for w, t in found]


def _model_method(part: PartFit) -> list[str]:
    if not part.fit:
        return []
    return [
        "Seven models are fitted by maximum likelihood and ranked by AICc. Unless you choose one, "
        f"the Weibull is kept until another leads it by {CLEARLY_BETTER:g} on at least "
        f"{FEWEST_TO_SWITCH} failures, without a much longer mean life. Rank regression and a "
        "fixed β always keep the Weibull."
    ]
