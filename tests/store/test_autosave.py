import pytest

from core.store.autosave import Autosave
from core.store.studies import Studies
from core.study import Study


@pytest.fixture
def studies(database):
    return Studies(database)


def costs_by_name(studies):
    return {
        entry.name: studies.open(entry.id)[1].settings.cost.downtime_per_hour
        for entry in studies.entries()
    }


def test_only_a_change_needs_saving(studies, study_of):
    tab = Autosave()
    assert not tab.is_behind(Study())
    assert tab.is_behind(study_of())
    assert tab.save(studies, study_of()) is None
    assert not tab.is_behind(study_of())
    assert tab.is_behind(study_of(downtime_per_hour=1))
    assert tab.is_behind(study_of(("other.csv", b"")))


def test_two_tabs_keep_both_versions_and_the_second_is_told(studies, study_of):
    entry = studies.create(study_of(), "Belts")
    first, second = (Autosave(*studies.open(entry.id)) for _ in range(2))
    assert first.save(studies, study_of(downtime_per_hour=1)) is None
    assert "changed in another tab" in second.save(studies, study_of(downtime_per_hour=2))
    assert second.save(studies, study_of(downtime_per_hour=3)) is None
    assert costs_by_name(studies) == {"Belts": 1, "Belts (from another tab)": 3}


def test_renaming_in_a_stale_tab_does_not_let_it_overwrite(studies, study_of):
    entry = studies.create(study_of(), "Belts")
    first, second = (Autosave(*studies.open(entry.id)) for _ in range(2))
    first.save(studies, study_of(downtime_per_hour=1))
    second.rename(studies, "Pit 3")
    assert second.save(studies, study_of(downtime_per_hour=2))
    assert costs_by_name(studies)["Pit 3"] == 1


def test_work_survives_the_deletion_of_its_study_elsewhere(studies, study_of):
    tab = Autosave()
    tab.save(studies, study_of())
    studies.delete(tab.entry.id)
    assert "deleted" in tab.save(studies, study_of(downtime_per_hour=1))
    studies.delete(tab.entry.id)
    tab.rename(studies, "Kept")
    assert costs_by_name(studies) == {"Kept": 1}
