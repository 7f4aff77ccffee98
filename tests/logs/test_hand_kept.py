"""From bytes to lives, for tables kept by hand. Answers are worked out by hand."""

import pytest

from tests.logs.test_exports import told


@pytest.fixture
def sheet(make_study):
    return lambda text: make_study(("sheet.csv", text))


def lives_of(study):
    """As engineers write them: "100 200+"."""
    lives = study.records.lives
    pairs = zip(lives["time"], lives["failed"], strict=True)
    return " ".join(f"{time:g}{'+' * (not failed)}" for time, failed in pairs)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('Hours,"Status (0=failed, 1=suspended)"\n100,1\n200,0', "100+ 200"),
        ("Hours,Censor (failure = 1)\n100,0\n200,1", "100+ 200"),
        ("Hours,Result\n100,OK\n200,NOK", "100+ 200"),
        ("Hours,Cause\n100,In service\n200,Failed in service\n300,Running hot", "100+ 200 300"),
        (
            "Part,Installed,Removed,Hours\nA,2022-01-14,2022-09-14,900\nA,2022-09-14,,500",
            "900 500+",
        ),
        ("Part,Hours,Status\nA,,failed\nA,200,failed\nA,300,failed\nA,400,running", "200 300 400+"),
        ("Part,Last OK (h),Found failed (h)\nA,100,200\nA,300,", "200 300+"),
        (
            "Hours,Status,Reason\n100,Removed,Worn\n200,Removed,Planned\n300,Fitted,",
            "100 200+ 300+",
        ),
        (
            "Installed,Removed,Status\n2020-01-01,2020-04-10,Removed\n2020-03-31,,Installed",
            "100 10+",
        ),
        ("Part,Start,End\nA,100,250\nA,250,600", "150 350"),
        ("Part,Machine hours,Component hours\nA,35000,1500\nA,42000,1200", "1500 1200"),
    ],
)
def test_failures_and_suspensions(sheet, text, expected):
    study = sheet(text)
    assert lives_of(study) == expected
    assert set(study.records.lives["machine"]) == {""}


def test_a_line_of_numbers_is_one_sample(sheet):
    assert sheet("812, 1082, 1102").records.lives["component"].tolist() == ["sheet"] * 3


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Start,End,Frequency\n*,100,2\n100,200,3\n200,*,5",
            [[0, 100, 2, True], [100, 200, 3, True], [-1, 200, 5, False]],
        ),
        ("From (h),To (h),Failures\n0,100,2\n100,200,3", [[0, 100, 2, True], [100, 200, 3, True]]),
        (
            "Age at check (h),Failed,Suspended\n100,2,0\n200,3,4",
            [[-1, 100, 2, True], [-1, 200, 3, True], [-1, 200, 4, False]],
        ),
    ],
)
def test_grouped_lives(sheet, text, expected):
    lives = sheet(text).records.lives.fillna({"last_good": -1})
    assert lives[["last_good", "time", "count", "failed"]].values.tolist() == expected


def test_days_among_hours_are_not_24_hours_each(sheet):
    study = sheet("Part,Life\nA,100 days\nA,2400 h")
    assert told(study, "cannot be pooled").level == "warning"
    assert lives_of(study.with_settings({"records.hours_per_day": 10})) == "1000 2400"


HOURS = "Date,Component,Hours\n2022-01-14,A,{}\n2022-09-14,A,{}\n2023-06-14,A,{}\n2024-01-14,A,{}"


def test_hours_that_rise_with_the_date_are_a_meter_until_the_user_says_not(sheet):
    study = sheet(HOURS.format(1200, 5400, 11000, 14000))
    assert lives_of(study) == "4200 5600 3000"
    finding = told(study, "keeps rising")
    assert lives_of(study.with_settings({finding.setting: "lives"})) == "1200 5400 11000 14000"


@pytest.mark.parametrize(
    ("hours", "words"),
    [
        ((4200, 3400, 5100, 900), "the life of each part"),
        ((1200, 9400, 19000, 30000), "the life of each part"),  # faster than any clock
        ((4, 3, 5, 9), "the downtime of each stop"),
    ],
)
def test_bare_hours_beside_a_date_are_a_stated_assumption(sheet, hours, words):
    assert told(sheet(HOURS.format(*hours)), words).options


def test_routine_readings_are_not_silently_lives(sheet):
    study = sheet("Date,Asset,Hour meter\n2024-01-01,T1,1000\n2024-01-02,T1,1020")
    assert told(study, "no column says so").level == "warning"


def test_each_position_of_each_machine_has_its_own_lives(sheet):
    study = sheet(
        "Unit,Component,Position,Change date,SMU,Reason\n"
        "T1,Drive,LH,2022-01-14,1200,Worn\nT1,Drive,RH,2022-03-14,2200,Worn\n"
        "T1,Drive,LH,2023-01-14,7200,Failed\nT1,Drive,RH,2023-06-14,10200,Scheduled\n"
        "T2,Drive,LH,2022-01-14,500,Worn\nT2,Drive,LH,2023-01-14,6000,Worn\n"
    )
    assert lives_of(study) == "6000 8000+ 5500"
    assert set(study.records.lives["unit"]) == {"h"}
    assert lives_of(study.with_settings({"records.assets": ["T2 LH"]})) == "5500"


@pytest.mark.parametrize(
    ("column", "moments"),
    [
        ("Date", "2020-01-01 2020-04-10 2020-04-20 2020-06-01 2020-11-06 2020-11-06 2020-12-06"),
        ("Meter reading", "0 100 110 150 310 310 340"),
    ],
)
def test_a_life_runs_from_fitting_to_removal(sheet, column, moments):
    actions = ["Installed", "Removed", "Installed", "Repaired", "Removed", "Installed", "Removed"]
    rows = [f"{at},Belt,{action}" for at, action in zip(moments.split(), actions, strict=True)]
    assert lives_of(sheet("\n".join([f"{column},Component,Action", *rows]))) == "100 200 30"


@pytest.mark.parametrize(
    "text",
    [
        "Belt,Change 1,Change 2,Change 3\n"
        "CV1,2020-01-14,2020-07-14,2021-01-14\nCV2,2020-02-14,2020-09-14,",
        "CV1,CV2\n2020-01-14,2020-02-14\n2020-07-14,2020-09-14\n2021-01-14,",
    ],
)
def test_change_dates_side_by_side(sheet, text):
    lives = sheet(text).records.lives
    assert lives.groupby("component")["time"].agg(list).to_dict() == {
        "CV1": [182, 184],
        "CV2": [213, 122],
    }


@pytest.mark.parametrize("place", ["Site", "Line", "Haul truck"])
def test_changes_at_two_places_are_two_runs_of_lives(sheet, place):
    study = sheet(
        f"{place},Component,Date\nN,Belt,2020-01-01\nS,Belt,2020-01-11\nN,Belt,2020-04-10\n"
        "S,Belt,2020-04-20"
    )
    assert lives_of(study) == "100 100 10+"


def test_unknown_headers_over_a_start_and_an_end_are_not_two_parts(sheet):
    study = sheet("Ugradnja,Demontaža\n2020-01-14,2020-07-14\n2020-07-14,2021-01-14")
    assert told(study, "not a table that Wearline knows").level == "error"


def test_a_length_written_once_holds_for_its_belt(sheet):
    lives = sheet(
        "belt,length_m,installed,removed\nA,50,2021-01-15,2021-09-20\nA.,,2021-09-20,2022-01-14\n"
        "B,,2021-01-15,2021-09-20"
    ).records.lives
    assert lives["length_m"].fillna(0).tolist() == [50, 50, 0]


def test_operating_hours_by_year_are_utilisation(sheet):
    records = sheet("Year,Operating hours\n2020,4392\n2021,2190").records
    assert records.utilisation["time_utilisation"].tolist() == [0.5, 0.25]
    assert records.lives.empty


def test_respelled_names_in_parameters_and_wear(sheet):
    parameters = sheet("machine,part,beta,eta\nMill,A,2,10\nMILL,B,2,10").records.parameters
    assert set(parameters["machine"]) == {"Mill"}
    wear = sheet("part,position,age,thickness\nA,left,0,12\nA,Left,10,9").records.wear
    assert wear["wear"].tolist() == [0, 3]


def test_a_location_parameter_is_not_dropped_in_silence(sheet):
    study = sheet("Part,Shape,Scale (days),Location\nA,2,100,30")
    assert told(study, "location parameter").level == "warning"


def test_layouts_with_no_rates_or_with_failures_per_year(sheet):
    layout = sheet("segment,name,units,required\nA,Feed,1,1\nC,Twin,2,1").records.layout
    assert layout["units"].tolist() == [1, 2]
    assert layout["failure_rate"].isna().all()
    layout = sheet("Conveyor,Failures per year,MTTR (h)\nA,12,2").records.layout
    assert layout[["failure_rate", "repair_rate", "unit"]].values.tolist() == [[12, 4380, "y"]]


def test_a_status_in_other_words_is_not_passed_over_in_silence(sheet):
    study = sheet("Part,Hours,Condition\nA,100,Broken\nA,200,Good\nA,300,Broken")
    doubt = told(study, "looks like a status")
    answers = {doubt.setting: "failed", ("reading", "status_words", "Good"): "suspended"}
    assert lives_of(study.with_settings(answers)) == "100 200+ 300"


def test_a_blank_among_failure_modes_is_a_stated_failure(sheet):
    study = sheet("Part,Hours,Failure mode\nA,100,Seal\nA,200,\nA,300,Bearing")
    assert lives_of(study) == "100 200 300"
    assert told(study, "no cause is given").rows == (3,)
