"""Time and memory to read, clean and summarise a long log, against pandas' own reading of it.

    python -m benchmarks.large_log [ROWS ...]

Times are CPU seconds, the best of three runs, each in a fresh process.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from core.logs.cleaning import build_records
from core.logs.cleaning.settings import RecordSettings
from core.logs.reading import ReadingSettings, read_file
from core.logs.source import SourceFile

# Name -> (format of a date and time, separator, decimal mark)
DIALECTS = {
    "ISO": ("%Y-%m-%d %H:%M:%S", ",", "."),
    "German": ("%d.%m.%Y %H:%M", ";", ","),
    "US": ("%-m/%-d/%Y %-I:%M %p", ",", "."),
    "ISO, coded": ("%Y-%m-%d %H:%M:%S", ",", "."),  # order types that only their text explains
    "Five columns": ("%Y-%m-%d %H:%M:%S", ",", "."),  # the start in parts, and a downtime
}
_DATE_PARTS = ["Year", "Month", "Day", "Hour", "Minute"]
_CAUSES = ["Belt tear", "Idler seized", "Chute blocked", "Splice damage", "Drive trip", "Worn out"]
_WORK = ["Replace", "Repair", "Inspect", "Clear", "Adjust"]


def simulated_log(
    rows: int, dialect: str = "ISO", assets: int = 200, seed: int = 1, stop_seconds: float = 3000
) -> bytes:
    """Ten years of made-up work orders as CSV. Nearly every time, cost and text is distinct."""
    random = np.random.default_rng(seed)
    stamp, separator, decimal = DIALECTS[dialect]
    offsets = np.sort(random.integers(0, 10 * 365 * 86_400, rows))
    start = pd.Timestamp("2014-01-01") + pd.to_timedelta(offsets, unit="s")
    end = start + pd.to_timedelta(
        60 + (stop_seconds * random.lognormal(0, 1, rows)).round(), unit="s"
    )
    causes = pd.Series(random.choice(_CAUSES, rows))
    frames = pd.Series(random.integers(1, 50_000, rows)).astype("str")
    table = pd.DataFrame(
        {
            "Order": 4_000_000 + np.arange(rows),
            "Asset": random.choice([f"CV-{number:03}" for number in range(assets)], rows),
            "Start": start.strftime(stamp),
            "End": end.strftime(stamp),
            "Cause": causes,
            "Description": random.choice(_WORK, rows) + (" " + causes + " at frame " + frames),
            "Cost": random.lognormal(6, 1.2, rows).round(2),
        }
    )
    if dialect.endswith("coded"):
        is_planned = random.random(rows) < 0.5
        table["Description"] = table["Description"].mask(is_planned, "Monthly service " + frames)
        table["Order type"] = np.where(is_planned, "ZM02", "ZM01")
        table["Status"] = random.choice(["TECO", "CLSD"], rows)
        del table["Cause"]
    if dialect == "Five columns":
        parts = pd.DataFrame({part: getattr(start, part.lower()) for part in _DATE_PARTS})
        parts["Downtime (h)"] = ((end - start) / pd.Timedelta(hours=1)).round(2)
        table = pd.concat([table.loc[:, :"Asset"], parts, table.loc[:, "Cause":]], axis=1)
    return table.to_csv(index=False, sep=separator, decimal=decimal).encode()


def _pandas(path: Path, dialect: str) -> int:
    stamp, separator, decimal = DIALECTS[dialect]
    table = pd.read_csv(path, sep=separator, decimal=decimal)
    if dialect == "Five columns":
        table["Start"] = pd.to_datetime(table[_DATE_PARTS])
    else:
        for column in ("Start", "End"):
            table[column] = pd.to_datetime(table[column], format=stamp.replace("%-", "%"))
    return len(table)


def _wearline(path: Path, dialect: str) -> int:
    reading = read_file(SourceFile(path.name, path.read_bytes()), ReadingSettings())
    stops = build_records(reading.tables, RecordSettings()).stops
    summary = stops.groupby("asset", observed=True)["hours"].agg(["size", "sum"])
    assert summary["sum"].sum() > 0
    return len(reading.tables[0].frame)


def _measure(job: Callable[[Path, str], int], path: Path, dialect: str) -> tuple[int, float, float]:
    """Rows read, CPU seconds, and the peak memory of the process in MB."""
    began = time.process_time()
    rows = job(path, dialect)
    seconds = time.process_time() - began
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return rows, seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def _write(path: Path, rows: int, dialect: str) -> None:
    path.write_bytes(simulated_log(rows, dialect))


def _apart(function: Callable[..., Any], *arguments: Any) -> Any:
    """In a fresh process, so that one step's memory is not charged to the next."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def main() -> None:
    print("| Rows | Dialect | File, MB | pandas, s | Wearline, s | Ratio | Peak, MB |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "log.csv"
        for rows in [int(argument) for argument in sys.argv[1:]] or [100_000, 1_000_000]:
            for dialect in DIALECTS:
                _apart(_write, path, rows, dialect)
                turns = [
                    [_apart(_measure, job, path, dialect) for job in (_pandas, _wearline)]
                    for _ in range(3)
                ]
                (_, baseline, _), (read, seconds, peak) = map(min, zip(*turns, strict=True))
                assert read == rows
                print(
                    f"| {rows:,} | {dialect} | {path.stat().st_size / 2**20:.0f} | {baseline:.2f} "
                    f"| {seconds:.2f} | {seconds / baseline:.1f}× | {peak:,.0f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
