"""Life regression on the study's columns, and the prediction for a new site."""

import math
from collections.abc import Iterator
from functools import partial

import pandas as pd

from ....charts.conditions import effects as charts
from ....charts.surface import contour_chart, surface_chart
from ....common.findings import Finding
from ....common.formatting import (
    counted,
    listed,
    number,
    p_text,
    quantity,
    span,
    upper_first,
    with_unit,
)
from ....conditions.regression.fit import Effect
from ....conditions.regression.terms import Term
from ....study.conditions.columns import PART
from ....study.conditions.regression import conditions_fit, new_site
from ....study.study import Study
from ...section import Chart, Column, Insight, KeyFigure, Section, Table
from ..wording import MEAN_HELP, P_VALUE_HELP, SIGNIFICANCE
from .wording import (
    column_name,
    column_title,
    interval_text,
    life_factor,
    longer_or_shorter,
    name_and_unit,
    regression_method,
    value_text,
)


def regression_section(study: Study, key: str, title: str) -> Section:
    result, site = conditions_fit(study), new_site(study)
    fit, unit = result.fit, result.selection.unit
    confidence, level = study.settings.life.confidence, study.settings.conditions.reliability
    mean = fit.mean_life(site, confidence)[:, 0]
    age = fit.b_life(1 - level, site, confidence)[:, 0]
    shape = (
        ("Shape β", 1 / fit.sigma, "Near 1, failures are random; above 1, parts wear out.")
        if fit.family == "weibull"
        else ("Spread σ", fit.sigma, "The standard deviation of the logarithm of life.")
    )
    lead = _lead(study)
    where = listed(_stated(study, name, value) for name, value in site.items())
    return Section(
        key=key,
        page="conditions",
        title=title,
        headline=f"{lead.text} With {where}, expect {quantity(mean[0], unit)} on average.",
        figures=(
            KeyFigure(
                "Mean life, new site" if result.selection.pooled else "Mean life, these conditions",
                quantity(mean[0], unit),
                interval_text(mean[1], mean[2], unit, confidence),
                MEAN_HELP,
            ),
            KeyFigure(
                f"Age at R = {level * 100:g}%",
                quantity(age[0], unit),
                interval_text(age[1], age[2], unit, confidence),
                f"The age that {level * 100:g}% of the parts reach in these conditions.",
            ),
            KeyFigure(
                shape[0],
                number(shape[1]),
                f"{counted(fit.failures, 'failure')}, {counted(fit.suspensions, 'suspension')}",
                shape[2],
            ),
        ),
        charts=tuple(_charts(study)),
        tables=(_effects_table(study), _prediction_table(study)),
        findings=(*_findings(study), *fit.findings, *result.selection.findings),
        method=(*regression_method(fit, confidence), *_pooling(study)),
        insights=(lead,) if result.selection.pooled or study.settings.conditions.columns else (),
    )


def _stated(study: Study, column: str, value: float | str) -> str:
    """ "sand at 50%" or "supplier Acme"."""
    name, unit = name_and_unit(column_title(study, column))
    if isinstance(value, str):
        return f"{name} {value}"
    return f"{name} at {value_text(value, unit)}"


def _step(study: Study, effect: Effect) -> tuple[str, float]:
    """A change in the column that is easy to picture, and its size in the coefficient's units."""
    term, (title, unit) = effect.term, name_and_unit(column_title(study, effect.term.column))
    if term.levels:
        return f"{effect.level} instead of {term.levels[0]}", 1.0
    if term.logged:
        if term.high >= 2 * term.low:
            return f"each doubling of {title}", math.log(2)
        return f"each 10% more {title}", math.log(1.1)
    step = 10.0 ** math.floor(math.log10((term.high - term.low) / 2))
    if unit == "%":
        return f"each further {step:g} point{'' if step == 1 else 's'} of {title}", step
    return f"each rise of {quantity(step, unit)} in {title}", step


def _lead(study: Study) -> Insight:
    """The clearest effect among the columns that were asked about."""
    result = conditions_fit(study)
    asked = [name for name in result.tests if name != PART] or [PART]
    column = min(asked, key=lambda name: result.tests[name].p_value)
    parts = result.selection.parts
    life = f"life of {parts[0]}" if len(parts) == 1 else "life"
    if result.tests[column].p_value * len(asked) >= SIGNIFICANCE:
        names = listed(column_name(study, name) for name in asked)
        return Insight(f"The records show no clear effect of {names} on {life}.", 0.25, doubt=True)
    effects = result.fit.effects(study.settings.life.confidence)
    effect = max((e for e in effects if e.term.column == column), key=lambda e: abs(e.coefficient))
    words, size = _step(study, effect)
    change = longer_or_shorter(life_factor(effect.coefficient * size))
    return Insight(f"L{life[1:]} is {change} with {words}.", 0.6)


def _findings(study: Study) -> Iterator[Finding]:
    result, site = conditions_fit(study), new_site(study)
    for term in result.fit.outside(site):
        yield Finding(
            "warning",
            f"A site with {_stated(study, term.column, site[term.column])} is outside the data "
            f"({span(term.low, term.high, digits=5)}), so the prediction is an extrapolation.",
        )
    if result.sites_differ and result.sites_differ.p_value < SIGNIFICANCE:
        yield Finding(
            "warning",
            f"{listed(result.selection.parts, 3)} differ by more than these columns explain "
            f"({p_text(result.sites_differ.p_value)}), so the intervals are too narrow for a new "
            "site. Check that they are the same kind of part, or add the column that is missing.",
        )
    longest = result.fit.lives["time"].max()
    if result.fit.model(site).mean > 1.5 * longest:
        yield Finding(
            "warning",
            "The predicted mean life is far beyond the longest on record, "
            f"{quantity(longest, result.selection.unit)}.",
        )


def _pooling(study: Study) -> Iterator[str]:
    result = conditions_fit(study)
    parts = listed(result.selection.parts, 8)
    if result.selection.pooled:
        check = result.sites_differ
        yield (
            f"The lives of {parts} are pooled, as one kind of part under different conditions."
            + (
                f" A test of whether they differ in other ways gives {p_text(check.p_value)}."
                if check
                else " They are too few to check that nothing else differs between them."
            )
        )
    elif len(result.selection.parts) > 1:
        yield f"{parts} each keep a life of their own, and share the shape and the effects."


def _charts(study: Study) -> Iterator[Chart]:
    result, site = conditions_fit(study), new_site(study)
    fit, unit, confidence = result.fit, result.selection.unit, study.settings.life.confidence
    numeric = [term for term in fit.terms if not term.levels]
    held = " The other columns are held at the new site's values." if len(fit.terms) > 1 else ""
    band = f"its {confidence * 100:g}% band"

    def about(term: Term) -> tuple[Term, charts.Site, str, str]:
        return term, site, column_title(study, term.column), unit

    for term in numeric:
        yield Chart(
            f"Life against {column_name(study, term.column)}",
            partial(charts.effect_chart, fit, *about(term), confidence),
            f"The mean life with {band}. Grey lies outside the data.{held}",
        )
    if numeric:
        surface = partial(charts.regression_surface, fit, *about(numeric[0]))
        caption = f"Reliability at each age and condition. Grey lies outside the data.{held}"
        yield Chart("3D surface", lambda: surface_chart(surface()), caption)
        yield Chart("Contours", lambda: contour_chart(surface()), caption)
    level = study.settings.conditions.reliability
    yield Chart(
        "New site",
        partial(charts.new_site_chart, fit, site, unit, level, confidence),
        f"R(t) at the new site, with {band}.",
    )


def _effects_table(study: Study) -> Table:
    def build() -> pd.DataFrame:
        result = conditions_fit(study)
        fit = result.fit
        rows = []
        for effect in fit.effects(study.settings.life.confidence):
            (words, size), test = _step(study, effect), result.tests[effect.term.column]
            rows.append(
                {
                    "column": effect.term.column,
                    "level": effect.level,
                    "logged": effect.term.logged,
                    "change": upper_first(words) if effect.level is None else words,
                    "life_factor": life_factor(effect.coefficient * size),
                    "life_factor_lower": life_factor(effect.lower * size),
                    "life_factor_upper": life_factor(effect.upper * size),
                    "p_value": test.p_value,
                    "chi_square_p_value": test.large_sample_p_value,
                    "coefficient": effect.coefficient,
                    "standard_error": effect.standard_error,
                }
            )
        intercept = {"change": "Intercept", "coefficient": fit.coefficients[0]}
        return pd.DataFrame(
            [*rows, intercept | {"standard_error": fit.solution.standard_errors[0]}]
        )

    columns = (
        Column("change", "Change", "text"),
        Column("life_factor", "Multiplies life by"),
        Column("life_factor_lower", "Lower"),
        Column("life_factor_upper", "Upper"),
        Column("p_value", "p-value", digits=2, help=P_VALUE_HELP),
        Column("chi_square_p_value", "p-value by χ²", digits=2, help="As other software gives it."),
        Column("coefficient", "Coefficient", digits=5, help="On ln(life), per unit of the column."),
        Column("standard_error", "Standard error"),
    )
    return Table("effects", "Effects", build, columns)


def _prediction_table(study: Study) -> Table:
    result, confidence = conditions_fit(study), study.settings.life.confidence
    level = study.settings.conditions.reliability

    def build() -> pd.DataFrame:
        fit, site = result.fit, new_site(study)
        rows = {"Mean life (MTTF)": fit.mean_life(site, confidence)[:, 0]}
        for reliability in sorted({0.9, level, 0.5}, reverse=True):
            name = f"Age at R = {reliability * 100:g}%"
            rows[name] = fit.b_life(1 - reliability, site, confidence)[:, 0]
        table = pd.DataFrame.from_dict(rows, orient="index", columns=["estimate", "lower", "upper"])
        return table.reset_index(names="figure")

    unit = result.selection.unit
    ends = (
        Column(key, with_unit(key.capitalize(), unit)) for key in ("estimate", "lower", "upper")
    )
    return Table("new_site", "The new site", build, (Column("figure", "Figure", "text"), *ends))
