"""Saving a setting should cost the same with a 200 MB log as with a small one.

Run `python -m benchmarks.store [DATABASE_URL]`. Without a URL it uses a temporary SQLite file.
"""

import random
import statistics
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from core.store.database import Database
from core.store.studies import Studies
from core.study import SourceFile, Study


def measure(studies: Studies, size: int) -> tuple[float, float, float]:
    """Seconds for the first save, for the median save of a setting, and for reopening."""
    study = Study((SourceFile("log.csv", random.Random(size).randbytes(size)),))
    started = time.perf_counter()
    entry = studies.create(study, "Benchmark")
    first = time.perf_counter() - started
    saves = []
    for cost in range(100):
        study = study.with_settings({"cost.downtime_per_hour": cost})
        started = time.perf_counter()
        entry = studies.save(entry, study)
        saves.append(time.perf_counter() - started)
    started = time.perf_counter()
    studies.open(entry.id)
    reopening = time.perf_counter() - started
    studies.delete(entry.id)
    return first, statistics.median(saves), reopening


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        place = sys.argv[1] if len(sys.argv) > 1 else Path(folder) / "wearline.db"
        with closing(Database(place)) as database:
            small, large = (measure(Studies(database), size) for size in (10**4, 2 * 10**8))
    print(f"{'log':>8} {'first save':>12} {'save a setting':>16} {'reopen':>10}")
    for name, (first, setting, reopening) in (("10 kB", small), ("200 MB", large)):
        print(f"{name:>8} {first:>10.3f} s {setting * 1000:>13.2f} ms {reopening:>8.3f} s")
    print(f"Saving a setting, large log ÷ small: {large[1] / small[1]:.2f}")


if __name__ == "__main__":
    main()
