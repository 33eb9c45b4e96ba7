"""Calls over gRPC, blocking and with asyncio."""

import asyncio
import random
import threading
import time
from typing import Any, Protocol

import grpc
from google.protobuf.message import Message
from google.protobuf.message_factory import GetMessageClass

from lifecalc import errors
from lifecalc._connection import Connection

_FIRST_PAUSE_SECONDS = 0.1
_LONGEST_PAUSE_SECONDS = 2.0
# gRPC fails a call at once if its deadline overflows.
_LONGEST_TIMEOUT_SECONDS = 1e8


class Transport(Protocol):
    def call(self, method: Any, request: Message) -> Message: ...

    def close(self) -> None: ...


class GrpcTransport:
    def __init__(self, connection: Connection) -> None:
        self._channels = _Channels(connection, grpc)

    def call(self, method: Any, request: Message) -> Message:
        attempts = _Attempts(self._channels, method, request)
        while True:
            try:
                return attempts.parse(attempts.send())
            except grpc.RpcError as failure:
                time.sleep(attempts.pause_after(failure))

    def close(self) -> None:
        for channel in self._channels.take_all():
            channel.close()


class AsyncGrpcTransport:
    def __init__(self, connection: Connection) -> None:
        self._channels = _Channels(connection, grpc.aio)

    async def call(self, method: Any, request: Message) -> Message:
        attempts = _Attempts(self._channels, method, request, asyncio.get_running_loop())
        while True:
            try:
                return attempts.parse(await attempts.send())
            except grpc.RpcError as failure:
                await asyncio.sleep(attempts.pause_after(failure))

    async def close(self) -> None:
        for channel in self._channels.take_all():
            await channel.close()


class ThreadedTransport:
    """An embedded transport, kept off the event loop."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    async def call(self, method: Any, request: Message) -> Message:
        return await asyncio.to_thread(self._transport.call, method, request)

    async def close(self) -> None:
        self._transport.close()


class _Channels:
    """One for each address, opened at its first call. Of asyncio's, each serves one event loop."""

    def __init__(self, connection: Connection, library: Any) -> None:
        self.connection = connection
        self._library = library
        self._opened: dict[tuple[str, object], Any] = {}
        self._lock = threading.Lock()

    def to(self, service: Any, loop: object) -> Any:
        address = self.connection.address_of(service)
        with self._lock:
            if (address, loop) not in self._opened:
                self._opened[address, loop] = self.connection.open(address, self._library)
            return self._opened[address, loop]

    def take_all(self) -> list[Any]:
        with self._lock:
            opened, self._opened = self._opened, {}
        return list(opened.values())


class _Attempts:
    """Every call is a pure function, so one that was lost is simply sent again."""

    def __init__(
        self, channels: _Channels, method: Any, request: Message, loop: object = None
    ) -> None:
        service, connection = method.containing_service, channels.connection
        self._send = channels.to(service, loop).unary_unary(f"/{service.full_name}/{method.name}")
        self._payload = request.SerializeToString()
        self._reply_class: type[Message] = GetMessageClass(method.output_type)
        self._metadata = connection.metadata()
        self._deadline = time.monotonic() + min(connection.timeout, _LONGEST_TIMEOUT_SECONDS)
        self._retries_left = connection.retries
        self._pause = _FIRST_PAUSE_SECONDS

    def send(self) -> Any:
        timeout = self._deadline - time.monotonic()
        return self._send(self._payload, timeout=timeout, metadata=self._metadata)

    def parse(self, reply: bytes) -> Message:
        return self._reply_class.FromString(reply)

    def pause_after(self, failure: grpc.RpcError) -> float:
        """Seconds until the next attempt; raises if there is to be none."""
        error, pause = _as_error(failure), self._pause * random.uniform(0.8, 1.2)
        spent = not self._retries_left or time.monotonic() + pause >= self._deadline
        if spent or not error.is_retryable:
            raise error from None
        self._retries_left -= 1
        self._pause = min(2 * self._pause, _LONGEST_PAUSE_SECONDS)
        return pause


def _as_error(failure: Any) -> errors.LifecalcError:
    trailers = dict(iter(failure.trailing_metadata() or ()))
    code = failure.code().name.lower()
    # A server that stops cancels the calls that it has received but not begun.
    if code == "cancelled":
        code = "unavailable"
    return errors.from_code(
        code,
        failure.details() or "",
        trailers.get("lifecalc-reason", ""),
        trailers.get("x-request-id"),
    )
