import pytest

from core.common.findings import Finding
from core.report import markup


@pytest.mark.parametrize(
    ("levels", "in_view", "summary"),
    [
        ("info info", 2, ""),
        ("info info info", 1, "2 more notes<"),
        ("info warning error", 2, "1 more note<"),
        ("warning warning warning", 3, ""),
        ("info warning warning warning warning", 2, "3 more notes, with 2 warnings<"),
    ],
)
def test_notes_fold_away_and_no_warning_goes_unannounced(levels, in_view, summary):
    notes = [Finding(level, f"note {n}") for n, level in enumerate(levels.split())]
    shown, _, folded = markup.findings(notes).partition("<details")
    assert shown.count("<p ") == in_view
    assert folded.count("<p ") == len(notes) - in_view
    assert summary in folded
