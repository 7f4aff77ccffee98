"""The `[belts]` settings."""

from ...common.options import Options


class BeltsSettings(Options):
    pass
