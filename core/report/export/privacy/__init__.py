"""Keeps people's names, and a log's free text, out of whatever is passed on."""

from .answers import with_answers_restored
from .reports import screened, screened_findings, screened_section
from .screen import LEFT_OUT, Screen

__all__ = [
    "LEFT_OUT",
    "Screen",
    "screened",
    "screened_findings",
    "screened_section",
    "with_answers_restored",
]
