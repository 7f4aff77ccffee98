"""An edition as versioned JSON. It holds results only, so no later release can change them."""

import datetime
import json
from typing import Any

import pandas as pd
from pydantic import BaseModel

from ..common.findings import Finding
from ..report.export.edition import Edition, fixed_chart
from ..report.json_view import plain_rows
from ..report.section import Action, Column, Insight, KeyFigure, Section, Table
from .errors import refuse_newer

VERSION = 1

_MOST_ROWS = 20_000


class _Chart(BaseModel):
    title: str
    caption: str
    figure: dict[str, Any]


class _Table(BaseModel):
    key: str
    title: str
    columns: tuple[Column, ...]
    values: dict[str, list[Any]]

    @classmethod
    def of(cls, table: Table) -> "_Table":
        frame, title = table.build(), table.title
        if len(frame) > _MOST_ROWS:
            title += f" (the first {_MOST_ROWS:,} of {len(frame):,} rows)"
        rows = plain_rows(frame.head(_MOST_ROWS))
        values = {key: [row[key] for row in rows] for key in frame.columns}
        return cls(key=table.key, title=title, columns=table.columns, values=values)

    def thawed(self) -> Table:
        frame = pd.DataFrame(self.values)
        for column in self.columns:
            if column.kind == "date":
                dates = pd.to_datetime(frame[column.key], format="ISO8601", errors="coerce")
                if dates.count() == frame[column.key].count():  # else it also holds words
                    frame[column.key] = dates
        return Table(self.key, self.title, lambda: frame, self.columns)


class _Section(BaseModel):
    key: str
    page: str
    title: str
    headline: str
    figures: tuple[KeyFigure, ...]
    charts: tuple[_Chart, ...]
    tables: tuple[_Table, ...]
    findings: tuple[Finding, ...]
    method: tuple[str, ...]
    insights: tuple[Insight, ...]
    actions: tuple[Action, ...]

    @classmethod
    def of(cls, section: Section) -> "_Section":
        charts = [
            _Chart(title=c.title, caption=c.caption, figure=json.loads(c.draw().to_json()))
            for c in section.charts
        ]
        tables = [_Table.of(table) for table in section.tables]
        return cls.model_validate(vars(section) | {"charts": charts, "tables": tables})

    def thawed(self) -> Section:
        charts = tuple(fixed_chart(c.title, c.figure, c.caption) for c in self.charts)
        tables = tuple(table.thawed() for table in self.tables)
        fields: dict[str, Any] = dict(self) | {"charts": charts, "tables": tables}
        return Section(**fields)


class _Snapshot(BaseModel):
    version: int
    title: str
    note: str
    period: tuple[datetime.date, datetime.date] | None
    made_on: datetime.date
    currency: str
    example: str
    findings: tuple[Finding, ...]
    sections: tuple[_Section, ...]


def dump_snapshot(edition: Edition) -> str:
    sections = [_Section.of(section) for section in edition.sections]
    snapshot = _Snapshot.model_validate(vars(edition) | {"version": VERSION, "sections": sections})
    return snapshot.model_dump_json()


def load_snapshot(text: str) -> Edition:
    document = json.loads(text)
    refuse_newer("This shared report", document["version"], VERSION)
    fields = dict(_Snapshot.model_validate(document))
    del fields["version"]
    fields["sections"] = tuple(section.thawed() for section in fields["sections"])
    return Edition(**fields)
