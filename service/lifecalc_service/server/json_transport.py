"""The calls as JSON over HTTP, in the unary form of the Connect protocol."""

from collections.abc import Sequence

import orjson
from google.protobuf.message import Message
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from lifecalc import InvalidArgumentError, LifecalcError, ResourceExhaustedError
from lifecalc._wire.encode import Encoder
from lifecalc._wire.fields import FieldError
from lifecalc._wire.to_json import to_json
from lifecalc_service import workbench
from lifecalc_service.api.calls import CALLS, Call
from lifecalc_service.server.dispatch import Dispatcher
from lifecalc_service.server.settings import Settings

_HTTP_STATUS = {
    "invalid_argument": 400,
    "not_found": 404,
    "resource_exhausted": 429,
    "internal": 500,
    "unimplemented": 501,
    "unavailable": 503,
    "deadline_exceeded": 504,
}
_ENCODER = Encoder()


def json_app(dispatcher: Dispatcher, calls: Sequence[Call], settings: Settings) -> Starlette:
    def route(call: Call) -> Route:
        async def answer(request: Request) -> Response:
            if (
                request.headers.get("content-type", "").partition(";")[0].strip().lower()
                != "application/json"
            ):
                return _error(
                    "invalid_argument", "send the header Content-Type: application/json", 415
                )
            try:
                body = await _read(request, settings.max_request_bytes)
                reply = await dispatcher.dispatch(call, _parse(body, call))
            except LifecalcError as error:
                return _error(error.code, error.message, _HTTP_STATUS[error.code])
            return _json(to_json(reply))

        return Route(call.path, answer, methods=["POST"])

    probes = [Route(path, _alive) for path in ("/healthz", "/readyz")]
    return Starlette(
        routes=[*map(route, calls), *probes, *workbench.routes()],
        exception_handlers={HTTPException: _no_such_call},
    )


async def _read(request: Request, limit: int) -> bytes:
    chunks, size = [], 0
    async for chunk in request.stream():
        if (size := size + len(chunk)) > limit:
            raise ResourceExhaustedError(f"the request is over the limit of {limit} bytes")
        chunks.append(chunk)
    return b"".join(chunks)


def _parse(body: bytes, call: Call) -> Message:
    try:
        return _ENCODER.encode(
            orjson.loads(body.removeprefix(b"\xef\xbb\xbf") or b"{}"), call.method.input_type
        )
    except orjson.JSONDecodeError as error:
        raise InvalidArgumentError(f"the request is not JSON ({error})") from None
    except FieldError as error:
        raise InvalidArgumentError(str(error)) from None


async def _alive(request: Request) -> Response:
    return PlainTextResponse("ok")


async def _no_such_call(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    if error.status_code == 405:
        response = _error("unimplemented", f"this route does not take {request.method}", 405)
        response.headers.update(error.headers or {})
        return response
    if call := CALLS.get(request.url.path):
        return _error("unimplemented", f"this server does not run the {call.service} service", 501)
    return _error("unimplemented", "no such call", error.status_code)


def _error(code: str, message: str, status: int) -> Response:
    return _json({"code": code, "message": message}, status)


def _json(value: object, status: int = 200) -> Response:
    return Response(
        orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY),
        status,
        media_type="application/json",
    )
