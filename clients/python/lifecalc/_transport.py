"""Calls over gRPC."""

import random
import time
from typing import Any, Protocol

import grpc
from google.protobuf.message import Message
from google.protobuf.message_factory import GetMessageClass

from lifecalc import errors

_FIRST_PAUSE_SECONDS = 0.1
_LONGEST_PAUSE_SECONDS = 2.0


class Transport(Protocol):
    def call(self, method: Any, request: Message) -> Message: ...

    def close(self) -> None: ...


class GrpcTransport:
    """Every call is a pure function, so one that was lost is simply sent again."""

    def __init__(self, address: str, timeout: float, retries: int) -> None:
        self._timeout = timeout
        self._retries = retries
        self._channel = grpc.insecure_channel(
            address, options=[("grpc.max_receive_message_length", -1)]
        )

    def call(self, method: Any, request: Message) -> Message:
        send: Any = self._channel.unary_unary(
            f"/{method.containing_service.full_name}/{method.name}"
        )
        payload, deadline = request.SerializeToString(), time.monotonic() + self._timeout
        attempt = 0
        while True:
            try:
                reply = send(payload, timeout=deadline - time.monotonic())
                return GetMessageClass(method.output_type).FromString(reply)
            except grpc.RpcError as failure:
                error = errors.from_code(failure.code().name.lower(), failure.details() or "")
            pause = min(_FIRST_PAUSE_SECONDS * 2**attempt, _LONGEST_PAUSE_SECONDS) * random.uniform(
                0.8, 1.2
            )
            spent = attempt == self._retries or time.monotonic() + pause >= deadline
            if spent or not isinstance(error, errors.UnavailableError):
                raise error
            time.sleep(pause)
            attempt += 1

    def close(self) -> None:
        self._channel.close()
