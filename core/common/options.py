"""The base of every group of settings."""

from pydantic import BaseModel, ConfigDict


class Options(BaseModel):
    """Immutable, and strict about names so that a misspelt key is never ignored.

    Values must survive TOML: use None only as a default that means "not entered".
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
