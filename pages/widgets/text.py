"""Plain text on screen. Users' words go through here and never through Markdown."""

import re
from collections.abc import Iterable

import streamlit as st

from core.common.findings import Finding
from core.report import markup


def show_text(text: str, style: str = "text") -> None:
    """`style` is "text", "headline" or "caption"."""
    st.html(markup.paragraph(text, style))


def show_findings(findings: Iterable[Finding]) -> None:
    if notes := markup.findings(findings):
        st.html(notes)


def as_typed(text: object) -> str:
    """Escape text for the places where Streamlit takes only Markdown: labels, tabs and help."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", str(text))
    # Links, icons and arrows are found after unescaping; a word joiner breaks them up unseen.
    return re.sub(r"(\\[:@>=-]|www)", "\\1\u2060", escaped)
