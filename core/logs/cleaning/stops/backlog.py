"""The orders that are open, or were at the end of some month."""

from collections.abc import Iterable

import pandas as pd

from ...records import conform
from ..gathering import Tables, name_key
from ..settings import RecordSettings


def open_orders(
    tables: Tables, logged: pd.DataFrame, assets: Iterable[str], settings: RecordSettings
) -> pd.DataFrame | None:
    """None where no table has a status. `logged` are the orders that show work, by ledger id."""
    ledger = tables.ledger
    told = {n: t.open_orders for n, t in enumerate(ledger.tables) if t.open_orders is not None}
    if not told:
        return None
    rows = pd.concat((own.assign(table=n) for n, own in told.items()), ignore_index=True)
    # One export may list as open what another has since closed.
    is_open = rows["closed"].isna()
    numbered = logged.loc[logged["order"].isin(set(rows["order"][is_open]) - {""}), ["order"]]
    listed = pd.MultiIndex.from_arrays([ledger.table_of(numbered.index), numbered["order"]])
    is_closed = ~listed.isin(pd.MultiIndex.from_frame(rows.loc[is_open, ["table", "order"]]))
    is_closed &= listed.get_level_values(0).isin(list(told))
    rows = rows[~(is_open & rows["order"].isin(numbered["order"][is_closed]))]
    rows = rows[(rows["order"] == "") | ~rows["order"].duplicated()]
    spelt = {name_key(name): name for name in assets}
    if len(spelt) == 1:
        spelt[""] = next(iter(spelt.values()))
    usual = {name: spelt.get(name_key(name), name) for name in rows["asset"].unique()}
    rows = rows.assign(asset=rows["asset"].map(usual))
    if settings.assets:
        rows = rows[rows["asset"].map(name_key).isin([name_key(name) for name in settings.assets])]
    return conform(rows, "backlog")
