"""Share: how does this reach management?"""

from dataclasses import replace

import streamlit as st

from core.common.findings import Finding
from core.report.catalog import PAGES, build_report
from core.report.export import Edition, publish, to_html, to_xlsx
from core.report.export.edition import file_name
from core.study.examples import WHOLE_STUDIES
from pages.access import saving, sign_in
from pages.share import links, studies
from pages.widgets.download import download_button
from pages.widgets.frame import open_page
from pages.widgets.progress import simulate_ahead
from pages.widgets.text import show_findings, show_text

page = open_page("Share", examples=WHOLE_STUDIES)
study, is_editor = page.study, sign_in.role() == "editor"
entry = saving.current_entry() if is_editor else None
name = entry.name if entry else ""

with page.controls:
    if is_editor and (entry or not study.example):
        studies.show_name()
    studies.show_study_downloads(study, name or "study")

simulate_ahead(study, page.body)
report = build_report(study)
fed = [key for key in PAGES if any(section.page == key for section in report.sections)]

with page.body:
    if is_editor:
        show_text("Send a link that keeps today's figures and opens with no sign-in.", "headline")
    else:
        show_text("Download a report to send. Your files stay private to this tab.", "headline")
        show_findings([Finding("warning", sign_in.missing_setting())])
    fallback = name or report.title
    title = st.text_input("Title", placeholder=fallback, max_chars=120).strip() or fallback
    note = st.text_area("Note", placeholder="Optional", height=68, max_chars=2000)
    with st.expander("What it shows, and for how long" if is_editor else "What it shows"):
        pages = st.pills(
            "Pages after the Overview",
            fed,
            selection_mode="multi",
            default=fed,
            format_func=PAGES.__getitem__,
            help="The Overview sums up the pages that you choose.",
        )
        if fed and not pages:
            show_text("The Overview goes alone, and sums up every page.", "caption")
        raw = st.toggle("Include log rows and their free text, which may name staff")
        lifetime = links.choose_lifetime() if is_editor else None

    def edition() -> Edition:
        return publish(replace(report, title=title), study, note=note, pages=pages, raw=raw)

    with st.container(horizontal=True):
        create = is_editor and st.button("Create link", type="primary", icon=":material/link:")
        download_button(
            "HTML report",
            lambda: to_html(edition()),
            file_name(title, ".html"),
            "text/html",
            icon=":material/description:",
            help="One file that opens offline, can be mailed, and prints to A4.",
        )
        download_button(
            "Excel workbook",
            lambda: to_xlsx(edition()),
            file_name(title, ".xlsx"),
            "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            icon=":material/table:",
            help="Every table with unrounded numbers, and the assumptions.",
        )
    with st.container():
        if create:
            with st.spinner("Freezing the figures"):
                links.create_link(edition(), lifetime)
    if is_editor:
        links.show_links()
        studies.show_studies()
