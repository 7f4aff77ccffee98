"""What the Part life sections say of intervals, methods and charts."""

import math
from collections.abc import Sequence
from functools import partial

from ....charts.life.curves import curves_figure, reliability_and_hazard_figure
from ....charts.life.paper import probability_figure
from ....charts.theme import colours_for, told_apart
from ....common.findings import Finding
from ....common.formatting import quantity, span
from ....life.weibull.fit import Interval
from ....study.life.all_parts import part_fits
from ....study.life.one_part import PartFit
from ....study.settings.life import LifeSettings
from ....study.study import Study
from ...section import Chart
from ..wording import lives_text

BETA_HELP = (
    "The Weibull shape. Above 1 the part wears out, near 1 it fails at random, and below 1 it "
    "tends to fail early."
)
ETA_HELP = "The Weibull characteristic life: the age by which 63% have failed."
SUSPENSION_HELP = "Parts still running, or removed before they failed. Their ages count too."

_BOUNDS = {
    "conditional": "conditional intervals (Lawless), which hold their stated confidence on as few "
    "as three failures",
    "fisher": "Fisher-matrix intervals, the default of Weibull++ and Minitab. On few failures "
    "they are too narrow",
    "likelihood_ratio": "likelihood-ratio intervals. On few failures they are a little too narrow",
}
_FIXED_BOUNDS = "With β fixed they are χ² intervals, which take β as certain."


def confidence_text(settings: LifeSettings) -> str:
    return f"{settings.confidence * 100:g}%"


def interval_note(interval: Interval, unit: str, settings: LifeSettings) -> str:
    lower, upper = interval
    if not math.isfinite(upper):
        return f"at least {quantity(lower, unit)}" if lower > 0 else ""
    return f"{confidence_text(settings)} interval {span(lower, upper, unit)}"


def evidence(parts: Sequence[PartFit]) -> str:
    return lives_text(sum(p.failures for p in parts), sum(p.suspensions for p in parts))


def age_findings(parts: Sequence[PartFit], settings: LifeSettings) -> list[Finding]:
    return [
        Finding(
            "warning",
            f"{part.component}: an age of {quantity(settings.age, part.unit, 6)} is far beyond "
            f"the data, whose longest life is {quantity(part.sample.times.max(), part.unit)}. "
            "Reliability there is an extrapolation.",
            component=part.component,
        )
        for part in parts
        if settings.age and part.sample and part.far_beyond_data(settings.age)
    ]


def method_paragraphs(parts: Sequence[PartFit], settings: LifeSettings) -> list[str]:
    samples = [part.sample for part in parts if part.sample]
    if not samples:
        return ["The parameters were given, not fitted, so they have no intervals or fit tests."]
    fixed = [part.weibull.method == "fixed_beta" for part in parts if part.weibull]
    kinds = (
        [] if fixed and all(fixed) else [f"For the Weibull they are {_BOUNDS[settings.bounds]}."]
    )
    kinds += [_FIXED_BOUNDS] if any(fixed) else []
    paragraphs = [
        "Weibull: R(t) = exp(−(t/η)^β). A suspension counts as a life at least that long.",
        f"Intervals are two-sided at {confidence_text(settings)}. {' '.join(kinds)} They come "
        "from the likelihood whichever method drew the line, and are widened if need be to hold "
        "it. Other models take theirs from seeded draws in proportion to the likelihood.",
        "Plotted points are median ranks, adjusted for suspensions by Johnson's method. The "
        "observed curve is Kaplan-Meier's.",
    ]
    if any(sample.inspected for sample in samples):
        paragraphs.append(
            "A failure found at an inspection counts as having happened at some age since the "
            "one before. Its points and observed curve are Turnbull's estimate."
        )
    if any(sample.truncated for sample in samples):
        paragraphs.append(
            "A part that was already old when records began counts only from that age on."
        )
    rates = [settings.tonnes_per_hour, *(p.tonnes_per_hour for p in settings.parts.values())]
    if any(rates):
        paragraphs.append("Lives in tonnes were turned into hours at the tonnes per hour entered.")
    return paragraphs


def age_charts(study: Study, parts: Sequence[PartFit], basis: str) -> tuple[Chart, ...]:
    """The charts that one part and several parts share. `basis` opens the main captions."""
    settings = study.settings.life
    colours = told_apart(colours_for(part_fits(study)), (part.component for part in parts))
    fitted = any(part.fit for part in parts)
    dotted = " A dotted line is beyond the longest life on record." if fitted else ""
    points = " Each dot is a failure; dots close to the line mean a good fit." if fitted else ""

    return (
        Chart(
            "Reliability and hazard",
            partial(reliability_and_hazard_figure, parts, colours, settings),
            f"{basis} Above, the share still working at each age. Below, the rate of failure at "
            f"that age: rising means wear-out.{dotted}",
        ),
        Chart(
            "Probability plot",
            partial(probability_figure, parts, colours, settings),
            f"{basis} On this paper a Weibull is a straight line of slope β.{points}",
        ),
        Chart(
            "Density",
            partial(curves_figure, parts, "density", colours, settings),
            f"The ages at which failures fall.{dotted}",
        ),
    )
