"""Each machine's hours and failures, from a log or from totals, and the ratios between them."""

import numpy as np
import pandas as pd

from ..study import Study, cached
from .pareto import downtime
from .period_totals import asset_totals

# Each ratio as the sum above the line and the sum below it.
RATIOS = {
    "mtbf_h": ("up_hours", "watched_failures"),
    "mttr_h": ("repair_hours", "timed_failures"),
    "unavailability": ("down_h", "on_record_h"),
    "utilisation": ("operating_h", "logged_h"),
}
FIGURES = [name for pair in RATIOS.values() for name in pair]


def with_ratios(sums: pd.DataFrame) -> pd.DataFrame:
    ratios = {
        name: sums[above] / sums[below].where(sums[below] > 0)
        for name, (above, below) in RATIOS.items()
    }
    return sums.assign(**ratios, availability=np.clip(1 - ratios["unavailability"], 0, 1))


def pooled(sums: pd.DataFrame) -> pd.Series:
    """All the machines as one."""
    return with_ratios(sums.sum(min_count=1).to_frame().T).iloc[0]


@cached("downtime")
def machine_hours(study: Study) -> pd.DataFrame:
    """A row per machine. One that is in a log of stops takes its figures from there alone."""
    totals = asset_totals(study)[[*FIGURES, "failures"]]
    if (view := downtime(study, priced=False)) is None:
        return totals
    logged = view.assets.frame()[[*FIGURES, "failures"]]
    return pd.concat([logged, totals.drop(logged.index, errors="ignore")])
