"""Python values into messages."""

import reprlib
from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from math import isfinite
from typing import Any

import numpy as np
from google.protobuf.message import Message
from google.protobuf.message_factory import GetMessageClass
from numpy.typing import NDArray

from lifecalc._wire.fields import Descriptor, Field, FieldError, fields_of
from lifecalc._wire.scalars import INT32_LIMIT, column, scalar, suggestion
from lifecalc._wire.versions import check_format_version

# Up to this many, making an array costs more than it saves.
_FEW_ROWS = 16

_class_of = cache(GetMessageClass)


class Encoder:
    """Fills messages from mappings in the shape of proto3 JSON; None leaves a field unset.

    Subclasses widen what may stand for a message or a list of them.
    """

    def encode(self, value: Any, descriptor: Descriptor) -> Message:
        message: Message = _class_of(descriptor)()
        self.fill(message, value)
        return message

    def as_mapping(self, value: Any, descriptor: Descriptor) -> Mapping[str, Any]:
        if not isinstance(value, (dict, Mapping)):
            names = ", ".join(fields_of(descriptor))
            raise FieldError(
                f"must be an object with fields among {names}; got {reprlib.repr(value)}"
            )
        return value

    def as_list(self, value: Any, field: Field) -> Any:
        if field.kind == "message" and not isinstance(value, (list, tuple)):
            raise FieldError(f"must be a list; got {reprlib.repr(value)}")
        return value

    def check_doubles(self, values: float | NDArray[np.float64]) -> None:
        """A hook on the doubles, single or in a column, that may not be finite."""

    def fill(self, message: Message, value: Any) -> None:
        descriptor = message.DESCRIPTOR
        if type(value) is not dict and getattr(value, "DESCRIPTOR", None) is descriptor:
            message.CopyFrom(value)
            return
        message.SetInParent()
        keys = _keys(descriptor)
        value = self.as_mapping(value, descriptor)
        if "format_version" in keys:
            # First, or a newer value's new field would be reported as a misspelling.
            check_format_version(value.get("format_version", value.get("formatVersion")))
        for key, item in value.items():
            try:
                field, rivals = keys[key]
            except KeyError:
                advice = suggestion(key, fields_of(descriptor))
                raise FieldError(f"is not a field; {advice}", str(key)[:100]) from None
            if item is None:
                continue
            for rival in rivals:
                if value.get(rival) is not None:
                    other = key if rival == field.name else rival
                    raise FieldError(f"cannot be given together with {other}", field.name)
            try:
                # The commonest cases come first, and without a call: a quote has dozens of fields.
                kind = type(item)
                if kind is field.plain_type and (kind is not float or isfinite(item)):
                    setattr(message, field.name, item)
                elif field.holds_message:
                    self.fill(getattr(message, field.name), item)
                elif kind is int and field.takes_ints and 0 <= item < INT32_LIMIT:
                    setattr(message, field.name, item)
                elif kind is str and item in field.numbers and not field.repeated:
                    setattr(message, field.name, field.numbers[item])
                elif field.repeated:
                    self._set_repeated(message, field, item)
                else:
                    setattr(message, field.name, self._scalar(field, item))
            except FieldError as error:
                raise error.under(field.name) from None

    def _set_repeated(self, message: Message, field: Field, value: Any) -> None:
        if field.kind == "map":
            self._set_map(getattr(message, field.name), field.map_value, value)
        elif field.kind == "message":
            for index, item in enumerate(self.as_list(value, field)):
                try:
                    self.fill(getattr(message, field.name).add(), item)
                except FieldError as error:
                    raise error.under(f"[{index}]") from None
        elif type(value) is list and len(value) <= _FEW_ROWS and _are_plain(field, value):
            getattr(message, field.name).extend(value)
        else:
            self._set_column(message, field, column(field, self.as_list(value, field)))

    def _scalar(self, field: Field, value: Any) -> Any:
        value = scalar(field, value)
        if field.kind == "double":
            self.check_doubles(value)
        return value

    def _set_map(self, target: Any, field: Field, entries: Any) -> None:
        if not isinstance(entries, Mapping) or not all(isinstance(key, str) for key in entries):
            raise FieldError(f"must be an object with text keys; got {reprlib.repr(entries)}")
        for key, item in entries.items():
            try:
                if field.kind == "message":
                    self.fill(target[key], item)
                else:
                    target[key] = self._scalar(field, item)
            except FieldError as error:
                raise error.under(f"[{key[:100]}]") from None

    def _set_column(self, message: Message, field: Field, values: NDArray[Any] | list[Any]) -> None:
        if isinstance(values, list):
            getattr(message, field.name).extend(values)
        elif field.kind == "double":
            self.check_doubles(values)
            _merge_packed(message, field, values.astype("<f8", copy=False).tobytes())
        elif values.size and values.min() >= 0 and values.max() < 128:
            _merge_packed(message, field, values.astype(np.uint8).tobytes())
        else:
            getattr(message, field.name).extend(values.tolist())


def _are_plain(field: Field, values: list[Any]) -> bool:
    types = set(map(type, values))
    if field.kind == "double":
        return types <= {float} and all(map(isfinite, values))
    return field.kind == "string" and types <= {str}


@cache
def _keys(descriptor: Descriptor) -> dict[str, tuple[Field, tuple[str, ...]]]:
    """Each spelling of each field, with the earlier ones that cannot be given beside it."""
    keys = {}
    groups: defaultdict[str, list[str]] = defaultdict(list)
    for field in fields_of(descriptor).values():
        group = groups[field.oneof or field.name]
        for key in dict.fromkeys([field.name, field.json_name]):
            keys[key] = field, tuple(group)
            group.append(key)
    return keys


def _merge_packed(message: Message, field: Field, payload: bytes) -> None:
    """Parse a column from its wire form, which is far faster than appending Python numbers."""
    length_delimited = 2
    message.MergeFromString(
        _varint(field.number << 3 | length_delimited) + _varint(len(payload)) + payload
    )


def _varint(number: int) -> bytes:
    groups = bytearray()
    while number > 0x7F:
        groups.append(number & 0x7F | 0x80)
        number >>= 7
    return bytes([*groups, number])
