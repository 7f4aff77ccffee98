import pytest

from core.report.catalog import build_report
from core.study.examples import load_example
from core.study.life.nouns import part_noun


def lives(header):
    return "a.csv", f"{header},Hours\nA,100\nA,150\nA,210\nB,300\nB,340\nB,420\n"


@pytest.mark.parametrize(
    ("header", "noun"),
    [("Site", "sites"), ("Pit", "pits"), ("Standort", "sites"), ("Component", "parts")],
)
def test_the_noun_comes_from_the_files_header(make_study, header, noun):
    assert part_noun(make_study(lives(header))).many == noun


@pytest.mark.parametrize(
    "other", [("b.csv", "Component,Hours\nC,90\nC,95\n"), "data/mill_liners.csv"]
)
def test_sites_beside_parts_are_all_parts(make_study, other):
    assert part_noun(make_study(lives("Site"), other)).many == "parts"


def test_the_rollers_sites_are_called_sites():
    report = build_report(load_example("rollers").study)
    said = [f.message for f in report.findings]
    for section in report.sections:
        said += [section.headline, *(insight.text for insight in section.insights)]
        said += [column.label for table in section.tables for column in table.columns]
    text = " ".join(said)
    assert all(words in text for words in ("from 6 sites", "of the 6 sites", "5 other sites"))
    assert "6 parts" not in text and "Part" not in said
