"""A report as JSON: unrounded numbers, and null for what cannot be estimated."""

import datetime
import json
import math
from typing import Any

import numpy as np
import pandas as pd

from ..common.findings import Finding, Question, is_question
from .section import Action, Report

# Always present, so that a script need not test for them.
_STABLE_TABLES = (
    "life",
    "belts",
    "machines",
    "availability",
    "downtime",
    "replacement",
    "spares",
    "fleets",
    "throughput",
)


def to_json(report: Report) -> str:
    tables: dict[str, list[dict[str, Any]]] = {key: [] for key in _STABLE_TABLES}
    for section in report.sections:
        for table in section.tables:
            if not table.raw and not tables.get(table.key):
                tables[table.key] = plain_rows(table.build())
    found = dict.fromkeys((*report.findings, *(f for s in report.sections for f in s.findings)))
    document: dict[str, Any] = {
        "tables": tables,
        "findings": [_finding(finding) for finding in found],
        "questions": [_question(finding) for finding in found if is_question(finding)],
    }
    steps = [step for s in report.sections if s.key == "overview" for step in s.actions]
    for key, kind in (("actions", "advice"), ("leads", "lead"), ("what_ifs", "what_if")):
        document[key] = [_action(step) for step in steps if step.kind == kind]
    return json.dumps(document, ensure_ascii=False, allow_nan=False, indent=1)


def plain_rows(frame: pd.DataFrame) -> list[dict[str, Any]]:
    return [{key: _plain(value) for key, value in row.items()} for row in frame.to_dict("records")]


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if pd.isna(value) or (isinstance(value, float) and not math.isfinite(value)):
        return None
    return value.isoformat() if isinstance(value, datetime.date) else value


def _action(step: Action) -> dict[str, Any]:
    entry: dict[str, Any] = {"text": step.text, "subject": step.subject, "detail": step.detail}
    for name, estimate in (("worth", step.money), ("hours", step.hours), ("tonnes", step.tonnes)):
        values = vars(estimate).values() if estimate else (None,) * 3
        keys = (f"{name}_{end}" for end in ("per_year", "lower", "upper"))
        entry |= dict(zip(keys, map(_plain, values), strict=True))
    return entry | {"page": step.page}


def _question(question: Finding) -> dict[str, Any]:
    codes = question.codes if isinstance(question, Question) else ()
    return {
        "message": question.message,
        "source": question.source,
        "column": question.column,
        "setting": ".".join(question.setting),
        "options": [value for value, _ in question.options],
        "codes": [{"code": c.label, "rows": c.rows, "likeliest": c.likeliest} for c in codes],
    }


def _finding(finding: Finding) -> dict[str, Any]:
    details = {
        "source": finding.source,
        "column": finding.column,
        "rows": _plain(finding.rows),
        "component": finding.component,
        "setting": ".".join(finding.setting),
    }
    return {"level": finding.level, "message": finding.message} | {
        key: value for key, value in details.items() if value
    }
