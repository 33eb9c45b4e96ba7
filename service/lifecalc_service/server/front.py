"""What both transports do around a call: its id, key, deadline, metrics and log line."""

import asyncio
import logging
import random
import re
import time
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar

from lifecalc import DeadlineExceededError, LifecalcError
from lifecalc_service.api.calls import Call
from lifecalc_service.server.access import ApiKeys
from lifecalc_service.server.codecs import Codec
from lifecalc_service.server.deadlines import Deadlines
from lifecalc_service.server.dispatch import Dispatcher
from lifecalc_service.server.failures import ServerFault
from lifecalc_service.server.logs import JsonLog
from lifecalc_service.server.metrics import Metrics
from lifecalc_service.server.settings import Settings

_REQUEST_ID = re.compile(r"[!-~]{1,128}")
_TRACEPARENT = re.compile(r"[0-9a-f]{2}-([0-9a-f]{32})-[0-9a-f]{16}-")


class Arrival(ABC):
    """A call as a transport receives it."""

    transport: ClassVar[str]

    def __init__(self, headers: Mapping[str, str], loop: asyncio.AbstractEventLoop) -> None:
        # Without the loop, asyncio makes a system call to find it.
        task = asyncio.current_task(loop)
        assert task is not None
        self.task = task
        self.headers = headers
        self.request_id = headers.get("x-request-id", "")
        if not (self.request_id and _REQUEST_ID.fullmatch(self.request_id)):
            self.request_id = random.getrandbits(64).to_bytes(8).hex()

    @abstractmethod
    def seconds_allowed(self) -> float | None:
        """The caller's timeout."""

    @abstractmethod
    async def read(self) -> tuple[bytes, Codec]: ...

    def on_lasting(self) -> None:  # noqa: B027
        """Called once if the call takes more than a moment."""


class Front:
    def __init__(
        self, dispatcher: Dispatcher, metrics: Metrics, log: JsonLog, settings: Settings
    ) -> None:
        self._dispatcher = dispatcher
        self.loop = asyncio.get_running_loop()
        self.metrics = metrics
        self._log = log
        self._keys = ApiKeys(settings)
        self._deadlines = Deadlines()
        self._longest = settings.max_call_seconds
        self.is_draining = False
        self.active_count = 0

    async def serve(self, call: Call, arrival: Arrival) -> bytes:
        """The reply's body. The request's is read only once the caller is let in."""
        start, code, level, headers = time.perf_counter(), "ok", logging.INFO, arrival.headers
        line: dict[str, Any] = {
            "message": "call",
            "call": call.path,
            "transport": arrival.transport,
            "request_id": arrival.request_id,
        }
        self.active_count += 1
        try:
            self._keys.check(headers)
            return await self._in_time(call, arrival)
        except LifecalcError as error:
            code, line["reason"] = error.code, error.reason
            if isinstance(error, ServerFault):
                level, line["trace"] = logging.ERROR, error.trace
            raise
        except asyncio.CancelledError:
            code = "canceled"
            raise
        finally:
            self.active_count -= 1
            elapsed = time.perf_counter() - start
            self.metrics.count_call(call.path, arrival.transport, code, elapsed)
            if "traceparent" in headers and (parent := _TRACEPARENT.match(headers["traceparent"])):
                line["trace_id"] = parent[1]
            line["code"], line["duration_us"] = code, int(elapsed * 1e6)
            self._log.add(level, line)

    async def _in_time(self, call: Call, arrival: Arrival) -> bytes:
        seconds, whose = arrival.seconds_allowed(), "its timeout"
        if seconds is None or seconds > self._longest:
            seconds, whose = self._longest, "the server's max_call_seconds"
        task = arrival.task
        self._deadlines.add(task, seconds, arrival.on_lasting)
        try:
            body, codec = await arrival.read()
            reply: bytes = await self._dispatcher.dispatch(call, body, codec)
            return reply
        except asyncio.CancelledError:
            if self._deadlines.has_passed(task) and not task.uncancel():
                raise DeadlineExceededError(f"the call passed {whose}, {seconds:.3g} s") from None
            raise
        finally:
            self._deadlines.remove(task)
