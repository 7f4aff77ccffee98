"""Part life: all parts side by side, then one in detail and its causes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ....charts.life.curves import mean_lives_figure
from ....charts.theme import colours_for
from ....common.findings import Finding
from ....common.formatting import counted, listed, quantity, unit_name
from ....study.life.all_parts import part_fits
from ....study.life.nouns import part_noun
from ....study.life.one_part import PartFit
from ....study.life.selection import (
    MOST_OVERLAID,
    by_mean_life,
    causes_on_show,
    overlaid_parts,
    part_on_show,
)
from ....study.life.trend_check import part_trend_findings
from ....study.study import Study, cached
from ...section import Chart, Insight, KeyFigure, Section
from ..wording import MEAN_HELP
from . import wording
from .causes import causes_section
from .one_part import how_long, part_section
from .orders import orders_section
from .tables import fit_test_table, life_table

_MOST_FINDINGS = 40
_THIN = 5  # failures


def sections(study: Study) -> list[Section]:
    count = len(part_fits(study))
    from_orders = [section] if (section := orders_section(study)) else []
    if not count:
        return from_orders
    has_causes = causes_on_show(part_on_show(study), study.settings.life)
    return [
        *from_orders,
        *([all_parts_section(study)] if count > 1 else []),
        part_section(study),
        *([causes_section(study)] if has_causes else []),
    ]


@cached("life")
def all_parts_section(study: Study) -> Section:
    parts, settings = list(part_fits(study).values()), study.settings.life
    shown = overlaid_parts(study)
    noun = part_noun(study)
    findings, doubts = _findings(study, parts, shown), _doubts(study, parts)
    ranked = by_mean_life(study, shown[0].unit) if shown else []
    if not (ranked and ranked[0].model and ranked[-1].model):
        headline = (
            f"None of the {len(parts):,} {noun.many} has enough failures for an estimate yet."
        )
        tables = (life_table(study),)
        return Section(
            "life", "life", "Part life", headline, (), (), tables, findings, insights=doubts
        )

    first, last = ranked[0], ranked[-1]
    lasts = how_long(first, ranked[0].model)
    headline = lasts
    figures = [_mean_figure("Shortest mean life", first)]
    if len(ranked) > 1:
        rest = "" if len(ranked) == len(parts) else f" with a life in {_unit_words(first)}"
        headline += f" That is the shortest life of the {len(ranked):,} {noun.many}{rest}."
        figures.append(_mean_figure("Longest mean life", last))
    if any(part.sample for part in parts):
        estimated = f"{sum(part.has_model for part in parts):,} of {len(parts):,}"
        basis = wording.evidence(parts)
        figures.append(
            KeyFigure(
                f"{noun.many.capitalize()} estimated", estimated, basis, wording.SUSPENSION_HELP
            )
        )

    methods = "; ".join(dict.fromkeys(part.method for part in shown))
    which = f" These are {len(shown)} of the {len(parts):,} {noun.many}." if shown != ranked else ""
    charts = wording.age_charts(study, shown, f"{methods}.{which}")
    listed_parts = shown if settings.compare else ranked[: 2 * MOST_OVERLAID]
    cut = len(listed_parts) < len(ranked) and not settings.compare
    shortest = f"The {len(listed_parts)} shortest of {len(ranked):,}. " if cut else ""
    means = Chart(
        "Mean life",
        partial(mean_lives_figure, listed_parts, colours_for(part_fits(study)), settings),
        f"{shortest}Each line is the likely range ({wording.confidence_text(settings)}). Where "
        "they overlap widely, the order may be chance."
        if any(part.fit for part in listed_parts)
        else f"{shortest}From the parameters given.",
    )
    tests = [fit_test_table("life_fit_tests", shown, study)] if any(p.fit for p in shown) else []
    sure = not first.far_beyond_data(ranked[0].model.mean)
    return Section(
        "life",
        "life",
        "Part life",
        headline,
        figures=tuple(figures),
        charts=(*charts, means),
        tables=(life_table(study), *tests),
        findings=findings,
        method=tuple(wording.method_paragraphs(parts, settings)),
        summary=(replace(figures[0], help=""),) if sure else (),
        insights=(Insight(headline, doubt=not sure), *doubts),
    )


def _mean_figure(label: str, part: PartFit) -> KeyFigure:
    mean = part.model.mean if part.model else None
    doubt = ", far beyond the data" if mean and part.far_beyond_data(mean) else ""
    return KeyFigure(label, quantity(mean, part.unit), part.component + doubt, MEAN_HELP)


def _unit_words(part: PartFit) -> str:
    return unit_name(part.unit) or "no stated unit"


def _findings(
    study: Study, parts: Sequence[PartFit], shown: Sequence[PartFit]
) -> tuple[Finding, ...]:
    settings, few = study.settings.life, len(parts) <= _MOST_FINDINGS
    found = [
        *part_trend_findings(study).values(),
        *(f for part in parts if not part.has_model for f in part.findings),
        *(f for part in (parts if few else shown) for f in part.findings),
        *wording.age_findings(parts if few else shown, settings),
        *(f for part in parts for f in part.weibull_findings),
    ]
    found, noun = list(dict.fromkeys(found)), part_noun(study)
    if len(found) > _MOST_FINDINGS:
        message = (
            f"{len({f.component for f in found}):,} {noun.many} have a note. Only the first notes "
            f"are listed here; choose a {noun.one}, or open the table of Weibull fits, for the "
            "others."
        )
        found = [Finding("warning", message), *found[:_MOST_FINDINGS]]
    wanted = [part for part in parts if part.component in settings.compare]
    if left_out := [part.component for part in wanted if part not in shown]:
        message = (
            f"Not drawn: {listed(left_out)}. A chart holds up to {MOST_OVERLAID} {noun.many} that "
            "have an estimate and share a unit."
        )
        found.insert(0, Finding("warning", message))
    return tuple(found)


def _doubts(study: Study, parts: Sequence[PartFit]) -> tuple[Insight, ...]:
    thin = [part.component for part in parts if not part.known and part.failures < _THIN]
    if not thin:
        return ()
    text = (
        f"The life of {counted(len(thin), *part_noun(study))} is uncertain, with under "
        f"{_THIN} failures on record: {listed(thin, 3)}."
    )
    return (Insight(text, 0.4, doubt=True),)
