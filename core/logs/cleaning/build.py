"""The order in which tables are cleaned."""

from collections.abc import Sequence
from dataclasses import replace

from ..records import Orders, Records, empty_frame
from ..typed import TypedTable
from .checks import check_rows_left
from .filters import note_filters
from .gathering import Tables
from .ledger import Ledger
from .lives.build import clean_lives
from .lives.clock import Clock
from .orders.parts import with_parts
from .others.plant import clean_layout, clean_parameters, clean_utilisation
from .others.series import clean_histories, clean_wear
from .others.totals import clean_totals
from .settings import RecordSettings
from .stops.build import clean_log


def build_records(tables: Sequence[TypedTable], settings: RecordSettings) -> Records:
    """Clean and join the tables of a study. The findings are those of cleaning alone."""
    if not tables:
        return Records()
    ledger = Ledger(tables)
    note_filters(settings, ledger)
    distinct = Tables(ledger)
    utilisation = clean_utilisation(distinct)
    log = clean_log(distinct, settings)
    stops = log.stops if log else empty_frame("stops")
    clock = Clock(utilisation, stops, settings, ledger)
    orders = with_parts(log, settings, ledger) if log else Orders()
    parts = clean_lives(distinct, orders, clock, settings)
    histories, repaired_assets = clean_histories(distinct, settings)
    totals, totalled_assets = clean_totals(distinct, settings)
    layout = clean_layout(distinct)
    parameters = clean_parameters(distinct)
    wear = clean_wear(distinct)
    check_rows_left(ledger)
    currencies = {table.currency for table in tables} - {""}
    assets = {*(log.assets if log else ()), *parts.assets, *repaired_assets, *totalled_assets}
    records = Records(
        totals=totals,
        currency=currencies.pop() if len(currencies) == 1 else "",
        lives=parts.lives,
        conditions=parts.conditions,
        causes=parts.causes,
        stops=stops,
        histories=histories,
        utilisation=utilisation,
        layout=layout,
        parameters=parameters,
        wear=wear,
        assets=tuple(sorted(assets)),
        ledger=ledger.frame(),
        findings=tuple(ledger.findings),
    )
    if log is None:
        return records
    return replace(
        records,
        categories=log.categories,
        orders=orders,
        opened=log.opened,
        closed=log.closed,
        states=log.states,
        time_use=log.time_use,
        backlog=log.backlog,
        held_assets=log.held_assets,
    )
