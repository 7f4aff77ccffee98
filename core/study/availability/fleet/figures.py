"""The machines' figures by machine, class and month."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ....availability.fleet.bad_actors import bad_actors
from ....availability.fleet.usage import usage_figures
from ....logs.cleaning.units import HOURS
from ...downtime.stop_log import is_blank
from ...settings.plant import PlantSettings
from ...study import Study, cached
from .backlog import open_orders
from .classes import ALL, machine_classes
from .time_book import time_book

# Of the scheduled time. With more in delays of unknown use, operating time is not known.
MOST_UNCLEAR = 0.02
_SHORTEST_MONTH_H = 7 * 24


@dataclass(frozen=True, eq=False)
class Fleet:
    """The machines of one class, or all of them. Each table has sums, ratios and `backlog`."""

    name: str
    book: pd.DataFrame
    classes: pd.Series  # by machine
    classed_by: str
    backlog: pd.DataFrame | None  # open orders by asset (rows) and month; "" is the record's end
    unclear: float  # the share of the scheduled time in delays of unknown use

    @cached_property
    def whole(self) -> pd.Series:
        figures = usage_figures(self.book, np.zeros(len(self.book), np.intp), 1).iloc[0]
        figures["backlog"] = np.nan if self.backlog is None else self.backlog[""].sum()
        return figures

    @cached_property
    def machines(self) -> pd.DataFrame:
        """The least available first."""
        figures = self._by(self.book["asset"]).loc[self.classes.index]
        figures = figures.assign(fleet=self.classes, backlog=self._open("", figures.index))
        return figures.sort_values("availability", kind="stable")

    @cached_property
    def by_class(self) -> pd.DataFrame:
        counts = self.classes.value_counts(sort=False)
        figures = self._by(self.book["asset"].map(self.classes)).loc[counts.index]
        backlog = self.machines["backlog"].groupby(self.classes).sum(min_count=1)
        shares = self.machines["availability"].groupby(self.classes)
        return figures.assign(
            machines=counts, backlog=backlog, lowest=shares.min(), highest=shares.max()
        )

    @cached_property
    def months(self) -> pd.DataFrame:
        """Without the few days by which a record may reach into a month."""
        figures = self._by(self.book["month"]).drop("", errors="ignore")
        per_machine = self.book.groupby(["month", "asset"], observed=True)["calendar"].sum()
        longest = per_machine.groupby("month", observed=True).max().reindex(figures.index)
        figures = figures.assign(days=longest / 24).dropna(subset="availability")
        is_stub = (figures["days"] * 24 < _SHORTEST_MONTH_H) & (figures["days"].max() >= 28)
        backlog = np.nan if self.backlog is None else self.backlog.sum().reindex(figures.index)
        return figures.assign(backlog=backlog)[~is_stub]

    @cached_property
    def machine_months(self) -> pd.DataFrame:
        book = self.book
        book = book[book["month"].isin(self.months.index) & book["asset"].isin(self.classes.index)]
        groups = book.groupby(["asset", "month"], observed=True)
        keys = groups.size().index.to_frame(index=False).astype("str")
        figures = usage_figures(book, groups.ngroup().to_numpy(), len(keys))
        backlog = np.nan
        if self.backlog is not None:
            counts = self.backlog.reindex(self.classes.index, fill_value=0).stack()
            backlog = counts.reindex(pd.MultiIndex.from_frame(keys)).to_numpy()
        return keys.join(figures).assign(fleet=keys["asset"].map(self.classes), backlog=backlog)

    @cached_property
    def tested(self) -> pd.DataFrame:
        """`machines` beside the rest of their class. `extra` and its bounds are hours a year."""
        machines = self.machines
        # A machine that stands by cannot fail, so the operating clock is the fair one.
        has_clock = machines["operating"].notna().groupby(machines["fleet"]).transform("all")
        is_paired = self.book["operating"].notna().all()
        exposure = machines["operating"].where(has_clock & is_paired, machines["up"])
        hours = machines["repair_hours"].fillna(machines["failure_down"])
        found = bad_actors(
            pd.factorize(machines["fleet"])[0],
            exposure.to_numpy(),
            machines["failures"].to_numpy(),
            (hours if hours.notna().any() else machines["down"]).to_numpy(),
            machines["repair_squares"].to_numpy(),
        ).set_axis(machines.index)
        extra = ["extra", "extra_low", "extra_high"]
        found[extra] = found[extra].mul(HOURS["y"] / machines["calendar"], axis=0)
        return machines.join(found).assign(
            lost_h=hours if hours.notna().any() else machines["down"]
        )

    @property
    def bad_actors(self) -> pd.DataFrame:
        """The costliest first."""
        is_bad = self.tested["fails_often"] | self.tested["loses_hours"]
        return self.tested[is_bad].sort_values("extra", ascending=False)

    @cached_property
    def parts(self) -> dict[str, "Fleet"]:
        """Each class by itself."""
        if self.classes.nunique() == 1:
            return {self.classes.iloc[0]: self}
        return {
            str(name): replace(
                self,
                name=str(name),
                book=self.book[self.book["asset"].isin(own.index)],
                classes=own,
                backlog=None if self.backlog is None else self.backlog.filter(own.index, axis=0),
            )
            for name, own in self.classes.groupby(self.classes, sort=False)
        }

    def _by(self, keys: pd.Series) -> pd.DataFrame:
        codes, names = pd.factorize(keys, sort=isinstance(keys.dtype, pd.CategoricalDtype))
        figures = usage_figures(self.book[codes >= 0], codes[codes >= 0], len(names))
        return figures.set_axis(pd.Index(names, dtype="str"))

    def _open(self, month: str, machines: pd.Index) -> pd.Series | float:
        return np.nan if self.backlog is None else self.backlog[month].reindex(machines).fillna(0)


def all_machines(study: Study) -> Fleet | None:
    """None where no machine's availability is known."""
    if study.held or (study.records.stops.empty and study.records.totals.empty):
        return None
    return _fleet(study, tuple(study.settings.plant.classes.items()))


@cached("downtime")
def _fleet(study: Study, chosen: tuple[tuple[str, str], ...]) -> Fleet | None:
    book = time_book(study)
    sums = book[book["down"].notna()].groupby("asset", observed=True)["scheduled"].sum()
    machines = [str(name) for name in sums.index[sums > 0]]
    if not machines:
        return None
    told = book[book["operating"].notna()]
    unclear = told["other_delay"].sum() / (told["scheduled"].sum() or 1)
    if unclear > MOST_UNCLEAR:
        book = book.assign(operating=np.nan)
    classes, classed_by = machine_classes(study, machines, dict(chosen))
    name = classes.iloc[0] if classes.nunique() == 1 else ALL
    return Fleet(name, book, classes, classed_by, open_orders(study), unclear)


def fleet_on_show(study: Study, whole: Fleet) -> Fleet:
    return whole.parts.get(study.settings.plant.fleet or "", whole)


def targets(plant: PlantSettings, fleet: str) -> dict[str, float]:
    """A class's own targets, and else those for all machines."""
    own = plant.fleets[fleet].targets.model_dump(exclude_none=True) if fleet in plant.fleets else {}
    return plant.targets.model_dump(exclude_none=True) | own


def is_unnamed(fleet: Fleet) -> bool:
    """Whether the files name no machine at all."""
    return all(map(is_blank, fleet.classes.index))
