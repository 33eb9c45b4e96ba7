"""The one way from any transport to a call: references, cache, pool and errors."""

import hashlib
import logging
from collections.abc import Awaitable, Callable

from google.protobuf.message import Message

from lifecalc import InternalError, InvalidArgumentError, LifecalcError, NotFoundError, __version__
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.api import references
from lifecalc_service.api.calls import Call
from lifecalc_service.api.context import Context
from lifecalc_service.api.execute import execute
from lifecalc_service.api.limits import DEFAULT_LIMITS, Limits
from lifecalc_service.api.values import Value, find, seal_reply
from lifecalc_service.catalog import Catalog
from lifecalc_service.server.cache import Cache

_log = logging.getLogger(__name__)

RunElsewhere = Callable[[str, bytes, Context], Awaitable[bytes]]


class Dispatcher:
    """Without `run_elsewhere`, heavy calls are computed in place like the others."""

    def __init__(
        self,
        catalog: Catalog,
        cache: Cache,
        run_elsewhere: RunElsewhere | None = None,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        self._catalog = catalog
        self._cache = cache
        self._limits = limits
        self._run_elsewhere = run_elsewhere

    async def dispatch(self, call: Call, request: Message) -> Message:
        """The reply, or a LifecalcError that is fit for the caller to read. Changes `request`."""
        try:
            values, sent = await self._resolve(request)
            reply = await self._answer(call, request, Context(values, self._catalog, self._limits))
            for value in sent + seal_reply(reply):
                await self._cache.put(value.id, value.payload)
            return reply
        except LifecalcError:
            raise
        except InputError as error:
            raise InvalidArgumentError(str(error)) from None
        except Exception as error:
            _log.exception("%s failed", call.path)
            raise InternalError(
                "the server failed on this request; its log has the details"
            ) from error

    async def _resolve(self, request: Message) -> tuple[dict[str, bytes], list[Value]]:
        """Make every reference an id. Returns their values, and those that the caller sent."""
        values, sent = {}, []
        for path, reference in list(find(request, references.is_reference)):
            value = references.local_value(path, reference, self._catalog)
            if value is None:
                value = await self._by_id(path, reference.id)
            elif not getattr(reference, "name", ""):
                sent.append(value)
            reference.id = value.id
            values[value.id] = value.payload
        return values, sent

    async def _by_id(self, path: str, content_id: str) -> Value:
        if references.is_content_id(content_id):
            if (payload := await self._cache.get(content_id)) is not None:
                return Value(content_id, payload)
            if (value := references.named_value(content_id, self._catalog)) is not None:
                return value
        raise NotFoundError(
            f"{path}.id: {content_id[:100]!r} is not in the cache; send the value inline"
        )

    async def _answer(self, call: Call, request: Message, context: Context) -> Message:
        if not call.cached:
            return await self._compute(call, request, context)
        canonical = f"{__version__}{call.path}\n".encode() + request.SerializeToString(
            deterministic=True
        )
        key = f"reply-{hashlib.sha256(canonical).hexdigest()}"
        if (payload := await self._cache.get(key)) is not None:
            return call.reply_class.FromString(payload)
        reply = await self._compute(call, request, context)
        await self._cache.put(key, reply.SerializeToString())
        return reply

    async def _compute(self, call: Call, request: Message, context: Context) -> Message:
        if self._run_elsewhere is None or not call.is_heavy(request):
            return execute(call, request, context)
        return call.reply_class.FromString(
            await self._run_elsewhere(call.path, request.SerializeToString(), context)
        )
