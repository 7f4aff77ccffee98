import math

import pytest

from core.common.formatting import counted, listed, money, number, percent, quantity


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1474.0623, "1,470"),
        (0.0004153, "0.000415"),
        (999.7, "1,000"),
        (9.996, "10.0"),
        (7.5, "7.5"),
        (5, "5"),
        (-12345.6, "-12,300"),
        (0, "0"),
        (3e16, "3.00e+16"),
        (math.nan, "–"),
        (math.inf, "–"),
        (None, "–"),
    ],
)
def test_numbers_keep_three_significant_digits(value, text):
    assert number(value) == text


def test_a_missing_value_has_no_unit():
    assert quantity(None, "h") == "–"
    assert quantity(1474.06, "h") == "1,470\u00a0h"


def test_symbols_lead_and_codes_follow():
    assert money(9232.33, "€") == "€9,230"
    assert money(99.75, "€") == "€99.75"
    assert money(-9232.33, "$") == "-$9,230"
    assert money(9232.33, "RSD") == "9,230\u00a0RSD"


def test_only_certainty_shows_as_none_or_all():
    shown = [percent(fraction) for fraction in (0, 0.001, 0.5, 0.999, 1)]
    assert shown == ["0%", "<1%", "50%", ">99%", "100%"]
    assert percent(0.99996, 1) == ">99.9%"


def test_lists_and_counts_read_as_english():
    assert [listed("abcdefg"[:n], 3) for n in (0, 1, 3, 7)] == [
        "",
        "a",
        "a, b and c",
        "a, b, c and 4 more",
    ]
    assert (counted(1, "life", "lives"), counted(1200, "stop")) == ("1 life", "1,200 stops")
