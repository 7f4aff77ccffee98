"""The parts read from work orders, and the orders that are the evidence for each."""

import pandas as pd

from ...logs.cleaning.orders.meaning import meanings
from ...logs.cleaning.orders.parts import is_read_in_full
from ...logs.cleaning.words import TextIndex
from ...orders.names import head
from ...orders.reading import is_part_noun
from ...orders.vocabulary import vocabulary
from ..study import Study, cached
from .all_parts import part_fits

OUTCOMES = ("replace", "repair", "inspect", "service", "no action", "unreadable", "empty")


@cached()
def has_order_texts(study: Study) -> bool:
    return bool((study.records.orders.rows["text"] != "").any())


def is_too_long(study: Study) -> bool:
    """Whether the log is so long that its texts are read only on request."""
    return not is_read_in_full(study.records.orders, study.settings.records)


def order_parts(study: Study) -> pd.DataFrame:
    """Costliest first, without those that the user set aside."""
    parts = study.records.orders.parts
    return parts[parts["kind"] != "ignore"]


@cached()
def unchecked_parts(study: Study) -> list[str]:
    parts = order_parts(study)
    return parts["part"][parts["unchecked"] > 0].tolist()


def part_on_review(study: Study) -> str:
    names = study.records.orders.parts["part"].tolist()
    chosen = study.settings.life.part
    return chosen if chosen and chosen in names else names[0]


@cached()
def text_index(study: Study) -> TextIndex:
    return TextIndex(study.records.orders.rows["text"])


@cached()
def all_orders(study: Study) -> pd.DataFrame:
    """Every order as read, by id. One that replaces two parts has two rows."""
    return with_renewals(study, meanings(study.records.orders, study.settings.records))


def with_renewals(study: Study, orders: pd.DataFrame) -> pd.DataFrame:
    """Orders with the names and doubts that their parts' lives were worked out with."""
    renewals = study.records.orders.renewals
    if renewals.empty:
        return orders
    keys = pd.MultiIndex.from_arrays([orders.index, orders["part"]])
    used = renewals.groupby([renewals.index, "part"])[["name", "doubt"]].max().reindex(keys)
    used, is_used = used.set_axis(orders.index), used["name"].notna().to_numpy()
    return orders.assign(**{key: orders[key].mask(is_used, used[key].array) for key in used})


@cached()
def outcomes(study: Study) -> pd.Series:
    """By id, one of `OUTCOMES`. A text is unreadable if it has no action, symptom or known part."""
    orders = all_orders(study)
    orders = orders[~orders.index.duplicated()]
    says_nothing = (orders[["action", "symptom"]] == "").all(axis=1)
    says_nothing &= ~orders["name"].map(head).map(is_part_noun).astype(bool)
    outcome = orders["action"].replace("", "no action").mask(says_nothing, "unreadable")
    return outcome.mask((orders["text"] == "") & says_nothing, "empty")


def unread_orders(study: Study) -> pd.DataFrame:
    orders, said = all_orders(study), outcomes(study)
    return orders[orders.index.isin(said.index[said.isin(["unreadable", "empty"])])]


def outcome_counts(study: Study) -> pd.DataFrame:
    counts = outcomes(study).value_counts().reindex(OUTCOMES, fill_value=0)
    return counts.rename_axis("outcome").reset_index(name="orders")


@cached()
def evidence(study: Study, part: str) -> pd.DataFrame:
    """The orders about a part or its fittings: the doubtful first, then replacements, by date."""
    renewals = study.records.orders.renewals
    own = renewals[renewals["name"] == part]
    orders = own[~own.index.duplicated()] if is_too_long(study) else all_orders(study)
    usual_name = vocabulary(study.settings.records.words).usual_name
    usual = usual_name(part)
    words = set(usual.split())
    spelt = {said: usual_name(said) for said in orders["part"].unique()}
    about = {said for said, name in spelt.items() if words <= set(name.split())}
    # "Engine fan pump" or "pump", for "fan pump".
    alike = {
        said
        for said, name in spelt.items()
        if head(name) == head(usual) and (said in about or set(name.split()) <= words)
    }
    is_own = orders["name"] == part
    is_rival = (
        orders["part"].isin(alike) & (orders["action"] == "replace") & ~orders["is_corrected"]
    )
    is_rival &= ~orders["name"].isin(study.records.orders.parts["part"])
    found = orders.assign(
        doubt=orders["doubt"]
        .where(is_own, "")
        .mask(is_rival, "It may be this part under another name"),
        is_counted=is_own & orders.index.isin(own.index),
    )[is_own | is_rival | orders["part"].isin(about)]
    found = found.assign(is_sure=found["doubt"] == "").sort_values(
        ["is_sure", "is_counted", "asset", "start"], ascending=[True, False, True, True]
    )
    return found[~found.index.duplicated()].drop(columns="is_sure")


def part_table(study: Study) -> pd.DataFrame:
    fits, parts = part_fits(study), order_parts(study)
    fitted = [fits.get(name) for name in parts["part"]]
    return parts.assign(
        failures=[fit.failures if fit else None for fit in fitted],
        mean_life=[fit.model.mean if fit and fit.model else None for fit in fitted],
        unit=[fit.unit if fit else "" for fit in fitted],
    )
