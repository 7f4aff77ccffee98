"""The `[plant]` settings."""

from ...common.options import Options


class PlantSettings(Options):
    pass
