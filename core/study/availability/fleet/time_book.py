"""Each machine's hours in each month, whether from a log of stops, a log of states or totals."""

import numpy as np
import pandas as pd

from ....availability.fleet.usage import SUMS, spread
from ....downtime.pareto import STOP_CLASSES
from ....life.model import Floats, Indices
from ....logs.cleaning.gathering import name_key
from ....logs.records import USES
from ...downtime.pareto import Downtime
from ...downtime.period_totals import asset_periods, unscheduled_shares
from ...downtime.stop_log import HOUR, StopLog, is_blank, record_spans, stop_log
from ...study import Study, cached

_LONGEST_MONTH_H = 32 * 24
_MOST_OF_A_MONTH = 0.8
# The mean square of a repair's hours over the square of their mean, where only their sum is given.
_UNEVEN_REPAIRS = 3
_FROM_TOTALS = ["scheduled", "unscheduled", "operating", "operating_delay", "working", "standby"]


@cached("downtime")
def time_book(study: Study) -> pd.DataFrame:
    """`asset`, `month` and the columns of `SUMS`.

    `month` is "2025-03", or the file's own word for a period with no date, or "" for hours that
    belong to no one month. The categories are in order of time.
    """
    book = _from_totals(study)
    if not study.records.stops.empty:
        book = _joined(_from_log(study), book)
    months = pd.Index(book["month"].unique(), dtype="str")
    is_dated = months.str.fullmatch(r"\d{4}-\d\d")
    order = [*sorted(months[is_dated]), *months[~is_dated]]
    book["month"] = pd.Categorical(book["month"], order, ordered=True)
    book["asset"] = pd.Categorical(book["asset"], book["asset"].unique())
    if not (book["planned_down"] > 0).any():  # the file leaves planned work out
        book["planned_down"] = np.nan
    return book


def month_edges(opened: pd.Timestamp, closed: pd.Timestamp) -> pd.Series:
    """When each month of the record ends, by its name."""
    months = pd.period_range(opened, max(opened, closed - pd.Timedelta(seconds=1)), freq="M")
    return pd.Series((months + 1).start_time, months.astype("str")).clip(upper=closed)


def is_dated_by_month(study: Study) -> bool:
    tables = (table for reading in study.readings for table in reading.tables)
    return any(table.dated_by_month for table in tables if table.kind in ("events", "states"))


def _from_totals(study: Study) -> pd.DataFrame:
    rows = asset_periods(study)
    calendar = rows["calendar"] + rows["unscheduled"].fillna(0)
    month = rows["start"].dt.strftime("%Y-%m").mask(calendar > _LONGEST_MONTH_H, "")
    operating = rows["operating"] + rows["operating_delay"].fillna(0)
    repairs = rows["failure_down"].fillna(rows["duration"])
    book = rows.assign(
        month=month.fillna(rows["period"]),
        calendar=calendar,
        scheduled=rows["calendar"],
        down=rows["duration"],
        other_delay=np.nan,
        operating=operating.fillna(
            (rows["calendar"] - rows["duration"] - rows["standby"]).clip(lower=0)
        ),
        working=rows["operating"],
        up=rows["operating"].fillna(rows["calendar"] - rows["duration"].fillna(0)),
        failures=rows["failure_count"],
        timed_failures=rows["failure_count"],
        repair_hours=rows["failure_down"],
        repair_squares=repairs**2 * np.fmin(1, _UNEVEN_REPAIRS / rows["failure_count"]),
    )
    return book[["asset", "month", *SUMS]]


def _from_log(study: Study) -> pd.DataFrame:
    log = stop_log(study)
    (codes, names), hours = log.assets, log.stops["hours"].to_numpy()
    months, edges = _months(log)
    shape = (len(names), len(months))
    month = np.searchsorted(edges, log.starts, side="right") - 1
    cell = codes * shape[1] + np.where((month < 0) | (month > shape[1] - 2), shape[1] - 1, month)

    def begun(kind: str, weights: Floats) -> Floats:
        own = (log.classes == STOP_CLASSES.index(kind)) & ~np.isnan(weights)
        return (
            np.bincount(cell[own], weights[own], shape[0] * shape[1]).astype(float).reshape(shape)
        )

    def lasting(kind: str) -> Floats:
        if is_dated_by_month(study):
            return begun(kind, hours)
        own = log.classes == STOP_CLASSES.index(kind)
        return spread(codes[own], log.starts[own], hours[own], edges, len(names))

    failure, planned, delay = (lasting(kind) for kind in ("failure", "planned", "delay"))
    spans = record_spans(study, study.settings.downtime.record_span)
    calendar = spread(
        np.arange(len(names)), spans.starts, spans.ends - spans.starts, edges, shape[0]
    )
    unscheduled = calendar * unscheduled_shares(study, names)[:, None]
    sums = dict.fromkeys(SUMS, np.full(shape, np.nan)) | {
        "calendar": calendar,
        "unscheduled": unscheduled,
        "scheduled": calendar - unscheduled,
        "down": failure + planned,
        "planned_down": planned,
        "failure_down": failure,
        "other_delay": delay,
        "up": calendar - failure - planned - delay,
        "failures": begun("failure", np.ones(len(hours))),
        "timed_failures": begun("failure", 1 + 0 * hours),
        "repair_hours": begun("failure", hours),
        "repair_squares": begun("failure", hours**2),
    }
    if not study.records.states.empty:
        sums |= _from_states(study, log, edges, sums)
    _as_on_downtime_page(study, log, sums)
    book = pd.DataFrame({name: values.ravel() for name, values in sums.items()})
    book = book.assign(asset=names.repeat(shape[1]), month=np.tile(months, shape[0]))
    return book[(book[["calendar", "down", "failures"]] > 0).any(axis=1)]


def _months(log: StopLog) -> tuple[list[str], Floats]:
    """The months and then "", and the edges of the months in hours from the opening of the log."""
    if log.opened is None or log.closed is None:
        return [""], np.zeros(1)
    ends = month_edges(log.opened, log.closed)
    return [*ends.index, ""], np.append(0.0, (ends - log.opened).to_numpy() / HOUR)


def _from_states(
    study: Study, log: StopLog, edges: Floats, sums: dict[str, Floats]
) -> dict[str, Floats]:
    """`sums` for the assets whose every state is logged."""
    states, names = study.records.states, log.assets[1]
    logged = study.records.time_use.set_index("asset")["logged_h"].dropna()
    named = states["asset"].astype("category").cat
    keys = [name or next(filter(is_blank, names), "") for name in named.categories]
    owners: Indices = names.get_indexer(pd.Index(keys))[named.codes]
    starts = (states["start"] - log.opened).to_numpy() / HOUR if log.opened else np.nan * owners
    hours, uses = states["hours"].to_numpy(), states["use"].cat.codes.to_numpy()
    of = {
        use: spread(owners[own], starts[own], hours[own], edges, len(names))
        for code, use in enumerate(USES)
        for own in [(uses == code) & (owners >= 0)]
    }
    total = sum(of.values(), np.zeros_like(of["down"]))
    reach = pd.DataFrame({"first": starts, "last": starts + np.nan_to_num(hours)}).groupby(owners)
    first, last = (
        side.reindex(range(len(names))).to_numpy()
        for side in (reach["first"].min(), reach["last"].max())
    )
    calendar = spread(np.arange(len(names)), first, last - first, edges, len(names))
    found = {
        "calendar": np.maximum(calendar, total),
        "unscheduled": of["unscheduled"],
        "scheduled": total - of["unscheduled"],
        "standby": of["standby"],
        "other_delay": of["unknown"],
        "operating": of["working"] + of["operating_delay"],
        "operating_delay": of["operating_delay"],
        "working": of["working"],
        "up": total - sums["down"] - sums["other_delay"],
    }
    is_logged = names.isin([keys[named.categories.get_loc(name)] for name in logged.index])[:, None]
    return {name: np.where(is_logged, values, sums[name]) for name, values in found.items()}


def _as_on_downtime_page(study: Study, log: StopLog, sums: dict[str, Floats]) -> None:
    """Leave out what that page does not know of an asset, and cap its downtime as that does."""
    assets = Downtime(study, log, None, STOP_CLASSES, None).assets
    down = sums["down"].sum(axis=1)
    cap = (assets["down_h"] / np.where(down > 0, down, 1))[:, None]
    for name in ("down", "planned_down", "failure_down"):
        sums[name] = sums[name] * cap
    for name, source in (("up", "up_hours"), ("repair_hours", "repair_hours")):
        sums[name] = sums[name] + 0 * assets[source][:, None]
    if len(names := log.assets[1]) > 1:  # stops that name no machine are not those of one more
        is_machine = np.array([not is_blank(name) for name in names])[:, None]
        for name in ("calendar", "scheduled", "up"):
            sums[name] = sums[name] * is_machine


def _joined(logged: pd.DataFrame, totals: pd.DataFrame) -> pd.DataFrame:
    """A machine in a log takes from totals only its schedule and use, for the time in the log."""
    if totals.empty:
        return logged.reset_index(drop=True)
    spelt = {name_key(name): name for name in logged["asset"].unique()}
    own = totals["asset"].map(name_key).map(spelt)
    used = totals[[*_FROM_TOTALS, "calendar"]].groupby([own, totals["month"]]).sum(min_count=1)
    used = used.reindex(pd.MultiIndex.from_frame(logged[["asset", "month"]])).set_axis(logged.index)
    covered = logged["calendar"] / used["calendar"]
    is_taken = covered.between(_MOST_OF_A_MONTH, 1.03) & (logged["month"] != "")
    is_taken &= logged["operating"].isna()
    logged = logged.copy()
    logged.loc[is_taken, _FROM_TOTALS] = used[_FROM_TOTALS].mul(covered, axis=0)[is_taken]
    logged.loc[is_taken & used["operating"].notna(), "other_delay"] = np.nan
    return pd.concat([logged, totals[own.isna()]], ignore_index=True)
