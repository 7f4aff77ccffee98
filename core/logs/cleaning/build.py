"""The order in which tables are cleaned."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from ...common.findings import Finding
from ..records import Orders, Records
from ..typed import Kind, TypedTable
from .checks import check_rows_left
from .filters import note_filters
from .gathering import Tables
from .ledger import Ledger
from .lives.build import clean_lives, gather_lives
from .lives.clock import Clock
from .orders.parts import with_parts
from .others.plant import clean_layout, clean_parameters, clean_utilisation
from .others.series import clean_histories, clean_wear
from .others.totals import clean_totals
from .settings import RecordSettings
from .stops.build import clean_log

_FOR_LIVES_ALONE = {
    "hours_per_day",
    "less_downtime",
    "causes",
    "preventive_ends_life",
    "life_corrections",
}


def build_records(tables: Sequence[TypedTable], settings: RecordSettings) -> Records:
    """Clean and join the tables of a study. The findings are those of cleaning alone."""
    return AllButLives.of(tables, settings).with_lives(settings) if tables else Records()


@dataclass(frozen=True, eq=False)
class AllButLives:
    """Kept, so that a new cause class or working day does not clean a long log again."""

    key: str
    tables: Tables
    life_rows: dict[Kind, pd.DataFrame]
    records: Records
    findings_after_lives: tuple[Finding, ...]

    @classmethod
    def of(cls, tables: Sequence[TypedTable], settings: RecordSettings) -> "AllButLives":
        key, settings = _key(settings), settings.model_copy()
        for name in _FOR_LIVES_ALONE:  # so that reading one raises, and cannot go stale
            del settings.__dict__[name]
        ledger = Ledger(tables)
        note_filters(settings, ledger)
        distinct = Tables(ledger)
        utilisation = clean_utilisation(distinct)
        log = clean_log(distinct, settings)
        orders = with_parts(log, settings, ledger) if log else Orders()
        life_rows, with_lives = gather_lives(distinct)
        before_lives = len(ledger.findings)
        histories, repaired_assets = clean_histories(distinct, settings)
        totals, totalled_assets = clean_totals(distinct, settings)
        currencies = {table.currency for table in tables} - {""}
        assets = {*(log.assets if log else ()), *with_lives, *repaired_assets, *totalled_assets}
        records = Records(
            totals=totals,
            currency=currencies.pop() if len(currencies) == 1 else "",
            orders=orders,
            histories=histories,
            utilisation=utilisation,
            layout=clean_layout(distinct),
            parameters=clean_parameters(distinct),
            wear=clean_wear(distinct),
            assets=tuple(sorted(assets)),
        )
        if log:
            records = replace(
                records,
                stops=log.stops,
                categories=log.categories,
                opened=log.opened,
                closed=log.closed,
                states=log.states,
                time_use=log.time_use,
                backlog=log.backlog,
                held_assets=log.held_assets,
            )
        later = tuple(ledger.findings[before_lives:])
        del ledger.findings[before_lives:]
        return cls(key, distinct, life_rows, records, later)

    def holds_for(self, settings: RecordSettings) -> bool:
        return self.key == _key(settings)

    def with_lives(self, settings: RecordSettings) -> Records:
        tables, rest = self.tables.fork(), self.records
        ledger = tables.ledger
        clock = Clock(rest.utilisation, rest.stops, settings, ledger)
        parts = clean_lives(tables, self.life_rows, rest.orders, clock, settings)
        ledger.findings += self.findings_after_lives
        check_rows_left(ledger)
        return replace(
            rest,
            lives=parts.lives,
            conditions=parts.conditions,
            causes=parts.causes,
            ledger=ledger.frame(),
            findings=tuple(ledger.findings),
        )


def _key(settings: RecordSettings) -> str:
    return settings.model_dump_json(exclude=_FOR_LIVES_ALONE)
