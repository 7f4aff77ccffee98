"""Files plus settings, and the analyses that take them."""

from ..logs.source import SourceFile
from .settings import Settings
from .study import Study

__all__ = ["Settings", "SourceFile", "Study"]
