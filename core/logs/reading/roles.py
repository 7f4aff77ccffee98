"""The roles that a column can take in each kind of table."""

from ..typed import ROLES, Kind, RoleType

OTHER = "other"  # kept beside the lives, for the Conditions page
IGNORE = "ignore"

_NUMBERS_OF_LIVES = ("reading_installed", "reading_removed", "failure_count", "suspension_count")
_OF_A_LOG = (
    "start_time",
    "end_time",
    "unit",
    "status",
    "stopped",
    "count",
    "site",
    "shift",
    "raised",
    "plan",
    "charged_to",
    "done",
    "cancelled",
    "period",
    "currency",
)
_FOLDED_NUMBERS = {
    *_NUMBERS_OF_LIVES,
    "count",
    "reading",
    "available",
    "availability",
    "scheduled",
    "survivors",
    "inspected",
    "failed_so_far",
}
# Roles that exist only while reading: their columns are folded into the kind's own roles.
_FOLDED: dict[Kind, tuple[str, ...]] = {
    "lives": ("censored", "removed", "unit", *_NUMBERS_OF_LIVES),
    "diary": ("installed_time", "removed_time", "position"),
    "changes": ("date_time", "position", "action"),
    "meter": ("position", "action"),
    "events": _OF_A_LOG,
    "states": _OF_A_LOG,
    "totals": ("scheduled", "available", "availability", "currency"),
    "register": ("currency",),
    "histories": ("censored", "reading"),
    "inspections": ("failure_count", "suspension_count", "survivors", "inspected", "failed_so_far"),
}

FIGURES = ("duration", "failure_down", "planned_down", "available", "failure_count", "cost")
# A table needs one role of each group, and a row needs a value in one of them.
REQUIRED: dict[Kind, tuple[tuple[str, ...], ...]] = {
    "lives": (("time", "reading_removed"),),
    "diary": (("installed", "removed"),),
    "changes": (("date",),),
    "meter": (("reading",),),
    "days_per_year": (("year",), ("days",)),
    "utilisation": (("year",), ("time_utilisation",)),
    "layout": (("failure_rate", "mtbf"), ("repair_rate", "mttr")),
    "parameters": (("beta",), ("eta",)),
    "events": (("start", "end", "duration"),),
    "states": (("start",), ("status", "category", "cause")),
    "totals": ((*FIGURES, "operating", "availability"),),
    "register": (FIGURES,),
    "histories": (("age", "gap", "reading"),),
    "inspections": (("time",), ("failure_count", "failed_so_far")),
    "wear": (("wear", "thickness"), ("age", "tonnes", "date")),
}

_LABELS = {
    OTHER: "Other (kept as a condition)",
    IGNORE: "Not used",
    "component": "Part",
    "length_m": "Belt length",
    "time": "Life",
    "failed": "Status (yes = failed)",
    "censored": "Status (yes = suspended)",
    "in_service": "Still in service",
    "last_good": "Age at last good inspection",
    "entry": "Age when records began",
    "failure_count": "Number of failures",
    "suspension_count": "Number suspended",
    "reading": "Meter reading",
    "reading_installed": "Meter reading when installed",
    "reading_removed": "Meter reading when removed",
    "installed_time": "Time of day installed",
    "removed_time": "Time of day removed",
    "date_time": "Time of day",
    "start_time": "Start, time of day",
    "end_time": "End, time of day",
    "life_no": "Life number",
    "overburden_m3": "Overburden",
    "product_t": "Product",
    "units": "Units installed",
    "required": "Units required",
    "capacity": "Capacity of one track (t/h)",
    "stockpile": "Stockpile after it (t)",
    "mtbf": "MTBF",
    "mttr": "MTTR",
    "beta": "Shape β",
    "eta": "Scale η",
    "order": "Order number",
    "duration": "Downtime",
    "gap": "Time between failures",
    "unit": "Unit of each row",
    "status": "Status (done, cancelled; running, down)",
    "shift": "Shift (a night runs into the next day)",
    "stopped": "Asset was stopped (yes/no)",
    "action": "Action (installed, removed)",
    "raised": "Date the order was raised",
    "plan": "Maintenance plan that raised it",
    "charged_to": "Charged to (maintenance, operations)",
    "done": "Work was done (yes/no)",
    "cancelled": "Cancelled (yes/no)",
    "period": "Month, week or year",
    "calendar": "Calendar or scheduled time",
    "scheduled": "Scheduled time, beside calendar time",
    "unscheduled": "Time not scheduled",
    "available": "Available time",
    "availability": "Availability (%)",
    "operating": "Time in service or operating",
    "planned_down": "Downtime, planned",
    "failure_down": "Downtime, breakdowns",
    "survivors": "Number still in service after it",
    "inspected": "Number inspected",
    "failed_so_far": "Number failed so far",
    "fitted": "A new part was fitted (yes/no)",
}


def role_choices(kind: Kind) -> dict[str, str]:
    """Every role that a column of this kind of table can be given, with its name on screen."""
    roles = (*(r for r in ROLES[kind] if r != "state"), *_FOLDED.get(kind, ()), OTHER, IGNORE)
    return {role: _LABELS.get(role, role.replace("_", " ").capitalize()) for role in roles}


def role_types(kind: Kind) -> dict[str, RoleType]:
    """The type of each role that is read as a number, a date or text."""
    folded = _FOLDED.get(kind, ())
    numbers: dict[str, RoleType] = {role: "number" for role in folded if role in _FOLDED_NUMBERS}
    dates: dict[str, RoleType] = {"raised": "date"} if "raised" in folded else {}
    return {role: of for role, of in ROLES[kind].items() if role != "period"} | numbers | dates


def missing_roles(kind: Kind, roles: dict[str, str]) -> list[tuple[str, ...]]:
    given = set(roles.values())
    missing = [group for group in REQUIRED[kind] if not set(group) & given]
    if kind == "layout" and len(missing) == 2 and given & {"units", "required"}:
        return []  # only the structure: a log of stops can supply the rates
    return missing
