"""Messages into Python values: columns of numbers become arrays, and enums their short names."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import numpy as np
from google.protobuf.message import Message
from google.protobuf.unknown_fields import UnknownFieldSet

from lifecalc._wire.fields import Descriptor, Field, FieldError, fields_of

_DTYPES = {"double": np.float64, "int": np.int64, "bool": np.bool_}


class EnumColumn:
    """A request's column of an enum. It holds numbers, and gives short names when iterated.

    A number without a name stays a number, so that its own row can be refused.
    """

    def __init__(self, field: Field, numbers: Any) -> None:
        self.numbers = np.asarray(numbers).astype(np.int64, copy=False)
        self.names = field.short_names

    def __len__(self) -> int:
        return self.numbers.size

    def __iter__(self) -> Iterator[str | int]:
        return (self.names.get(number, number) for number in self.numbers.tolist())


def decode_field(field: Field, value: Any, decode_message: Callable[[Message], Any]) -> Any:
    """One field's value. An enum that is unspecified, or unknown to this version, is None."""
    kind = field.kind
    if not field.repeated:
        if kind == "message":
            return decode_message(value)
        return field.short_names.get(value) if kind == "enum" else value
    if kind in _DTYPES:
        return np.asarray(value).astype(_DTYPES[kind], copy=False)
    if kind == "enum":
        return list(map(field.short_names.get, value))
    if kind not in ("message", "map"):
        return list(value)
    decoded = {}
    for key, item in sorted(value.items()) if kind == "map" else enumerate(value[:]):
        try:
            decoded[key] = (
                decode_field(field.map_value, item, decode_message)
                if kind == "map"
                else decode_message(item)
            )
        except FieldError as error:
            raise error.under(f"[{key}]") from None
    return decoded if kind == "map" else list(decoded.values())


def decode(message: Message, without: str = "") -> dict[str, Any]:
    """The fields that are set, but for the message named by `without`.

    What this version does not know is refused, not dropped.
    """
    if unknown := UnknownFieldSet(message):
        raise FieldError(
            f"has field number {unknown[0].field_number}, which this version does not know"
        )
    fields = _fields_by_descriptor(message.DESCRIPTOR)
    values: dict[str, Any] = {}
    for descriptor, value in message.ListFields():
        field = fields[descriptor]
        try:
            if field.plain_type or field.takes_ints:
                values[field.name] = value
            elif field.kind == "enum":
                values[field.name] = (EnumColumn if field.repeated else _enum_name)(field, value)
            elif field.kind == "message" and not field.repeated:
                if field.name != without:
                    values[field.name] = decode(value)
            else:
                values[field.name] = decode_field(field, value, decode)
        except FieldError as error:
            raise error.under(field.name) from None
    return values


@cache
def _fields_by_descriptor(descriptor: Descriptor) -> dict[Any, Field]:
    return dict(zip(descriptor.fields, fields_of(descriptor).values(), strict=True))


def _enum_name(field: Field, number: int) -> str | None:
    if number not in field.full_names:
        raise FieldError(
            f"{number} is not known; choose from {', '.join(field.short_names.values())}"
        )
    return field.short_names.get(number)
