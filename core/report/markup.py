"""A section's words as escaped HTML, for the dashboard and the HTML report alike."""

from collections.abc import Iterable
from html import escape
from pathlib import Path

from ..common.findings import Finding
from ..common.formatting import counted
from .section import Action, Insight, KeyFigure, Section
from .sections.overview.page import worth, worth_range

STYLE = (Path(__file__).parent / "markup.css").read_text(encoding="utf-8")

_LEVELS = ("error", "question", "warning", "info")
_FINDINGS_IN_VIEW = 3


def paragraph(text: str, style: str = "text") -> str:
    return f'<p class="wl-{style}">{escape(text)}</p>'


def example_caption(name: str) -> str:
    return f'<p class="wl-caption"><span class="wl-badge">Example</span>{escape(name)}</p>'


def answer(section: Section) -> str:
    return paragraph(section.headline, "headline") + figures(section.figures)


def figures(key_figures: Iterable[KeyFigure]) -> str:
    cards = "".join(_figure(figure) for figure in key_figures)
    return f'<div class="wl-figures">{cards}</div>' if cards else ""


def findings(remarks: Iterable[Finding], folded: bool = True) -> str:
    """Gravest first. Of three or more, all but the gravest fold away, unless `folded` is false."""
    ordered = sorted(dict.fromkeys(remarks), key=lambda finding: _LEVELS.index(finding.level))
    notes = [paragraph(finding.message, f"note wl-{finding.level}") for finding in ordered]
    if not folded or len(notes) < _FINDINGS_IN_VIEW:
        return "".join(notes)
    grave = sum(finding.level != "info" for finding in ordered)
    count = max(1, grave) if grave <= _FINDINGS_IN_VIEW else _FINDINGS_IN_VIEW - 1
    shown, rest = "".join(notes[:count]), notes[count:]
    if not rest:
        return shown
    warnings = f", with {counted(grave - count, 'warning')}" if grave > count else ""
    summary = f"<summary>{counted(len(rest), 'more note')}{warnings}</summary>"
    return f'{shown}<details class="wl-more">{summary}{"".join(rest)}</details>'


def action(rank: int, step: Action, currency: str) -> str:
    value = escape(worth(step, currency))
    spread = f"<span>{escape(worth_range(step, currency))}</span>"
    gain = f'<p class="wl-worth"><strong>{value}</strong> {spread}</p>' if value else ""
    detail = paragraph(step.detail, "caption") if step.detail else ""
    number = f'<span class="wl-rank">{rank}</span>' * (step.kind == "advice")
    return (
        f'<div class="wl-action">{number}<div>'
        f"{paragraph(step.text.rstrip('.'), 'step')}{gain}{detail}</div></div>"
    )


def insights(found: Iterable[Insight]) -> str:
    found = tuple(found)
    parts = []
    for title, doubt in (("What the records show", False), ("What they cannot yet say", True)):
        items = "".join(f"<li>{escape(i.text)}</li>" for i in found if i.doubt == doubt)
        if items:
            parts.append(f'{heading(title)}<ul class="wl-list">{items}</ul>')
    return "".join(parts)


def heading(text: str) -> str:
    return f'<h3 class="wl-heading">{escape(text)}</h3>'


def _figure(figure: KeyFigure) -> str:
    # Focusable, so that a tap shows the help on a phone.
    tip = f'<span class="wl-help" tabindex="0">?<span>{escape(figure.help)}</span></span>'
    return (
        f'<div class="wl-figure"><div class="wl-label">{escape(figure.label)}'
        f"{tip if figure.help else ''}</div>"
        f'<div class="wl-value">{escape(figure.value)}</div>'
        f'<div class="wl-label">{escape(figure.note)}</div></div>'
    )
