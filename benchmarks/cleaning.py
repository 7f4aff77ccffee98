"""Time the cleaning of a simulated log beside `pandas.read_csv` plus `to_datetime`.

    python -m benchmarks.cleaning [--rows 1000000]

Times are CPU seconds, the best of three. Exits 1 if one export misses its target.
"""

import argparse
import io
import sys
import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from core.logs.cleaning import PartRule, RecordSettings, build_records
from core.logs.typed import TypedTable

TARGET = 1.5


def simulated_log(rows: int) -> bytes:
    """Ten years of 200 assets, in which about a fifth of a million rows overlap another."""
    random = np.random.default_rng(1)
    minutes = np.sort(random.integers(0, 10 * 525_600, rows))
    start = np.datetime64("2015-01-01T00:00") + minutes.astype("timedelta64[m]")
    causes = np.array(["Belt tear", "Idler seized", "Chute blocked", "Shift change", "Drive trip"])
    log = {
        "order": np.arange(rows) + 10**7,
        "asset": np.char.add("CV-", random.integers(100, 300, rows).astype(str)),
        "start": start,
        "end": start + random.integers(5, 600, rows).astype("timedelta64[m]"),
        "cause": random.choice(causes, rows),
        "cost": random.integers(0, 500_000, rows) / 100,
    }
    return pd.DataFrame(log).to_csv(index=False).encode()


def by_pandas(data: bytes) -> pd.DataFrame:
    frame = pd.read_csv(io.BytesIO(data))
    return frame.assign(start=pd.to_datetime(frame["start"]), end=pd.to_datetime(frame["end"]))


def as_table(name: str, frame: pd.DataFrame) -> TypedTable:
    nothing = pd.DataFrame({"row": [], "reason": []})
    return TypedTable(name, None, "events", frame, frame[[]], nothing, {}, {})


def seconds(work: Callable[[], object]) -> float:
    def once() -> float:
        started = time.process_time()
        work()
        return time.process_time() - started

    return min(once() for _ in range(3))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    rows = parser.parse_args().rows
    data = simulated_log(rows)
    baseline = seconds(lambda: by_pandas(data))
    frame = by_pandas(data).astype({"order": "str"})
    whole = [as_table("log.csv", frame)]
    halves = [as_table("a.csv", frame[: rows * 6 // 10]), as_table("b.csv", frame[rows // 2 :])]
    rule = RecordSettings(parts=(PartRule(name="Idler", keywords=("idler",)),))
    cases = {
        "one export": lambda: build_records(whole, RecordSettings()),
        "two overlapping exports": lambda: build_records(halves, RecordSettings()),
        "one export and a part rule": lambda: build_records(whole, rule),
    }
    ratios = {name: seconds(work) / baseline for name, work in cases.items()}
    print(f"read_csv + to_datetime, {rows:,} rows: {baseline:.2f} s")
    for name, ratio in ratios.items():
        print(f"cleaning {name}: {ratio:.2f}×")
    return int(ratios["one export"] > TARGET)


if __name__ == "__main__":
    sys.exit(main())
