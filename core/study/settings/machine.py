"""The `[machine]` settings."""

from ...common.options import Options


class MachineSettings(Options):
    pass
