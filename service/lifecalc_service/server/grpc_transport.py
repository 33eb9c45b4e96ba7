"""The calls over gRPC, with health and reflection."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import grpc
from google.protobuf.message import DecodeError
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from lifecalc import LifecalcError
from lifecalc_service.api.calls import Call
from lifecalc_service.server.dispatch import Dispatcher
from lifecalc_service.server.settings import Settings


class GrpcServer:
    def __init__(self, dispatcher: Dispatcher, calls: Sequence[Call], settings: Settings) -> None:
        self._server = grpc.aio.server(
            options=[
                # Otherwise a second server would bind the same port without a word.
                ("grpc.so_reuseport", 0),
                ("grpc.max_receive_message_length", settings.max_request_bytes),
            ]
        )
        self._names = []
        for name, group in groupby(calls, lambda call: call.method.containing_service.full_name):
            handlers = {call.method.name: _handler(dispatcher, call) for call in group}
            self._server.add_generic_rpc_handlers(
                [grpc.method_handlers_generic_handler(name, handlers)]
            )
            self._names.append(name)
        self._health = health.aio.HealthServicer()
        health_pb2_grpc.add_HealthServicer_to_server(self._health, self._server)
        reflection.enable_server_reflection(
            [*self._names, health.SERVICE_NAME, reflection.SERVICE_NAME], self._server
        )

    async def start(self, address: str) -> int:
        """Serve, and return the port."""
        try:
            port = self._server.add_insecure_port(address)
        except RuntimeError:
            raise OSError(f"cannot listen on {address}; choose another --grpc-port") from None
        for name in self._names:
            await self._health.set(name, health_pb2.HealthCheckResponse.SERVING)
        await self._server.start()
        return port

    async def stop(self, grace_seconds: float) -> None:
        await self._health.enter_graceful_shutdown()
        await self._server.stop(grace_seconds)


def _handler(dispatcher: Dispatcher, call: Call) -> Any:
    async def answer(payload: bytes, context: Any) -> bytes | None:
        try:
            reply = await dispatcher.dispatch(call, call.request_class.FromString(payload))
            return reply.SerializeToString()
        except DecodeError:
            code, message = (
                "invalid_argument",
                f"the request is not a {call.method.input_type.name}",
            )
        except LifecalcError as error:
            code, message = error.code, error.message
        await context.abort(grpc.StatusCode[code.upper()], message)
        return None

    return grpc.unary_unary_rpc_method_handler(answer)
