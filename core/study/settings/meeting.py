"""The `[meeting]` settings: what was decided about each action."""

import datetime
from typing import Literal

from pydantic import Field

from ...common.options import Options

Status = Literal["accepted", "done", "declined"]


class Mark(Options):
    text: str  # of the action, when it was marked
    status: Status
    on: datetime.date
    comment: str | None = Field(None, max_length=300)


class MeetingSettings(Options):
    marks: dict[str, Mark] = Field(default_factory=dict)  # by the action's subject
