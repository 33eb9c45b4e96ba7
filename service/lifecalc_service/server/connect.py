"""One call over HTTP, in the unary form of the Connect protocol, as a bare ASGI exchange."""

import asyncio
import zlib

import orjson
from starlette.types import Receive, Scope, Send

from lifecalc import InvalidArgumentError, LifecalcError, UnimplementedError
from lifecalc_service.api.calls import Call
from lifecalc_service.api.limits import Limits
from lifecalc_service.server.codecs import JSON, PROTOBUF, Codec
from lifecalc_service.server.error_details import RETRY_SECONDS, connect_error
from lifecalc_service.server.front import Arrival, Front

HTTP_STATUS = {
    "invalid_argument": 400,
    "unauthenticated": 401,
    "not_found": 404,
    "resource_exhausted": 429,
    "internal": 500,
    "unimplemented": 501,
    "unavailable": 503,
    "deadline_exceeded": 504,
}

_CODECS: dict[str, Codec] = {"application/json": JSON, "application/proto": PROTOBUF}
_ERROR_HEADERS = {
    "UNAUTHENTICATED": (b"www-authenticate", b"Bearer"),
    "QUEUE_FULL": (b"retry-after", b"%d" % RETRY_SECONDS),
    "CONTENT_ENCODING": (b"accept-encoding", b"gzip"),
    "CONTENT_TYPE": (b"accept-post", ", ".join(_CODECS).encode()),
}
_GZIP = 16 + zlib.MAX_WBITS
_LONGEST_TIMEOUT_DIGITS = 10


class Exchange(Arrival):
    transport = "http"

    def __init__(self, front: Front, scope: Scope, receive: Receive, limits: Limits) -> None:
        headers = {key.decode("latin-1"): text.decode("latin-1") for key, text in scope["headers"]}
        super().__init__(headers, front.loop)
        self._front = front
        self._receive = receive
        self._limits = limits
        self._media_type = self.headers.get("content-type", "").partition(";")[0].strip().lower()
        self._watch: asyncio.Task[None] | None = None
        self._is_read = self._is_lasting = self._has_left = False

    async def serve(self, call: Call, send: Send) -> None:
        headers = [(b"x-request-id", self.request_id.encode())]
        try:
            status, media_type, body = 200, self._media_type, await self._front.serve(call, self)
        except LifecalcError as error:
            status = 415 if error.reason == "CONTENT_TYPE" else HTTP_STATUS[error.code]
            body, media_type = orjson.dumps(connect_error(error)), "application/json"
            headers += filter(None, [_ERROR_HEADERS.get(error.reason)])
        except asyncio.CancelledError:
            if self._has_left:
                return
            raise
        finally:
            if self._watch is not None:
                self._watch.cancel()
        headers += (b"content-type", media_type.encode()), (b"content-length", b"%d" % len(body))
        await send({"type": "http.response.start", "status": status, "headers": headers})
        await send({"type": "http.response.body", "body": body})

    def seconds_allowed(self) -> float | None:
        if (text := self.headers.get("connect-timeout-ms")) is None:
            return None
        if not (text.isdecimal() and len(text) <= _LONGEST_TIMEOUT_DIGITS):
            raise InvalidArgumentError("Connect-Timeout-Ms must be a whole number of milliseconds")
        return int(text) / 1000

    def on_lasting(self) -> None:
        """Watching the connection takes a task, so only a call that lasts is watched."""
        self._is_lasting = True
        if self._is_read:
            self._watch = asyncio.create_task(self._cancel_on_disconnect())

    async def read(self) -> tuple[bytes, Codec]:
        if (codec := _CODECS.get(self._media_type)) is None:
            raise InvalidArgumentError(
                "send the header Content-Type: application/json", reason="CONTENT_TYPE"
            )
        encoding = self.headers.get("content-encoding", "identity").strip().lower()
        if encoding not in ("identity", "gzip"):
            raise UnimplementedError(
                "the only Content-Encoding that is read is gzip", reason="CONTENT_ENCODING"
            )
        body = await self._body()
        if encoding == "gzip":
            body = await asyncio.to_thread(_unzip, body, self._limits)
        self._is_read = True
        if self._is_lasting:
            self.on_lasting()
        return body, codec

    async def _body(self) -> bytes:
        limits = self._limits
        if (announced := int(self.headers.get("content-length", 0))) > limits.max_request_bytes:
            limits.check("request_bytes", announced, "")
        chunks, size = [], 0
        while (event := await self._receive())["type"] == "http.request":
            chunks.append(event.get("body", b""))
            if (size := size + len(chunks[-1])) > announced:
                limits.check("request_bytes", size, "", "or more bytes")
            if not event.get("more_body"):
                return b"".join(chunks)
        self._has_left = True
        raise asyncio.CancelledError

    async def _cancel_on_disconnect(self) -> None:
        await self._receive()
        self._has_left = True
        self.task.cancel()


def _unzip(packed: bytes, limits: Limits) -> bytes:
    unpacker = zlib.decompressobj(_GZIP)
    try:
        body = unpacker.decompress(packed, limits.max_request_bytes + 1)
    except zlib.error:
        body = b""
    limits.check("request_bytes", len(body), "", "or more unpacked bytes")
    if not unpacker.eof or unpacker.unused_data:
        raise InvalidArgumentError("the request is not one whole gzip stream")
    return body
