"""Redis behind the in-process cache.

Any trouble with Redis is a miss: it costs a recomputation or a resent value, never a wrong answer.
After one slow operation no call waits for Redis again until it has answered in the background,
where the writes that it missed are then made up.
"""

import asyncio
import contextlib
import hashlib
import logging
from collections import Counter, deque
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from typing import Any

from redis.asyncio import Redis
from redis.asyncio.retry import Retry
from redis.backoff import NoBackoff
from redis.exceptions import ConnectionError as RedisConnectionError

from lifecalc_service.server.cache import MemoryCache

_log = logging.getLogger(__name__)

_CALL_WAITS_SECONDS = 0.5
_SOCKET_TIMEOUT_SECONDS = 2
_RETRY_SECONDS = 0.25
# A Redis that evicts only keys with an expiry can then evict ours.
_EXPIRY_SECONDS = 7 * 24 * 3600
_LARGEST_BYTES = 32 * 2**20
_HASHED_IN_PLACE_BYTES = 2**19
_MOST_UNSENT = 10_000
_DIGEST_BYTES = 32


class RedisCache:
    """Each value is stored behind a hash of its key and itself, and checked when read."""

    def __init__(self, url: str, near: MemoryCache) -> None:
        self._near = near
        # The library's defaults would wait a minute on a frozen server. The one retry replaces
        # a connection that a restart has closed.
        try:
            self._redis = Redis.from_url(
                url,
                socket_timeout=_SOCKET_TIMEOUT_SECONDS,
                socket_connect_timeout=_SOCKET_TIMEOUT_SECONDS,
                retry=Retry(NoBackoff(), 1, supported_errors=(RedisConnectionError,)),
            )
        except ValueError:
            raise OSError("--redis-url cannot be read; percent-encode its password") from None
        self._unsent: deque[str] = deque(maxlen=_MOST_UNSENT)
        self._stalled = False
        self._trouble = asyncio.Event()
        self.operations: Counter[str] = Counter()
        """What calls asked of Redis, by outcome."""

    @property
    def is_healthy(self) -> bool:
        return not self._trouble.is_set()

    @contextlib.asynccontextmanager
    async def connected(self) -> AsyncIterator[None]:
        # The first operation tells the log of a wrong address or password.
        await self._attempt(self._redis.ping)
        recovery = asyncio.create_task(self._recover())
        try:
            yield
        finally:
            recovery.cancel()
            with contextlib.suppress(Exception):
                await asyncio.wait_for(self._redis.aclose(), _CALL_WAITS_SECONDS)

    async def get(self, key: str) -> bytes | None:
        if (payload := await self._near.get(key)) is not None:
            return payload
        # A range, since garbage under our key may have any length.
        end = _DIGEST_BYTES + _LARGEST_BYTES
        stored = await self._attempt(lambda: self._redis.getrange(f"lifecalc:{key}", 0, end))
        if not stored:
            return None
        payload = bytes(stored[_DIGEST_BYTES:])
        if stored[:_DIGEST_BYTES] != await _digest(key, payload):
            self.operations["corrupt"] += 1
            return None
        await self._near.put({key: payload})
        return payload

    async def put(self, entries: Mapping[str, bytes]) -> None:
        """Waits for Redis if it is well, so that another server can resolve an id at once."""
        await self._near.put(entries)
        shared = {key: payload for key, payload in entries.items() if len(payload) < _LARGEST_BYTES}
        if shared and await self._attempt(lambda: self._write(shared)) is None:
            self._unsent.extend(key for key in shared if key not in self._unsent)

    async def _write(self, entries: Mapping[str, bytes]) -> Any:
        pipeline = self._redis.pipeline(transaction=False)
        for key, payload in entries.items():
            stored = await _digest(key, payload) + payload
            pipeline.set(f"lifecalc:{key}", stored, ex=_EXPIRY_SECONDS)
        return await pipeline.execute()

    async def _attempt(self, operation: Callable[[], Awaitable[Any]]) -> Any:
        """The result, or None. A refusal costs no time, so only slowness stops the attempts."""
        if self._stalled:
            self.operations["skipped"] += 1
            return None
        try:
            async with asyncio.timeout(_CALL_WAITS_SECONDS):
                result = await operation()
        except Exception as error:
            self.operations["failed"] += 1
            self._stalled |= isinstance(error, TimeoutError)
            if self.is_healthy:
                # The error's text may hold the address, and the address a password.
                _log.warning("Redis failed (%s); serving without it", type(error).__name__)
                self._trouble.set()
            return None
        self.operations["ok"] += 1
        return result

    async def _recover(self) -> None:
        while await self._trouble.wait():
            try:
                await self._redis.ping()
                self._stalled = False
                await self._catch_up()
            except Exception:
                await asyncio.sleep(_RETRY_SECONDS)
                continue
            if not self._stalled:
                self._trouble.clear()
                _log.info("Redis is in use again")

    async def _catch_up(self) -> None:
        while self._unsent:
            key = self._unsent.popleft()
            try:
                if (payload := await self._near.get(key)) is not None:
                    await self._write({key: payload})
            except Exception:
                self._unsent.append(key)
                raise


async def _digest(key: str, payload: bytes) -> bytes:
    digest = hashlib.sha256(key.encode())
    if len(payload) > _HASHED_IN_PLACE_BYTES:
        await asyncio.to_thread(digest.update, payload)
    else:
        digest.update(payload)
    return digest.digest()
