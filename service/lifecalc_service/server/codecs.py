"""The forms in which a request arrives and its reply leaves."""

from dataclasses import dataclass
from typing import Any, Protocol

import orjson
from google.protobuf.message import DecodeError, Message

from lifecalc import InvalidArgumentError
from lifecalc._wire.encode import Encoder
from lifecalc._wire.fields import FieldError
from lifecalc._wire.to_json import to_json
from lifecalc_service.api.calls import Call
from lifecalc_service.api.limits import Limits
from lifecalc_service.server import sizes

_ENCODER = Encoder()


class Codec(Protocol):
    def parse(self, body: Any, call: Call, limits: Limits) -> Message: ...

    def render(self, reply: Message) -> Any: ...


@dataclass(frozen=True)
class MessageCodec:
    """For the embedded client, which hands over messages."""

    def parse(self, body: Message, call: Call, limits: Limits) -> Message:
        sizes.check_rows(body, limits)
        return body

    def render(self, reply: Message) -> Message:
        return reply


@dataclass(frozen=True)
class ProtobufCodec:
    def parse(self, body: bytes, call: Call, limits: Limits) -> Message:
        try:
            sizes.check_wire(body, call.method.input_type, limits)
            request = call.request_class.FromString(body)
        except DecodeError:
            raise InvalidArgumentError(
                f"the request is not a {call.method.input_type.name}"
            ) from None
        return _within_rows(request, body, limits)

    def render(self, reply: Message) -> bytes:
        return reply.SerializeToString()


@dataclass(frozen=True)
class JsonCodec:
    def parse(self, body: bytes, call: Call, limits: Limits) -> Message:
        sizes.check_json(body, limits)
        try:
            fields = orjson.loads(body.removeprefix(b"\xef\xbb\xbf") or b"{}")
            request = _ENCODER.encode(fields, call.method.input_type)
        except orjson.JSONDecodeError as error:
            raise InvalidArgumentError(f"the request is not JSON ({error})") from None
        except FieldError as error:
            raise InvalidArgumentError(str(error)) from None
        return _within_rows(request, body, limits)

    def render(self, reply: Message) -> bytes:
        return orjson.dumps(to_json(reply), option=orjson.OPT_SERIALIZE_NUMPY)


def _within_rows(request: Message, body: bytes, limits: Limits) -> Message:
    # A row takes at least a byte, so an ordinary request needs no counting.
    if len(body) > min(limits.max_rows, limits.max_items):
        sizes.check_rows(request, limits)
    return request


MESSAGE, PROTOBUF, JSON = MessageCodec(), ProtobufCodec(), JsonCodec()
