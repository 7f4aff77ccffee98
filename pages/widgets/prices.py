"""The cost inputs, each with one label on every page that asks for it."""

from core.common.formatting import listed, number, with_unit
from core.study import Study
from core.study.cost.downtime_hour import production
from core.study.replacement.advice import own_costs
from core.study.replacement.change_costs import PartCosts
from pages.widgets import setting
from pages.widgets.session import current_study
from pages.widgets.text import as_typed, show_text

_TOTALS = {
    "planned_cost": ("Planned change", "The part, labour and lost output of one change."),
    "failure_cost": ("Change after a failure", "The same, with the longer stop and damage."),
}


def downtime_hour_input(study: Study) -> None:
    worked_out = production(study)
    setting.number(
        "cost.downtime_per_hour",
        with_unit("Cost of a downtime hour", as_typed(study.currency)),
        step=500,
        format="%.10g",
        placeholder=f"{number(worked_out.downtime_per_hour, 4)} (worked out)"
        if worked_out
        else "Not entered",
        help="The production lost in one hour's stop. Leave it empty to have it worked out from "
        "the production figures on the Cost page.",
    )


def currency_input() -> None:
    setting.text(
        "cost.currency",
        "Currency",
        max_chars=8,
        placeholder=current_study().currency or "None",
        help="A label: nothing is converted.",
    )


def change_cost_inputs(study: Study) -> None:
    for key, (label, explained) in _TOTALS.items():
        setting.number(
            f"replacement.{key}",
            with_unit(label, as_typed(study.currency)),
            step=100,
            format="%.10g",
            placeholder="From its hours" if study.settings.cost.planned_hours else "Not entered",
            help=explained,
        )
    if own := own_costs(study):
        verb = "has costs of its" if len(own) == 1 else "have costs of their"
        show_text(f"These two are not for {listed(own, 3)}, which {verb} own.", "caption")


def own_cost_inputs(study: Study, part: str, costs: PartCosts) -> None:
    """The figures that this part's costs come from."""
    path, currency = ("replacement", "parts", part), as_typed(study.currency)
    typed = study.settings.replacement.parts[part]
    totals = {key: label for key, (label, _) in _TOTALS.items() if getattr(typed, key)}
    labels = {key: with_unit(f"{label} of this part", currency) for key, label in totals.items()}
    if len(totals) < len(_TOTALS):
        labels["price"] = with_unit("Price of this part", currency)
        labels["planned_hours"] = "Its planned stop (h)"
        labels["unplanned_hours"] = "Its stop after a failure (h)"
    for key, label in labels.items():
        general = getattr(costs.items, key, None)
        setting.number(
            (*path, key),
            label,
            step=1 if key.endswith("hours") else 100,
            format="%.10g",
            placeholder=None if general is None else number(general, 4),
        )
