"""Bounded caches. Keys hold the digest of the data, so only its owner can reach an entry."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from cachetools import LRUCache

T = TypeVar("T")


class BoundedCache:
    """A thread-safe LRU cache whose entries' weights add up to at most `budget`."""

    def __init__(self, budget: int) -> None:
        self._entries: LRUCache[Hashable, tuple[Any, int]] = LRUCache(
            budget, getsizeof=lambda entry: min(entry[1], budget)
        )
        self._lock = threading.Lock()

    def get(self, key: Hashable, compute: Callable[[], T], weight: int = 1) -> T:
        with self._lock:
            entry = self._entries.get(key)
        if entry is None:
            # Computed outside the lock: one visitor's large file must not hold up the others.
            entry = (compute(), weight)
            with self._lock:
                self._entries[key] = entry
        return entry[0]
