"""The `[life]` settings."""

from ...common.options import Options


class LifeSettings(Options):
    pass
