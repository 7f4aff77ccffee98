"""Everything the user can set, as one immutable value that round-trips through TOML."""

import tomllib
from collections.abc import Mapping
from typing import Any, Self

import tomli_w
from pydantic import BaseModel, Field, ValidationError

from ...common.findings import InputError
from ...common.options import Options
from ...logs.cleaning.settings import RecordSettings
from ...logs.reading.settings import ReadingSettings
from .belts import BeltsSettings
from .conditions import ConditionsSettings
from .cost import CostSettings
from .downtime import DowntimeSettings
from .life import LifeSettings
from .machine import MachineSettings
from .meeting import MeetingSettings
from .plant import PlantSettings
from .replacement import ReplacementSettings
from .spares import SparesSettings
from .wear import WearSettings

# "life.method", or a tuple where a key is the user's text and may hold a dot.
SettingPath = str | tuple[str, ...]


def path_keys(path: SettingPath) -> tuple[str, ...]:
    return tuple(path.split(".")) if isinstance(path, str) else path


class Settings(Options):
    reading: ReadingSettings = Field(default_factory=ReadingSettings)
    records: RecordSettings = Field(default_factory=RecordSettings)
    life: LifeSettings = Field(default_factory=LifeSettings)
    belts: BeltsSettings = Field(default_factory=BeltsSettings)
    conditions: ConditionsSettings = Field(default_factory=ConditionsSettings)
    wear: WearSettings = Field(default_factory=WearSettings)
    machine: MachineSettings = Field(default_factory=MachineSettings)
    downtime: DowntimeSettings = Field(default_factory=DowntimeSettings)
    plant: PlantSettings = Field(default_factory=PlantSettings)
    cost: CostSettings = Field(default_factory=CostSettings)
    replacement: ReplacementSettings = Field(default_factory=ReplacementSettings)
    spares: SparesSettings = Field(default_factory=SparesSettings)
    meeting: MeetingSettings = Field(default_factory=MeetingSettings)

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            problems = (_explain(problem) for problem in error.errors())
            raise InputError(" ".join(problems)) from None

    @classmethod
    def from_toml(cls, text: str) -> Self:
        try:
            return cls.from_dict(tomllib.loads(text.removeprefix("\ufeff")))
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"The settings are not valid TOML: {error}.") from None

    def to_dict(self) -> dict[str, Any]:
        """Only what was set, as plain JSON values."""
        return self.model_dump(mode="json", exclude_unset=True, exclude_none=True)

    def to_toml(self) -> str:
        return tomli_w.dumps(self.to_dict())

    def get(self, path: SettingPath) -> Any:
        """The value at `path`, or None where a table of the user's has no such entry."""
        value: Any = self
        for key in path_keys(path):
            if value is None:
                break
            value = getattr(value, key) if isinstance(value, BaseModel) else value.get(key)
        return value

    def updated(self, changes: Mapping[Any, Any]) -> Self:
        """A copy with each `SettingPath` set to its value. None restores the default."""
        values = self.to_dict()
        for path, value in changes.items():
            *parents, last = path_keys(path)
            table = values
            for key in parents:
                table = table.setdefault(key, {})
            if value is None:
                table.pop(last, None)
            else:
                table[last] = value
        return self.from_dict(values)

    def only(self, groups: tuple[str, ...]) -> Self:
        """A copy on which reading any other group raises AttributeError."""
        narrowed = self.model_copy()
        for group in set(narrowed.__dict__) - set(groups):
            del narrowed.__dict__[group]
        return narrowed


def _explain(problem: Mapping[str, Any]) -> str:
    key = ".".join(str(part) for part in problem["loc"])
    if problem["type"] == "extra_forbidden":
        return f"There is no setting {key}; check its spelling."
    return f"Setting {key}: {problem['msg'].removeprefix('Value error, ').rstrip('.')}."
