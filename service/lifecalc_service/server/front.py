"""What both transports do around a call: its id, key, deadline, metrics and log line."""

import asyncio
import logging
import random
import re
import time
from collections.abc import Awaitable, Callable, Mapping
from typing import Any

from lifecalc import DeadlineExceededError, LifecalcError
from lifecalc_service.api.calls import Call
from lifecalc_service.server.access import ApiKeys
from lifecalc_service.server.codecs import Codec
from lifecalc_service.server.dispatch import Dispatcher
from lifecalc_service.server.failures import ServerFault
from lifecalc_service.server.logs import JsonLog
from lifecalc_service.server.metrics import Metrics
from lifecalc_service.server.settings import Settings

_REQUEST_ID = re.compile(r"[!-~]{1,128}")
_TRACEPARENT = re.compile(r"[0-9a-f]{2}-([0-9a-f]{32})-[0-9a-f]{16}-")


def request_id_of(headers: Mapping[str, str]) -> str:
    """The caller's id if it is fit for a log and a header, or else a new one."""
    given = headers.get("x-request-id")
    return given if given and _REQUEST_ID.fullmatch(given) else f"{random.getrandbits(64):016x}"


class Front:
    def __init__(
        self, dispatcher: Dispatcher, metrics: Metrics, log: JsonLog, settings: Settings
    ) -> None:
        self._dispatcher = dispatcher
        self.metrics = metrics
        self._log = log
        self._keys = ApiKeys(settings)
        self._longest = settings.max_call_seconds
        self.is_draining = False

    async def serve(
        self,
        call: Call,
        transport: str,
        headers: Mapping[str, str],
        request_id: str,
        read: Callable[[], Awaitable[tuple[bytes, Codec]]],
        caller_seconds: float | None,
    ) -> bytes:
        """The reply's body. The request's is read only once the caller is let in."""
        start, code, level = time.perf_counter(), "ok", logging.INFO
        line: dict[str, Any] = {"message": "call", "call": call.path, "request_id": request_id}
        seconds = self._longest if caller_seconds is None else min(caller_seconds, self._longest)
        try:
            self._keys.check(headers)
            try:
                async with asyncio.timeout(seconds):
                    reply: bytes = await self._dispatcher.dispatch(call, *await read())
            except TimeoutError:
                whose = (
                    "the server's max_call_seconds" if seconds == self._longest else "its timeout"
                )
                raise DeadlineExceededError(f"the call passed {whose}, {seconds:.3g} s") from None
            return reply
        except LifecalcError as error:
            code, line["reason"] = error.code, error.reason
            if isinstance(error, ServerFault):
                level, line["trace"] = logging.ERROR, error.trace
            raise
        except asyncio.CancelledError:
            code = "canceled"
            raise
        finally:
            elapsed = time.perf_counter() - start
            self.metrics.count_call(call.path, transport, code, elapsed)
            if "traceparent" in headers and (parent := _TRACEPARENT.match(headers["traceparent"])):
                line["trace_id"] = parent[1]
            line.update(transport=transport, code=code, duration_ms=round(elapsed * 1000, 2))
            self._log.add(level, line)
