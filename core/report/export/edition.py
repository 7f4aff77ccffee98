"""An edition: a report worked out in full, cut down to what may be passed on."""

import datetime
import json
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, is_dataclass, replace
from functools import cache
from typing import TYPE_CHECKING, Any

import pandas as pd

from ...common.findings import Finding
from ...common.formatting import day_text
from ...logs.records import Records
from ...study.study import Study
from ..catalog import failure_finding
from ..section import Chart, Report, Section, Table
from ..sections.overview.page import overview_section
from ..unchecked import marked
from .free_text import FreeText

if TYPE_CHECKING:
    import plotly.graph_objects as go

_QUOTING_THE_LOG = (
    "reading.status_words",
    "reading.tables",
    "records.causes",
    "records.parts",
    "records.corrections",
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
    """Log rows and free text stay out unless `raw`.

    With `pages`, the Overview sums up only those. With none, it stands alone and sums up all.
    `study` supplies the dates, the settings, and the free text to look for outside quotes.
    """
    if isinstance(report, Edition):
        return report
    study = study or Study()
    private = None if raw else FreeText(study)
    sections = report.sections
    if pages is not None:
        chosen = [section for section in sections if section.page in pages]
        sections = (
            (marked(overview_section(study, chosen), study), *chosen) if chosen else sections[:1]
        )
    return Edition(
        title=report.title,
        sections=tuple(_worked_out(section, private) for section in sections),
        findings=_cleared(report.findings, private),
        currency=report.currency,
        example=report.example,
        note=note.strip(),
        period=_period(study.records),
        settings=tuple(_entered(study)),
    )


def opening_with(edition: Edition, section: Section, study: Study, raw: bool) -> Edition:
    """The edition with one more section in front, cut down like the rest."""
    first = _worked_out(section, None if raw else FreeText(study))
    return replace(edition, sections=(first, *edition.sections))


def fixed_chart(title: str, spec: Mapping[str, Any], caption: str) -> Chart:
    """A chart from Plotly's JSON, made into a figure when first shown."""

    @cache
    def draw() -> "go.Figure":
        import plotly.graph_objects as go

        # A later Plotly may have dropped a property that an old snapshot uses.
        return go.Figure(dict(spec), skip_invalid=True)

    return Chart(title, draw, caption)


def _worked_out(section: Section, private: FreeText | None) -> Section:
    """One chart or table that fails leaves a finding in its place, and stops nothing else."""
    charts, tables, findings = [], [], list(section.findings)
    parts: tuple[Chart | Table, ...] = (*section.charts, *section.tables)
    for part in parts:
        if (private and part.raw) or (isinstance(part, Table) and not part.columns):
            continue
        try:
            if isinstance(part, Table):
                tables.append(_built(part, private))
            else:
                charts.append(_drawn(part, private))
        except Exception as error:
            findings.append(failure_finding(error, part.title))
    worked_out = replace(
        section,
        charts=tuple(charts),
        tables=tuple(tables),
        findings=_cleared(findings, private),
        summary=(),
        # Only the Overview shows these.
        insights=section.insights if section.page == "overview" else (),
        actions=section.actions if section.page == "overview" else (),
    )
    return _reworded(worked_out, private.clear_sentence) if private else worked_out


def _reworded(value: Any, reword: Callable[[str], str]) -> Any:
    """A section, or any part of one, with `reword` applied to all of its words."""
    if isinstance(value, str):
        return reword(value)
    if isinstance(value, tuple):
        return tuple(_reworded(item, reword) for item in value)
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{key: _reworded(item, reword) for key, item in vars(value).items()})
    return value


def _drawn(chart: Chart, private: FreeText | None) -> Chart:
    spec = json.loads(chart.draw().to_json())
    return fixed_chart(chart.title, private.clear_chart(spec) if private else spec, chart.caption)


def _built(table: Table, private: FreeText | None) -> Table:
    frame = table.build().reindex(columns=list(dict.fromkeys(c.key for c in table.columns)))
    frame = private.clear_table(frame) if private else frame
    return replace(table, build=lambda: frame)


def _cleared(findings: Collection[Finding], private: FreeText | None) -> tuple[Finding, ...]:
    """Only the words: a question's options, and the like, are for the dashboard."""
    return tuple(
        Finding(finding.level, private.clear_message(finding) if private else finding.message)
        for finding in dict.fromkeys(findings)
    )


def _period(records: Records) -> tuple[datetime.date, datetime.date] | None:
    columns = [frame[key] for frame in (records.stops, records.lives) for key in ("start", "end")]
    columns.append(records.totals["start"])
    ends = [records.opened, records.closed, *(e for c in columns for e in (c.min(), c.max()))]
    days = [moment.date() for moment in ends if moment is not None and pd.notna(moment)]
    return (min(days), max(days)) if days else None


def _entered(study: Study) -> Iterator[tuple[str, Any]]:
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
                yield from leaves(f"{group}.{key}", value)


def file_name(title: str, suffix: str) -> str:
    """A name for a download that every system accepts."""
    stem = "-".join(re.findall(r"\w+", title))[:80]
    return (stem.encode()[:200].decode(errors="ignore") or "wearline") + suffix
