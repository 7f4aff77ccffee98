"""The section: one answer, as the page, the share link, the reports and the JSON all show it.

Every string is plain text. Each view escapes it in its own way.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import pandas as pd

from ..common.findings import Finding

if TYPE_CHECKING:
    import plotly.graph_objects as go


@dataclass(frozen=True)
class KeyFigure:
    """A formatted value with its unit. `note` goes under it; `help` explains the term."""

    label: str
    value: str
    note: str = ""
    help: str = ""


@dataclass(frozen=True)
class Chart:
    """Drawn only when shown. `title` names a tab. `raw` marks log rows or free text.

    On a page, a chart that is `beside` shares the tab of the one before it.
    """

    title: str
    draw: Callable[[], "go.Figure"]
    caption: str = ""
    raw: bool = False
    beside: bool = False


@dataclass(frozen=True)
class Column:
    """How to show a column. `label` includes the unit; a percent column holds fractions."""

    key: str
    label: str
    kind: Literal["text", "number", "count", "percent", "date"] = "number"
    digits: int = 3  # significant digits of a number; decimals of a percent are two fewer
    help: str = ""


@dataclass(frozen=True)
class Table:
    """Built only when shown. JSON has every column of the frame under `key`; people see `columns`.

    `raw` marks log rows, which stay out of links and reports unless chosen.
    """

    key: str
    title: str
    build: Callable[[], pd.DataFrame]
    columns: tuple[Column, ...]
    raw: bool = False


@dataclass(frozen=True)
class Insight:
    """A sentence for a manager, with no statistical term. The Overview shows the weightiest.

    `weight` runs from 0 to 1: about 0.9 for what holds the plant back, 0.5 for a useful fact.
    A `doubt` says instead what the data is too thin to tell.
    """

    text: str
    weight: float = 0.5
    doubt: bool = False


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Action:
    """Something to do and what it is worth a year; `money` is None where no cost was entered.

    Actions with the same `subject` (a part, a segment) are alternatives: only the best is listed.
    A `lead` is worth a look, and its figures are what is at stake. A `what_if` supposes a gain that
    nobody has yet said how to get. Neither is advice.
    """

    text: str
    subject: str
    money: Estimate | None = None
    hours: Estimate | None = None  # of downtime avoided
    detail: str = ""
    page: str = ""  # filled in by the Overview
    tonnes: Estimate | None = None  # gained; `hours` is then their time at the full rate
    kind: Literal["advice", "lead", "what_if"] = "advice"


@dataclass(frozen=True)
class Section:
    """`key` is unique in a report and `page` is the key of the page that shows it.

    `headline` is the answer in a sentence. `method` has a paragraph for each method or assumption
    in force. `summary` has the few figures that the Overview repeats.
    """

    key: str
    page: str
    title: str
    headline: str
    figures: tuple[KeyFigure, ...] = ()
    charts: tuple[Chart, ...] = ()
    tables: tuple[Table, ...] = ()
    findings: tuple[Finding, ...] = ()
    method: tuple[str, ...] = ()
    summary: tuple[KeyFigure, ...] = ()
    insights: tuple[Insight, ...] = ()
    actions: tuple[Action, ...] = ()


@dataclass(frozen=True)
class Report:
    """All sections of a study, the Overview first. `findings` are those of reading the files."""

    title: str
    sections: tuple[Section, ...]
    findings: tuple[Finding, ...] = ()
    currency: str = ""
    example: str = ""
