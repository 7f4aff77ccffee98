"""The `[reading]` settings."""

from ...common.options import Options


class ReadingSettings(Options):
    pass
