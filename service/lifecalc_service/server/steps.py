"""The steps of a call that need no cache, and so can run in the server or in a worker."""

import hashlib
from dataclasses import dataclass, replace
from typing import Any, Self

from google.protobuf.message import Message

from lifecalc import __version__
from lifecalc_service.api import references
from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.context import Context
from lifecalc_service.api.execute import execute
from lifecalc_service.api.values import Value, find, seal_reply
from lifecalc_service.server.codecs import Codec


@dataclass
class Prepared:
    """A request in which every reference has become an id."""

    path: str
    request: Message | bytes
    values: dict[str, bytes]
    """Tables and models by id, in the order of the request; those in `missing` are still empty."""
    missing: dict[str, str]
    """The ids that only a cache can resolve, each with the field that holds it."""
    sent: list[Value]
    """The values that came with the request."""
    key: str | None
    """Where the reply is cached, if it is worth keeping."""

    def serialised(self) -> Self:
        """For a worker, or from one."""
        if isinstance(self.request, bytes):
            return self
        return replace(self, request=self.request.SerializeToString())


@dataclass
class Answer:
    body: Any
    codec: Codec
    values: list[Value]
    """Tables and models to keep."""
    payload: bytes = b""
    """The serialised reply, if it is worth keeping."""


def prepare(
    path: str, body: Any, codec: Codec, context: Context, *, may_read_files: bool = True
) -> Prepared:
    call = CALLS[path]
    request = codec.parse(body, call, context.limits)
    prepared = Prepared(path, request, {}, {}, [], None)
    for field, reference in find(request, references.is_reference):
        value = references.local_value(field, reference, context.catalog, may_read=may_read_files)
        if value is None:
            if reference.id not in prepared.values:
                prepared.values[reference.id], prepared.missing[reference.id] = b"", field
            continue
        if not getattr(reference, "name", ""):
            prepared.sent.append(value)
        reference.id = value.id
        prepared.values[value.id] = value.payload
        prepared.missing.pop(value.id, None)
    if call.cached:
        digest = hashlib.sha256(f"{__version__}{path}\n".encode())
        digest.update(request.SerializeToString(deterministic=True))
        prepared.key = f"reply-{digest.hexdigest()}"
    return prepared


def answer(prepared: Prepared, codec: Codec, context: Context) -> Answer:
    call, request = CALLS[prepared.path], prepared.request
    if isinstance(request, bytes):
        request = call.request_class.FromString(request)
    reply = execute(call, request, Context(prepared.values, context.catalog, context.limits))
    values = prepared.sent + seal_reply(reply)
    payload = reply.SerializeToString() if prepared.key else b""
    return Answer(codec.render(reply), codec, values, payload)


def prepare_or_answer(path: str, body: bytes, codec: Codec, context: Context) -> Prepared | Answer:
    """A large request crosses to a worker only once, unless the cache has a say in it."""
    prepared = prepare(path, body, codec, context)
    if prepared.missing or prepared.key:
        return prepared.serialised()
    return answer(prepared, codec, context)


def restate(path: str, payload: bytes, codec: Codec) -> Answer:
    """A reply that was kept. Its tables and models may have left the cache since."""
    reply = CALLS[path].reply_class.FromString(payload)
    values = seal_reply(reply)
    return Answer(codec.render(reply), codec, values, payload)
