"""What a stop log tells a manager, and what to look into."""

from functools import lru_cache

from ....common.formatting import counted, lower_first, percent
from ....logs.cleaning.units import HOURS
from ....logs.keywords import classify
from ....study.downtime.pareto import Downtime
from ....study.downtime.stop_log import is_blank
from ....study.life.orders import order_parts
from ....study.settings.downtime import Grouping
from ...section import Action, Estimate, Insight
from ..stakes import at_stake
from .wording import lead_sentence, view_amount

_SHORTEST_FOR_A_YEAR_H = 90 * 24


def pareto_insights(plant: Downtime) -> tuple[Insight, ...]:
    """Of failures only: one planned shutdown is logged on many assets, and would swamp them."""
    is_held = "failures" in plant.study.held
    view = plant if is_held else plant.failures_only
    leads = (
        lead_sentence(view, by) for by in view.groupings if by != "category" and _tells(view, by)
    )
    is_plain = is_held or plant.log.kinds == ("failure",) or view.measure == "stops"
    scope = "" if is_plain else "Counting only failures, "
    return tuple(
        Insight(scope + lower_first(lead) if scope else lead, 0.85) for lead in leads if lead
    )


def pareto_actions(plant: Downtime) -> tuple[Action, ...]:
    """No saving is claimed: a log says what failures cost, not how many can be prevented."""
    failures = plant.failures_only
    has_causes = "cause" in failures.groupings and _tells(failures, "cause")
    by: Grouping = "cause" if has_causes else failures.groupings[0]
    if by == "asset" and len(order_parts(plant.study)):  # the parts say more than the asset does
        return ()
    ranked = failures.ranked(by)
    if has_causes and len(ranked) > 1 and is_blank(ranked.names[0]):
        ranked = ranked.take(slice(1, None))
    is_tied = len(ranked) > 1 and ranked["share"][0] == ranked["share"][1]
    if plant.study.held & {"failures", "hours"} or is_tied or not _tells(failures, by):
        return ()
    if (
        len(failures.ranked(by)) < 2
        or is_blank(name := ranked.names[0])
        or not 0 < ranked["share"][0] <= 1
    ):
        return ()
    measure = failures.measure
    stops, size = counted(ranked["stops"][0], "failure"), view_amount(failures, ranked[measure][0])
    verb = "cost" if measure == "cost" else "took"
    did = f"It had {stops}" if measure == "stops" else f"Its {stops} {verb} {size}"
    detail = f"{did}, {percent(ranked['share'][0])} of the total for all failures."
    what = f"why asset {name} fails" if by == "asset" else f"what lies behind “{name}”"
    return (Action(f"Find out {what}", name, *stakes(failures, by, name), detail, kind="lead"),)


def stakes(view: Downtime, by: Grouping, name: str) -> tuple[Estimate | None, Estimate | None]:
    """In money and in hours, a year."""
    log, confidence = view.log, view.study.settings.life.confidence
    if not log.hours_covered >= _SHORTEST_FOR_A_YEAR_H:
        return None, None
    rows = log.stops.loc[(log.classes == 0) & (log.stops[by] == name).to_numpy(), ["cost", "hours"]]
    hours = rows["hours"].fillna(0)
    costs = rows["cost"].fillna(0) + hours * (view.cost_per_hour or 0)
    years = log.hours_covered / HOURS["y"]
    money, lost = (at_stake(each.sum() / years, each, confidence) for each in (costs, hours))
    return money, lost


def _tells(view: Downtime, by: Grouping) -> bool:
    """A leading "cause" such as Routine maintenance names the work, and not why it was needed."""
    return by != "cause" or not any(_is_planned(str(n)) for n in view.ranked(by).names[:1])


@lru_cache(maxsize=256)
def _is_planned(cause: str) -> bool:
    return "planned" in set(classify([cause], "texts"))
