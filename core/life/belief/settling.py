"""How many more failures it would take to settle a question about a life."""

import numpy as np
from scipy import special

PROBABLY = 2 / 3
MOST_FAILURES = 500
_COUNTS = np.unique(np.geomspace(1, MOST_FAILURES, 60).round())


def failures_to_settle(chance: float, low: float, high: float, worth: float) -> int:
    """The fewest after which `chance` has probably fallen below `low` or risen above `high`.

    `worth` is what is known now, in failures. The chance's normal score is taken to move as a
    normal mean's does when more observations come.
    """
    score, below, above = special.ndtri([np.clip(chance, low, high), low, high])
    left = np.sqrt(worth / (worth + _COUNTS))
    moves = np.sqrt(1 - left**2)
    settled = special.ndtr((score - above * left) / moves)
    settled += special.ndtr((below * left - score) / moves)
    # Next to a limit, one more failure settles it half the time, but only until the next comes.
    return int(
        _COUNTS[min(np.flatnonzero(settled < PROBABLY).max(initial=-1) + 1, len(_COUNTS) - 1)]
    )
