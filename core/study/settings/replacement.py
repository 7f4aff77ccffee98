"""The `[replacement]` settings."""

from ...common.options import Options


class ReplacementSettings(Options):
    pass
