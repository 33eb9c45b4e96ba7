"""Messages as canonical proto3 JSON, with zero values printed."""

import base64
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from google.protobuf.message import Message

from lifecalc._wire.fields import Descriptor, Field, fields_of

_Convert = Callable[[Any], Any]
# Up to this many, a slice, which is a list, is quicker to make than an array.
_FEW_ROWS = 100


class _Names(dict[int, str | int]):
    """An enum's names; a number without one is printed as it is."""

    def __missing__(self, number: int) -> int:
        return number


def to_json(message: Message) -> dict[str, Any]:
    """A value for a JSON writer; long columns of numbers are numpy arrays."""
    printers, zeros = _plan(message.DESCRIPTOR)
    printed = {}
    for descriptor, value in message.ListFields():
        key, convert = printers[descriptor]
        printed[key] = value if convert is None else convert(value)
    # What is set comes first, and keeps its value.
    return {**printed, **zeros, **printed}


@cache
def _plan(
    descriptor: Descriptor,
) -> tuple[dict[Any, tuple[str, _Convert | None]], dict[str, Any]]:
    """How each field is printed, and what stands for those that cannot be unset."""
    printers = {}
    zeros: dict[str, Any] = {}
    for described, field in zip(descriptor.fields, fields_of(descriptor).values(), strict=True):
        convert = _column(field) if field.repeated else _item(field)
        printers[described] = field.json_name, convert
        if field.repeated:
            zeros[field.json_name] = {} if field.kind == "map" else []
        elif not field.has_presence:
            zero = described.default_value
            zeros[field.json_name] = zero if convert is None else convert(zero)
    return printers, zeros


def _column(field: Field) -> _Convert:
    if field.kind in ("double", "int", "bool"):
        return lambda values: np.asarray(values) if len(values) > _FEW_ROWS else values[:]
    if field.kind == "map":
        convert = _item(field.map_value) or (lambda value: value)
        return lambda entries: {key: convert(item) for key, item in sorted(entries.items())}
    each = _item(field)
    return lambda items: items[:] if each is None else list(map(each, items[:]))


def _item(field: Field) -> _Convert | None:
    """None for a value that is printed as it is."""
    if field.kind == "message":
        return to_json
    if field.kind == "enum":
        return _Names(field.full_names).__getitem__
    return (lambda data: base64.b64encode(data).decode()) if field.kind == "bytes" else None
