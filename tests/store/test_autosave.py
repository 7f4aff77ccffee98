from datetime import date

import pytest

from core.store.autosave import Autosave
from core.store.studies import Studies
from core.study.workspace import Workspace


@pytest.fixture
def studies(database):
    return Studies(database)


@pytest.fixture
def work_of(study_of):
    return lambda *files, **cost: Workspace(study_of(*files, **cost))


def costs_by_name(studies):
    return {
        entry.name: studies.open(entry.id)[1].settings.cost.downtime_per_hour
        for entry in studies.entries()
    }


def test_only_a_change_needs_saving(studies, work_of):
    tab = Autosave()
    assert not tab.is_behind(Workspace())
    assert tab.is_behind(work_of())
    assert tab.save(studies, work_of()) is None
    assert not tab.is_behind(work_of())
    assert tab.is_behind(work_of(downtime_per_hour=1))
    assert tab.is_behind(work_of(("other.csv", b"")))


def test_two_tabs_keep_both_versions_and_the_second_is_told(studies, work_of):
    entry = studies.create(work_of().own, "Belts")
    first, second = (Autosave.open(studies, entry.id) for _ in range(2))
    assert first.save(studies, work_of(downtime_per_hour=1)) is None
    assert "changed in another tab" in second.save(studies, work_of(downtime_per_hour=2))
    assert second.save(studies, work_of(downtime_per_hour=3)) is None
    assert costs_by_name(studies) == {"Belts": 1, "Belts (from another tab)": 3}


def test_renaming_in_a_stale_tab_does_not_let_it_overwrite(studies, work_of):
    entry = studies.create(work_of().own, "Belts")
    first, second = (Autosave.open(studies, entry.id) for _ in range(2))
    first.save(studies, work_of(downtime_per_hour=1))
    second.rename(studies, "Pit 3")
    assert second.save(studies, work_of(downtime_per_hour=2))
    assert costs_by_name(studies)["Pit 3"] == 1


def test_work_survives_the_deletion_of_its_study_elsewhere(studies, work_of):
    tab = Autosave()
    tab.save(studies, work_of())
    studies.delete(tab.entry.id)
    assert "deleted" in tab.save(studies, work_of(downtime_per_hour=1))
    studies.delete(tab.entry.id)
    tab.rename(studies, "Kept")
    assert costs_by_name(studies) == {"Kept": 1}


def test_edits_to_an_example_come_back_too(studies):
    changes = {"records.closing_date": date(2024, 3, 1), ("records", "causes", "a.b"): "sudden"}
    work, tab = Workspace().changed("belts", changes), Autosave()
    assert tab.is_behind(work)
    tab.save(studies, work)
    reopened = Autosave.open(studies, studies.copy(tab.entry.id).id).saved
    assert reopened.shown("belts").settings.records.closing_date == date(2024, 3, 1)
    assert reopened.shown("belts").settings == work.shown("belts").settings
