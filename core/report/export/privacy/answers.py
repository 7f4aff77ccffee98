"""The keys by which a script answers a question: as the JSON shows them, and back again."""

from collections.abc import Iterator
from typing import Any

from ....study.study import Study
from .screen import LEFT_OUT, Screen

_UNNAMED = "unnamed-"


def shown_setting(path: tuple[str, ...], screen: Screen) -> tuple[str, ...]:
    if path[:2] == ("reading", "tables") and len(path) > 2:
        # A table's key is its first headers, cut short, and then a digest of them all.
        headers, _, digest = path[2].rpartition("-")
        is_clean = screen.text(headers, all_quoted=True) == headers
        key = path[2] if is_clean else _UNNAMED + digest
        return (*path[:2], key, *path[3:4], *map(screen.text, path[4:]))
    is_cell = path[:2] == ("reading", "status_words")
    return (*path[:2], *(screen.text(part, is_cell) for part in path[2:]))


def with_answers_restored(study: Study) -> Study:
    """Each answer that was given under a tag, put also under the key that the tag stands for."""
    # In turn, since a table that waited for an answer shows its codes only afterwards.
    for answers in (_about_tables, _about_statuses, _about_codes):
        study = study.with_settings(dict(answers(study)))
    return study


def _about_tables(study: Study) -> Iterator[tuple[tuple[str, ...], Any]]:
    given = study.settings.to_dict().get("reading", {}).get("tables", {})
    for table in (p for reading in study.readings for p in reading.proposals) if given else ():
        key, screen = table.setting[-1], Screen(study)
        headers = {screen.text(header): header for header in table.preview}
        answers = given.get(key, {}) | given.get(_UNNAMED + key.rpartition("-")[2], {})
        for name, value in answers.items():
            if name == "roles":
                value = {headers.get(shown, shown): role for shown, role in value.items()}
            yield (*table.setting, name), value


def _about_statuses(study: Study) -> Iterator[tuple[tuple[str, ...], Any]]:
    answers = study.settings.reading.status_words
    if any(LEFT_OUT in word for word in answers):
        screen = Screen(study)
        for path in (f.setting for f in study.findings if f.setting[1:2] == ("status_words",)):
            if (shown := shown_setting(path, screen)[-1]) in answers:
                yield path, answers[shown]


def _about_codes(study: Study) -> Iterator[tuple[tuple[str, ...], Any]]:
    answers = study.settings.records.categories
    if any(LEFT_OUT in code for code in answers):
        screen = Screen(study)
        frames = (table.frame for reading in study.readings for table in reading.tables)
        columns = (f[role] for f in frames for role in ("category", "state", "cause") if role in f)
        for code in {code for cells in columns for code in cells.dropna().unique()}:
            if code not in answers and (shown := screen.text(code)) in answers:
                yield ("records", "categories", code), answers[shown]
