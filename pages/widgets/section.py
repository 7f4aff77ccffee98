"""A section on screen. Only the open tab and open folds are computed and sent."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.common.findings import Question
from core.common.formatting import counted
from core.report import markup
from core.report.section import Chart, Section, Table
from core.report.tables import cell_text, labelled, to_csv
from pages.widgets.chart import show_chart
from pages.widgets.download import download_button
from pages.widgets.grid import show_grid
from pages.widgets.questions import show_questions
from pages.widgets.text import as_typed, show_text

_ROWS_ON_SCREEN = 1000


def show_section(section: Section, between: Callable[[], None] | None = None) -> None:
    """`between` draws widgets that belong between the answer and the charts."""
    show_answer(section)
    if between:
        between()
    show_details(section)


def show_answer(section: Section) -> None:
    questions = [finding for finding in section.findings if isinstance(finding, Question)]
    others = [finding for finding in section.findings if finding not in questions]
    st.html(markup.answer(section) + markup.findings(others))
    show_questions(questions, section.key)


def show_details(section: Section) -> None:
    show_charts(section.charts, section.key)
    for table in section.tables:
        draw = partial(show_table, table, section.key)
        show_folded(table.title, f"{section.key}:{table.key}", draw, ":material/table:")
    if section.method:
        with st.expander("Method and assumptions", icon=":material/function:"):
            st.html("".join(markup.paragraph(text) for text in section.method))


def open_fold(title: str, key: str, icon: str | None = None) -> DeltaGenerator | None:
    """Draw an expander, and return it only while it is open and its content worth computing."""
    fold = st.expander(as_typed(title), key=f"fold:{key}", icon=icon, on_change="rerun")
    return fold if fold.open else None


def show_folded(title: str, key: str, draw: Callable[[], None], icon: str | None = None) -> None:
    """Draw only while the fold is open: hidden widgets would slow every rerun."""
    if fold := open_fold(title, key, icon):
        with fold:
            draw()


def show_charts(charts: Sequence[Chart], key: str) -> None:
    rows: list[list[Chart]] = []
    for chart in charts:
        if chart.beside and rows:
            rows[-1].append(chart)
        else:
            rows.append([chart])
    if len(rows) == 1:
        _show_row(rows[0], key)
    elif rows:
        titles = [as_typed(" · ".join(chart.title for chart in row)) for row in rows]
        tabs = st.tabs(titles, key=f"charts:{key}", on_change="rerun")
        # Under the tabs: in one, the browser would search the drawing for a control at each render.
        for row, tab in zip(rows, tabs, strict=True):
            if tab.open:
                _show_row(row, key)


def _show_row(charts: Sequence[Chart], key: str) -> None:
    """Side by side where each has a phone's width, and else one under the other."""
    if len(charts) == 1:
        show_chart(charts[0], key)
        return
    for chart, column in zip(
        charts, st.container(key=f"pair-{key}").columns(len(charts)), strict=True
    ):
        with column:
            show_chart(chart, key)


def show_table(table: Table, key: str) -> None:
    """The table, rounded but sorting by value, with a download of every row and digit."""
    frame = labelled(table)
    shown = frame.head(_ROWS_ON_SCREEN).reset_index(drop=True)
    formats = {column.label: partial(cell_text, column=column) for column in table.columns}
    show_grid(
        shown,
        formats,
        hide_index=True,
        placeholder="–",
        column_config={
            column.label: st.column_config.Column(help=as_typed(column.help) or None)
            for column in table.columns
        },
    )
    if len(frame) > len(shown):
        total = counted(len(frame), "row")
        show_text(f"The first {len(shown):,} of {total}. The download has them all.", "caption")
    download_button(
        "Download CSV",
        lambda: to_csv(frame),
        f"{table.key}.csv",
        "text/csv",
        key=f"download:{key}:{table.key}",
    )
