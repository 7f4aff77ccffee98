"""The two tables in which each part's costs, and its positions and ages, are typed or pasted."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from core.common.formatting import with_unit
from core.report.markup import heading
from core.report.sections.tables import shared_unit
from core.study import Study
from core.study.life.nouns import part_noun
from core.study.replacement.editing import entry_changes, entry_frame
from core.study.replacement.in_service import installed_parts
from pages.widgets import setting
from pages.widgets.prices import downtime_hour_input
from pages.widgets.section import open_fold
from pages.widgets.text import show_text


def show_cost_editor(study: Study) -> None:
    fold = open_fold(
        f"Costs of each {part_noun(study).one}", "replacement:costs", ":material/edit:"
    )
    if not fold:
        return
    currency = study.currency
    with fold:
        show_text(
            "A change costs the price and labour, plus its hours of downtime. The three figures "
            "here hold for every part, unless its row has its own hours. Or give "
            "the whole cost of each kind of change in the last two columns.",
            "caption",
        )
        with st.container(horizontal=True):
            downtime_hour_input(study)
            setting.number("cost.planned_hours", "Planned change (h)")
            setting.number("cost.unplanned_hours", "Unplanned change (h)")
        labels = {
            "price": with_unit("Price", currency),
            "labour": with_unit("Labour", currency),
            "planned_hours": "Planned (h)",
            "unplanned_hours": "Unplanned (h)",
            "planned_cost": with_unit("Planned", currency),
            "failure_cost": with_unit("Failure", currency),
        }
        _editor(study, "part costs", labels)


def show_position_editor(study: Study, folded: bool) -> None:
    title = "Positions, ages and lead times"
    fold = open_fold(title, "replacement:positions", ":material/edit:") if folded else None
    if folded and not fold:
        return
    unit, _ = shared_unit(part.unit for part in installed_parts(study).values())
    with fold or st.container():
        if not folded:
            st.html(heading(title))
        show_text(
            "Ages and use are in the unit of each part's lives. Put a semicolon between the ages "
            "of several positions: 250; 900; 1400. Empty cells leave it to the records.",
            "caption",
        )
        labels = {
            "ages": with_unit("Present ages", unit),
            "positions": "Positions",
            "changed_at": with_unit("Changed at", unit),
            "usage_per_year": with_unit("Use a year", unit),
            "lead_time_days": "Lead time (days)",
        }
        _editor(study, "part positions", labels)


def _editor(study: Study, key: str, labels: Mapping[str, str]) -> None:
    columns = {
        name: st.column_config.TextColumn(label, width=160)
        if name == "ages"
        else st.column_config.NumberColumn(
            label, min_value=0, step=1 if name == "positions" else None
        )
        for name, label in labels.items()
    }
    setting.table(
        key,
        entry_frame(study, tuple(labels)),
        partial(entry_changes, study),
        column_config={
            "part": st.column_config.TextColumn(part_noun(study).title, pinned=True),
            **columns,
        },
        disabled=["part"],
        placeholder="",
    )
