"""The `[machine]` settings."""

from pydantic import Field, PositiveFloat

from ...common.options import Options


class MachineSettings(Options):
    name: str | None = None  # the machine on show; else the first
    # Machine to its parts. Adds a machine, or replaces the parts that the tables give it.
    parts: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    age: PositiveFloat | None = None  # at which R is quoted; else about the median life
