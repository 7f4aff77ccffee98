"""The page's opening views, led by a heatmap. Reports give it once, in its own section."""

from dataclasses import replace

from ....study.study import Study
from ...section import Chart, Section
from .curves import heatmap_chart
from .fleet.months import machine_heatmap
from .fleet.overall import fleet_section
from .summary import summary_section


def line_opening(study: Study) -> Section:
    return _led_by(heatmap_chart(study), summary_section(study))


def fleet_opening(study: Study) -> Section | None:
    section = fleet_section(study)
    return section and _led_by(machine_heatmap(study), section)


def with_heatmap(tonnes: Section, study: Study) -> Section:
    """The heatmap does not lead here, since it is of a simpler model than the answer."""
    chart = heatmap_chart(study)
    caveat = "Unlike the tonnes, it leaves out stockpiles, capacities and shared crews."
    chart = replace(chart, caption=f"{chart.caption} {caveat}", beside=True)
    return replace(tonnes, charts=(*tonnes.charts[:1], chart, *tonnes.charts[1:]))


def _led_by(chart: Chart | None, section: Section) -> Section:
    return replace(section, charts=(chart, *section.charts)) if chart else section
