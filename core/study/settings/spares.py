"""The `[spares]` settings."""

from ...common.options import Options


class SparesSettings(Options):
    pass
