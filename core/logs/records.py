"""The clean tables that every analysis starts from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, partial

import pandas as pd

from ..common.findings import Finding

_DATE = "datetime64[us]"
# What an hour in a log of every state was used for. "unknown" is a delay that its words leave open.
USES = ("working", "operating_delay", "standby", "unscheduled", "down", "unknown")

SCHEMAS: dict[str, dict[str, str]] = {
    "lives": {
        "component": "str",
        "time": "float64",
        "unit": "str",  # one per component: "h", "d", "t", "km", ...; "" where the file gave none
        "failed": "bool",
        "count": "int64",
        "last_good": "float64",  # NaN unless the failure was found at an inspection
        "entry": "float64",  # 0 unless the part was already old when the records began
        "cause": "str",
        "cause_class": "str",  # "gradual", "sudden", "preventive" or ""
        "in_service": "bool",  # still fitted, so `time` is its present age
        "asset": "str",
        "machine": "str",
        "length_m": "float64",
        "sequence": "float64",  # 1, 2, ... among the lives of its position; NaN if not known
        "start": _DATE,
        "end": _DATE,
        "source": "str",
        "row": "int64",
    },
    "stops": {
        "asset": "str",
        "start": _DATE,
        "end": _DATE,
        "hours": "float64",  # NaN where the log has no downtime
        "cause": "str",
        "category": "str",
        "description": "str",  # free text: may name staff
        "cost": "float64",
        # "failure"; "planned" for preventive work; "delay" for shift change, waiting and the like;
        # "open" while a question waits
        "stop_class": "str",
        "part": "str",  # the first part rule that takes it, or ""
        "source": "str",
        "row": "int64",
    },
    "orders": {  # the rows of a log, before any are merged into one stop
        "asset": "str",
        "start": _DATE,
        "order": "str",
        "text": "str",  # the description, or else the cause
        "cause": "str",
        "category": "str",
        "stop_class": "str",
        "hours": "float64",
        "cost": "float64",
        "stop": "int64",
        "source": "str",
        "row": "int64",
    },
    "order_parts": {
        "part": "str",
        "kind": "str",  # "life"; "few" failures, so no lives; "rate"; "ignore"
        "why_rate": "str",
        "replacements": "int64",
        "cost": "float64",
        "hours": "float64",
        "machines": "int64",
        "places": "str",
        "per_machine_year": "float64",
        "doubtful": "int64",  # orders, as is the next
        "unchecked": "int64",
    },
    # Orders that are still open, and those that were at the end of some month.
    "backlog": {"asset": "str", "order": "str", "raised": _DATE, "closed": _DATE},
    "states": {  # the rows of logs of every state
        "asset": "str",
        "start": _DATE,
        "end": _DATE,
        "hours": "float64",
        "use": "str",
        "label": "str",  # of a delay: the words that tell its use
    },
    "time_use": {  # their sums: all the hours logged, those spent running, and those off the roster
        "asset": "str",
        "logged_h": "float64",
        "operating_h": "float64",
        "unscheduled_h": "float64",
    },
    "totals": {  # NaN where the table does not tell
        "asset": "str",
        "start": _DATE,
        "period": "str",
        "category": "str",
        "calendar": "float64",  # the scheduled hours; the next seven are hours too
        "unscheduled": "float64",
        "operating": "float64",  # less any operating delay that is given apart
        "operating_delay": "float64",
        "standby": "float64",
        "duration": "float64",
        "planned_down": "float64",
        "failure_down": "float64",
        "failure_count": "float64",
        "cost": "float64",
        "source": "str",
        "row": "int64",
    },
    "histories": {"asset": "str", "age": "float64", "failed": "bool", "unit": "str"},
    "utilisation": {
        "year": "int64",
        "time_utilisation": "float64",
        "capacity_utilisation": "float64",
        "overburden_m3": "float64",
        "product_t": "float64",
    },
    "layout": {
        "segment": "str",
        "name": "str",
        "conveyors": "int64",
        "units": "int64",
        "required": "int64",
        "failure_rate": "float64",  # of one track, per `unit`
        "repair_rate": "float64",
        "standby": "str",  # "cold" or "running"
        "crews": "int64",
        "capacity": "float64",  # t/h of one track
        "stockpile": "float64",  # tonnes, after the segment
        "unit": "str",
    },
    "parameters": {
        "machine": "str",
        "component": "str",
        "beta": "float64",
        "eta": "float64",
        "unit": "str",
    },
    "wear": {
        "component": "str",
        "position": "str",
        "age": "float64",
        "unit": "str",
        "tonnes": "float64",
        "wear": "float64",  # lost since new, also where the file gave the thickness left
        "wear_unit": "str",
    },
    "ledger": {
        "source": "str",
        "row": "int64",
        "status": "str",  # "used", "merged" or "set aside"
        "reason": "str",
        "into_source": "str",  # where a merged row went; "" and 0 otherwise
        "into_row": "int64",
    },
    # How each cause of a removal, and each category of a stop, was classed, and in how many rows.
    "labels": {"label": "str", "class": "str", "rows": "int64"},
}


def empty_frame(name: str) -> pd.DataFrame:
    return _empty(name).copy(deep=False)


@cache
def _empty(name: str) -> pd.DataFrame:
    return pd.DataFrame({key: pd.Series(dtype=dtype) for key, dtype in SCHEMAS[name].items()})


def conform(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    """The columns of one schema, in order and of the right types, on a range index."""
    return as_types(frame[list(SCHEMAS[name])], SCHEMAS[name]).reset_index(drop=True)


def as_types(frame: pd.DataFrame, types: Mapping[str, str]) -> pd.DataFrame:
    """As `astype`, which is slow even for the columns that it need not change."""
    has = frame.dtypes
    return frame.assign(**{n: frame[n].astype(t) for n, t in types.items() if str(has[n]) != t})


@dataclass(frozen=True, eq=False)
class Orders:
    """The `rows` of the logs by id, with what their `coded` columns and the user's `changes` say.

    `parts` are those replaced often, costliest first. `renewals` has a row for each of their
    replacements and positions: the order as read, with its `name`, `place` and `is_repeat`.
    """

    rows: pd.DataFrame = field(default_factory=partial(empty_frame, "orders"))
    spans: pd.DataFrame = field(default_factory=pd.DataFrame)  # each asset's "min" and "max" date
    coded: pd.DataFrame = field(default_factory=pd.DataFrame)
    changes: pd.DataFrame = field(default_factory=pd.DataFrame)
    parts: pd.DataFrame = field(default_factory=partial(empty_frame, "order_parts"))
    renewals: pd.DataFrame = field(default_factory=pd.DataFrame)


@dataclass(frozen=True, eq=False)
class Records:
    """Every frame has the columns of `SCHEMAS` and a range index; treat them as read-only.

    Text columns of `stops` and `states` may be categorical. `conditions` has the other columns of
    the tables that gave `lives` (sand, supplier, ...) under their own headers, row for row. In
    `histories`, a row with `failed` false closes that asset's record. `opened` and `closed` bound
    the time that `stops` covers. Stops of one asset and class never overlap where the log has clock
    times; where classes overlap, `hours` counts the shared time once (failure, planned, delay).
    `start` and `end` of a stop are NaT where the log does not tell.

    `ledger` accounts for every row of every table. `assets` names what the asset filter can choose
    from.
    """

    lives: pd.DataFrame = field(default_factory=partial(empty_frame, "lives"))
    conditions: pd.DataFrame = field(default_factory=pd.DataFrame)
    stops: pd.DataFrame = field(default_factory=partial(empty_frame, "stops"))
    backlog: pd.DataFrame | None = None  # None where no table tells open orders from closed
    states: pd.DataFrame = field(default_factory=partial(empty_frame, "states"))
    time_use: pd.DataFrame = field(default_factory=partial(empty_frame, "time_use"))
    totals: pd.DataFrame = field(default_factory=partial(empty_frame, "totals"))
    histories: pd.DataFrame = field(default_factory=partial(empty_frame, "histories"))
    utilisation: pd.DataFrame = field(default_factory=partial(empty_frame, "utilisation"))
    layout: pd.DataFrame = field(default_factory=partial(empty_frame, "layout"))
    parameters: pd.DataFrame = field(default_factory=partial(empty_frame, "parameters"))
    wear: pd.DataFrame = field(default_factory=partial(empty_frame, "wear"))
    ledger: pd.DataFrame = field(default_factory=partial(empty_frame, "ledger"))
    causes: pd.DataFrame = field(default_factory=partial(empty_frame, "labels"))
    categories: pd.DataFrame = field(default_factory=partial(empty_frame, "labels"))
    orders: Orders = field(default_factory=Orders)
    assets: tuple[str, ...] = ()
    opened: pd.Timestamp | None = None
    closed: pd.Timestamp | None = None
    held_assets: frozenset[str] = frozenset()  # whose hours wait for an answer, and are NaN
    currency: str = ""  # where the files name one, and only one
    findings: tuple[Finding, ...] = ()
