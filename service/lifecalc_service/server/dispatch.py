"""The one way from any transport to a call: references, cache, pool and errors."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, Protocol, TypeVar

from lifecalc import LifecalcError, NotFoundError
from lifecalc_service.api import references
from lifecalc_service.api.calls import CALLS, Call
from lifecalc_service.api.context import Context
from lifecalc_service.api.limits import DEFAULT_LIMITS, Limits
from lifecalc_service.catalog import Catalog
from lifecalc_service.catalog.folder import TableNotLoaded
from lifecalc_service.server import steps
from lifecalc_service.server.cache import Cache
from lifecalc_service.server.codecs import MESSAGE, Codec
from lifecalc_service.server.failures import for_caller
from lifecalc_service.server.flights import Flights
from lifecalc_service.server.steps import Answer, Prepared

# Parsing or printing this much takes a few milliseconds; more would hold up the quotes.
_LARGE_BYTES = 2**19

T = TypeVar("T")


class RunElsewhere(Protocol):
    def __call__(self, step: Callable[..., T], /, *arguments: Any) -> Awaitable[T]: ...


class Dispatcher:
    """Without `run_elsewhere`, everything is computed in place, and no event loop is needed."""

    def __init__(
        self,
        catalog: Catalog,
        cache: Cache,
        run_elsewhere: RunElsewhere | None = None,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        self._context = Context({}, catalog, limits)
        self._cache = cache
        self._run_elsewhere = run_elsewhere
        self.flights: Flights[Answer] = Flights()
        self.lookups: Counter[tuple[str, str]] = Counter()
        """Cache lookups, by what was sought and whether it was found."""

    async def dispatch(self, call: Call, body: Any, codec: Codec = MESSAGE) -> Any:
        """The reply's body, or a LifecalcError that is fit for the caller to read."""
        try:
            step = await self._prepare(call.path, body, codec)
            answer = step if isinstance(step, Answer) else await self._answer(step, codec)
            if answer.values:
                await self._cache.put({value.id: value.payload for value in answer.values})
            return answer.body
        except LifecalcError:
            raise
        except Exception as error:
            raise for_caller(error) from error

    async def _prepare(self, path: str, body: Any, codec: Codec) -> Prepared | Answer:
        job = path, body, codec, self._context
        if self._run_elsewhere is None:
            return steps.prepare(*job)
        if len(body) > _LARGE_BYTES:
            return await self._run_elsewhere(steps.prepare_or_answer, *job)
        try:
            return steps.prepare(*job, may_read_files=False)
        except TableNotLoaded:
            return await self._reading_files(steps.prepare, *job)

    async def _reading_files(self, step: Callable[..., T], *arguments: Any) -> T:
        """In a thread, not a worker: this process must come to hold the tables that are read."""
        return (
            await asyncio.to_thread(step, *arguments) if self._run_elsewhere else step(*arguments)
        )

    async def _answer(self, prepared: Prepared, codec: Codec) -> Answer:
        for content_id, field in prepared.missing.items():
            prepared.values[content_id] = await self._by_id(content_id, field)
        if prepared.key is None:
            return await self._compute(prepared, codec)
        work = partial(self._recall_or_compute, prepared.key, prepared, codec)
        answer = await (self.flights.share(prepared.key, work) if self._run_elsewhere else work())
        if answer.codec != codec:
            answer = await self._restate(prepared.path, answer.payload, codec)
        return Answer(answer.body, codec, prepared.sent + answer.values)

    async def _by_id(self, content_id: str, field: str) -> bytes:
        if references.is_content_id(content_id):
            if (payload := await self._recall("value", content_id)) is not None:
                return payload
            catalog = self._context.catalog
            if value := await self._reading_files(references.named_value, content_id, catalog):
                return value.payload
        raise NotFoundError(
            f"{field}.id: {content_id[:100]!r} is not in the cache; send the value inline",
            reason="ID_NOT_CACHED",
        )

    async def _recall(self, kind: str, key: str) -> bytes | None:
        payload = await self._cache.get(key)
        self.lookups[kind, "miss" if payload is None else "hit"] += 1
        return payload

    async def _recall_or_compute(self, key: str, prepared: Prepared, codec: Codec) -> Answer:
        if (payload := await self._recall("reply", key)) is not None:
            return await self._restate(prepared.path, payload, codec)
        answer = await self._compute(prepared, codec)
        await self._cache.put({key: answer.payload})
        return answer

    async def _compute(self, prepared: Prepared, codec: Codec) -> Answer:
        call, request = CALLS[prepared.path], prepared.request
        if self._run_elsewhere and (
            isinstance(request, bytes)
            or call.is_heavy(request)
            or sum(map(len, prepared.values.values())) > _LARGE_BYTES
        ):
            return await self._run_elsewhere(
                steps.answer, prepared.serialised(), codec, self._context
            )
        if call.reads_table_files:
            return await self._reading_files(steps.answer, prepared, codec, self._context)
        return steps.answer(prepared, codec, self._context)

    async def _restate(self, path: str, payload: bytes, codec: Codec) -> Answer:
        if self._run_elsewhere and len(payload) > _LARGE_BYTES:
            return await self._run_elsewhere(steps.restate, path, payload, codec)
        return steps.restate(path, payload, codec)
