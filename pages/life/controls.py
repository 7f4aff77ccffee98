"""The controls of the Part life page: a few in view, the rest folded away."""

from functools import partial

from core.common.formatting import upper_first, with_unit
from core.life.families import FAMILY_NAMES
from core.study import Study
from core.study.life.all_parts import TONNES_PER_UNIT, part_fits, units_as_read
from core.study.life.nouns import part_noun
from core.study.life.selection import MOST_OVERLAID, overlaid_parts, part_on_show
from pages.widgets import setting
from pages.widgets.confidence import confidence_input
from pages.widgets.section import show_folded
from pages.widgets.text import as_typed

FIT_METHODS = {
    "mle": "Maximum likelihood",
    "rank_y": "Rank regression on Y",
    "rank_x": "Rank regression on X",
}
_RANKS = {"benard": "Benard", "filliben": "Filliben", "exact": "Exact"}
_BOUNDS = {
    "conditional": "Conditional",
    "fisher": "Fisher matrix",
    "likelihood_ratio": "Likelihood ratio",
}
_MODELS = {"auto": "Automatic"} | {
    family: upper_first(name) for family, name in FAMILY_NAMES.items()
}
_FIXED_BETA = {"min_value": 0.1, "max_value": 50, "step": 0.5}


def show_life_controls(study: Study, view: str) -> None:
    fits, part = part_fits(study), part_on_show(study)
    unit, noun = part.unit, part_noun(study)
    if view == "all":
        shown = overlaid_parts(study)
        unit = shown[0].unit if shown else unit
        setting.several(
            "life.compare",
            f"{noun.many.capitalize()} to draw",
            list(fits),
            placeholder="All" if len(shown) == len(fits) else "The shortest-lived",
            help=f"Up to {MOST_OVERLAID} {noun.many}. Type to search.",
        )
    elif len(fits) > 1:
        setting.choice("life.part", noun.title, list(fits), part.component, help="Type to search.")
    if view == "causes":
        options = {"auto": "Gradual and sudden", "as_written": "Each cause as written"}
        if len(part.cause_fits) > 1:
            setting.choice("life.causes", "Split by", options)
    has_lives = any(fit.data for fit in fits.values())
    if has_lives and view != "causes":
        _fit_controls(study)
    setting.number(
        "life.age",
        as_typed(with_unit("Reliability at age", unit)),
        step=100,
        placeholder="Type an age",
        help="The share of parts that reach this age is marked on the chart and listed.",
    )
    in_tonnes = bool(units_as_read(study) & TONNES_PER_UNIT.keys())
    if in_tonnes:
        setting.number(
            "life.tonnes_per_hour",
            "Throughput (t/h)",
            step=10,
            placeholder="Keep tonnes",
            help="Turns lives in tonnes into operating hours, on every page.",
        )
    show_folded("More options", "life:more", lambda: _more_options(has_lives))
    if view == "part" and part.data:
        own = partial(_part_controls, part.component, in_tonnes)
        show_folded(f"For this {noun.one} only", "life:own", own)


def _more_options(has_lives: bool) -> None:
    if has_lives:
        _expert_controls()
    setting.number(
        "life.b_fraction",
        "B-life (% failed)",
        scale=100,
        min_value=0.01,
        max_value=99,
        help="10 gives B10, the age by which 10% have failed.",
    )


def _fit_controls(study: Study) -> None:
    setting.choice(
        "life.method",
        "Method",
        FIT_METHODS,
        help="Maximum likelihood makes the best use of suspensions. Rank regression draws the "
        "least-squares line through the probability plot, as a spreadsheet does.",
    )
    confidence_input()
    lacking = not all(part.has_model for part in part_fits(study).values())
    if lacking or study.settings.life.fixed_beta:
        setting.number(
            "life.fixed_beta",
            "Fixed β, if too few failures",
            placeholder="Not set",
            help="Weibayes: a shape from experience gives a life with one failure or none. "
            "1 means random failures; wear-out is usually 2 to 4. Other parts keep their own β.",
            **_FIXED_BETA,
        )


def _expert_controls() -> None:
    setting.choice(
        "life.model",
        "Model",
        _MODELS,
        help="Automatic keeps the Weibull unless another model is clearly better. Every page "
        "uses this choice.",
    )
    setting.choice(
        "life.bounds",
        "Intervals",
        _BOUNDS,
        help="Conditional intervals stay honest on few failures. Choose Fisher matrix or "
        "likelihood ratio to match Weibull++ or Minitab.",
    )
    setting.choice(
        "life.ranks",
        "Median ranks",
        _RANKS,
        help="Where failures are plotted. Benard is (i − 0.3)/(n + 0.4), and Filliben is "
        "(i − 0.3175)/(n + 0.365).",
    )
    setting.toggle(
        "life.bias_correction",
        "Correct β for bias",
        help="On few failures, maximum likelihood makes β too high. This scales it down, given "
        "three failures or more.",
    )


def _part_controls(name: str, in_tonnes: bool) -> None:
    path = ("life", "parts", name)
    setting.choice((*path, "model"), "Its model", _MODELS, placeholder="As the others")
    setting.number(
        (*path, "beta"),
        "Its fixed β",
        placeholder="Fitted",
        help="Takes β as known, so that the lives need only fix η.",
        **_FIXED_BETA,
    )
    if in_tonnes:
        rate = (*path, "tonnes_per_hour")
        setting.number(rate, "Its throughput (t/h)", placeholder="As the others")
