"""An uploaded file, hashed once."""

import hashlib
from dataclasses import dataclass, field


@dataclass(frozen=True)
class SourceFile:
    """A file's name and bytes. Files compare by name and digest, so they make cheap cache keys."""

    name: str
    data: bytes = field(repr=False, compare=False)
    digest: str = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "digest", hashlib.sha256(self.data).hexdigest())
