"""A server's life: start both transports on one event loop, serve, and drain."""

import asyncio
import contextlib
import signal
import socket
from collections.abc import Iterator

import uvicorn

from lifecalc import __version__
from lifecalc_service.api.calls import CALLS
from lifecalc_service.catalog import Catalog
from lifecalc_service.server.cache import MemoryCache, RedisCache
from lifecalc_service.server.dispatch import Dispatcher
from lifecalc_service.server.grpc_transport import GrpcServer
from lifecalc_service.server.json_transport import json_app
from lifecalc_service.server.pool import WorkerPool
from lifecalc_service.server.settings import Settings

_GRACE_SECONDS = 120
_EXAMPLE = """
Try:
  curl {url}/lifecalc.v1.PricingService/Quote -H 'Content-Type: application/json' -d '{{
    "contract": {{"product": "annuity", "lives": [{{"age": 65}}], "amount": 12000}},
    "basis": {{"mortality": {{"name": "sult"}}, "interest": {{"rate": 0.05}}}}}}'
"""


class _HttpServer(uvicorn.Server):
    @contextlib.contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Signals stop both transports, so they are handled in `serve`."""
        yield


def run(settings: Settings) -> None:
    try:
        import uvloop
    except ImportError:
        asyncio.run(serve(settings))
    else:
        uvloop.run(serve(settings))


async def serve(settings: Settings) -> None:
    stopping = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stopping.set)
    calls = [call for call in CALLS.values() if call.service in settings.services]
    host = f"[{settings.host}]" if ":" in settings.host else settings.host

    async with contextlib.AsyncExitStack() as stack:
        listener = stack.enter_context(_listen(settings.host, settings.http_port))
        cache = RedisCache(settings.redis_url) if settings.redis_url else MemoryCache()
        stack.push_async_callback(cache.close)
        pool = WorkerPool(settings.workers, settings.services)
        stack.push_async_callback(pool.close)
        await pool.start()
        for call in calls:
            _ = call.module
        dispatcher = Dispatcher(Catalog(), cache, pool.run, settings.limits)

        grpc_server = GrpcServer(dispatcher, calls, settings)
        grpc_port = await grpc_server.start(f"{host}:{settings.grpc_port}")
        app = json_app(dispatcher, calls, settings)
        http_server = _HttpServer(
            uvicorn.Config(
                app,
                log_config=None,
                access_log=False,
                lifespan="off",
                timeout_graceful_shutdown=_GRACE_SECONDS,
            )
        )
        serving = asyncio.create_task(http_server.serve([listener]))
        _announce(settings, f"{host}:{grpc_port}", f"http://{host}:{listener.getsockname()[1]}")

        await stopping.wait()
        http_server.should_exit = True
        await asyncio.gather(serving, grpc_server.stop(_GRACE_SECONDS))


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError:
        raise OSError(f"cannot listen on {host}:{port}; choose another --http-port") from None


def _announce(settings: Settings, grpc_address: str, url: str) -> None:
    example = _EXAMPLE.format(url=url) if "pricing" in settings.services else ""
    print(
        f"lifecalc {__version__} serves {', '.join(settings.services)}\n"
        f"  gRPC   {grpc_address}\n"
        f"  JSON   {url}\n"
        f"  cache  {'Redis' if settings.redis_url else 'in memory'}\n{example}",
        flush=True,
    )
