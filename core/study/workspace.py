"""A visitor's own study, and the examples that stand in for it until they upload."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_origin

from pydantic import BaseModel

from .examples import load_example
from .settings import Settings, path_keys
from .study import Study


@dataclass(frozen=True)
class Workspace:
    """A value set while an example is on show follows the user to their own data, unless it
    names something of the example's (a part, a layout row), which stays with that example."""

    own: Study = field(default_factory=Study)
    example_edits: Mapping[str, Mapping[tuple[str, ...], Any]] = field(default_factory=dict)

    def shown(self, example: str | None) -> Study:
        if self.own.files or example is None:
            return self.own
        study = load_example(example).study
        carried: dict[tuple[str, ...], Any] = {
            (group, key): value
            for group, values in self.own.settings.to_dict().items()
            for key, value in values.items()
            if _is_general(self.own.settings, (group, key), value)
        }
        changes = {**carried, **self.example_edits.get(example, {})}
        return study.with_settings(changes) if changes else study

    def changed(self, example: str | None, changes: Mapping[Any, Any]) -> "Workspace":
        """Raises InputError, and changes nothing, where a value is not allowed."""
        if self.own.files or example is None:
            return replace(self, own=self.own.with_settings(changes))
        edits = dict(self.example_edits.get(example, {}))
        general = {}
        for path, value in changes.items():
            keys = path_keys(path)
            edits.pop(keys, None)
            if value is not None and _is_general(self.own.settings, keys, value):
                general[keys] = value
            else:
                edits[keys] = value
                if len(keys) == 2:
                    general[keys] = None
        changed = Workspace(self.own.with_settings(general), {**self.example_edits, example: edits})
        changed.shown(example)
        return changed


def _is_general(settings: Settings, keys: tuple[str, ...], value: Any) -> bool:
    if len(keys) != 2 or keys[0] in ("reading", "records"):
        return False
    group: BaseModel = getattr(settings, keys[0])
    declared = type(group).model_fields.get(keys[1])
    is_choice = declared is not None and get_origin(declared.annotation) is Literal
    return is_choice or isinstance(value, int | float) or keys == ("cost", "currency")
