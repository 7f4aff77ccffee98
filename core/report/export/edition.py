"""An edition: a report worked out in full, cut down to what may be passed on."""

import datetime
import json
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING, Any

import pandas as pd

from ...common.findings import Finding, is_question
from ...common.formatting import day_text
from ...logs.records import Records
from ...study.study import Study
from ..catalog import failure_finding
from ..section import Chart, Report, Section, Table
from ..sections.overview.page import overview_section
from ..unchecked import marked
from .privacy import Screen, screened_findings, screened_section

if TYPE_CHECKING:
    import plotly.graph_objects as go

_QUOTING_THE_LOG = (
    "reading.status_words",
    "reading.tables",
    "records.causes",
    "records.parts",
    "records.corrections",
    "meeting.marks",
)


@dataclass(frozen=True)
class Edition(Report):
    """`period` is the first and last date in the data. `settings` are those that were entered."""

    note: str = ""
    period: tuple[datetime.date, datetime.date] | None = None
    made_on: datetime.date = field(default_factory=datetime.date.today)
    settings: tuple[tuple[str, Any], ...] = ()

    @property
    def dateline(self) -> str:
        prepared = f"Prepared on {day_text(self.made_on)}"
        if self.period is None:
            return f"{prepared}, from records that carry no dates."
        return f"Records from {day_text(self.period[0])} to {day_text(self.period[1])}. {prepared}."


def publish(
    report: Report,
    study: Study | None = None,
    *,
    note: str = "",
    pages: Collection[str] | None = None,
    raw: bool = False,
) -> Edition:
    """Log rows, names and free text stay out unless `raw`.

    With `pages`, the Overview sums up only those. With none, it stands alone and sums up all.
    `study` supplies the dates, the settings, and the words to look for outside quotations.
    """
    if isinstance(report, Edition):
        return report
    study = study or Study()
    screen = None if raw else Screen(study)
    sections = shown_sections(report, study, pages)
    return Edition(
        title=report.title,
        sections=tuple(_worked_out(section, screen) for section in sections),
        findings=_cleared(report.findings, screen),
        currency=report.currency,
        example=report.example,
        note=note.strip(),
        period=_period(study.records),
        settings=tuple(_entered(study, screen)),
    )


def shown_sections(
    report: Report, study: Study, pages: Collection[str] | None
) -> tuple[Section, ...]:
    """The Overview, and the sections that it sums up."""
    if pages is None:
        return report.sections
    if chosen := [section for section in report.sections if section.page in pages]:
        return (marked(overview_section(study, chosen), study), *chosen)
    return report.sections[:1]


def opening_with(edition: Edition, section: Section, study: Study, raw: bool) -> Edition:
    """The edition with one more section in front, cut down like the rest."""
    first = _worked_out(section, None if raw else Screen(study))
    return replace(edition, sections=(first, *edition.sections))


def fixed_chart(title: str, spec: Mapping[str, Any], caption: str) -> Chart:
    """A chart from Plotly's JSON, made into a figure when first shown."""

    @cache
    def draw() -> "go.Figure":
        import plotly.graph_objects as go

        # A later Plotly may have dropped a property that an old snapshot uses.
        return go.Figure(dict(spec), skip_invalid=True)

    return Chart(title, draw, caption)


def _worked_out(section: Section, screen: Screen | None) -> Section:
    """One chart or table that fails leaves a finding in its place, and stops nothing else."""
    is_overview = section.page == "overview"
    findings = list(section.findings)
    section = replace(
        section,
        findings=(),
        summary=(),
        # Only the Overview shows these.
        insights=section.insights if is_overview else (),
        actions=section.actions if is_overview else (),
    )
    section = screened_section(section, screen) if screen else section
    charts, tables = [], []
    parts: tuple[Chart | Table, ...] = (*section.charts, *section.tables)
    for part in parts:
        try:
            if isinstance(part, Chart):
                spec = json.loads(part.draw().to_json())
                charts.append(fixed_chart(part.title, spec, part.caption))
            elif part.columns:
                tables.append(_built(part))
        except Exception as error:
            findings.append(failure_finding(error, part.title))
    return replace(
        section, charts=tuple(charts), tables=tuple(tables), findings=_cleared(findings, screen)
    )


def _built(table: Table) -> Table:
    frame = table.build().reindex(columns=list(dict.fromkeys(c.key for c in table.columns)))
    return replace(table, build=lambda: frame)


def _cleared(findings: Collection[Finding], screen: Screen | None) -> tuple[Finding, ...]:
    """Only the words: a question's options, and the like, are for the dashboard."""

    def words(finding: Finding) -> str:
        if screen and is_question(finding) and finding.setting[:1] == ("reading",):
            # It shows a row of the log, and the reader cannot answer it.
            return f"{finding.source}: a question is open, and what hangs on it is left out."
        return finding.message

    shown = screened_findings(findings, screen) if screen else findings
    return tuple(Finding(finding.level, words(finding)) for finding in dict.fromkeys(shown))


def _period(records: Records) -> tuple[datetime.date, datetime.date] | None:
    columns = [frame[key] for frame in (records.stops, records.lives) for key in ("start", "end")]
    columns.append(records.totals["start"])
    ends = [records.opened, records.closed, *(e for c in columns for e in (c.min(), c.max()))]
    days = [moment.date() for moment in ends if moment is not None and pd.notna(moment)]
    return (min(days), max(days)) if days else None


def _entered(study: Study, screen: Screen | None) -> Iterator[tuple[str, Any]]:
    def leaves(path: str, value: Any) -> Iterator[tuple[str, Any]]:
        if isinstance(value, list) and any(isinstance(item, dict) for item in value):
            value = dict(enumerate(value, start=1))
        if isinstance(value, dict):
            for key, inner in value.items():
                yield from leaves(f"{path}.{key}", inner)
        else:
            yield path, ", ".join(map(str, value)) if isinstance(value, list) else value

    for group, values in study.settings.to_dict().items():
        for key, value in values.items():
            if f"{group}.{key}" not in _QUOTING_THE_LOG:
                for path, leaf in leaves("", value):
                    if screen:
                        path = screen.text(path)
                        leaf = screen.text(leaf) if isinstance(leaf, str) else leaf
                    yield f"{group}.{key}{path}", leaf


def file_name(title: str, suffix: str) -> str:
    """A name for a download that every system accepts."""
    stem = "-".join(re.findall(r"\w+", title))[:80]
    return (stem.encode()[:200].decode(errors="ignore") or "wearline") + suffix
