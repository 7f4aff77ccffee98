"""Typed tables of every kind become records, and every row is accounted for."""

from .build import build_records
from .settings import PartRule, RecordSettings

__all__ = ["PartRule", "RecordSettings", "build_records"]
