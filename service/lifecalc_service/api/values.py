"""Tables and models as saved values, named by a hash of their content."""

import hashlib
from collections import OrderedDict
from collections.abc import Callable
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
) -> list[tuple[str, Any]]:
    """Every message of a wanted type within `message`, with its path."""
    is_wanted, leads = _leads(message.DESCRIPTOR, wanted)
    found = [(path, message)] if is_wanted else []
    for field in leads:
        name = field.name
        if not field.repeated:
            if message.HasField(name):
                found += find(getattr(message, name), wanted, f"{path}.{name}" if path else name)
        elif items := getattr(message, name):
            for key, item in sorted(items.items()) if field.kind == "map" else enumerate(items):
                found += find(item, wanted, f"{path}.{name}[{key}]".removeprefix("."))
    return found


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


def reaches(start: Descriptor, wanted: Callable[[Descriptor], bool]) -> bool:
    """Whether a message type is wanted, or can hold a wanted one at any depth."""
    seen, waiting = set(), [start]
    while waiting:
        seen.add(current := waiting.pop())
        waiting += {field.message for field in fields_of(current).values()} - seen - {None}
    return any(map(wanted, seen))


@cache
def _leads(descriptor: Descriptor, wanted: Callable[[Descriptor], bool]) -> tuple[bool, list[Any]]:
    """Whether a type is wanted itself, and the fields under which a wanted type can occur."""
    fields = fields_of(descriptor).values()
    leads = [field for field in fields if field.message and reaches(field.message, wanted)]
    return wanted(descriptor), leads
