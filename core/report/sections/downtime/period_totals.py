"""The Downtime page for totals per period and asset registers, which list no single stops."""

from functools import partial

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ....charts.downtime import pareto as charts
from ....common.findings import Finding
from ....common.formatting import counted, money, percent, quantity, with_unit
from ....downtime.pareto import Measure, Totals, pareto
from ....logs.cleaning.units import HOURS
from ....study.downtime.machine_hours import pooled, with_ratios
from ....study.downtime.period_totals import asset_totals, period_totals
from ....study.study import Study
from ...section import Action, Chart, Column, Insight, KeyFigure, Section, Table
from ..stakes import at_stake
from .wording import VITAL_FEW, amount_text

# What the assets can be ranked by, most telling first: its column by asset and by month, its name.
_MEASURES: dict[Measure, tuple[str, str, str]] = {
    "hours": ("downtime_h", "duration", "the most downtime"),
    "stops": ("failures", "failure_count", "the most failures"),
    "cost": ("logged_cost", "cost", "the highest cost"),
}
_KEYS = ["downtime_h", "logged_cost", "failures", "mtbf_h", "mttr_h", "availability", "utilisation"]
_METHOD = (
    "Each row sums up a period or a machine's whole service, so there are no single stops, no "
    "causes and no trend test. Failures are known only from a column that counts them.",
    "MTBF is the operating time, or else the calendar time not down, divided by the failures. "
    "MTTR needs the hours lost to breakdowns apart from planned work. Availability is the share "
    "of the scheduled hours, or else of the calendar, not down; utilisation the share operating.",
)


def totals_rows(study: Study) -> pd.DataFrame:
    rows = with_ratios(asset_totals(study))[_KEYS]
    return rows.assign(stops=rows["failures"], cost=rows["logged_cost"]).reset_index()


def totals_section(study: Study) -> Section | None:
    if study.records.totals.empty:
        return None
    assets, currency = asset_totals(study), study.currency
    measures = [name for name, (key, _, _) in _MEASURES.items() if (assets[key] > 0).any()]
    leads = [_lead(assets, measure, currency) for measure in measures]
    figures, is_alone = _figures(pooled(assets), currency), study.records.stops.empty
    return Section(
        key="totals",
        page="downtime",
        title="Totals by asset",
        headline=leads[0] if leads else "The totals show no downtime, failure or cost so far.",
        figures=figures,
        charts=tuple(chart for measure in measures for chart in _charts(study, measure)),
        tables=(_table(study, "downtime" if is_alone else "totals"),),
        findings=_findings(study, assets),
        method=_METHOD,
        summary=figures if is_alone else (),
        insights=tuple(Insight(lead, 0.8) for lead in leads),
        actions=_actions(assets, study.settings.life.confidence),
    )


def _lead(assets: pd.DataFrame, measure: Measure, currency: str) -> str:
    key, _, most = _MEASURES[measure]
    values = assets[key].dropna()
    top, amount = values.index[values == values.max()], amount_text(measure, currency, values.max())
    if len(values) == 1:
        return f"{top[0]} has {amount}{' of downtime' * (measure == 'hours')} in all."
    if len(top) > 1:
        return f"{counted(len(top), 'asset')} share {most}, with {amount} each."
    return (
        f"Asset {top[0]} has {most}: {amount}, {percent(values.max() / values.sum())} of the total."
    )


def _figures(whole: pd.Series, currency: str) -> tuple[KeyFigure, ...]:
    in_days = (
        f"{quantity(whole['mtbf_h'] / 24, 'd', 4)} per asset"
        if whole["mtbf_h"] > 2400
        else "per asset"
    )
    figures = {
        "failures": KeyFigure("Failures", f"{whole['failures']:,.0f}"),
        "downtime_h": KeyFigure("Asset downtime", quantity(whole["downtime_h"], "h")),
        "logged_cost": KeyFigure("Cost", money(whole["logged_cost"], currency)),
        "mtbf_h": KeyFigure(
            "MTBF", quantity(whole["mtbf_h"], "h"), in_days, _METHOD[1].split(". ")[0] + "."
        ),
        "mttr_h": KeyFigure("MTTR", quantity(whole["mttr_h"], "h"), "per failure"),
    }
    return tuple(figure for key, figure in figures.items() if pd.notna(whole[key]))


def _charts(study: Study, measure: Measure) -> list[Chart]:
    by_asset, by_month, _ = _MEASURES[measure]
    name = {"hours": "Downtime", "stops": "Failures", "cost": "Cost"}[measure]
    title = with_unit(name, {"hours": "h", "stops": "", "cost": study.currency}[measure])

    def totals(values: pd.Series) -> Totals:
        columns: dict[str, np.ndarray] = {"stops": np.ones(len(values)), measure: values.to_numpy()}
        return Totals(values.index.to_numpy(), columns)

    def ranked() -> go.Figure:
        worded = partial(amount_text, measure, study.currency)
        values = totals(asset_totals(study)[by_asset].dropna())
        return charts.pareto_figure(pareto(values, measure), measure, title, worded)

    def monthly() -> go.Figure:
        values = {"all": totals(period_totals(study)[by_month])}
        return charts.monthly_figure(values, measure, f"{title} per month")

    found = [Chart(f"{name} by asset", ranked, VITAL_FEW)]
    if len(period_totals(study)) > 1:
        found.append(
            Chart(f"{name} by month", monthly, "A period counts in the month of its date.")
        )
    return found


def _table(study: Study, key: str) -> Table:
    rows = totals_rows(study)
    columns = (
        Column("asset", "Asset", "text"),
        Column("failures", "Failures", "count"),
        Column("downtime_h", "Downtime (h)"),
        Column("logged_cost", with_unit("Cost", study.currency)),
        Column("mtbf_h", "MTBF (h)"),
        Column("mttr_h", "MTTR (h)"),
        Column("availability", "Availability", "percent"),
        Column("utilisation", "Utilisation", "percent"),
    )
    shown = tuple(column for column in columns if rows[column.key].notna().any())
    return Table(key, "Totals of each asset", lambda: rows, shown)


def _findings(study: Study, assets: pd.DataFrame) -> tuple[Finding, ...]:
    notes = []
    if assets["failures"].isna().all():
        notes.append("Failures and MTBF need a count of failures, or a log of single stops.")
    elif assets["up_hours"].isna().all():
        notes.append("MTBF needs a column with each asset's time in service over the same period.")
    if assets.index.isin(study.records.stops["asset"].unique()).any():
        notes.append("Some of these assets are also in a log of stops. The two are not added up.")
    return tuple(Finding("info", note) for note in notes)


def _actions(assets: pd.DataFrame, confidence: float) -> tuple[Action, ...]:
    failures = assets["failures"].dropna()
    if len(failures) < 2 or (failures == failures.max()).sum() > 1:
        return ()
    name, share = failures.idxmax(), percent(failures.max() / failures.sum())
    detail = f"It had {counted(failures.max(), 'failure')}, {share} of the total."
    yearly = HOURS["y"] * assets["repair_hours"] / assets["on_record_h"]
    hours = at_stake(yearly[name], [1] * int(failures.max()), confidence)
    return (Action(f"Find out why asset {name} fails", name, None, hours, detail, kind="lead"),)
