"""Belt life against length, by competing risks."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from ....belts.risks import LENGTH, UNCLASSIFIED
from ....charts.belts import length as charts
from ....charts.surface import contour_chart, surface_chart
from ....common.findings import Finding, InputError
from ....common.formatting import counted, listed, percent, quantity, with_unit
from ....conditions.regression import LifeRegression
from ....study.belts.fits import (
    belt_lives,
    belt_risks,
    chosen_age,
    chosen_length,
    observed_reliability,
    published_reliability,
    required_belts,
)
from ....study.study import Study, cached
from ...section import Chart, Column, Insight, KeyFigure, Section, Table
from ..tables import table_of_rows
from ..wording import LIKELIHOOD_HELP, MEAN_HELP, P_VALUE_HELP, SIGNIFICANCE
from .published import outside_findings, published_section

_TITLE = "Belt life against length"


def sections(study: Study) -> Iterator[Section]:
    if belt_lives(study):
        yield risks_section(study)
        yield published_section(study)


@cached("life", "belts")
def risks_section(study: Study) -> Section:
    belts = required_belts(study)
    try:
        risks = belt_risks(study)
    except InputError as error:
        findings = (Finding("warning", str(error)), *belts.findings)
        return Section(
            "belts", "belts", _TITLE, "These records cannot give a belt life.", findings=findings
        )
    length, age, unit = chosen_length(study), chosen_age(study), belts.unit
    confidence, model = study.settings.life.confidence, risks.model(length)
    lower, upper = risks.reliability_band([age], length, confidence)[:, 0]
    figures = [
        KeyFigure(
            "Mean life", quantity(model.mean, unit), f"at {quantity(length, 'm', 5)}", MEAN_HELP
        ),
        KeyFigure(
            f"Working at {quantity(age, unit, 5)}",
            percent(float(model.reliability(age))),
            f"{confidence * 100:g}% interval {percent(lower)} to {percent(upper)}",
            "R(t, L): the chance that a belt of this length runs this long with no failure.",
        ),
        KeyFigure(
            "B10 life",
            quantity(float(model.quantile(0.1)), unit),
            "all causes",
            "The age by which one belt in ten has failed.",
        ),
    ]
    if "sudden" in risks.causes and len(risks.causes) > 1:
        share = model.shares[list(risks.causes).index("sudden")]
        explained = "Ended by a tear, puncture, impact or splice, before they could wear out."
        figures.append(KeyFigure("End suddenly", percent(share), "of these belts", explained))

    trend = _length_trend(study)
    lasts = f"lasts {quantity(model.mean, unit)} on average."
    lives = belts.lives
    failures = int(lives["count"] @ lives["failed"])
    causes = listed(f"{cause.failures:,} {name}" for name, cause in risks.causes.items())
    return Section(
        key="belts",
        page="belts",
        title=_TITLE,
        headline=f"A belt of {quantity(length, 'm', 5)} {lasts} {trend.text}"
        if risks.uses_length
        else f"A belt like those on record {lasts} {trend.text}",
        figures=tuple(figures),
        charts=_charts(study),
        tables=(_causes_table(study), _lengths_table(study), _lives_table(study)),
        findings=(
            *outside_findings(study),
            *_cause_findings(study),
            *risks.findings,
            *belts.findings,
        ),
        method=(
            f"Competing risks on {counted(failures, 'failure')} ({causes}) and "
            f"{counted(lives['count'].sum() - failures, 'suspension')}. Each cause has a Weibull "
            "life, fitted by maximum likelihood, with ln η = a + b·ln L. A belt that ended by one "
            "cause is a suspension for the others, so every hour that it ran counts for each.",
            "R(t, L) is the product of the causes' reliabilities, which assumes that they act "
            "independently. The interval is conditional, and holds its level on few failures.",
            "Each length is usually a different conveyor, so the effect of length includes "
            "whatever else differs between them.",
        ),
        insights=(trend,) if belts.lengths.size > 1 else (),
    )


def _length_trend(study: Study) -> Insight:
    belts, risks = required_belts(study), belt_risks(study)
    tested = [c.length_p_value for c in risks.causes.values() if isinstance(c.fit, LifeRegression)]
    if not tested:
        return Insight("The records cannot show how belt life depends on length.", 0.2, doubt=True)
    if min(tested) * len(tested) >= SIGNIFICANCE:
        return Insight("The records show no clear effect of length on belt life.", 0.2, doubt=True)
    ends = belts.lengths[[0, -1]]
    short, long = (risks.model(length).mean for length in ends)
    at = [
        f"{quantity(life, belts.unit)} at {quantity(length, 'm', 5)}"
        for life, length in zip((short, long), ends, strict=True)
    ]
    way = "last longer" if long > short else "fail sooner"
    return Insight(f"Longer belts {way}: from {at[0]} to {at[1]}.", 0.55)


def _cause_findings(study: Study) -> Iterator[Finding]:
    causes = belt_risks(study).causes
    where = "Class the causes on the Data page"
    if list(causes) == [UNCLASSIFIED]:
        yield Finding(
            "info",
            "No failure is classed as gradual or sudden, so all are fitted as one cause. "
            f"{where}, or add a column of causes, to see which kind ends the belts.",
        )
    elif UNCLASSIFIED in causes:
        yield Finding(
            "warning",
            f"{counted(causes[UNCLASSIFIED].failures, 'failure')} could not be classed as gradual "
            f"or sudden. They count in R(t, L), as a cause of their own. {where}.",
        )
    elif len(causes) == 1:
        yield Finding(
            "info",
            f"Every failure on record is {next(iter(causes))}, so that is the only risk in the "
            "curve. If belts also failed in other ways, add those lives.",
        )


def _charts(study: Study) -> tuple[Chart, ...]:
    risks, confidence = belt_risks(study), study.settings.life.confidence
    surface = partial(charts.belt_surface, study, published=False)
    at = quantity(chosen_length(study), "m", 5)
    one = Chart(
        "One length",
        partial(charts.slice_chart, study),
        f"R(t) at {at}, with its {confidence * 100:g}% band. The steps are the lives on record "
        "at the nearest length (Kaplan-Meier).",
    )
    by_cause = Chart(
        "Causes",
        partial(charts.causes_chart, study),
        f"At {at}. Each dashed curve is what reliability would be if that were the only cause.",
    )
    causes = (by_cause,) if len(risks.causes) > 1 else ()
    if not risks.uses_length:
        return (one, *causes)
    return (
        Chart(
            "3D surface",
            lambda: surface_chart(surface()),
            "R(t, L) over the reliability observed at each length. Grey lies outside the lengths "
            "on record. Drag to turn it.",
        ),
        # The length chosen shows here and not on the surface, which is slow to draw again.
        replace(one, beside=True),
        Chart(
            "Contours",
            lambda: contour_chart(surface()),
            "Lines of equal reliability. The greyed lengths are outside the data.",
        ),
        Chart(
            "All lengths",
            partial(charts.lengths_chart, study, published=False),
            "Curves are the model and steps the lives on record, for up to six lengths.",
        ),
        *causes,
        Chart(
            "Mean life",
            partial(charts.mean_life_chart, study),
            "Each point is a belt that failed. The greyed lengths are outside the data.",
        ),
    )


def _causes_table(study: Study) -> Table:
    confidence = study.settings.life.confidence

    def rows() -> Iterator[dict[str, object]]:
        for name, cause in belt_risks(study).causes.items():
            row = {"cause": name, "failures": cause.failures, "beta": cause.beta}
            row |= {"intercept": cause.intercept, "slope": cause.slope}
            if isinstance(cause.fit, LifeRegression):
                (effect,) = cause.fit.effects(confidence)
                row |= {"slope_lower": effect.lower, "slope_upper": effect.upper}
                row |= {"slope_standard_error": effect.standard_error}
                row |= {"p_value": cause.length_p_value, "log_likelihood": cause.fit.log_likelihood}
            yield row

    columns = (
        Column("cause", "Cause", "text"),
        Column("failures", "Failures", "count"),
        Column("beta", "Shape β", digits=4, help="Near 1 is random; above 1 is wear-out."),
        Column("intercept", "a", digits=5, help="In ln η = a + b·ln L, with L in metres."),
        Column("slope", "b", digits=4, help="1 means that life is in proportion to length."),
        Column("slope_lower", "b, lower"),
        Column("slope_upper", "b, upper"),
        Column("slope_standard_error", "Standard error of b"),
        Column("p_value", "p-value of length", digits=2, help=P_VALUE_HELP),
        Column("log_likelihood", "Log-likelihood", digits=6, help=LIKELIHOOD_HELP),
    )
    return table_of_rows("belt_causes", "Fit of each cause", rows, columns)


def _lengths_table(study: Study) -> Table:
    belts, age = required_belts(study), chosen_age(study)

    def build() -> pd.DataFrame:
        risks, lives, lengths = belt_risks(study), belts.lives, belts.lengths
        seen = observed_reliability(study).values()
        published = np.full(lengths.size, np.nan)
        with suppress(InputError):
            published = published_reliability(study, np.array([age]), lengths)[:, 0]
        return pd.DataFrame(
            {
                LENGTH: lengths,
                "failures": (lives["count"] * lives["failed"]).groupby(lives[LENGTH]).sum().array,
                "mttf": [risks.model(length).mean for length in lengths],
                "age": age,
                "observed_reliability": [
                    float(c.at(age)) if age <= c.end or c.at(age) == 0 else np.nan for c in seen
                ],
                "reliability": risks.reliability([age], lengths)[:, 0],
                "published_reliability": published,
            }
        )

    at = f"R({quantity(age, belts.unit, 5)})"
    columns = (
        Column(LENGTH, "Length (m)", digits=5),
        Column("failures", "Failures", "count"),
        Column("mttf", with_unit("Mean life", belts.unit)),
        Column("observed_reliability", f"{at}, observed", "percent"),
        Column("reliability", f"{at}, competing risks", "percent"),
        Column("published_reliability", f"{at}, published mixture", "percent"),
    )
    return Table("belt_lengths", "Both models against each length", build, columns)


def _lives_table(study: Study) -> Table:
    belts = required_belts(study)
    columns = (
        Column("component", "Belt", "text"),
        Column(LENGTH, "Length (m)", digits=5),
        Column("start", "Installed", "date"),
        Column("end", "Removed", "date"),
        Column("time", with_unit("Life", belts.unit), digits=5),
        Column("ended_by", "Failure", "text", help="Blank for a belt that had not failed."),
        Column("count", "Belts", "count"),
    )
    keys = [column.key for column in columns]
    return Table("belt_lives", "The lives", lambda: belts.lives[keys], columns, raw=True)
