"""Share: how does this reach management?"""

from dataclasses import replace

import streamlit as st

from core.common.findings import Finding
from core.report.catalog import PAGES, build_report
from core.report.export import Edition, publish, to_html, to_xlsx
from core.report.export.edition import file_name
from core.store.following import Contents
from core.study.examples import WHOLE_STUDIES
from pages.access import saving, server, sign_in
from pages.share import links, monthly, studies
from pages.widgets.download import download_button
from pages.widgets.frame import open_page
from pages.widgets.progress import simulate_ahead
from pages.widgets.text import show_findings, show_text
from pages.widgets.update import show_undo

page = open_page("Share", examples=WHOLE_STUDIES)
study, is_editor = page.study, sign_in.role() == "editor"
entry = saving.current_entry() if is_editor else None
name = entry.name if entry else ""

with page.controls:
    if is_editor and (entry or not study.example):
        studies.show_name()
    if not study.example:
        show_undo(study)
    studies.show_study_downloads(study, name or "study")

following = server.following() if is_editor else None
link = following.link_of(entry.id) if following and entry and not study.example else None
latest = following.latest(link.token) if following and link else None
last = latest.contents if latest else None

simulate_ahead(study, page.body)
report = build_report(study)
fed = [key for key in PAGES if any(section.page == key for section in report.sections)]

with page.body:
    if is_editor:
        show_text("Send a link that opens with no sign-in.", "headline")
        show_text(monthly.about_links(study, link), "caption")
    else:
        show_text("Download a report to send. Your files stay private to this tab.", "headline")
        show_findings([Finding("warning", sign_in.missing_setting())])
    fallback = last.title if last else name or report.title
    title = st.text_input("Title", placeholder=fallback, max_chars=120).strip() or fallback
    note = st.text_area("Note", placeholder="Your comment, if any", height=68, max_chars=2000)
    with st.expander("What it shows, and for how long" if is_editor else "What it shows"):
        pages = st.pills(
            "Pages after the Overview",
            fed,
            selection_mode="multi",
            default=[key for key in fed if not last or last.pages is None or key in last.pages],
            format_func=PAGES.__getitem__,
            help="The Overview sums up the pages that you choose.",
        )
        if fed and not pages:
            show_text("The Overview goes alone, and sums up every page.", "caption")
        raw = st.toggle(
            "Include log rows and their free text, which may name staff", bool(last and last.raw)
        )
        lifetime = links.choose_lifetime() if is_editor else None

    # With every page chosen, a page that next month's files feed comes along too.
    contents = Contents(
        title=title, pages=None if set(pages) == set(fed) else tuple(pages), raw=raw
    )

    def edition() -> Edition:
        return publish(replace(report, title=title), study, note=note, pages=pages, raw=raw)

    def download() -> Edition:
        """That of a study with a following link says what has changed too."""
        return (
            following.next_edition(link, study, contents, note) if following and link else edition()
        )

    with st.container(horizontal=True):
        can_follow = is_editor and not study.example
        follow = can_follow and st.button(
            f"Publish edition {link.editions + 1 if link else 1}",
            type="primary" if link else "secondary",
            icon=":material/publish:",
            help="One address that shows the latest edition, and opens with what has changed.",
        )
        create = is_editor and st.button(
            "Create link",
            type="secondary" if link else "primary",
            icon=":material/link:",
            help="A link that keeps today's figures for good.",
        )
        download_button(
            "HTML report",
            lambda: to_html(download()),
            file_name(title, ".html"),
            "text/html",
            icon=":material/description:",
            help="One file that opens offline, can be mailed, and prints to A4.",
        )
        download_button(
            "Excel workbook",
            lambda: to_xlsx(download()),
            file_name(title, ".xlsx"),
            "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            icon=":material/table:",
            help="Every table with unrounded numbers, and the assumptions.",
        )
    with st.container():
        if create:
            with st.spinner("Freezing the figures"):
                links.create_link(edition(), lifetime)
        if follow:
            with st.spinner("Publishing"):
                links.publish_edition(study, contents, note, lifetime)
            st.rerun()
    if can_follow:
        monthly.show_marks(study, report.sections[0].actions)
    if is_editor:
        links.show_links()
        studies.show_studies()
