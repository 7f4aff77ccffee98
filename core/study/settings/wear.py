"""The `[wear]` settings."""

from ...common.options import Options


class WearSettings(Options):
    pass
