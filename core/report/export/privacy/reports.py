"""Takes every string of a report through the screen, wherever it stands."""

import html
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import is_dataclass, replace
from functools import cache
from typing import TYPE_CHECKING, Any

import pandas as pd

from ....charts.theme import label
from ....common.findings import Finding, Question, is_question
from ....study.study import Study
from ...section import Chart, Report, Section, Table
from .answers import shown_setting
from .screen import Screen

if TYPE_CHECKING:
    import plotly.graph_objects as go

# Fields that programs read. All others are screened, so a new one is safe from the start.
_NOT_WORDS = {"key", "page", "kind", "level", "likeliest", "holds", "options"}
_OWN_KEY = re.compile(r"[a-z0-9_]+")
_CHART_MARKUP = re.compile(r"(<[^<>]*>|%\{[^{}]*\})")
_CHART_TEXT = {
    *("x", "y", "z", "ids", "meta", "name", "legendgroup", "label", "labels", "parents", "title"),
    *("text", "hovertext", "hovertemplate", "customdata", "texttemplate"),
    *("ticktext", "tickvals", "categoryarray"),
}


def screened(report: Report, study: Study) -> Report:
    """The report without log rows, names or free text. Charts and tables stay lazy."""
    screen = Screen(study)
    return replace(
        report,
        sections=tuple(screened_section(section, screen) for section in report.sections),
        findings=screened_findings(report.findings, screen),
    )


def screened_section(section: Section, screen: Screen) -> Section:
    charts = tuple(chart for chart in section.charts if not chart.raw)
    tables = tuple(table for table in section.tables if not table.raw)
    return _screened(replace(section, charts=charts, tables=tables), screen)


def screened_findings(findings: Iterable[Finding], screen: Screen) -> tuple[Finding, ...]:
    return tuple(_finding(finding, screen) for finding in findings)


def _screened(value: Any, screen: Screen) -> Any:
    if isinstance(value, str):
        return screen.text(value)
    if isinstance(value, tuple | list):
        return type(value)(_screened(item, screen) for item in value)
    if isinstance(value, Finding):
        return _finding(value, screen)
    if not is_dataclass(value) or isinstance(value, type):
        return value
    words = {key: item for key, item in vars(value).items() if key not in _NOT_WORDS}
    clean = replace(value, **{key: _screened(item, screen) for key, item in words.items()})
    if isinstance(clean, Chart):
        return _chart(clean, screen)
    return _table(clean, screen) if isinstance(clean, Table) else clean


def _finding(finding: Finding, screen: Screen) -> Finding:
    # Such a question shows the first row of a table, cut short and with no quotation marks.
    shows_cells = is_question(finding) and finding.setting[:1] == ("reading",)
    clean = replace(
        finding,
        message=screen.text(finding.message, shows_cells),
        source=finding.source and screen.text(finding.source),
        column=finding.column and screen.text(finding.column),
        component=finding.component and screen.text(finding.component),
        setting=shown_setting(finding.setting, screen),
        options=tuple((screen.text(value), screen.text(said)) for value, said in finding.options),
    )
    if isinstance(clean, Question):
        codes = (replace(code, samples=()) for code in clean.codes)
        return replace(clean, codes=_screened(tuple(codes), screen))
    return clean


def _table(table: Table, screen: Screen) -> Table:
    def key(name: Any) -> Any:
        return screen.text(name) if isinstance(name, str) and not _OWN_KEY.fullmatch(name) else name

    def build() -> pd.DataFrame:
        frame = table.build().copy()
        for position, dtype in enumerate(frame.dtypes):
            if dtype.kind == "O":
                cells = frame.iloc[:, position].map(lambda cell: _screened(cell, screen))
                frame.isetitem(position, cells)
        return frame.rename(columns=key)

    columns = tuple(replace(column, key=key(column.key)) for column in table.columns)
    return replace(table, build=build, columns=columns)


def _chart(chart: Chart, screen: Screen) -> Chart:
    def words(piece: str) -> str:
        text = html.unescape(piece)
        clean = screen.text(text)
        return piece if clean == text else label(clean, len(clean))

    def clear(value: Any, is_text: bool) -> Any:
        if isinstance(value, Mapping):
            return {key: clear(inner, key in _CHART_TEXT) for key, inner in value.items()}
        if isinstance(value, list):
            return [clear(item, is_text) for item in value]
        if is_text and isinstance(value, str):
            pieces = enumerate(_CHART_MARKUP.split(value))
            return "".join(piece if n % 2 else words(piece) for n, piece in pieces)
        return value

    @cache
    def draw() -> "go.Figure":
        import plotly.graph_objects as go

        return go.Figure(clear(json.loads(chart.draw().to_json()), False), skip_invalid=True)

    return replace(chart, draw=draw)
