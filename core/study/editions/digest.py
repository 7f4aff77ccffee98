"""What an edition must remember, so that the next one can say what has changed."""

import datetime
import hashlib

from pydantic import BaseModel

from ..availability.arrangement import arrangement
from ..availability.fleet.figures import all_machines
from ..replacement.advice import all_advice
from ..replacement.due import due_list
from ..study import Study

DUE_WITHIN_DAYS = 30
_WHOLE_MONTH_DAYS = 27


class Digest(BaseModel):
    """Stored with each edition, so a new field needs a default."""

    fingerprint: str = ""  # of the files and the settings
    files: str = ""
    made_on: datetime.date
    months: tuple[str, ...] = ()  # those that the record covered in full
    bad_actors: tuple[str, ...] = ()
    due: tuple[str, ...] = ()
    ages: dict[str, tuple[float, float, float | None]] = {}  # advised, and as good from and to
    actions: dict[str, str] = {}  # subject to text


def files_key(study: Study) -> str:
    return hashlib.sha256(" ".join(file.digest for file in study.files).encode()).hexdigest()


def fingerprint(study: Study) -> str:
    return hashlib.sha256((files_key(study) + study.settings.to_toml()).encode()).hexdigest()


def digest(study: Study, made_on: datetime.date, actions: dict[str, str]) -> Digest:
    whole, due = all_machines(study), due_list(study)
    months = whole.months if whole else None
    if months is not None:
        months = months[months["days"] >= min(_WHOLE_MONTH_DAYS, 0.9 * months["days"].max())]
    is_fleet = whole is not None and arrangement(study).kind == "fleet"
    due = due[due["due_in_days"] <= DUE_WITHIN_DAYS] if len(due) else due
    advised = (all_advice(study).get(subject) for subject in actions)
    return Digest(
        fingerprint=fingerprint(study),
        files=files_key(study),
        made_on=made_on,
        months=() if months is None else tuple(months.index),
        bad_actors=tuple(whole.bad_actors.index) if whole and is_fleet else (),
        due=tuple(f"{row.component} {row.position}" for row in due.itertuples()),
        ages={
            each.part.name: (each.advised_age, near[0], near[1] if near[1] < float("inf") else None)
            for each in advised
            if each and each.advised_age and (near := each.near_best)
        },
        actions=actions,
    )
