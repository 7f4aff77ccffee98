"""The Data page's answer: what the files gave, and what became of every row."""

from dataclasses import replace
from functools import partial

import pandas as pd

from ....common.findings import is_question
from ....common.formatting import counted, listed, with_unit
from ....logs.records import Records
from ....study import Study
from ....study.data.rows import reason_counts, row_counts
from ...section import Column, KeyFigure, Section, Table

_PLACE = (Column("source", "File", "text"), Column("row", "Row", "count"))
_STATUS_HELP = {
    "used": "Rows that count as they stand.",
    "merged": "Rows joined to another: one stop in several rows, one life over several years, "
    "or a row given twice.",
    "set aside": "Rows that count nowhere: titles, totals, rows with a fault, and rows outside a "
    "filter. The Rows view gives the reason for each.",
}
# For each table of the records: its title, what one row is, and the columns that people see.
_CLEANED: dict[str, tuple[str, tuple[str, str], tuple[Column, ...]]] = {
    "lives": (
        "Cleaned lives",
        ("life", "lives"),
        (
            Column("component", "Part", "text"),
            Column("time", "Life", digits=6),
            Column("status", "Status", "text"),
            Column("count", "Count", "count"),
            Column("cause", "Cause", "text"),
            Column("cause_class", "Counted as", "text"),
            Column("asset", "Asset", "text"),
            Column("machine", "Machine", "text"),
            Column("length_m", "Length (m)", digits=4),
            Column("last_good", "Last good inspection", digits=6),
            Column("entry", "Age at start of records", digits=6),
            Column("start", "From", "date"),
            Column("end", "To", "date"),
            *_PLACE,
        ),
    ),
    "stops": (
        "Cleaned stops and work orders",
        ("stop or work order", "stops and work orders"),
        (
            Column("asset", "Asset", "text"),
            Column("start", "Start", "date"),
            Column("end", "End", "date"),
            Column("hours", "Downtime (h)", digits=4),
            Column("stop_class", "Counted as", "text"),
            Column("cause", "Cause", "text"),
            Column("category", "Category", "text"),
            Column("part", "Part", "text"),
            Column("description", "Description", "text"),
            Column("cost", "Cost", digits=7),
            *_PLACE,
        ),
    ),
    "totals": (
        "Cleaned totals",
        ("row of totals", "rows of totals"),
        (
            Column("asset", "Asset", "text"),
            Column("start", "Period", "date"),
            Column("period", "Period, as written", "text"),
            Column("category", "Category", "text"),
            Column("calendar", "Calendar or scheduled (h)", digits=5),
            Column("operating", "In service (h)", digits=6),
            Column("duration", "Downtime (h)", digits=5),
            Column("failure_down", "Breakdowns (h)", digits=5),
            Column("failure_count", "Failures", "count"),
            Column("cost", "Cost", digits=7),
            *_PLACE,
        ),
    ),
    "histories": (
        "Cleaned failure histories",
        ("event in a machine's history", "events in machine histories"),
        (
            Column("asset", "Asset", "text"),
            Column("age", "Age", digits=6),
            Column("failed", "Failure", "text"),
        ),
    ),
    "wear": (
        "Cleaned wear readings",
        ("wear reading", "wear readings"),
        (
            Column("component", "Part", "text"),
            Column("position", "Position", "text"),
            Column("age", "Age", digits=6),
            Column("tonnes", "Carried (t)", digits=6),
            Column("wear", "Wear", digits=4),
            Column("wear_unit", "Unit of wear", "text"),
        ),
    ),
    "utilisation": (
        "Cleaned utilisation",
        ("year of utilisation", "years of utilisation"),
        (
            Column("year", "Year", "text"),
            Column("time_utilisation", "Time utilisation", "percent"),
            Column("capacity_utilisation", "Capacity utilisation", "percent"),
            Column("overburden_m3", "Overburden (m³)", digits=8),
            Column("product_t", "Product (t)", digits=8),
        ),
    ),
    "layout": (
        "Cleaned layout",
        ("plant segment", "plant segments"),
        (
            Column("segment", "Segment", "text"),
            Column("name", "Name", "text"),
            Column("conveyors", "Conveyors", "count"),
            Column("units", "Tracks", "count"),
            Column("required", "Required", "count"),
            Column("failure_rate", "Failure rate"),
            Column("repair_rate", "Repair rate"),
            Column("standby", "Standby", "text"),
            Column("crews", "Crews", "count"),
        ),
    ),
    "parameters": (
        "Cleaned parameters",
        ("part with known parameters", "parts with known parameters"),
        (
            Column("machine", "Machine", "text"),
            Column("component", "Part", "text"),
            Column("beta", "Shape β", digits=5),
            Column("eta", "Scale η", digits=5),
        ),
    ),
}
_IN_UNIT = ("time", "last_good", "entry", "age", "eta")
_PER_UNIT = ("failure_rate", "repair_rate")


def data_section(study: Study) -> Section:
    records, totals = study.records, row_counts(study).sum()
    found = [
        counted(frame["count"].sum() if "count" in frame else len(frame), *nouns)
        for name, (_, nouns, _) in _CLEANED.items()
        if len(frame := getattr(records, name))
    ]
    files = counted(len(study.files), "file")
    return Section(
        "data",
        "data",
        "Data",
        f"{files} gave {listed(found, len(found))}." if found else f"{files} gave nothing to use.",
        figures=tuple(
            KeyFigure(f"Rows {status}", f"{totals[status]:,.0f}", help=explanation)
            for status, explanation in _STATUS_HELP.items()
        ),
        # The page shows the others itself, with buttons for their options.
        findings=tuple(
            f
            for f in study.findings
            if f.level in ("warning", "info") and not (f.options or is_question(f))
        ),
    )


def reasons_table(study: Study) -> Table:
    columns = (
        _PLACE[0],
        Column("status", "Status", "text"),
        Column("reason", "Reason", "text"),
        Column("rows", "Rows", "count"),
        Column("first_row", "First row", "count"),
    )
    return Table("row_reasons", "Rows not used", partial(reason_counts, study), columns)


def ledger_table(study: Study, statuses: list[str]) -> Table:
    def build() -> pd.DataFrame:
        ledger = study.records.ledger
        rows = ledger[ledger["status"].isin(statuses)]
        return rows.assign(into_row=rows["into_row"].where(rows["into_row"] > 0))

    columns = (
        *_PLACE,
        Column("status", "Status", "text"),
        Column("reason", "Reason", "text"),
        Column("into_row", "Merged into row", "count"),
        Column("into_source", "Of file", "text"),
    )
    return Table("row_ledger", "Row by row", build, columns, raw=True)


def cleaned_tables(study: Study) -> list[Table]:
    records = study.records
    return [_cleaned_table(records, name) for name in _CLEANED if len(getattr(records, name))]


def _cleaned_table(records: Records, name: str) -> Table:
    title, _, known = _CLEANED[name]
    frame = getattr(records, name)
    columns = [column for column in known if _tells_something(frame, column.key)]
    units = frame["unit"].unique() if "unit" in frame else [""]
    if len(units) == 1:
        columns = [_with_unit(column, units[0]) for column in columns]
    else:
        columns.insert(2, Column("unit", "Unit", "text"))
    if name == "lives":
        status = pd.Series("suspended", frame.index).mask(frame["in_service"], "running")
        frame = frame.assign(status=status.mask(frame["failed"], "failed"))
        taken = {column.label for column in columns}
        for header, values in records.conditions.items():
            label = f"{header} (as in the file)" if header in taken else str(header)
            columns.append(Column(f"condition:{header}", label, digits=6))
            frame[f"condition:{header}"] = values
    return Table(f"cleaned_{name}", title, lambda: frame, tuple(columns), raw=True)


def _tells_something(frame: pd.DataFrame, key: str) -> bool:
    if key not in frame:
        return True
    default = {"count": 1, "entry": 0}.get(key, "")
    return bool((frame[key].notna() & (frame[key] != default)).any())


def _with_unit(column: Column, unit: str) -> Column:
    if unit and column.key in _IN_UNIT + _PER_UNIT:
        label = with_unit(column.label, unit if column.key in _IN_UNIT else f"per {unit}")
        return replace(column, label=label)
    return column
