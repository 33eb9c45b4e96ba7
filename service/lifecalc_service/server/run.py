"""A server's life: start both transports on one event loop, serve, and drain."""

import asyncio
import contextlib
import gc
import logging
import signal
import socket
import ssl
from collections.abc import AsyncIterator, Iterator

import uvicorn
import uvloop
from starlette.types import ASGIApp

from lifecalc import __version__
from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.tables_folder import open_catalog
from lifecalc_service.server import access
from lifecalc_service.server.cache import MemoryCache
from lifecalc_service.server.dispatch import Dispatcher
from lifecalc_service.server.front import Front
from lifecalc_service.server.grpc_transport import GrpcServer
from lifecalc_service.server.json_transport import json_app, probe_app
from lifecalc_service.server.logs import JsonLog
from lifecalc_service.server.metrics import Metrics
from lifecalc_service.server.pool import WorkerPool
from lifecalc_service.server.redis_cache import RedisCache
from lifecalc_service.server.settings import Settings
from lifecalc_service.server.worker import load_handlers

_log = logging.getLogger(__name__)

# Longer than a load balancer's usual minute, so that it never reuses a connection as we close it.
_KEEP_ALIVE_SECONDS = 75
_EXAMPLE = """
Open {url}/ for the workbench or {url}/docs for the API, or try:
  curl {url}/lifecalc.v1.PricingService/Quote -H 'Content-Type: application/json' -d '{{
    "contract": {{"product": "annuity", "lives": [{{"age": 65}}], "amount": 12000}},
    "basis": {{"mortality": {{"name": "sult"}}, "interest": {{"rate": 0.05}}}}}}'
"""


class _HttpServer(uvicorn.Server):
    def __init__(
        self, app: ASGIApp, listener: socket.socket, tls: ssl.SSLContext | None, drain: float
    ) -> None:
        config = uvicorn.Config(
            app,
            log_config=None,
            access_log=False,
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_keep_alive=_KEEP_ALIVE_SECONDS,
            timeout_graceful_shutdown=int(drain),
        )
        config.load()
        config.ssl = tls
        super().__init__(config)
        self._serving = asyncio.create_task(self.serve([listener]))

    @contextlib.contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Signals stop both transports, so they are handled in `serve`."""
        yield

    async def stop(self) -> None:
        self.should_exit = True
        await self._serving


def run(settings: Settings) -> None:
    log = JsonLog(settings.log_level)
    with log.installed():
        uvloop.run(serve(settings, log))


async def serve(settings: Settings, log: JsonLog) -> None:
    stopping = _stop_on_signals()
    calls = [call for call in CALLS.values() if call.service in settings.services]
    host = f"[{settings.host}]" if ":" in settings.host else settings.host
    tls, drain = access.tls_context(settings), settings.drain_seconds

    async with contextlib.AsyncExitStack() as stack:
        listener = stack.enter_context(_listen(settings.host, settings.http_port, "--http-port"))
        if settings.probe_port is not None:
            probes = stack.enter_context(
                _listen(settings.host, settings.probe_port, "--probe-port")
            )
        front = await stack.enter_async_context(_front(settings, log))
        load_handlers(settings.services)
        # What is loaded by now lives for good, so no collection need look at it again.
        gc.freeze()

        grpc_server = GrpcServer(front, calls, settings)
        grpc_port = await grpc_server.start(f"{host}:{settings.grpc_port}")
        http_server = _HttpServer(json_app(front, calls, settings), listener, tls, drain)
        addresses = {
            "gRPC": f"{host}:{grpc_port}",
            "JSON": f"{'https' if tls else 'http'}://{host}:{listener.getsockname()[1]}",
        }
        if settings.probe_port is not None:
            stack.push_async_callback(_HttpServer(probe_app(front), probes, None, 1).stop)
            addresses["probes"] = f"http://{host}:{probes.getsockname()[1]}"
        _announce(settings, addresses)

        await stopping.wait()
        _log.info("stopping once the calls under way have finished")
        front.is_draining = True
        await asyncio.gather(http_server.stop(), grpc_server.stop())


@contextlib.asynccontextmanager
async def _front(settings: Settings, log: JsonLog) -> AsyncIterator[Front]:
    catalog = open_catalog(settings.tables_dir, settings.limits)
    memory = MemoryCache(settings.cache_bytes)
    redis = RedisCache(settings.redis_url, memory) if settings.redis_url else None
    pool = WorkerPool(settings.workers, settings.queue_size, settings.services)
    dispatcher = Dispatcher(catalog, redis or memory, pool.run, settings.limits)
    async with redis.connected() if redis else contextlib.nullcontext():
        # A server of quotes may never need a worker, and starts them as portfolios come.
        if set(settings.services) != {"pricing"}:
            pool.grow(settings.workers)
        try:
            yield Front(dispatcher, Metrics(dispatcher, pool, memory, redis), log, settings)
        finally:
            await pool.close()


def _stop_on_signals() -> asyncio.Event:
    """A second Ctrl-C does not wait for the calls under way."""
    stopping = asyncio.Event()

    def stop() -> None:
        stopping.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stop)
    return stopping


def _listen(host: str, port: int, flag: str) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError:
        raise OSError(f"cannot listen on {host}:{port}; choose another {flag}") from None


def _announce(settings: Settings, addresses: dict[str, str]) -> None:
    rows = addresses | {"cache": "Redis" if settings.redis_url else "in memory"}
    lines = [f"lifecalc {__version__} serves {', '.join(settings.services)}"]
    lines += [f"  {name:<6} {value}" for name, value in rows.items()]
    is_plain = access.is_loopback(settings.host) and not (settings.api_keys or settings.tls_cert)
    if is_plain and "pricing" in settings.services:
        lines.append(_EXAMPLE.format(url=addresses["JSON"]))
    print("\n".join(lines), flush=True)
    if warning := access.exposure_warning(settings):
        _log.warning(warning)
