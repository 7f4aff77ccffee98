"""A typed table while it is being built."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..context import Context


@dataclass
class Draft:
    rows: np.ndarray
    kept: np.ndarray
    marked: np.ndarray  # lives written as "1200+"
    values: dict[str, Any] = field(default_factory=dict)  # role -> array
    extras: dict[str, Any] = field(default_factory=dict)  # header -> array
    units: dict[str, str] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    dropped: dict[str, np.ndarray] = field(default_factory=dict)  # reason -> rows
    row_units: np.ndarray | None = None  # where lives have a unit each
    more_downtime: dict[str, np.ndarray] = field(default_factory=dict)  # header -> hours
    open_orders: pd.DataFrame | None = None
    cancelled_orders: frozenset[str] = frozenset()

    @classmethod
    def of(cls, context: Context) -> "Draft":
        rows = context.table.rows
        return cls(rows, np.ones(len(rows), dtype=bool), np.zeros(len(rows), dtype=bool))

    def select(self, at: np.ndarray) -> "Draft":
        """The rows at these positions, which may repeat."""
        return Draft(
            self.rows[at],
            self.kept[at],
            self.marked[at],
            {role: values[at] for role, values in self.values.items()},
            {header: values[at] for header, values in self.extras.items()},
            self.units,
            self.headers,
            self.dropped,
            None if self.row_units is None else self.row_units[at],
            {header: hours[at] for header, hours in self.more_downtime.items()},
            self.open_orders,
            self.cancelled_orders,
        )

    def has_any(self, *roles: str) -> np.ndarray:
        """Which rows have a value for one of these roles."""
        present = [pd.notna(self.values[role]) for role in roles if role in self.values]
        return np.logical_or.reduce([np.zeros(len(self.rows), dtype=bool), *present])

    def drop(self, where: np.ndarray, reason: str) -> None:
        """A row keeps the first reason that it was given."""
        if (where := where & self.kept).any():
            self.dropped[reason] = np.append(
                self.dropped.get(reason, self.rows[:0]), self.rows[where]
            )
            self.kept = self.kept & ~where
