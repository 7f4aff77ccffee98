"""The `[downtime]` settings."""

from ...common.options import Options


class DowntimeSettings(Options):
    pass
