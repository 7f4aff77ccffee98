"""The HTML report, printed by Chromium and read back with Poppler."""

import os
import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import pandas as pd
import pytest

from core.report.catalog import build_report
from core.report.export import Edition, publish, to_html
from core.report.section import Action, Column, Estimate, Insight, KeyFigure, Section, Table
from core.report.sections.overview.page import worth
from core.report.tables import cell_text
from core.study.examples import example_names, load_example

pytestmark = pytest.mark.slow
ZOOM = 3  # Poppler gives font sizes as whole numbers


@pytest.fixture
def printed(browser, tmp_path):
    """Each page's text without white space, and each piece of text with its size in points."""
    if not shutil.which("pdftohtml"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Install poppler-utils")

    def read(edition, scripts=True):
        page, pdf = tmp_path / "report.html", tmp_path / "report.pdf"
        page.write_text(to_html(edition), encoding="utf-8")
        with browser.new_context(java_script_enabled=scripts) as context:
            tab = context.new_page()
            tab.goto(page.as_uri())
            if any(section.charts for section in edition.sections):
                tab.locator("body.drawn").wait_for(timeout=90_000)
            tab.pdf(path=pdf, prefer_css_page_size=True)
        command = ["pdftohtml", "-xml", "-i", "-stdout", "-zoom", str(ZOOM), pdf]
        root = ElementTree.fromstring(subprocess.check_output(command))
        sizes = {font.get("id"): int(font.get("size")) / ZOOM for font in root.iter("fontspec")}
        pieces = [("".join(t.itertext()), sizes[t.get("font")]) for t in root.iter("text")]
        text = subprocess.check_output(["pdftotext", "-raw", pdf, "-"]).decode()
        return [bare(page) for page in text.split("\f")], pieces

    return read


def bare(text):
    return re.sub(r"\s", "", text).replace("ﬁ", "fi").replace("ﬂ", "fl").replace("ﬀ", "ff")


def words(tag, length):
    filler = "the north overland conveyor lost 1,240 h to splice failures, and " * 99
    return f"{tag} {filler}"[: length - 4] + " end"


def longest(scale=1.0):
    """Title and note are as long as Share allows; the rest is longer than in any example."""

    def text(tag, length):
        return words(tag, int(length * scale))

    def figures(tag):
        return tuple(
            KeyFigure(text(f"{tag}{n}", 40), "€16,200,000", text(f"{tag}note{n}", 55))
            for n in range(4)
        )

    rows = pd.DataFrame({"name": [f"Mover{n}" for n in range(5)], "then": 1.5, "now": 2.5})
    columns = (Column("name", "Asset", "text"), Column("then", "Then"), Column("now", "Now"))
    changes = Section(
        *("changes", "overview", "What changed", text("Changed", 220)),
        figures=figures("C"),
        insights=tuple(Insight(text(f"Insight{n}", 200)) for n in range(8)),
        tables=tuple(Table(f"t{n}", f"Movers {n}", lambda: rows, columns) for n in range(2)),
    )
    gain = Estimate(1_230_000, 1_010_000, 2_340_000)
    kinds = ["advice"] * 6 + ["lead"] * 3 + ["what_if"] * 3
    overview = Section(
        *("overview", "overview", "Overview", text("Headline", 220)),
        figures=figures("O"),
        insights=(Insight("A later insight."),),
        actions=tuple(
            Action(text(f"Step{n}", 110), "", gain, detail=text(f"Detail{n}", 220), kind=kind)
            for n, kind in enumerate(kinds)
        ),
    )
    note = text("Note", 2000).replace(" and ", " and\n")
    return Edition(text("Title", 120), (changes, overview), currency="€", note=note)


def belongs_on_page_one(edition):
    yield from (edition.title, edition.dateline, edition.note)
    for section in (s for s in edition.sections if s.page == "overview"):
        yield section.headline
        yield from (text for f in section.figures for text in (f.label, f.value, f.note))
        yield from (i.text for i in section.insights if section.key == "changes")
        for action in (a for a in section.actions if a.kind == "advice"):
            yield from (action.text.rstrip("."), action.detail, worth(action, edition.currency))


def missing(texts, page):
    return [text for text in texts if bare(text) not in page]


def test_page_one_holds_everything_at_its_longest(printed):
    edition = longest()
    (first, *later), pieces = printed(edition)
    assert not missing(belongs_on_page_one(edition), first)
    assert not missing(["Step6", "Step11", "A later insight.", "Mover4"], "".join(later))
    assert not missing(["Step0", "Insight0"], first) and "Step0" not in "".join(later)
    assert min(size for _, size in pieces) >= 8


def test_small_tables_of_changes_are_on_page_one_where_they_fit(printed):
    (first, *later), _ = printed(replace(longest(0.4), note="For the board"))
    assert first.count("Mover4") == 2
    assert "Mover4" not in "".join(later) and "Whatchanged" not in "".join(later)


@pytest.mark.parametrize(("scale", "scripts"), [(3, True), (3, False)])
def test_what_no_page_could_hold_is_shortened_there_and_follows_in_full(printed, scale, scripts):
    edition = longest(scale)
    (first, *later), _ = printed(edition, scripts)
    assert not missing(["Title", "Note", "Insight7", "O3", "Step5", "in full on the next"], first)
    later = "".join(re.sub(r"\d+/\d+", "", page) for page in later)
    assert not missing((text[-150:] for text in belongs_on_page_one(edition)), later)


def test_a_wide_table_is_split_and_loses_nothing(printed):
    names = [words(f"Row{n}", 60) for n in range(3)]
    numbers = {f"c{c}": [1_000_001 + 1000 * c + r for r in range(3)] for c in range(40)}
    frame = pd.DataFrame({"name": names, **numbers, "long": "W" * 150})
    counts = (Column(key, f"Unavailability {key} (h)", "count") for key in numbers)
    columns = (Column("name", "Part", "text"), *counts, Column("long", "Unbroken", "text"))
    table = Table("t", "Wide", lambda: frame, columns)
    pages, pieces = printed(Edition("T", (Section("a", "life", "A", "A.", tables=(table,)),)))
    assert min(size for _, size in pieces) >= 8
    unbroken = {word for text, _ in pieces for word in text.split()}
    assert {f"{n:,}" for column in numbers.values() for n in column} <= unbroken
    assert "".join(pages).count("W") >= 450
    assert "".join(pages).count("Row2") == "".join(pages).count("Wide") > 1


@pytest.mark.parametrize("name", example_names())
def test_an_example_prints_its_answer_on_page_one_and_its_tables_legibly(printed, name):
    study = load_example(name).study
    edition = publish(build_report(study), study)
    # Without the charts, whose small print is no table's.
    sections = tuple(replace(section, charts=()) for section in edition.sections)
    pages, pieces = printed(replace(edition, sections=sections))
    assert not missing(belongs_on_page_one(edition), pages[0])
    assert min(size for _, size in pieces) >= 8
    unbroken = {word for text, _ in pieces for word in text.split()}
    for table in (table for section in sections for table in section.tables):
        for column in (column for column in table.columns if column.kind != "text"):
            cells = table.build()[column.key].head(200).dropna()
            assert {w for cell in cells for w in cell_text(cell, column).split()} <= unbroken


def test_charts_do_not_make_the_browser_shrink_the_pages(printed):
    study = load_example("belts").study
    edition = publish(build_report(study), study)
    pages, pieces = printed(edition)
    assert not missing(belongs_on_page_one(edition), pages[0])
    assert min(size for text, size in pieces if text.strip() == "Failures") >= 8
