import gc
import weakref

import pandas as pd
import pytest

from core.common.findings import InputError
from core.logs.cleaning import build_records
from core.study import Settings, SourceFile, Study
from core.study.cache import BoundedCache
from core.study.examples import load_example
from core.study.study import cached
from core.study.workspace import Workspace

LIVES = ("lives.csv", "hours\n100\n200\n300\n")


def test_a_setting_of_an_analysis_reads_nothing_again(make_study):
    study = make_study(LIVES)
    assert study.with_settings({"life.method": "rank_x"}).records is study.records


def test_a_filter_or_a_further_file_reads_no_file_twice(make_study):
    study = make_study(("kept.csv", "hours\n11\n12\n"))
    (reading,) = study.readings
    filtered = study.with_settings({"records.hours_per_day": 16})
    grown = filtered.with_files([SourceFile("more.csv", b"hours\n13\n")])
    assert filtered.readings[0] is reading
    assert grown.readings[0] is reading
    assert sorted(grown.records.lives["time"]) == [11, 12, 13]


def test_an_unloaded_study_lets_go_of_its_rows_and_reads_them_again(make_study, monkeypatch):
    monkeypatch.setattr("core.study.study._LOADED", BoundedCache(1))
    study = make_study(("own.csv", "hours\n5\n6\n"))
    rows = weakref.ref(study.records)
    changed = study.with_settings({"life.method": "rank_x"})
    assert len(make_study(LIVES).records.lives) == 3  # takes its place in the shared cache
    assert rows() is not None
    changed.unload()
    gc.collect()
    assert rows() is None
    assert list(study.records.lives["time"]) == [5, 6]


def test_same_name_with_other_bytes_is_never_served_from_the_cache(make_study):
    assert list(make_study(LIVES).records.lives["time"]) == [100, 200, 300]
    assert list(make_study(("lives.csv", "hours\n7\n8\n")).records.lives["time"]) == [7, 8]


def test_a_second_file_of_the_same_name_is_kept_and_a_repeat_is_not():
    first, second = SourceFile("log.csv", b"a"), SourceFile("log.csv", b"b")
    study = Study().with_files([first, first, second, second])
    assert [(f.name, f.data) for f in study.files] == [("log.csv", b"a"), ("log (2).csv", b"b")]
    assert [f.name for f in study.without_file("log.csv").files] == ["log (2).csv"]


def test_a_result_is_kept_until_one_of_its_groups_changes(make_study):
    calls = []

    @cached("cost")
    def currency(study):
        calls.append(1)
        return study.settings.cost.currency

    study = make_study(LIVES)
    assert currency(study) == currency(study.with_settings({"life.method": "rank_x"}))
    assert len(calls) == 1
    assert currency(study.with_settings({"cost.currency": "R"})) == "R"


def test_a_result_cannot_read_a_group_that_it_did_not_name(make_study):
    with pytest.raises(AttributeError, match="life"):
        cached("cost")(lambda study: study.settings.life.method)(make_study(LIVES))


def test_the_cache_drops_the_least_recently_used_beyond_its_budget():
    cache = BoundedCache(10)
    for key in "abac":
        cache.get(key, lambda: "first", weight=4)
    assert [cache.get(key, lambda: "again", weight=4) for key in "ab"] == ["first", "again"]


def test_settings_round_trip_through_toml():
    settings = Settings().updated({"life.confidence": 0.95, "cost.currency": 'R "x"'})
    assert Settings.from_toml(settings.to_toml()) == settings
    assert settings.updated({"life.confidence": None}).life.confidence == 0.90


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("[life]\nmetod = 'mle'", "life.metod"),
        ("[life]\nconfidence = 90", "life.confidence"),
        ("[cost]\ndowntime_per_hour = nan", "cost.downtime_per_hour"),
        ("[life", "not valid TOML"),
    ],
)
def test_a_bad_setting_is_refused_by_name(text, named):
    with pytest.raises(InputError, match=named):
        Settings.from_toml(text)


def test_a_value_set_on_an_example_follows_but_the_examples_costs_do_not(make_study):
    workspace = Workspace().changed("belts", {"life.method": "rank_x"})
    assert workspace.shown("belts").settings.cost.belt_price_per_m == 200
    assert workspace.shown("mill").settings.life.method == "rank_x"

    own = Workspace(workspace.own.with_files(make_study(LIVES).files)).shown("belts")
    assert not own.example
    assert own.settings.life.method == "rank_x"
    assert own.settings.cost.belt_price_per_m is None


def test_clearing_an_examples_value_clears_it_on_screen():
    workspace = Workspace().changed("belts", {"cost.planned_hours": 9})
    workspace = workspace.changed("belts", {"cost.planned_hours": None})
    assert workspace.shown("belts").settings.cost.planned_hours is None
    assert workspace.own.settings.cost.planned_hours is None


def test_records_after_a_run_of_changes_are_those_of_cleaning_afresh():
    study = load_example("larkspur").study.apart()
    stops, cause = study.records.stops, study.records.causes["label"].iloc[0]
    tables = [table for reading in study.readings for table in reading.tables]
    for change, cleans_the_log in (
        ({"records.hours_per_day": 13.5}, False),
        ({("records", "causes", cause): "ignored"}, False),
        ({"records.less_downtime": True, "records.preventive_ends_life": True}, False),
        ({"records.causes": {}}, False),
        ({"records.from_date": "2023-01-02"}, True),
    ):
        study = study.with_settings(change)
        got, fresh = study.records, build_records(tables, study.settings.records)
        assert (got.stops is not stops) == cleans_the_log
        assert (got.findings, got.assets) == (fresh.findings, fresh.assets)
        for name in ("lives", "causes", "ledger", "stops", "wear"):
            pd.testing.assert_frame_equal(getattr(got, name), getattr(fresh, name))
