"""Every kind of table that tells of lives, through to one table of lives."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ....common.formatting import listed
from ...records import SCHEMAS, Orders, as_types, conform, empty_frame
from ...typed import Kind
from ..corrections import corrected_lives
from ..filters import keep_assets
from ..gathering import Tables, one_spelling
from ..labels import chosen_classes, keyword_classes, label_table
from ..ledger import Ledger
from ..settings import RecordSettings
from .changes import lives_from_dates, lives_from_meter, lives_from_orders
from .clock import Clock
from .pooling import count_once, one_unit_per_part
from .rows import POSITION, lives_from_day_counts, lives_from_diary, stated_lives

_UNIT_ROLES: dict[Kind, str] = {
    "lives": "time",
    "diary": "",
    "days_per_year": "",
    "changes": "",
    "meter": "reading",
}
_DEFAULTS = {
    "count": 1,
    "entry": 0.0,
    "sequence": np.nan,
    "last_good": np.nan,
    "start": pd.NaT,
    "end": pd.NaT,
    "failed": pd.NA,
    "chose": False,
}


@dataclass(frozen=True, eq=False)
class PartLives:
    lives: pd.DataFrame = field(default_factory=lambda: empty_frame("lives"))
    conditions: pd.DataFrame = field(default_factory=pd.DataFrame)
    causes: pd.DataFrame = field(default_factory=lambda: empty_frame("labels"))


def gather_lives(tables: Tables) -> tuple[dict[Kind, pd.DataFrame], tuple[str, ...]]:
    """The rows of each kind, classed by keyword, and their assets. No setting bears on these."""
    gathered = {
        kind: rows
        for kind, unit_role in _UNIT_ROLES.items()
        if (rows := tables.gather(kind, "component", unit_role)) is not None
    }
    assets = _settle_names(gathered, tables.ledger)
    for kind, rows in gathered.items():
        lists = ("causes", "not_changes") if kind in ("changes", "meter") else ("causes",)
        rows["class"] = keyword_classes(rows["cause"], *lists).astype("str")
    return gathered, assets


def clean_lives(
    tables: Tables,
    gathered: dict[Kind, pd.DataFrame],
    orders: Orders,
    clock: Clock,
    settings: RecordSettings,
) -> PartLives:
    ledger = tables.ledger
    made, classed = [], []
    for kind, rows in gathered.items():
        own = chosen_classes(rows["cause"], settings.causes)
        rows = rows.assign(chose=own != "", **{"class": rows["class"].mask(own != "", own)})
        labels = pd.Categorical.from_codes(*pd.factorize(rows["cause"]))  # ties keep file order
        classed.append(pd.DataFrame({"label": labels, "class": rows["class"]}))
        rows = keep_assets(rows, POSITION, settings, ledger)
        rows = ledger.drop(
            rows,
            rows["class"] == "ignored",
            "its cause is ignored",
            "The cause table on the Data page can change that.",
            level="info",
        )
        if len(rows):
            made.append(_lives_of(kind, rows, clock, settings, ledger))
    if (orders.parts["kind"] == "life").any():
        made.append(lives_from_orders(orders, clock, settings, ledger))
    causes = label_table(classed)
    if not (made := [lives for lives in made if len(lives)]):
        return PartLives(causes=causes)

    lives = pd.concat([_with_outcome(lives, settings) for lives in made])
    lives = ledger.drop(
        lives, lives["time"] <= 0, "the life is zero", "A life must be longer than zero."
    )
    lives = one_unit_per_part(lives, "component", ["time", "entry", "last_good"], ledger)
    lives = count_once(lives, tables)
    lives = lives.iloc[np.lexsort((lives["origin"], ledger.table_of(lives.index)))]
    # One row can end a life that is unknown and still begin a good one.
    ledger.use(np.concatenate([lives.index, lives["origin"]]))
    lives = corrected_lives(lives, settings.life_corrections, ledger)
    _explain_causes(lives, ledger)

    conditions = tables.extras(pd.Index(lives["origin"])).reset_index(drop=True)
    return PartLives(conform(ledger.with_source(lives), "lives"), conditions, causes)


def _settle_names(gathered: dict[Kind, pd.DataFrame], ledger: Ledger) -> tuple[str, ...]:
    """Give each name one spelling across all kinds, and list what the asset filter can choose."""
    if not gathered:
        return ()
    names = pd.concat(rows[POSITION] for rows in gathered.values())
    names = names.apply(lambda column: one_spelling(column, ledger).astype("str"))
    for rows in gathered.values():
        rows[POSITION] = names.loc[rows.index]
        rows["cause"] = rows["cause"].astype("str")
        impossible = rows["length_m"] <= 0
        ledger.report(
            rows.index[impossible], "warning", "the length is not above zero, so unknown."
        )
        rows["length_m"] = _known_lengths(rows.assign(length_m=rows["length_m"].mask(impossible)))
    owners = names["asset"].mask(names["asset"] == "", names["machine"])
    return tuple(owners.mask(owners == "", names["component"]).unique())


def _known_lengths(rows: pd.DataFrame) -> pd.Series:
    """A belt's length is often written once. It holds for its other rows, unless it changed."""
    if rows["length_m"].isna().all():
        return rows["length_m"]
    lengths = rows.groupby(POSITION)["length_m"]
    only = lengths.transform("first").where(lengths.transform("nunique") == 1)
    return rows["length_m"].fillna(only)


def _lives_of(
    kind: Kind, rows: pd.DataFrame, clock: Clock, settings: RecordSettings, ledger: Ledger
) -> pd.DataFrame:
    if kind == "lives":
        return stated_lives(rows, settings, ledger)
    if kind == "days_per_year":
        return lives_from_day_counts(rows, clock, ledger)
    if kind == "diary":
        return lives_from_diary(rows, clock, settings, ledger)
    if kind == "changes":
        return lives_from_dates(rows, clock, settings, ledger)
    return lives_from_meter(rows, ledger)


def _with_outcome(lives: pd.DataFrame, settings: RecordSettings) -> pd.DataFrame:
    """Failure or suspension: by the user's cause table, else the file's status, else keywords."""
    lives = lives.assign(**{name: value for name, value in _DEFAULTS.items() if name not in lives})
    cause_class = lives["class"]
    stated = lives["failed"].astype("boolean")
    said_failed = stated.fillna(False).astype(bool) & ~lives["chose"]
    running = (cause_class == "running") & ~said_failed
    preventive = (cause_class == "preventive") & ~said_failed
    unfailed = cause_class.isin(["running", "preventive", "suspended"]) & ~said_failed
    failed = stated.fillna(True).astype(bool) & ~unfailed
    cause_class = cause_class.where(failed & cause_class.isin(["gradual", "sudden"]), "")
    if settings.preventive_ends_life:
        failed |= preventive
    cause_class = cause_class.mask(
        preventive, "gradual" if settings.preventive_ends_life else "preventive"
    )
    lives = lives.assign(
        failed=failed,
        in_service=running,
        cause_class=cause_class,
        last_good=lives["last_good"].where(failed),
        guessed=(lives["class"] == "") & (lives["cause"] != "") & stated.isna(),
    )
    types = {name: dtype for name, dtype in SCHEMAS["lives"].items() if name in lives}
    return as_types(lives[[*types, "origin", "guessed"]], types)


def _explain_causes(lives: pd.DataFrame, ledger: Ledger) -> None:
    for chosen, verdict in (
        (lives["guessed"], "Counted as failures, neither gradual nor sudden"),
        (lives["cause_class"] == "preventive", "Counted as preventive removals, so as suspensions"),
    ):
        if len(causes := lives["cause"][chosen & (lives["cause"] != "")].unique()):
            ledger.note(
                "info",
                f"{verdict}: {listed([f'“{cause}”' for cause in causes], 5)}. "
                "Change this in the cause table on the Data page.",
                setting=("records", "causes"),
            )
