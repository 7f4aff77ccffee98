"""The `[conditions]` settings."""

from ...common.options import Options


class ConditionsSettings(Options):
    pass
