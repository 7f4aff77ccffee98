import pytest

from core.report.sections.belts import page as belts

HEADER = "belt,length_m,hours,cause\n"
HOURS = [2100, 3300, 1500, 4200, 2800, 900, 3900, 5200, 2500, 6100, 4700, 3600]


def rows(lengths, causes, hours=HOURS):
    lines = (
        f"B{lengths[i * len(lengths) // len(hours)]},{lengths[i * len(lengths) // len(hours)]},"
        f"{life},{causes[i % len(causes)]}\n"
        for i, life in enumerate(hours)
    )
    return "belts.csv", HEADER + "".join(lines)


def drawn(study):
    """Both sections, after drawing every chart and building every table."""
    found = list(belts.sections(study))
    for section in found:
        for chart in section.charts:
            assert chart.draw().data
        for table in section.tables:
            assert {column.key for column in table.columns} <= set(table.build())
    return found


def notes(section):
    return " ".join(finding.message for finding in section.findings)


def test_the_tamnava_belts_show_competing_risks_first_and_the_mixture_beside_it(make_study):
    settings = {"belts.length_m": 27.6, "belts.age": 5000, "belts.sigma": "held"}
    files = "data/tamnava_belt_days.csv", "data/tamnava_utilisation.csv"
    risks, published = drawn(make_study(*files, settings=settings))
    assert "Longer belts last longer" in risks.headline
    assert "chance of 29%" in published.headline
    assert "one sudden failure in 9,110" in notes(published)
    shortest = risks.tables[1].build().iloc[0]
    assert shortest.observed_reliability == pytest.approx(1 / 20)
    assert shortest.published_reliability == pytest.approx(0.2890, abs=5e-5)


def test_a_length_outside_the_data_is_marked(make_study):
    study = make_study(rows([40, 80], ["wear", "tear"]), settings={"belts.length_m": 300})
    for section in drawn(study):
        assert "outside the lengths on record" in notes(section)
        assert max(shape.y1 for shape in section.charts[2].draw().layout.shapes) == 300


def test_a_single_length_has_its_curve_and_no_surface(make_study):
    for section in drawn(make_study(rows([60], ["wear", "tear"]))):
        assert "Every belt on record is 60" in notes(section)
        assert section.charts[0].title == "One length"
        assert "3D surface" not in [chart.title for chart in section.charts]


def test_a_single_cause_is_said_and_still_has_a_surface(make_study):
    risks, published = drawn(make_study(rows([40, 80, 120], ["wear"])))
    assert "Every failure on record is gradual" in notes(risks)
    assert [chart.title for chart in risks.charts[:2]] == ["3D surface", "One length"]
    assert [chart.title for chart in published.charts[:2]] == ["One length", "3D surface"]


def test_causes_that_mean_nothing_are_fitted_as_one(make_study):
    risks, published = drawn(make_study(rows([40, 80, 120], ["X17", "Q4"])))
    assert "No failure is classed" in notes(risks)
    assert risks.charts[0].title == "3D surface"
    assert "at least 3 gradual failures" in notes(published)


def test_some_unclassified_causes_are_counted_and_named(make_study):
    risks, published = drawn(make_study(rows([40, 80], ["wear", "wear", "tear", "X17"])))
    assert "3 failures could not be classed" in notes(risks)
    assert "no place for 3 belts" in notes(published)


@pytest.mark.parametrize("hours", [[900], [900, 900], [900, 1400], [900] * 6, [5, 900, 2e7]])
def test_very_thin_data_never_raises(make_study, hours):
    for section in drawn(make_study(rows([40, 80], ["wear"], hours))):
        assert section.figures or section.findings


def test_lives_without_lengths_have_no_belt_sections(make_study):
    assert drawn(make_study("data/roller_lives.csv")) == []
