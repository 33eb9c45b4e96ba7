"""Messages into Python values: columns of numbers become arrays, and enums their short names."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

import numpy as np
from google.protobuf.message import Message
from google.protobuf.unknown_fields import UnknownFieldSet

from lifecalc._wire.fields import Descriptor, Field, FieldError, fields_of

_Read = Callable[[Any], Any]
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
    if kind == "message":
        return _decode_items(decode_message, value)
    if kind != "map":
        return list(value)
    entries = {}
    for key, item in sorted(value.items()):
        try:
            entries[key] = decode_field(field.map_value, item, decode_message)
        except FieldError as error:
            raise error.under(f"[{key}]") from None
    return entries


def _decode_items(decode_message: Callable[[Message], Any], items: Any) -> list[Any]:
    decoded: list[Any] = []
    try:
        for item in items[:]:
            decoded.append(decode_message(item))
    except FieldError as error:
        raise error.under(f"[{len(decoded)}]") from None
    return decoded


def decode(message: Message, without: str = "") -> dict[str, Any]:
    """The fields that are set, but for the message named by `without`.

    What this version does not know is refused, not dropped.
    """
    if unknown := UnknownFieldSet(message):
        raise FieldError(
            f"has field number {unknown[0].field_number}, which this version does not know"
        )
    readers = _readers(message.DESCRIPTOR)
    values: dict[str, Any] = {}
    for descriptor, value in message.ListFields():
        name, read = readers[descriptor]
        if read is None:
            values[name] = value
        elif name != without:
            try:
                values[name] = read(value)
            except FieldError as error:
                raise error.under(name) from None
    return values


@cache
def _readers(descriptor: Descriptor) -> dict[Any, tuple[str, _Read | None]]:
    fields = zip(descriptor.fields, fields_of(descriptor).values(), strict=True)
    return {described: (field.name, _reader(field)) for described, field in fields}


def _reader(field: Field) -> _Read | None:
    """None for a value that is taken as it is."""
    if field.kind == "enum":
        return partial(EnumColumn if field.repeated else _enum_name, field)
    if field.kind == "message":
        return partial(_decode_items, decode) if field.repeated else decode
    return partial(decode_field, field, decode_message=decode) if field.repeated else None


def _enum_name(field: Field, number: int) -> str | None:
    if number not in field.full_names:
        raise FieldError(
            f"{number} is not known; choose from {', '.join(field.short_names.values())}"
        )
    return field.short_names.get(number)
