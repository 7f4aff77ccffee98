"""The orders that were open at the end of each month, and at the end of the record."""

import numpy as np
import pandas as pd

from ...study import Study, cached
from .time_book import month_edges


@cached()
def open_orders(study: Study) -> pd.DataFrame | None:
    """Counts by asset (rows) and month, and under "" now. None where no table has a status.

    The months are left out where no closed order tells how long it was open.
    """
    records = study.records
    if (orders := records.backlog) is None:
        return None
    is_open = orders["closed"].isna()
    counts = {"": is_open}
    if not is_open.all() and records.opened and records.closed:
        ends = month_edges(records.opened, records.closed)
        for month, end in ends.iloc[:-1].items():
            counts[str(month)] = (orders["raised"] < end) & ~(orders["closed"] < end)
        counts[ends.index[-1]] = is_open
    return pd.DataFrame(counts).astype(np.int64).groupby(orders["asset"]).sum()
