"""What Wearline tells the user about their data: findings, and input it must refuse."""

from dataclasses import dataclass
from typing import Literal

__all__ = ["Finding", "InputError", "Level"]

Level = Literal["info", "warning", "error", "question"]


@dataclass(frozen=True)
class Finding:
    """One plain-text remark that is complete on its own: where, what, and the fix.

    An `error` means that a file or a value was refused. A `question` means that a guess could
    change a number, so the table waits until `setting` holds one of `options`.
    """

    level: Level
    message: str
    source: str | None = None
    column: str | None = None
    rows: tuple[int, ...] = ()
    component: str | None = None
    setting: tuple[str, ...] = ()
    options: tuple[tuple[str, str], ...] = ()  # (value for the setting, label on screen)


class InputError(ValueError):
    """Input that cannot be used. The message is written for the user and names the fix."""
