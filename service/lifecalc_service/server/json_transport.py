"""The HTTP port: the calls, the probes, the metrics and the pages."""

from collections.abc import Sequence

import orjson
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import BaseRoute, Route
from starlette.types import ASGIApp, Receive, Scope, Send

from lifecalc import UnimplementedError
from lifecalc_service import workbench
from lifecalc_service.api.calls import CALLS, Call
from lifecalc_service.server import metrics
from lifecalc_service.server.connect import Exchange
from lifecalc_service.server.error_details import connect_error
from lifecalc_service.server.front import Front
from lifecalc_service.server.settings import Settings


def json_app(front: Front, calls: Sequence[Call], settings: Settings) -> ASGIApp:
    """Only the calls need a key. They pass Starlette by, which saves a quote its routing."""
    served, limits = {call.path: call for call in calls}, settings.limits
    pages = Starlette(
        routes=[*_probe_routes(front, settings.probe_port is None), *workbench.routes()],
        exception_handlers={HTTPException: _no_such_call},
    )

    async def app(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["method"] == "POST" and (call := served.get(scope["path"])):
            await Exchange(front, scope, receive, limits).serve(call, send)
        else:
            await pages(scope, receive, send)

    return app


def probe_app(front: Front) -> ASGIApp:
    return Starlette(routes=_probe_routes(front, with_metrics=True))


def _probe_routes(front: Front, with_metrics: bool) -> list[BaseRoute]:
    """Neither probe asks Redis or a worker: the server answers without them."""

    async def alive(request: Request) -> Response:
        return PlainTextResponse("ok")

    async def ready(request: Request) -> Response:
        return PlainTextResponse("draining", 503) if front.is_draining else PlainTextResponse("ok")

    async def scrape(request: Request) -> Response:
        return Response(front.metrics.text(), media_type=metrics.CONTENT_TYPE)

    pages = {"/healthz": alive, "/readyz": ready} | ({"/metrics": scrape} if with_metrics else {})
    return [Route(path, page) for path, page in pages.items()]


async def _no_such_call(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    call, wrong_method = (
        CALLS.get(request.scope["path"]),
        f"this route does not take {request.method}",
    )
    status, headers = error.status_code, error.headers
    if call is None:
        problem = wrong_method if status == 405 else "no such call"
    elif request.method == "POST":
        problem, status = f"this server does not run the {call.service} service", 501
    else:
        problem, status, headers = wrong_method, 405, {"allow": "POST"}
    body = orjson.dumps(connect_error(UnimplementedError(problem)))
    return Response(body, status, headers, "application/json")
