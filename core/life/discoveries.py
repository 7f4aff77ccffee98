"""Many tests at once, without a false alarm from their number alone."""

import numpy as np

from .model import Floats


def adjusted_p(p_values: Floats) -> Floats:
    """Benjamini and Hochberg's (1995) adjustment. A NaN is no test, and stays NaN."""
    order = np.argsort(p_values)[: np.count_nonzero(~np.isnan(p_values))]
    scaled = p_values[order] * len(order) / np.arange(1, len(order) + 1)
    adjusted = np.full(len(p_values), np.nan)
    adjusted[order] = np.minimum.accumulate(scaled[::-1])[::-1].clip(max=1)
    return adjusted
