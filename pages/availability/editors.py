"""The Availability page's editable tables."""

from functools import partial
from typing import Any

import streamlit as st
from streamlit import column_config as column

from core.common.formatting import with_unit
from core.report.sections.availability.layout import diagram
from core.study import Study
from core.study.availability import editing
from core.study.availability.changes import change_targets
from core.study.availability.outline import plant_outline
from core.study.settings.plant import MAX_CONVEYORS_PER_TRACK, MAX_TRACKS
from pages.widgets import setting
from pages.widgets.chart import show_chart
from pages.widgets.grid import as_options
from pages.widgets.section import open_fold
from pages.widgets.text import show_text

_KINDS: dict[Any, str] = {
    "fewer_failures": "Fewer failures",
    "faster_repair": "Faster repair",
    "standby": "Add a standby",
    "crew": "Add a crew",
    "stockpile": "Enlarge a stockpile",
}

# A few at a time, so that the table needs no scrolling sideways.
LAYOUT_COLUMNS = {
    "MTBF and MTTR": ("name", "mtbf_h", "mttr_h", "tracks", "required"),
    "Rates per day": ("name", "failure_rate_per_day", "repair_rate_per_day", "tracks", "required"),
    "Standby and crews": ("tracks", "required", "standby", "crews", "conveyors", "included"),
    "Capacity and order": ("tracks", "required", "capacity_tph", "after"),
}


def _count(label: str, meaning: str, most: int = MAX_TRACKS) -> Any:
    return column.NumberColumn(label, help=meaning, min_value=1, max_value=most, step=1, default=1)


def _amount(label: str, meaning: str, **limits: Any) -> Any:
    limits.setdefault("min_value", 0.0)
    # Not "plain", which shows 4000 as 3999.9999999999995.
    return column.NumberColumn(label, help=meaning, format="%.6g", **limits)


def _shared_columns(of: str) -> dict[str, Any]:
    blank = "Leave it blank to use the log."
    return {
        "included": column.CheckboxColumn(
            "In plant", help="Untick what does not stop this plant.", default=True
        ),
        "mtbf_h": _amount("MTBF (h)", f"Running hours per failure of {of}. {blank}"),
        "mttr_h": _amount("MTTR (h)", f"Mean hours to repair. {blank}"),
        "failure_rate_per_day": _amount("Failures per day", f"For {of}, running. {blank}"),
        "repair_rate_per_day": _amount("Repairs per day", f"1 / days to repair. {blank}"),
    }


def edit_layout(study: Study, columns: str) -> None:
    per_day = "failure_rate_per_day" in LAYOUT_COLUMNS[columns]
    table, picture = st.columns([2, 1])
    with picture:
        show_chart(diagram(study), "layout")
    with table:
        _edit_segments(study, columns, per_day)
        _edit_stockpiles(study)
        _edit_crews(study)
    _edit_conveyors(study, per_day)


def _edit_segments(study: Study, columns: str, per_day: bool) -> None:
    segments = editing.segment_frame(study, per_day)
    from_log = "name" in LAYOUT_COLUMNS[columns] and not study.records.stops.empty
    setting.table(
        f"plant.segments:{study.example}:{columns}",
        segments,
        partial(editing.segment_changes, study, segments),
        num_rows="dynamic",
        column_order=("segment", *LAYOUT_COLUMNS[columns]),
        placeholder="from the log" if from_log else "–",
        column_config=_shared_columns("one track")
        | {
            "segment": column.TextColumn("Segment", required=True),
            "name": column.TextColumn("Name"),
            "conveyors": _count("Conveyors", "In one track.", MAX_CONVEYORS_PER_TRACK),
            "tracks": _count("Tracks", "Parallel tracks, standbys included."),
            "required": _count("Required", "Tracks that must run for the plant to run."),
            "standby": column.SelectboxColumn(
                "Standby",
                help="A cold standby waits and cannot fail. A running one can.",
                options=["cold", "running"],
                default="cold",
            ),
            "crews": _count("Crews", "Tracks that can be repaired at the same time."),
            "capacity_tph": _amount(
                "t/h a track", "What one track can carry. Blank is the plant's throughput."
            ),
            "after": column.TextColumn(
                "Follows", help="The segment or stockpile that feeds it. Blank is the row above."
            ),
        },
    )


def _edit_stockpiles(study: Study) -> None:
    if not (fold := open_fold("Stockpiles and bins", "plant.stockpiles", ":material/edit:")):
        return
    piles = editing.stockpile_frame(study)
    feeders = [*(each.key for each in plant_outline(study).segments), *piles["after"]]
    with fold:
        setting.table(
            f"plant.stockpiles:{study.example}",
            piles,
            partial(editing.stockpile_changes, study),
            num_rows="dynamic",
            column_config={
                "stockpile": column.TextColumn("Name"),
                "after": column.SelectboxColumn(
                    "Fed by", options=as_options(list(dict.fromkeys(feeders))), required=True
                ),
                "tonnes": column.NumberColumn(
                    "Holds (t)",
                    help="The live capacity: what can be drawn out again.",
                    min_value=0.0,
                    format="localized",
                    required=True,
                ),
            },
        )


def _edit_crews(study: Study) -> None:
    if not (fold := open_fold("Shared repair crews", "plant.crews", ":material/edit:")):
        return
    with fold:
        setting.table(
            f"plant.crews:{study.example}",
            editing.crew_frame(study),
            editing.crew_changes,
            num_rows="dynamic",
            column_config={
                "crew": column.TextColumn("Name", required=True),
                "size": _count("Crews", "Repairs that can go on at the same time.", 100),
                "segments": column.TextColumn("Serve", help="Such as: S1, S2. Blank is all."),
            },
        )


def _edit_conveyors(study: Study, per_day: bool) -> None:
    if (conveyors := editing.conveyor_frame(study, per_day)).empty:
        return
    title = "Assign the log's conveyors to segments"
    if fold := open_fold(title, "plant.conveyors", ":material/edit:"):
        with fold:
            show_text(
                "Give conveyors the same segment to group them, and another track where they back "
                "each other up. You can paste a column from Excel.",
                "caption",
            )
            setting.table(
                f"plant.conveyors:{per_day}",
                conveyors,
                partial(editing.row_changes, "conveyor", conveyors),
                placeholder="–",
                column_config=_shared_columns("this conveyor")
                | {
                    "conveyor": column.TextColumn("Conveyor", disabled=True),
                    "segment": column.TextColumn("Segment"),
                    "track": _count("Track", "Conveyors on one track are in series."),
                },
            )


def edit_changes(study: Study) -> None:
    fold = open_fold("Enter changes, costs and scenarios", "plant.changes", ":material/edit:")
    if not fold:
        return
    targets = change_targets(study)
    currency = study.currency
    with fold:
        setting.table(
            f"plant.changes:{study.example}",
            editing.change_frame(study),
            partial(editing.change_changes, study),
            num_rows="dynamic",
            placeholder="–",
            column_config={
                "target": column.SelectboxColumn(
                    "Applies to", options=as_options(targets), required=True
                ),
                "kind": column.SelectboxColumn(
                    "Change", options=list(_KINDS), format_func=_KINDS.__getitem__, required=True
                ),
                "cut_percent": _amount("Cut (%)", "Off failures or repair time.", max_value=99.9),
                "tonnes": _amount("More tonnes", "For a stockpile. Blank is as much again."),
                "cost": column.NumberColumn(
                    with_unit("Cost", currency), min_value=0.0, format="localized"
                ),
                "scenarios": column.TextColumn(
                    "Scenarios", help="Name the scenarios that include it, such as: A, B"
                ),
            },
        )


def edit_behaviour(study: Study) -> None:
    title = "Wear-out and preventive replacement"
    fold = open_fold(title, "plant.behaviour", ":material/edit:")
    if not fold:
        return
    frame = editing.behaviour_frame(study)
    with fold:
        show_text(
            "These apply to each conveyor of the segment. A blank shape is fitted.", "caption"
        )
        setting.table(
            "plant.behaviour",
            frame,
            partial(editing.row_changes, "segment", frame),
            placeholder="–",
            column_config={
                "segment": column.TextColumn("Segment", disabled=True),
                "beta": _amount("Weibull β", "Above 1 is wear-out.", min_value=0.4, max_value=20.0),
                "repair_sigma": _amount(
                    "Lognormal σ of repairs", "0 makes every repair the same.", max_value=3.0
                ),
                "replace_after_h": _amount("Replace after (h)", "Running hours since new."),
                "replacement_takes_h": _amount("Replacement takes (h)", "0 if in a planned stop."),
            },
        )
