"""The calls over gRPC, with health and reflection."""

import asyncio
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from lifecalc import LifecalcError
from lifecalc_service.api.calls import Call
from lifecalc_service.server import error_details
from lifecalc_service.server.codecs import PROTOBUF, Codec
from lifecalc_service.server.front import Arrival, Front
from lifecalc_service.server.settings import Settings

# A client looks the replicas up again only when a connection ends, so none lasts for ever.
_CONNECTION_AGE_SECONDS = 120
_SHORTEST_PING_SECONDS = 5
_LAST_REPLY_SECONDS = 2


class GrpcServer:
    def __init__(self, front: Front, calls: Sequence[Call], settings: Settings) -> None:
        self._front = front
        self._settings = settings
        self._server = grpc.aio.server(
            options=[
                # Otherwise a second server would bind the same port without a word.
                ("grpc.so_reuseport", 0),
                ("grpc.enable_channelz", 0),
                ("grpc.max_receive_message_length", settings.max_request_bytes),
                ("grpc.max_connection_age_ms", 1000 * _CONNECTION_AGE_SECONDS),
                ("grpc.max_connection_age_grace_ms", int(1000 * settings.drain_seconds)),
                ("grpc.http2.min_ping_interval_without_data_ms", 1000 * _SHORTEST_PING_SECONDS),
            ]
        )
        self._names = []
        for name, group in groupby(calls, lambda call: call.method.containing_service.full_name):
            handlers = {call.method.name: _handler(front, call) for call in group}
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
            if credentials := _credentials(self._settings):
                port = self._server.add_secure_port(address, credentials)
            else:
                port = self._server.add_insecure_port(address)
        except RuntimeError:
            raise OSError(f"cannot listen on {address}; choose another --grpc-port") from None
        for name in self._names:
            await self._health.set(name, health_pb2.HealthCheckResponse.SERVING)
        await self._server.start()
        return port

    async def stop(self) -> None:
        """Wait for the calls, but not for a health or reflection stream, which has no end."""
        await self._health.enter_graceful_shutdown()
        stopping = asyncio.create_task(self._server.stop(self._settings.drain_seconds))
        while not stopping.done():
            was_idle = not self._front.active_count
            await asyncio.wait([stopping], timeout=_LAST_REPLY_SECONDS)
            if was_idle and not self._front.active_count:
                await self._server.stop(None)


def _credentials(settings: Settings) -> grpc.ServerCredentials | None:
    if settings.tls_cert is None or settings.tls_key is None:
        return None
    client_ca = settings.tls_client_ca.read_bytes() if settings.tls_client_ca else None
    identity = settings.tls_key.read_bytes(), settings.tls_cert.read_bytes()
    return grpc.ssl_server_credentials([identity], client_ca, client_ca is not None)


class _GrpcArrival(Arrival):
    """gRPC itself cancels the call when its caller leaves."""

    transport = "grpc"

    def __init__(self, front: Front, payload: bytes, context: Any) -> None:
        super().__init__(dict(context.invocation_metadata()), front.loop)
        self._payload = payload
        self._context = context

    def seconds_allowed(self) -> float | None:
        seconds: float | None = self._context.time_remaining()
        return seconds

    async def read(self) -> tuple[bytes, Codec]:
        return self._payload, PROTOBUF


def _handler(front: Front, call: Call) -> Any:
    async def answer(payload: bytes, context: Any) -> bytes:
        arrival = _GrpcArrival(front, payload, context)
        try:
            return await front.serve(call, arrival)
        except LifecalcError as error:
            context.set_code(error_details.grpc_code(error))
            context.set_details(error_details.text_of(error))
            context.set_trailing_metadata(error_details.grpc_trailers(error, arrival.request_id))
            return b""

    return grpc.unary_unary_rpc_method_handler(answer)
