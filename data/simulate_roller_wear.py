"""Write roller_wear_simulated.csv: made-up wear readings, since the real ones are not published.

Only the ages at which wear speeds up come from the roller study. The depths, rates and scatter
are invented to show what the wear analysis does.
"""

from pathlib import Path

import numpy as np
import pandas as pd

SPEEDS_UP_AT = {"Drmno": 1205, "Tamnava Zapad": 1880, "Veliki Crljeni": 2242}
POSITIONS = {"Inner tread": 0.8, "Centre": 0.6, "Outer tread": 1.0}  # wear relative to the worst
WEAR_AT_SPEED_UP_MM = 3.0
SPEED_UP = 3.5
SCATTER_MM = 0.08


def simulate(seed: int = 1) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    tables = []
    for site, knee in SPEEDS_UP_AT.items():
        hours = np.arange(0, 1.35 * knee, 100, dtype=int)
        worst = WEAR_AT_SPEED_UP_MM / knee * (hours + (SPEED_UP - 1) * (hours - knee).clip(min=0))
        for position, share in POSITIONS.items():
            wear = (share * worst + random.normal(0, SCATTER_MM, hours.size) * (hours > 0)).round(2)
            columns = {"component": site, "position": position, "hours": hours, "wear_mm": wear}
            tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


if __name__ == "__main__":
    simulate().to_csv(Path(__file__).with_name("roller_wear_simulated.csv"), index=False)
