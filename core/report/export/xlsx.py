"""A report as an Excel workbook: unrounded numbers under labels with units, and the assumptions."""

import datetime
import io
import math
import numbers
import re
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from ..section import Action, Column, Estimate, KeyFigure, Report, Section, Table
from ..sections.overview.page import by_kind
from .edition import Edition, publish
from .figure_values import figure_value

_MOST_ROWS = 1_048_000
_LONGEST_NAME = 31
_LONGEST_TEXT = 32_767
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#14699f"},
    "heading": {"bold": True, "font_size": 12},
    "header": {"bold": True, "bg_color": "#e8eef3", "bottom": 1, "text_wrap": True},
    "prose": {"text_wrap": True},
    "cell": {},
}


def to_xlsx(report: Report) -> bytes:
    """Log rows stay out, unless `report` is an edition that was published with them."""
    edition = publish(report)
    book = _Book(edition.title)
    _summary(book.sheet("Summary", (90, 20, 16, 16, 16, 16, 16)), edition)
    contents = book.sheet("Contents", (36, 44, 44))
    contents.add("Sheet", "Table", "Part of", style="header")
    _assumptions(book.sheet("Assumptions", (110, 24)), edition)
    _notes(book.sheet("Notes", (110, 12, 28)), edition)
    for section in edition.sections:
        for table in section.tables:
            contents.add(_table(book, section, table), table.title, section.title)
    return book.close()


def _cut(text: str, length: int) -> str:
    """To a length as Excel counts it, in UTF-16 units: an emoji takes two."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", errors="ignore")


def _printable(text: str) -> str:
    """For the places where XlsxWriter does not escape what XML forbids."""
    return re.sub("[\x00-\x1f\ufffe\uffff]", " ", text)


class _Book:
    def __init__(self, title: str) -> None:
        import xlsxwriter

        self._buffer = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._buffer, {"in_memory": True})
        self._book.set_properties({"title": _printable(title)})
        self._formats: dict[tuple[str, str], Any] = {}
        self._names = {"history"}  # Excel keeps this name for itself

    def sheet(self, title: str, widths: Iterable[float]) -> "_Sheet":
        allowed = re.sub(r"[\[\]:*?/\\'\s]+", " ", _printable(title)).strip()
        name = stem = _cut(allowed, _LONGEST_NAME).strip() or "Table"
        copy = 1
        while name.upper().lower() in self._names:
            copy += 1
            name = f"{_cut(stem, _LONGEST_NAME - len(f' ({copy})'))} ({copy})"
        self._names.add(name.upper().lower())
        cells = self._book.add_worksheet(name)
        for position, width in enumerate(widths):
            cells.set_column(position, position, width)
        cells.set_landscape()
        cells.set_paper(9)  # A4
        cells.fit_to_pages(1, 0)
        return _Sheet(self, cells)

    def format(self, style: str, pattern: str = "General") -> Any:
        if (style, pattern) not in self._formats:
            properties = _STYLES[style] | {"num_format": pattern, "valign": "top"}
            self._formats[style, pattern] = self._book.add_format(properties)
        return self._formats[style, pattern]

    def close(self) -> bytes:
        self._book.close()
        return self._buffer.getvalue()


class _Sheet:
    """Adds rows from the top down. Text is always written as text, never as a formula or link."""

    def __init__(self, book: _Book, cells: Any) -> None:
        self._book, self.cells, self.row = book, cells, 0

    def add(self, *values: Any, style: str = "prose", columns: Sequence[Column] = ()) -> None:
        for position, value in enumerate(values):
            self._write(position, value, style, columns[position] if columns else None)
        self.row += 1

    def figure(self, figure: KeyFigure, currency: str) -> None:
        value = figure_value(figure.value, currency)
        if value is None:
            self.add(figure.label, figure.value, "", "", figure.note, style="cell")
            return
        look = self._book.format("cell", value.pattern)
        for position, number in ((1, value.number), (3, value.high)):
            if number is not None:
                self.cells.write_number(self.row, position, number, look)
        self.add(figure.label, "", value.unit, "", figure.note, style="cell")

    def heading(self, text: str) -> None:
        self.row += 1
        self.add(text, style="heading")

    def _write(self, position: int, value: Any, style: str, column: Column | None) -> None:
        at = (self.row, position)
        if pd.api.types.is_scalar(value) and (pd.isna(value) or value == ""):
            return
        if pd.api.types.is_bool(value):
            self.cells.write_boolean(*at, bool(value), self._book.format(style))
        elif isinstance(value, numbers.Real):
            if math.isfinite(value):
                pattern = _pattern(float(value), column)
                self.cells.write_number(*at, float(value), self._book.format(style, pattern))
        elif isinstance(value, datetime.date) and value.year >= 1900:
            moment = pd.Timestamp(value).tz_localize(None)
            pattern = "yyyy-mm-dd" if moment == moment.normalize() else "yyyy-mm-dd hh:mm"
            self.cells.write_datetime(*at, moment, self._book.format(style, pattern))
        else:
            self._write_text(at, str(value), self._book.format(style, "General"))

    def _write_text(self, at: tuple[int, int], text: str, look: Any) -> None:
        if _cut(text, _LONGEST_TEXT) != text:
            text = _cut(text, _LONGEST_TEXT - 1) + "…"
        # XlsxWriter takes "<r>...</r>" for ready-made XML; as pieces of rich text it is escaped.
        if text.startswith("<r>") and text.endswith("</r>"):
            self.cells.write_rich_string(*at, text[:1], text[1:2], text[2:], look)
        else:
            self.cells.write_string(*at, text, look)


def _pattern(value: float, column: Column | None) -> str:
    """A number format that shows the column's digits and leaves the value whole."""
    if column is None:
        return "General"
    if column.kind == "percent":
        return f"{0:.{max(0, column.digits - 2)}%}"
    if column.kind != "number":
        return "#,##0" if column.kind == "count" else "General"
    decimals = max(0, column.digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
    return "0.00E+00" if decimals > 9 else f"#,##{0:.{decimals}f}"


def _summary(sheet: _Sheet, edition: Edition) -> None:
    sheet.add(edition.title, style="title")
    example = edition.example and f"Example: {edition.example}"
    for line in filter(None, (edition.dateline, example, edition.note)):
        sheet.add(line)
    for section in edition.sections:
        sheet.heading(section.title)
        sheet.add(section.headline)
        if section.figures:
            sheet.add("Figure", "Value", "Unit", "Up to", "Note", "", "", style="header")
        for figure in section.figures:
            sheet.figure(figure, edition.currency)
        if section.actions:
            _actions(sheet, section.actions, edition.currency)
        for insight in section.insights:
            sheet.add(insight.text)
        for table in section.tables if section.key == "changes" else ():
            sheet.heading(table.title)
            _rows(sheet, table)


def _actions(sheet: _Sheet, actions: Sequence[Action], currency: str) -> None:
    def spread(estimate: Estimate | None) -> tuple[float | None, ...]:
        return (estimate.value, estimate.low, estimate.high) if estimate else (None,) * 3

    labels = [
        f"{name} ({unit} a year)"
        for first, unit in (("Worth", currency), ("Downtime avoided", "h"))
        for name in (first, "Likely from", "Likely to")
    ]
    for heading, group in by_kind(actions):
        is_stake = group[0][1].kind == "lead"
        titles = [
            re.sub("^(Worth|Downtime avoided)", "At stake", t) if is_stake else t for t in labels
        ]
        columns = [Column("", label) for label in (heading, *titles)]
        sheet.add()
        sheet.add(*(column.label for column in columns), style="header")
        for _, action in group:
            text = f"{action.text}\n{action.detail}".strip()
            sheet.add(text, *spread(action.money), *spread(action.hours), columns=columns)
    sheet.add()


def _assumptions(sheet: _Sheet, edition: Edition) -> None:
    sheet.add("Method and assumptions", style="title")
    if edition.settings:
        sheet.heading("Values entered")
        sheet.add("Setting, as named in a settings file", "Value", style="header")
        for setting in edition.settings:
            sheet.add(*setting)
    for section in edition.sections:
        if section.method:
            sheet.heading(section.title)
        for paragraph in section.method:
            sheet.add(paragraph)


def _notes(sheet: _Sheet, edition: Edition) -> None:
    sheet.add("Note", "Level", "About", style="header")
    about = [("The records", edition.findings), *((s.title, s.findings) for s in edition.sections)]
    for subject, findings in about:
        for finding in findings:
            sheet.add(finding.message, finding.level, subject)


def _table(book: _Book, section: Section, table: Table) -> str:
    """Put a table on a sheet of its own, and return the sheet's name."""
    frame = table.build()[[column.key for column in table.columns]]
    full_title = f"{section.title} - {table.title}"
    widths = [_width(frame.iloc[:, i], column) for i, column in enumerate(table.columns)]
    fits = _cut(full_title, _LONGEST_NAME) == full_title
    sheet = book.sheet(full_title if fits else table.title, widths)
    _rows(sheet, table)
    for position, column in enumerate(table.columns):
        if column.help:
            sheet.cells.write_comment(0, position, column.help, {"x_scale": 2})
    sheet.cells.freeze_panes(1, 1)
    sheet.cells.repeat_rows(0)
    sheet.cells.autofilter(0, 0, sheet.row - 1, len(table.columns) - 1)
    # "&" starts a code in a page header.
    sheet.cells.set_header("&L " + _cut(_printable(full_title), 120).replace("&", "&&"))
    if len(frame) > _MOST_ROWS:
        sheet.heading(f"The first {_MOST_ROWS:,} of {len(frame):,} rows: a sheet holds no more.")
    return sheet.cells.name


def _rows(sheet: _Sheet, table: Table) -> None:
    sheet.add(*(column.label for column in table.columns), style="header")
    frame = table.build()[[column.key for column in table.columns]]
    for row in frame.head(_MOST_ROWS).itertuples(index=False):
        sheet.add(*row, style="cell", columns=table.columns)


def _width(values: pd.Series, column: Column) -> float:
    if column.kind != "text":
        return 17
    return min(60, max([17, *(len(str(value)) + 2 for value in values.head(1000))]))
