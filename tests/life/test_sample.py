import numpy as np
import pandas as pd
import pytest

from core.common.findings import InputError
from core.life import LifeSample


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"times": []}, "empty"),
        ({"times": [5, -1]}, r"times\[1\] is -1"),
        ({"times": [5, 0]}, r"times\[1\] is 0"),
        ({"times": [np.nan, 4]}, r"times\[0\]"),
        ({"times": [np.inf, 4]}, r"times\[0\]"),
        ({"times": ["long"]}, "plain numbers"),
        ({"times": pd.to_timedelta([1, 2], unit="D")}, "plain numbers"),
        ({"times": [[1, 2]]}, "flat list"),
        ({"times": [1, 2], "failed": [True]}, "failed has 1"),
        ({"times": [1, 2], "failed": [1, 2]}, r"failed\[1\]"),
        ({"times": [1, 2], "failed": ["F", "S"]}, "failed"),
        ({"times": [1, 2], "failed": [True, None]}, "failed"),
        ({"times": [1, 2], "counts": [1, 0.5]}, r"counts\[1\]"),
        ({"times": [1, 2], "entry": [1, 0]}, r"entry\[0\]"),
        ({"times": [1, 2], "last_good": [0, 3]}, r"last_good\[1\]"),
    ],
)
def test_bad_input_is_refused_by_name(arguments, message):
    with pytest.raises(InputError, match=message):
        LifeSample(**arguments)


def test_a_part_never_watched_is_counted_but_adds_no_row():
    sample = LifeSample([5, 0, 7, 9], [1, 0, 0, 1], counts=[2, 1, 1, 0], entry=[0, 0, 7, 0])
    assert (sample.failures, sample.suspensions, sample.times.tolist()) == (2, 2, [5])
    assert not sample.truncated


def test_later_changes_to_the_callers_array_do_not_reach_the_sample():
    times = np.array([3.0, 4.0])
    sample = LifeSample(times)
    times[0] = 99
    assert sample.times[0] == 3


def test_two_lists_make_one_sample():
    sample = LifeSample.from_lives([4, 6], [5])
    assert (sample.times.tolist(), sample.failed.tolist()) == ([4, 6, 5], [True, True, False])
