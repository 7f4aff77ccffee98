"""The Availability page's views: each puts its own controls beside its section."""

from dataclasses import replace
from functools import partial

import streamlit as st

from core.common.formatting import number, with_unit
from core.logs.cleaning.units import HOURS
from core.report.section import Section
from core.report.sections.availability import page as sections
from core.report.sections.availability.opening import line_opening, with_heatmap
from core.study import Study
from core.study.availability.arrangement import arrangement
from core.study.availability.curves import heatmap_segment
from core.study.availability.model import plant_model
from core.study.availability.outline import lacks_rate_unit
from core.study.availability.simulation import simulation_request
from pages.availability.editors import LAYOUT_COLUMNS, edit_behaviour, edit_changes, edit_layout
from pages.widgets import setting
from pages.widgets.confidence import confidence_input
from pages.widgets.frame import Page
from pages.widgets.prices import downtime_hour_input
from pages.widgets.progress import simulating
from pages.widgets.text import as_typed, show_text


def arrangement_choice(study: Study) -> None:
    arranged = arrangement(study)
    setting.choice(
        "plant.arrangement",
        "The machines are",
        {"line": "One line", "fleet": "Each on its own"},
        fallback=None if arranged.question else arranged.kind,
        help="In a line, a stop of any machine stops the plant, unless the layout gives it a "
        "standby. Trucks, drills and other fleets work each on its own.",
    )


def _assumptions(study: Study) -> None:
    if not study.records.stops.empty:
        arrangement_choice(study)
    setting.choice(
        "plant.during_stop",
        "During a plant stop",
        {"pause": "The rest stands still", "run_on": "The rest keeps running"},
        help="Standing still, nothing else can fail and only the segment at fault is repaired, as "
        "in the published model. Keep running suits equipment that works on its own.",
    )
    if lacks_rate_unit(study):
        units = {"h": "Hour", "d": "Day", "y": "Year"}
        setting.choice("plant.rate_unit", "The table's rates are per", units, placeholder="Hour")


def _value_of_an_hour(study: Study) -> None:
    downtime_hour_input(study)
    _throughput_input()


def _throughput_input() -> None:
    setting.number(
        "plant.tonnes_per_hour",
        "Throughput (t/h)",
        step=50,
        placeholder="Not entered",
        help="What the plant moves in an hour of running. It turns hours lost into tonnes.",
    )


def _plant_controls(page: Page) -> None:
    with page.controls:
        _assumptions(page.study)
        _value_of_an_hour(page.study)
        if plant_model(page.study).evidence is None:
            setting.number(
                "plant.hours_per_year",
                "Hours a year meant for running",
                min_value=1,
                max_value=8784,
                step=100,
                placeholder=number(HOURS["y"], 4),
            )


def tonnes(page: Page) -> None:
    _plant_controls(page)
    with simulating(page.body) as progress:
        page.show(lambda study: with_heatmap(sections.throughput_section(study, progress), study))


def summary(page: Page) -> None:
    _plant_controls(page)
    page.show(line_opening)


def layout(page: Page) -> None:
    with page.controls:
        _assumptions(page.study)
        columns = st.radio(
            "Columns to edit",
            list(LAYOUT_COLUMNS),
            key="plant:columns",
            help="A failure rate per day is 24 ÷ MTBF in hours, so type whichever you have.",
        )
        _throughput_input()

    def without_diagram(study: Study) -> Section:
        """It stands beside the editor."""
        section = sections.blocked_section(study) or sections.layout_section(study, progress)
        return replace(section, charts=section.charts[1:])

    with simulating(page.body) as progress:
        page.show(without_diagram, partial(edit_layout, page.study, columns))


def rates(page: Page) -> None:
    with page.controls:
        _assumptions(page.study)
        confidence_input("plant.confidence", most=99)
    page.show(sections.rates_section)


def over_time(page: Page) -> None:
    with page.controls:
        setting.number(
            "plant.mission_days",
            "Days to run without a stop",
            min_value=0.001,
            max_value=36_500,
            placeholder="Automatic",
        )
    page.show(sections.time_section)


def heatmap(page: Page) -> None:
    model = plant_model(page.study)
    segments = model.layout.segments
    with page.controls:
        setting.choice(
            "plant.heatmap_segment",
            "Segment",
            {segment.key: segment.label for segment in segments},
            fallback=segments[heatmap_segment(model, None)].key,
        )
    page.show(sections.heatmap_section)


def fix_first(page: Page) -> None:
    with page.controls:
        _value_of_an_hour(page.study)
        setting.number(
            "plant.budget",
            with_unit("Budget", as_typed(page.study.currency)),
            step=10_000,
            format="%.0f",
            placeholder="No limit",
            help="Finds the best set among the changes that have a cost.",
        )
        with st.expander("Size of the what-ifs"):
            cut = {"scale": 100, "min_value": 1, "max_value": 99, "step": 5}
            setting.number("plant.failure_cut", "Fewer failures (%)", **cut)
            setting.number("plant.repair_cut", "Shorter repairs (%)", **cut)
    with simulating(page.body) as progress:
        build = partial(sections.changes_section, progress=progress)
        page.show(build, partial(edit_changes, page.study))


def simulation(page: Page) -> None:
    fitted = page.study.settings.plant.simulation.rates == "fitted"
    with page.controls:
        setting.choice(
            "plant.simulation.rates",
            "Lives and repairs",
            {"fitted": "Fitted or typed shapes", "constant": "Constant rates"},
            help="Constant rates are the Markov model's, so the two should agree.",
        )
        _value_of_an_hour(page.study)
        with st.expander("Size of the run"):
            setting.integer(
                "plant.simulation.histories",
                "Histories",
                min_value=30,
                step=1000,
                help="How many times the plant's life is played out. More give a smaller error.",
            )
            setting.integer("plant.simulation.years", "Years in each", min_value=1, max_value=50)
            setting.integer(
                "plant.simulation.seed",
                "Seed",
                min_value=0,
                help="The same seed gives the same result.",
            )
        setting.toggle("plant.simulation.in_reports", "Include in reports and links")
    page.show(_simulate_on_request, partial(edit_behaviour, page.study) if fitted else None)


def _simulate_on_request(study: Study) -> Section | None:
    request, place = hash(simulation_request(study)), st.empty()
    if st.session_state.get("plant:simulated") != request:
        with place.container():
            show_text("How bad can a year get?", "headline")
            show_text(
                "The other views give averages. A simulation gives the spread from year to year, "
                "and allows for wear-out, uneven repairs and preventive replacement."
            )
            asked = st.button("Run the simulation", type="primary", icon=":material/play_arrow:")
        if not asked:
            if study.settings.plant.simulation.rates == "fitted":
                edit_behaviour(study)
            return None
        place.progress(0.0, "Simulating")

    def progress(fraction: float) -> None:
        place.progress(fraction, "Simulating")

    try:
        section = sections.simulation_section(study, progress)
    finally:
        place.empty()
    st.session_state["plant:simulated"] = request
    return section
