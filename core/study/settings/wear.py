"""The `[wear]` settings. A wear limit has no default: it is the maker's or the plant's own."""

from typing import Literal

from pydantic import Field, PositiveFloat

from ...common.options import Options


class WearSettings(Options):
    part: str | None = None  # the one that is drawn
    against: Literal["age", "tonnes"] = "age"
    limit: PositiveFloat | None = None
    limits: dict[str, PositiveFloat] = Field(default_factory=dict)  # by part; wins over `limit`
