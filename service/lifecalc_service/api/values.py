"""Tables and models as saved values, named by a hash of their content."""

import hashlib
from collections import OrderedDict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, Generic, TypeVar

from google.protobuf.message import Message
from pydantic import ValidationInfo

from lifecalc._wire.fields import Descriptor, FieldError, fields_of
from lifecalc._wire.versions import FORMAT_VERSION, check_format_version
from lifecalc_service.actuarial.errors import InputError, within

_KINDS = {"MortalityTable": "table", "Model": "model"}
_OPEN_VALUES_KEPT = 64
_LARGEST_KEPT_BYTES = 2**20

T = TypeVar("T")


@dataclass(frozen=True)
class Value:
    id: str
    payload: bytes


def seal(message: Any) -> Value:
    """Stamp a table or model with its format version, and name it."""
    if not message.HasField("format_version"):
        message.format_version = FORMAT_VERSION
    try:
        check_format_version(message.format_version)
    except FieldError as error:
        raise InputError(error.path, error.problem) from None
    payload = message.SerializeToString(deterministic=True)
    return Value(
        f"{_KINDS[message.DESCRIPTOR.name]}-{hashlib.sha256(payload).hexdigest()[:32]}", payload
    )


def seal_reply(reply: Message) -> list[Value]:
    """Seal each `table` and `model` of a reply that has an id field beside it, and fill that in."""
    values = []
    for _, holder in find(reply, _holds_value):
        for name in _value_fields(holder.DESCRIPTOR):
            if holder.HasField(name):
                values.append(seal(getattr(holder, name)))
                setattr(holder, f"{name}_id", values[-1].id)
    return values


def find(
    message: Any, wanted: Callable[[Descriptor], bool], path: str = ""
) -> Iterator[tuple[str, Any]]:
    """Every message of a wanted type within `message`, with its path."""
    if wanted(message.DESCRIPTOR):
        yield path, message
    for field in _leads(message.DESCRIPTOR, wanted):
        value = getattr(message, field.name)
        if not (len(value) if field.repeated else message.HasField(field.name)):
            continue
        here = f"{path}.{field.name}" if path else field.name
        if field.repeated:
            for key, item in sorted(value.items()) if field.kind == "map" else enumerate(value):
                yield from find(item, wanted, f"{here}[{key}]")
        else:
            yield from find(value, wanted, here)


class Opener(Generic[T]):
    """Validates a reference, by then an id, into what it stands for, and remembers the latest."""

    def __init__(self, read: Callable[[bytes], T]) -> None:
        self._read = read
        self._opened: OrderedDict[str, T] = OrderedDict()

    def open(self, reference: dict[str, Any], info: ValidationInfo) -> T:
        key = reference["id"]
        assert info.context is not None
        payload = info.context.values[key]
        if (value := self._opened.pop(key, None)) is None:
            # Only a value sent inline can be faulty.
            with within("inline"):
                value = self._read(payload)
        if len(payload) <= _LARGEST_KEPT_BYTES:
            self._opened[key] = value
        if len(self._opened) > _OPEN_VALUES_KEPT:
            self._opened.popitem(last=False)
        return value


@cache
def _value_fields(descriptor: Descriptor) -> list[str]:
    fields = fields_of(descriptor)
    return [
        name for name, field in fields.items()
        if field.kind == "message" and field.message.name in _KINDS and f"{name}_id" in fields
    ]  # fmt: skip


def _holds_value(descriptor: Descriptor) -> bool:
    return bool(_value_fields(descriptor))


@cache
def _leads(descriptor: Descriptor, wanted: Callable[[Descriptor], bool]) -> list[Any]:
    """The fields under which a wanted type can occur."""

    def reaches(start: Descriptor) -> bool:
        seen, waiting = set(), [start]
        while waiting:
            seen.add(current := waiting.pop())
            waiting += {field.message for field in fields_of(current).values()} - seen - {None}
        return any(map(wanted, seen))

    return [
        field
        for field in fields_of(descriptor).values()
        if field.message and reaches(field.message)
    ]
