"""What surrounds every page: the look, the menu, and the last guard against a traceback."""

from pathlib import Path

import streamlit as st

from core.report.catalog import PAGES, failure_finding
from core.report.markup import STYLE
from pages.widgets.text import show_findings

_HERE = Path(__file__).parent
_STYLE = f"<style>{STYLE}{(_HERE / 'shell.css').read_text(encoding='utf-8')}</style>"

_TITLES = {"overview": "Overview", "data": "Data", "share": "Share"} | PAGES
# Group to (page key, which is its address; script; icon).
_MENU = {
    "Start": (
        ("overview", "start/overview.py", "dashboard"),
        ("data", "start/data.py", "upload_file"),
        ("share", "start/share.py", "share"),
    ),
    "Life": (
        ("life", "life/life.py", "timelapse"),
        ("belts", "life/belts.py", "conveyor_belt"),
        ("conditions", "life/conditions.py", "landscape"),
        ("machine", "life/machine.py", "precision_manufacturing"),
    ),
    "Plant": (
        ("downtime", "plant/downtime.py", "bar_chart"),
        ("availability", "plant/availability.py", "account_tree"),
    ),
    "Decide": (
        ("cost", "decide/cost.py", "payments"),
        ("replacement", "decide/replacement.py", "inventory_2"),
    ),
}
SCRIPTS = {key: str(_HERE.parent / script) for group in _MENU.values() for key, script, _ in group}


def set_look() -> None:
    st.set_page_config(page_title="Wearline", page_icon=str(_HERE / "icon.svg"), layout="wide")
    st.logo(str(_HERE / "logo.svg"), icon_image=str(_HERE / "icon.svg"))
    st.html(_STYLE)


def menu() -> dict[str, list[st.Page]]:
    return {
        group: [
            st.Page(
                SCRIPTS[key],
                title=_TITLES[key],
                icon=f":material/{icon}:",
                url_path=key,
                default=key == "overview",
            )
            for key, _, icon in pages
        ]
        for group, pages in _MENU.items()
    }


def run_guarded(page: st.Page) -> None:
    try:
        page.run()
    except Exception as error:
        show_findings([failure_finding(error, page.title)])
