"""A report as one HTML file that needs no network and prints to A4."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...common.formatting import counted
from .. import markup
from ..catalog import PAGES
from ..section import Chart, Report, Table
from ..sections.overview.page import by_kind
from ..tables import cell_text
from .edition import publish
from .paper_tables import strips

_HERE = Path(__file__).parent
_MOST_ROWS = 200
# Classes of first_page.css, added one by one until the page fits. What loses least comes first.
_STEPS = (
    *("no-extras", "smaller", "smallest", "run-on-note", "no-tables", "run-on-actions"),
    *("short-details", "short-note", "short-all"),
)


def to_html(report: Report) -> str:
    """Log rows stay out, unless `report` is an edition that was published with them."""
    import jinja2
    from plotly.offline import get_plotlyjs

    edition = publish(report)
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    anchors: dict[str, int] = {}
    for number, section in enumerate(edition.sections):
        anchors.setdefault(section.page, number)
    opening = [section for section in edition.sections if section.page == "overview"]
    warnings = len({f.message for s in opening for f in s.findings if f.level != "info"})
    templates.globals |= {"markup": markup, "cells": _cells, "filled": _filled, "strips": strips}
    return templates.get_template("report.html.j2").render(
        edition=edition,
        opening=opening,
        warnings=counted(warnings, "warning") if warnings else "",
        steps=_STEPS,
        by_kind=by_kind,
        anchors=anchors,
        page_titles=PAGES,
        spec=_spec,
        plotly=get_plotlyjs() if any(section.charts for section in edition.sections) else "",
    )


def _spec(chart: Chart) -> dict[str, Any]:
    return json.loads(chart.draw().to_json())


def _filled(table: Table) -> Table:
    """Without its empty columns, which would only take the others' room."""
    frame = table.build().head(_MOST_ROWS)
    held = (frame.notna() & frame.astype("str").ne("")).any()
    return replace(table, columns=tuple(c for c in table.columns if held[c.key]) or table.columns)


def _cells(table: Table) -> tuple[list[list[str]], int]:
    """The first rows as text, and the number of all rows."""
    frame = table.build()
    rows = [
        [cell_text(row[column.key], column) for column in table.columns]
        for row in frame.head(_MOST_ROWS).to_dict("records")
    ]
    return rows, len(frame)
