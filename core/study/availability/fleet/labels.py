"""What the user can correct: each machine's class, and what each delay counts as."""

from collections.abc import Mapping

import pandas as pd

from ...study import Study
from .figures import Fleet

DELAY_USES = {
    "operating_delay": "Operating delay",
    "standby": "Standby",
    "unscheduled": "Not scheduled",
}
_MOST_LABELS = 200


def delay_labels(study: Study) -> pd.DataFrame:
    """`label`, `hours` and `use` of the delays in a log of states; those of unknown use first."""
    states = study.records.states
    delays = states[states["use"].isin([*DELAY_USES, "unknown"])]
    rows = delays.groupby(["label", "use"], observed=True)["hours"].sum().reset_index()
    rows = rows.astype({"label": "str", "use": "str"}).assign(is_known=rows["use"] != "unknown")
    rows = rows.sort_values(["is_known", "hours"], ascending=[True, False])
    return rows[["label", "hours", "use"]].head(_MOST_LABELS).reset_index(drop=True)


def class_changes(whole: Fleet, typed: Mapping[str, object]) -> dict[tuple[str, ...], str | None]:
    """A blank hands the machine back to the files."""
    names = {name: text.strip() if isinstance(text, str) else "" for name, text in typed.items()}
    return {
        ("plant", "classes", machine): name or None
        for machine, name in names.items()
        if name != whole.classes[machine]
    }
