"""The Availability page's views of machines taken one by one, and their controls."""

from collections.abc import Mapping

import pandas as pd
import streamlit as st

from core.report.sections.availability import page as sections
from core.report.sections.availability.fleet.measures import measures
from core.report.sections.availability.opening import fleet_opening
from core.study import Study
from core.study.availability.fleet.figures import Fleet, all_machines, fleet_on_show, targets
from core.study.availability.fleet.labels import DELAY_USES, class_changes, delay_labels
from core.study.availability.fleet.machines_up import classes_up
from core.study.availability.outline import has_plant
from pages.availability.controls import arrangement_choice
from pages.widgets import setting
from pages.widgets.frame import Page
from pages.widgets.prices import downtime_hour_input
from pages.widgets.section import open_fold
from pages.widgets.text import show_text


def fleet(page: Page) -> None:
    _controls(page)
    with page.controls:
        downtime_hour_input(page.study)
    page.show(fleet_opening)
    _editors(page)


def months(page: Page) -> None:
    _controls(page)
    page.show(sections.months_section)
    _editors(page)


def machines_up(page: Page) -> None:
    names = [each.name for each in classes_up(page.study)]
    with page.controls:
        if len(names) > 1:
            setting.choice("plant.fleet", "Class", sorted(names), fallback=names[0])
        setting.integer(
            ("plant", "fleets", names[0], "needed"),
            "Machines needed at work",
            min_value=1,
            max_value=10_000,
            placeholder="Not entered",
            help="How many the plan needs up at the same time.",
        )
        setting.number(
            "plant.chance_up", "Share of the time (%)", scale=100, min_value=1, max_value=99.9
        )
    page.show(sections.machines_up_section)


def _controls(page: Page) -> None:
    study = page.study
    if (whole := all_machines(study)) is None:
        return
    with page.controls:
        if has_plant(study):
            arrangement_choice(study)
        if len(whole.parts) > 1:
            options = {"": whole.name} | {name: name for name in sorted(whole.parts)}
            setting.choice("plant.fleet", "Class", options, fallback="")
        with st.expander("Targets"):
            _targets(study, fleet_on_show(study, whole), whole)


def _targets(study: Study, shown: Fleet, whole: Fleet) -> None:
    place = ("plant",) if shown is whole else ("plant", "fleets", shown.name)
    general = {} if shown is whole else targets(study.settings.plant, "")
    for measure in measures(shown):
        scale, unit = (100, "%") if measure.unit == "%" else (1, measure.unit or "per machine")
        goal = general.get(measure.target)
        setting.number(
            (*place, "targets", measure.target),
            f"{measure.label} ({unit})",
            scale=scale,
            max_value=100 if scale == 100 else None,
            placeholder="No target" if goal is None else f"{goal * scale:g}, as for all",
        )


def _editors(page: Page) -> None:
    if (whole := all_machines(page.study)) is None:
        return
    with page.body:
        if fold := open_fold("Classes and delays", "fleet-labels", ":material/edit:"):
            with fold:
                _edit_classes(whole)
                if len(delays := delay_labels(page.study)):
                    _edit_delays(delays)


def _edit_classes(whole: Fleet) -> None:
    show_text("Machines of one class are compared with each other. Click a class to change it.")
    setting.table(
        "machine-classes",
        whole.classes.sort_index().rename("class").reset_index(),
        lambda edited: class_changes(
            whole, dict(zip(edited["index"], edited["class"], strict=True))
        ),
        disabled=["index"],
        column_config={"index": "Machine", "class": st.column_config.TextColumn("Class")},
    )


def _edit_delays(delays: pd.DataFrame) -> None:
    show_text("What a machine was doing during each delay. Click “Counts as” to change it.")
    uses = {words: use for use, words in DELAY_USES.items()}
    shown = delays.assign(use=delays["use"].map(DELAY_USES))

    def changes(edited: pd.DataFrame) -> Mapping[tuple[str, ...], str | None]:
        rows = zip(shown["label"], shown["use"].fillna(""), edited["use"].fillna(""), strict=True)
        return {
            ("records", "delays", label): uses.get(new) for label, old, new in rows if new != old
        }

    setting.table(
        "delay-uses",
        shown,
        changes,
        disabled=["label", "hours"],
        column_config={
            "label": "Delay",
            "hours": st.column_config.NumberColumn("Hours", format="%.0f"),
            "use": st.column_config.SelectboxColumn("Counts as", options=list(uses)),
        },
    )
