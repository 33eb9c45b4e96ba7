"""A small in-process cache in front of an optional Redis.

Any trouble with Redis is a miss: it costs a recomputation or a resent value, never a wrong answer.
"""

import hashlib
import logging
import threading
from collections import OrderedDict
from typing import Protocol

_log = logging.getLogger(__name__)

_MEMORY_BYTES = 128 * 2**20
_REDIS_TIMEOUT_SECONDS = 0.25
_DIGEST_BYTES = 32


class Cache(Protocol):
    async def get(self, key: str) -> bytes | None: ...

    async def put(self, key: str, payload: bytes) -> None: ...

    async def close(self) -> None: ...


class MemoryCache:
    """Keeps the most recently used values, up to a total size."""

    def __init__(self, capacity: int = _MEMORY_BYTES) -> None:
        self._room = capacity
        self._entries: OrderedDict[str, bytes] = OrderedDict()
        # An embedded client may be shared between threads.
        self._lock = threading.Lock()

    async def get(self, key: str) -> bytes | None:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
            return self._entries.get(key)

    async def put(self, key: str, payload: bytes) -> None:
        with self._lock:
            self._room += len(self._entries.pop(key, b"")) - len(payload)
            self._entries[key] = payload
            while self._room < 0:
                self._room += len(self._entries.popitem(last=False)[1])

    async def close(self) -> None:
        pass


class RedisCache:
    """Each value is stored behind a hash of its key and itself, and checked when read."""

    def __init__(self, url: str) -> None:
        from redis.asyncio import Redis
        from redis.asyncio.retry import Retry
        from redis.backoff import NoBackoff

        self._near = MemoryCache()
        # The library's defaults would wait a minute on a frozen server.
        self._redis = Redis.from_url(
            url,
            socket_timeout=_REDIS_TIMEOUT_SECONDS,
            socket_connect_timeout=_REDIS_TIMEOUT_SECONDS,
            retry=Retry(NoBackoff(), 0),
        )

    async def get(self, key: str) -> bytes | None:
        if (payload := await self._near.get(key)) is not None:
            return payload
        try:
            stored = await self._redis.get(f"lifecalc:{key}")
        except Exception as error:
            _log.warning("Redis read failed: %s", type(error).__name__)
            return None
        if not isinstance(stored, bytes) or stored[:_DIGEST_BYTES] != _digest(
            key, stored[_DIGEST_BYTES:]
        ):
            return None
        await self._near.put(key, stored[_DIGEST_BYTES:])
        return stored[_DIGEST_BYTES:]

    async def put(self, key: str, payload: bytes) -> None:
        await self._near.put(key, payload)
        try:
            await self._redis.set(f"lifecalc:{key}", _digest(key, payload) + payload)
        except Exception as error:
            _log.warning("Redis write failed: %s", type(error).__name__)

    async def close(self) -> None:
        await self._redis.aclose()


def _digest(key: str, payload: bytes) -> bytes:
    return hashlib.sha256(key.encode() + payload).digest()
