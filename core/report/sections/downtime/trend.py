"""Is it getting worse? Trend tests, the Crow-AMSAA forecast and the mean cumulative function."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from ....charts.downtime.trend import forecast_figure, mcf_figure
from ....common.findings import Finding, Question
from ....common.formatting import (
    counted,
    listed,
    number,
    p_text,
    percent,
    quantity,
    span,
    with_unit,
)
from ....downtime.trend.detection import FEWEST_FAILURES, TrendTest
from ....downtime.trend.growth import Forecast, fit_crow_amsaa
from ....study.downtime.pareto import downtime
from ....study.downtime.trend import Fleet, Source, fleet_in_view, whole_fleet
from ....study.study import Study
from ...section import Action, Chart, Column, Insight, KeyFigure, Section, Table
from .actions import stakes

# Source to the section's key and title. Its tables' keys start with the section's.
_NAMES = {
    "stops": ("trend", "Failure trend"),
    "histories": ("history_trend", "Trend in the failure histories"),
}
FORECAST_BASES = {"recent": "The recent rate", "curve": "The fitted curve"}
_BETA_HELP = (
    "Above 1, failures come more and more often; below 1, less. This is not the Weibull β of a "
    "part's life."
)
_LAPLACE_HELP = "Above 1.96, failures bunch late in the record; below −1.96, early."
_P_HELP = "Below 0.05 is evidence of a trend."
_METHOD = (
    "Laplace and MIL-HDBK-189 test whether failures fall evenly over the record, assuming that "
    "they come at random. Lewis-Robinson asks the same without that assumption, so bursts of "
    "failures do not mislead it. All are two-sided at 5%. A trend is called clear where Laplace "
    "and Lewis-Robinson both find it, and possible where any test does.",
    "With several machines the tests are pooled, and each machine keeps its own failure rate. "
    "Among many machines, about one in twenty shows a trend by chance; those named as getting "
    "worse pass a stricter limit that allows for this.",
    "Crow-AMSAA fits failures by age t = (t/η)^β by maximum likelihood. The forecast assumes that "
    "the curve goes on. Its range allows for chance and for the uncertainty of the fit, but not "
    "for a change in duty or maintenance.",
    "The mean cumulative function assumes no curve. Its band comes from the spread between "
    "machines (Lawless and Nadeau), or from Poisson counts where there are fewer than five.",
)
_LOG_METHOD = (
    "Only failures count, in calendar days from the start of each asset's record; a failure that "
    "opens the record marks its start and is not counted. The assets share β, and each has its "
    "own η."
)
_ADJUSTED_HELP = "Allows for the number of assets tested. A trend is called only below 0.05."


def trend_section(study: Study, source: Source) -> Section | None:
    fleet, whole = fleet_in_view(study, source), whole_fleet(study, source)
    if fleet is None or whole is None:
        return None
    key, title = _NAMES[source]
    confidence = study.settings.life.confidence
    horizon = study.settings.downtime.forecast_horizon or fleet.usual_horizon
    forecast = fleet.forecast(horizon, confidence)
    tables, log = [_tests_table(whole, key)], downtime(study) if source == "stops" else None
    if fleet.histories.ages.size:
        tables.append(_mcf_table(fleet, key, confidence))
    if forecast:
        tables.append(_forecast_table(fleet, key, horizon, confidence, forecast))
    headline = _verdict(fleet) if fleet.misses_recent is None else _insights(fleet)[0].text
    if forecast:
        left = int(fleet.running.sum())
        whose = f", from the {left:,} still on record" if left < len(fleet.names) else ""
        about = number(forecast.expected, 2)
        headline += f" Expect about {about} in the next {_period(fleet, horizon)}{whose}."
    return Section(
        key=key,
        page="downtime",
        title=title,
        headline=headline,
        figures=_figures(fleet, horizon, confidence, forecast),
        charts=_charts(fleet, horizon, confidence),
        tables=tuple(tables),
        findings=(*_ask_forecast(study, fleet), *_findings(fleet, horizon), *fleet.findings),
        method=(*_METHOD, *([_LOG_METHOD] if source == "stops" else [])),
        insights=_insights(whole),
        actions=tuple(
            Action(
                f"Find out why {name} is failing more and more often",
                f"{name} trend",
                money,
                hours,
                "The rise is too large to be chance.",
                kind="lead",
            )
            for name in whole.worsening[:1]
            if whole.misses_recent is None
            for money, hours in [stakes(log, "asset", name) if log else (None, None)]
        ),
    )


def _period(fleet: Fleet, horizon: float) -> str:
    if fleet.unit == "d":
        return "day" if horizon == 1 else f"{number(horizon, 6)} days"
    return quantity(horizon, fleet.unit or "units of time", 6)


def _verdict(fleet: Fleet) -> str:
    test, names = fleet.test, fleet.names
    whose = f"of {names[0]}" if len(names) == 1 else f"across the {len(names):,} assets"
    if not test.tested:
        return f"There are too few failures {whose} to tell whether they are getting more frequent."
    if test.direction is None:
        return f"Failures {whose} show no sign of coming more or less often."
    way = "more" if test.direction == "worsening" else "less"
    if fleet.has_turned:
        days, seen = fleet.recent
        return (
            f"Failures {whose} came {way} often as the record went on, but not lately: its last "
            f"{days:,.0f} days had {seen:,}, no {'more' if way == 'more' else 'fewer'} than usual."
        )
    return f"Failures {whose} {'are' if test.clear else 'may be'} coming {way} often."


def _trend_word(test: TrendTest) -> str:
    if not test.tested:
        return "too few failures"
    if test.direction is None:
        return "no trend"
    return test.direction if test.clear else f"possibly {test.direction}"


def _figures(
    fleet: Fleet, horizon: float, confidence: float, forecast: Forecast | None
) -> tuple[KeyFigure, ...]:
    test, level, figures = fleet.test, percent(confidence), []
    if forecast:
        figures.append(
            KeyFigure(
                "Failures expected",
                number(forecast.expected, 2),
                f"{level} range {forecast.lower:,} to {forecast.upper:,}",
                f"In the next {_period(fleet, horizon)}, if the fitted curve goes on.",
            )
        )
    if forecast and (checked := fleet.back_test(confidence)):
        days, then, seen = checked
        figures.append(
            KeyFigure(
                "Back-test",
                f"{seen:,} happened",
                f"{number(then.expected, 2)} forecast, or {then.lower:,} to {then.upper:,}",
                f"Failures in the last {days:,.0f} days, and their forecast from the days before.",
            )
        )
    if fleet.fit:
        lower, upper = fleet.fit.beta_interval(confidence)
        beta, widen = fleet.fit.beta, test.burstiness
        ends = (beta * (end / beta) ** widen for end in (lower, upper))
        figures.append(
            KeyFigure(
                "Crow-AMSAA β",
                number(beta),
                f"{level} interval {span(*ends)}",
                _BETA_HELP,
            )
        )
    if test.tested:
        figures.append(
            KeyFigure("Laplace U", f"{test.laplace:.2f}", p_text(test.laplace_p), _LAPLACE_HELP)
        )
        figures.append(
            KeyFigure(
                "MIL-HDBK-189 χ²",
                number(test.mil_hdbk),
                p_text(test.mil_hdbk_p),
                f"With no trend it is near its {test.mil_hdbk_df:,} degrees of freedom. Lower "
                "means worsening. A p below 0.05 is evidence of a trend.",
            )
        )
    return tuple(figures)


def _charts(fleet: Fleet, horizon: float, confidence: float) -> tuple[Chart, ...]:
    if not fleet.histories.ages.size:
        return ()
    reading = "A curve that bends upwards means that failures are coming more often."
    charts = []
    if fleet.opened is not None or len(fleet.names) == 1:
        draw = partial(forecast_figure, fleet, horizon, confidence)
        charts.append(Chart("Failures and forecast", draw, reading))
    draw = partial(mcf_figure, fleet, confidence)
    caption = (
        "The mean cumulative function (MCF): failures per machine by each age. Any thin lines are "
        f"single machines. {reading}"
    )
    return (*charts, Chart("Mean cumulative", draw, caption))


def _ask_forecast(study: Study, fleet: Fleet) -> list[Finding]:
    if fleet.misses_recent is None:
        return []
    days, seen = fleet.recent
    both = (
        f"The last {days:,.0f} days of the log had {counted(seen, 'failure')}, but the fitted "
        f"curve expects {number(fleet.misses_recent, 2)} in as many more."
    )
    setting = ("downtime", "forecast_from")
    if fleet.forecast_from:
        basis = "the curve" if fleet.forecast_from == "curve" else "the recent rate"
        return [
            Finding("info", f"{both} The forecast follows {basis}, as you chose.", setting=setting)
        ]
    table = next(
        t
        for reading in study.readings
        for t in reading.tables
        if "start" in t.frame or "end" in t.frame
    )
    options = tuple(FORECAST_BASES.items())
    message = f"{both} Which should the forecast follow?"
    column = table.headers.get("start") or table.headers.get("end")
    return [Question("warning", message, table.source, column, setting=setting, options=options)]


def _findings(fleet: Fleet, horizon: float) -> list[Finding]:
    test, found = fleet.test, []
    if len(fleet.names) > 1 and fleet.worsening:
        found.append(Finding("warning", f"Clearly getting worse: {listed(fleet.worsening)}."))
    if test.direction:
        message = (
            "Where there is a trend, the times between failures are not alike: do not fit them "
            "as lives, and do not plan on the average MTBF."
        )
        found.append(Finding("warning" if test.clear else "info", message))
    if replace(test, adjusted_p=None).direction and not test.direction:
        message = "By itself this asset would show a trend, but among so many some do by chance."
        found.append(Finding("info", message))
    if test.burstiness > 1:
        message = (
            "These failures come in bursts, which makes Laplace and MIL-HDBK-189 see trends too "
            f"easily. Lewis-Robinson allows for it, and gives {p_text(test.lewis_robinson_p)}. "
            f"The ranges of β and the forecast are widened {number(test.burstiness, 2)} times."
        )
        found.append(Finding("info", message))
    if fleet.fit and horizon > fleet.histories.ends.max():
        message = "The forecast looks further ahead than the record looks back: it is a guess."
        found.append(Finding("warning", message, setting=("downtime", "forecast_horizon")))
    if not test.tested:
        found.append(Finding("info", f"A trend test needs over {FEWEST_FAILURES} failures."))
    return found


def _insights(fleet: Fleet) -> tuple[Insight, ...]:
    test = fleet.test
    weight = {"worsening": 0.88, "improving": 0.6, None: 0.4}[
        None if fleet.has_turned else test.direction
    ]
    if fleet.misses_recent is not None:  # one trend does not describe such a record
        days, seen = fleet.recent
        text = (
            f"No single trend fits this log: its last {days:,.0f} days, with "
            f"{counted(seen, 'failure')}, are unlike the rest."
        )
        return (Insight(text, doubt=True),)
    unsure = not test.tested or (test.direction is not None and not test.clear)
    found = [Insight(_verdict(fleet), weight, doubt=unsure)]
    if len(fleet.worsening) > 1:  # a single one is named by the action
        found.append(Insight(f"{listed(fleet.worsening, 3)} are failing more and more often.", 0.8))
    return tuple(found)


def _tests_table(fleet: Fleet, key: str) -> Table:
    def build() -> pd.DataFrame:
        rows = pd.DataFrame(map(vars, fleet.tests))
        fits = (fit_crow_amsaa(fleet.histories.of(machine)) for machine in range(len(rows)))
        rows[["beta", "eta"]] = [(fit.beta, fit.eta) if fit else (np.nan, np.nan) for fit in fits]
        rows.insert(0, "asset", fleet.names)
        return rows.astype({"adjusted_p": float}).assign(
            trend=[_trend_word(test) for test in fleet.tests],
            time_on_record=fleet.histories.ends,
            unit=fleet.unit,
        )

    columns = (
        Column("asset", "Asset", "text"),
        Column("trend", "Trend", "text"),
        Column("failures", "Failures", "count"),
        Column("time_on_record", with_unit("Time on record", fleet.unit)),
        Column("beta", "Crow-AMSAA β", help=_BETA_HELP),
        Column(
            "eta",
            with_unit("Crow-AMSAA η", fleet.unit),
            help="The age by which the curve reaches one failure.",
        ),
        Column("laplace", "Laplace U", help=_LAPLACE_HELP),
        Column("laplace_p", "Laplace p", digits=2, help=_P_HELP),
        Column("mil_hdbk", "MIL-HDBK-189 χ²"),
        Column("mil_hdbk_df", "Degrees of freedom", "count"),
        Column("mil_hdbk_p", "MIL-HDBK-189 p", digits=2, help=_P_HELP),
        Column("lewis_robinson_p", "Lewis-Robinson p", digits=2, help=_P_HELP),
        Column("adjusted_p", "p among all", digits=2, help=_ADJUSTED_HELP),
    )
    return Table(key, "Trend of each asset", build, columns)


def _mcf_table(fleet: Fleet, key: str, confidence: float) -> Table:
    def build() -> pd.DataFrame:
        lower, upper = fleet.mcf.band(confidence)
        values = {"age": fleet.mcf.ages, "mcf": fleet.mcf.mean, "lower": lower, "upper": upper}
        return pd.DataFrame(values)

    columns = (
        Column("age", with_unit("Age", fleet.unit), digits=4),
        Column("mcf", "Failures per machine"),
        Column("lower", f"{percent(confidence)} from"),
        Column("upper", f"{percent(confidence)} to"),
    )
    return Table(f"{key}_mcf", "Mean cumulative function", build, columns)


def _forecast_table(
    fleet: Fleet, key: str, horizon: float, confidence: float, forecast: Forecast
) -> Table:
    assert fleet.fit is not None
    row = {"assets": int(fleet.running.sum()), "beta": fleet.fit.beta, "horizon": horizon}
    columns = (
        Column("assets", "Assets still on record", "count"),
        Column("beta", "Crow-AMSAA β", help=_BETA_HELP),
        Column("horizon", with_unit("Time ahead", fleet.unit)),
        Column("expected", "Failures expected"),
        Column("lower", f"{percent(confidence)} from", "count"),
        Column("upper", f"{percent(confidence)} to", "count"),
    )
    return Table(
        f"{key}_forecast", "Forecast", lambda: pd.DataFrame([row | vars(forecast)]), columns
    )
