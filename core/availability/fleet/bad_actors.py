"""The machines that fail more than their like, by more than chance would give."""

import numpy as np
import pandas as pd
from scipy import special

from ...life.discoveries import adjusted_p
from ...life.model import Floats, Indices

FALSE_DISCOVERIES = 0.05
LEAST_TIMES = 1.5  # the rest's rate; in a long log any small difference would pass the test
FEWEST_ALIKE = 3
_LEEWAY = 1.05  # the median of a class includes the machine itself
_Z_90 = 1.645


def bad_actors(
    classes: Indices, exposure: Floats, failures: Floats, hours: Floats, squares: Floats
) -> pd.DataFrame:
    """Each machine beside the rest of its class, in failures and in hours lost per hour exposed.

    `squares` sums the squared hours of its repairs, so that one long repair proves little.
    Either measure may be NaN. `extra` is the hours lost beyond the rest's rate, with 90% bounds.
    """

    def of_class(values: Floats) -> Floats:
        return np.bincount(classes, np.nan_to_num(values))[classes].astype(float)

    def beside_rest(values: Floats) -> tuple[Floats, Floats]:
        """Its share of the class's exposure, and what it would have at the rest's rate."""
        exposed = np.where(np.isnan(values) | ~(exposure > 0), np.nan, exposure)
        alike = of_class(np.where(exposed > 0, 1.0, 0.0))
        share = np.where(alike >= FEWEST_ALIKE, exposed / of_class(exposed), np.nan)
        return share, (of_class(values * (exposed > 0)) - values) * share / (1 - share)

    with np.errstate(divide="ignore", invalid="ignore"):
        share, usual_failures = beside_rest(failures)
        by_count = special.betainc(failures, of_class(failures) - failures + 1, share)
        # Given the class's hours, a machine's share of them is close to a beta variable.
        share, usual_hours = beside_rest(hours)
        pieces = of_class(hours) ** 2 / of_class(squares)
        by_hours = special.betaincc(share * pieces, (1 - share) * pieces, hours / of_class(hours))
        by_hours = np.where(hours**2 >= 2 * squares, by_hours, np.where(hours > 0, 1, np.nan))
        margin = _Z_90 * np.sqrt(
            squares + (of_class(squares) - squares) * (share / (1 - share)) ** 2
        )
        # One machine that hardly ran must not make the others look bad.
        rates = pd.DataFrame({"failures": failures / exposure, "hours": hours / exposure})
        over_median = (rates / rates.groupby(classes).transform("median")).to_numpy().T
        times = np.minimum([failures / usual_failures, hours / usual_hours], over_median * _LEEWAY)
    p_values = adjusted_p(np.concatenate([by_count, by_hours])).reshape(2, -1)
    often, long = (p_values <= FALSE_DISCOVERIES) & (times >= LEAST_TIMES)
    extra = hours - usual_hours
    return pd.DataFrame(
        {
            "is_tested": ~np.isnan(p_values).all(axis=0),
            "fails_often": often,
            "loses_hours": long,
            "usual_failures": usual_failures,
            "usual_hours": usual_hours,
            "extra": extra,
            "extra_low": (extra - margin).clip(min=0),
            "extra_high": extra + margin,
        }
    )
