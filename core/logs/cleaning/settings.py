"""The `[records]` settings."""

from ...common.options import Options


class RecordSettings(Options):
    pass
