"""A table after reading: its kind is known, its columns have roles, its values have types."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from ..common.findings import Finding

Kind = Literal[
    "lives",
    "diary",
    "changes",
    "meter",
    "days_per_year",
    "utilisation",
    "layout",
    "parameters",
    "events",
    "states",
    "totals",
    "register",
    "histories",
    "inspections",
    "wear",
]
# Kinds that are read in their own way, and cleaned with the tables of another.
CLEANED_AS: dict[Kind, Kind] = {"states": "events", "inspections": "lives", "register": "totals"}

# Column types in `TypedTable.frame`. Text is stripped and "" where blank; number is float with
# NaN; date is naive datetime64 with NaT; flag is pandas' nullable boolean.
RoleType = Literal["text", "number", "date", "flag"]

_PART: dict[str, RoleType] = {
    "component": "text",  # the part, or the belt or site whose lives are pooled
    "asset": "text",  # the position or equipment it is fitted to
    "machine": "text",
    "length_m": "number",
    "cause": "text",
}

ROLES: dict[Kind, dict[str, RoleType]] = {
    "lives": _PART
    | {
        "time": "number",
        "failed": "flag",
        "in_service": "flag",  # from "+", "running" and the like
        "count": "number",
        "last_good": "number",  # age at the last inspection that the part passed
        "entry": "number",  # age when the records began
    },
    "diary": _PART | {"installed": "date", "removed": "date", "failed": "flag"},
    "changes": _PART | {"date": "date", "fitted": "flag"},  # false where a part only came off
    "meter": _PART | {"reading": "number", "date": "date", "fitted": "flag"},
    "days_per_year": _PART | {"life_no": "text", "year": "number", "days": "number"},
    "utilisation": {
        "year": "number",
        "time_utilisation": "number",  # a fraction, whatever the file used
        "capacity_utilisation": "number",
        "overburden_m3": "number",
        "product_t": "number",
    },
    "layout": {
        "segment": "text",
        "name": "text",
        "conveyors": "number",
        "units": "number",
        "required": "number",
        "failure_rate": "number",
        "repair_rate": "number",
        "mtbf": "number",
        "mttr": "number",
        "standby": "text",
        "crews": "number",
        "capacity": "number",  # t/h of one track
        "stockpile": "number",  # tonnes, after the segment
    },
    "parameters": {"machine": "text", "component": "text", "beta": "number", "eta": "number"},
    "events": {
        "asset": "text",
        "order": "text",
        "start": "date",  # a separate time column is already added in
        "end": "date",
        "duration": "number",  # hours, whatever the file used
        "cause": "text",
        "category": "text",  # order type or delay category
        "description": "text",
        "cost": "number",
        "preventive": "flag",
        "breakdown": "flag",
        "state": "text",  # running, standby, down: where a log has it beside its categories
    },
    "totals": {
        "asset": "text",
        "start": "date",
        "period": "text",  # as written, where it is no date
        "calendar": "number",  # hours, as are the next seven; the scheduled ones where known
        "unscheduled": "number",
        "operating": "number",
        "operating_delay": "number",
        "standby": "number",
        "duration": "number",
        "planned_down": "number",
        "failure_down": "number",
        "failure_count": "number",
        "cost": "number",
        "category": "text",
    },
    "histories": {"asset": "text", "age": "number", "gap": "number", "failed": "flag"},
    "wear": {
        "component": "text",
        "position": "text",
        "age": "number",
        "tonnes": "number",
        "date": "date",
        "wear": "number",
        "thickness": "number",
    },
}
ROLES |= {kind: ROLES[other] for kind, other in CLEANED_AS.items()}


@dataclass(frozen=True, eq=False)
class TypedTable:
    """One table of one file.

    `frame` has a column for each role found, and is indexed by the row number that the user sees
    in the file (1-based; repeated where one row held several lives side by side). `extras` has the
    other columns under their own headers, as float or text, on the same index. `set_aside` has
    `row` and `reason` for every other row of the file: titles, totals, unreadable values.
    `units` maps a role to "h", "d", "t" and so on, where the header gave one; for a rate it is
    the unit that the rate is per. `headers` maps a role to its header in the file.

    `findings` are the questions that hold back some of its figures. `setting` is where its
    corrections are kept, and `confirmed` has the roles whose unit the user chose. `backlog` counts
    the orders set aside as not yet done. `open_orders` has the `asset`, `order` and `raised` of
    all that are not closed, begun or not; None where the table has no status.
    """

    source: str
    sheet: str | None
    kind: Kind
    frame: pd.DataFrame
    extras: pd.DataFrame
    set_aside: pd.DataFrame
    units: Mapping[str, str]
    headers: Mapping[str, str]
    findings: tuple[Finding, ...] = ()
    setting: tuple[str, ...] = ()
    confirmed: frozenset[str] = frozenset()
    currency: str = ""
    backlog: int = 0
    open_orders: pd.DataFrame | None = None
    cancelled_orders: frozenset[str] = frozenset()
    as_of: pd.Timestamp | None = None  # from a title such as "Changes as at 30.06.2025"
    dated_by_month: bool = False
    more_downtime: tuple[str, ...] = ()  # the headers of further columns of downtime
