"""A report with one of everything, and names that would act as formulas or markup."""

import numpy as np
import pandas as pd

from core.charts.theme import label, new_figure
from core.common.findings import Finding
from core.report.section import (
    Action,
    Chart,
    Column,
    Estimate,
    Insight,
    KeyFigure,
    Report,
    Section,
    Table,
)

NAMES = ["=1+1", "<b>x</b>", "[a](b)", "</script><i>", "<r><t>y</t></r>", "{=A1}", "000123"]
LIVES = [1474.0623456789, 0.000415, 12.5, np.nan, np.inf, -3.0, 0.0]


def made_up_report():
    parts = pd.DataFrame(
        {
            "component": NAMES,
            "mttf": LIVES,
            "failures": range(7),
            "share": 0.12345,
            "due": pd.to_datetime(["2026-03-01 06:30", *[None] * 6]),
            "script_only": "not for people",
        }
    )
    columns = (
        Column("component", "Part", "text"),
        Column("mttf", "Mean life (h)", help="The average life."),
        Column("failures", "Failures", "count"),
        Column("share", "Share", "percent"),
        Column("due", "Due", "date"),
    )
    rows = pd.DataFrame({"text": ["Fixed by Marko"]})
    bars = {"type": "bar", "x": [label(name) for name in NAMES], "y": np.arange(7.0)}
    notes = {"type": "scatter", "x": [1], "y": [1], "text": ["Fixed by Marko"]}
    action = Action(
        f"Replace {NAMES[1]} sooner.", NAMES[1], Estimate(41234.5, 3e4, 5e4), page="life"
    )
    life = Section(
        "life",
        "life",
        "Part life",
        f"{NAMES[0]} lasts 1,470 h.",
        figures=(KeyFigure(f"Mean life of {NAMES[2]}", "1,470 h", NAMES[1], NAMES[3]),),
        charts=(
            Chart("Lives", lambda: new_figure([bars]), NAMES[1]),
            Chart("Stops", lambda: new_figure([notes]), raw=True),
        ),
        tables=(
            Table("life", "Parts: all [7]", lambda: parts, columns),
            Table("rows", "Rows", lambda: rows, (Column("text", "Text", "text"),), raw=True),
        ),
        findings=(Finding("warning", f"{NAMES[3]} has two failures."),),
        method=("Weibull, by maximum likelihood.",),
        insights=(Insight(f"{NAMES[2]} wears out."),),
        actions=(action,),
    )
    cost = Section(
        "cost", "cost", "Cost", "Stops cost €9m.", insights=(Insight("Stops cost €9m."),)
    )
    overview = Section(
        "overview",
        "overview",
        "Overview",
        "Replace sooner.",
        insights=life.insights + cost.insights,
        actions=life.actions,
    )
    read = Finding("warning", "2 rows were set aside.")
    return Report(f"March {NAMES[3]}", (overview, life, cost), (read,), "€")
