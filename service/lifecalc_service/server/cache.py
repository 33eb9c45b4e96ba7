"""What a cache offers, and the one inside each process."""

import threading
from collections import OrderedDict
from collections.abc import Mapping
from typing import Protocol

DEFAULT_BYTES = 128 * 2**20

# What the key and the bookkeeping of one entry take.
_ENTRY_BYTES = 256


class Cache(Protocol):
    async def get(self, key: str) -> bytes | None: ...

    async def put(self, entries: Mapping[str, bytes]) -> None: ...


class MemoryCache:
    """Keeps the most recently used values, up to a total size."""

    def __init__(self, capacity: int = DEFAULT_BYTES) -> None:
        self._capacity = capacity
        self._entries: OrderedDict[str, bytes] = OrderedDict()
        # An embedded client may be shared between threads.
        self._lock = threading.Lock()
        self.size = 0

    async def get(self, key: str) -> bytes | None:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
            return self._entries.get(key)

    async def put(self, entries: Mapping[str, bytes]) -> None:
        with self._lock:
            for key, payload in entries.items():
                # One huge reply must not drive out every table.
                if len(payload) > self._capacity // 2:
                    continue
                if (old := self._entries.pop(key, None)) is not None:
                    self.size -= len(old) + _ENTRY_BYTES
                self._entries[key] = payload
                self.size += len(payload) + _ENTRY_BYTES
            while self.size > self._capacity:
                self.size -= len(self._entries.popitem(last=False)[1]) + _ENTRY_BYTES
