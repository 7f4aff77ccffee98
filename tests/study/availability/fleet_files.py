"""Simulated files of a small fleet, each as (name, text)."""

import numpy as np
import pandas as pd

MACHINES = ["HT01", "HT02", "HT03", "WL01", "WL02"]
_DAY = {"Operating": 14, "Delay": 2, "Standby": 3, "Scheduled down": 2, "Unscheduled down": 3}


def _class(machine):
    return "Truck" if machine.startswith("HT") else "Loader"


def state_log(renamed=None):
    """Every day of January and February 2025 is `_DAY`."""
    hours = np.tile(list(_DAY.values()), 59)
    edges = pd.Timestamp("2025-01-01") + pd.to_timedelta(np.append(0, hours.cumsum()), "h")
    states = [(renamed or {}).get(state, state) for state in _DAY] * 59
    times = {"Start": edges[:-1], "End": edges[1:], "Status": states}
    rows = (pd.DataFrame({"Machine": name, "Class": _class(name)} | times) for name in MACHINES)
    return "states.csv", pd.concat(rows).to_csv(index=False)


def monthly_hours(wide=False):
    """The sums of `state_log`. `wide` has a column for each month, and names a machine once."""
    headers = ["Operating", "Operating delay", "Standby", "Planned maintenance", "Breakdown"]
    a_day = {f"{header} hours": hours for header, hours in zip(headers, _DAY.values(), strict=True)}
    a_day["Number of breakdowns"] = 1
    if wide:
        lines = ["Machine,Class,Measure,Jan-25,Feb-25,YTD"] + [
            f"{',' if place else f'{name},{_class(name)}'},{figure},{31 * n},{28 * n},{59 * n}"
            for name in MACHINES
            for place, (figure, n) in enumerate(a_day.items())
        ]
        return "hours.csv", "\n".join(lines)
    rows = [
        {"Month": month, "Machine": name, "Class": _class(name)}
        | {figure: days * n for figure, n in a_day.items()}
        for month, days in (("2025-01", 31), ("2025-02", 28))
        for name in MACHINES
    ]
    return "hours.csv", pd.DataFrame(rows).to_csv(index=False)


def stop_log(names, rates=None):
    """A year of independent machines, as rows and as a file. `rates` multiplies their failures."""
    random, rows = np.random.default_rng(4), []
    for name in names:
        clock = 0.0
        while (clock := clock + random.exponential(90 / (rates or {}).get(name, 1))) < 8700:
            hours, kind = round(random.gamma(2, 3) + 0.1, 1), random.choice(4)
            start = (pd.Timestamp("2025-01-01") + pd.Timedelta(hours=clock)).round("min")
            end = start + pd.Timedelta(minutes=round(60 * hours))
            rows.append((name, start, end, hours, "Breakdown" if kind else "Planned"))
            clock += hours + 1
    frame = pd.DataFrame(rows, columns=["Asset", "Start", "End", "Hours", "Type"])
    frame = frame.sort_values("Start")
    return frame, ("stops.csv", frame.to_csv(index=False))
