"""The check that a part's successive lives are alike, which every life fit takes for granted."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...common.findings import Finding
from ...common.formatting import p_text
from ...downtime.trend.detection import Histories, TrendTest, among_many, trend_tests
from ..study import Study, cached


@cached()
def part_trend_findings(study: Study) -> Mapping[str, Finding]:
    """A warning for each part whose lives, in the order they came, grow shorter or longer."""
    lives = study.records.lives
    lives = lives[lives["sequence"].notna() & (lives["time"] > lives["entry"])]
    if lives.empty:
        return {}
    position = lives.groupby(["component", "asset", "machine"], observed=True).ngroup().to_numpy()
    order = np.lexsort((lives["sequence"], position))
    lives, position = lives.iloc[order], position[order]
    ages = (lives["time"] - lives["entry"]).groupby(position).cumsum().to_numpy()
    failed = lives["failed"].to_numpy()
    last = np.flatnonzero(np.diff(position, append=-1))
    # Records end at their last failure: a part's unfinished life would pass for a short one.
    ends = np.maximum.reduceat(ages * failed, np.append(0, last[:-1] + 1))
    histories = Histories(ages[failed], position[failed], ends, ends > 0)
    part_of_position, parts = pd.factorize(lives["component"].iloc[last])
    tests = zip(parts, among_many(trend_tests(histories, part_of_position)), strict=True)
    return {part: _warning(part, test) for part, test in tests if test.direction}


def _warning(part: str, test: TrendTest) -> Finding:
    worse = test.direction == "worsening"
    p_values = {
        "Laplace": test.laplace_p,
        "MIL-HDBK-189": test.mil_hdbk_p,
        "Lewis-Robinson": test.lewis_robinson_p,
    }
    evidence = ", ".join(f"{name} {p_text(p)}" for name, p in p_values.items() if not np.isnan(p))
    message = (
        f"{part}: successive lives {'are' if test.clear else 'may be'} getting "
        f"{'shorter' if worse else 'longer'} (trend tests: {evidence}). A life fit treats them "
        f"all as alike, so it may {'overstate' if worse else 'understate'} the life of the next "
        "one. Look for a change in duty or supply, or fit only the recent lives."
    )
    return Finding("warning", message, component=part)
