"""What the codecs need to know of each field, worked out once."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from google.protobuf.descriptor import FieldDescriptor

Kind = Literal["double", "int", "bool", "string", "bytes", "enum", "message", "map"]

# The upb and pure-Python descriptor classes share no base type.
Descriptor = Any

_KINDS: dict[int, Kind] = {
    FieldDescriptor.TYPE_DOUBLE: "double",
    FieldDescriptor.TYPE_INT32: "int",
    FieldDescriptor.TYPE_BOOL: "bool",
    FieldDescriptor.TYPE_STRING: "string",
    FieldDescriptor.TYPE_BYTES: "bytes",
    FieldDescriptor.TYPE_ENUM: "enum",
    FieldDescriptor.TYPE_MESSAGE: "message",
}
_PLAIN_TYPES: dict[Kind, type] = {"double": float, "bool": bool, "string": str}


class FieldError(Exception):
    """A value that does not fit its field. The path grows as the error leaves each message."""

    def __init__(self, problem: str, path: str = "") -> None:
        super().__init__(problem, path)
        self.problem = problem
        self.path = path

    def under(self, parent: str) -> "FieldError":
        joint = "." if self.path and not self.path.startswith("[") else ""
        return FieldError(self.problem, parent + joint + self.path)

    def __str__(self) -> str:
        return f"{self.path}: {self.problem}" if self.path else self.problem


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    json_name: str
    number: int
    kind: Kind
    repeated: bool
    has_presence: bool
    oneof: str | None
    message: Descriptor
    """The message type; of a map, its entry type."""
    short_names: dict[int, str]
    """An enum's values without their prefix, in lower case; the unspecified one is left out."""
    full_names: dict[int, str]
    numbers: dict[str, int]
    """An enum's numbers by full and by short name, in lower case."""
    plain_type: type | None
    """The Python type whose every value this field takes and gives as it is, if there is one."""
    takes_ints: bool
    """Whether it is a single number."""
    holds_message: bool
    """Whether it is a single message."""

    @property
    def is_column(self) -> bool:
        return self.repeated and self.kind not in ("message", "map")

    @property
    def map_value(self) -> "Field":
        return fields_of(self.message)["value"]


@cache
def fields_of(descriptor: Descriptor) -> dict[str, Field]:
    return {field.name: _describe(field) for field in descriptor.fields}


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", name).lower()


def _describe(field: Any) -> Field:
    is_map = field.message_type is not None and field.message_type.GetOptions().map_entry
    full = {value.number: value.name for value in field.enum_type.values} if field.enum_type else {}
    prefix = full[0].removesuffix("UNSPECIFIED") if full else ""
    short = {number: name.removeprefix(prefix).lower() for number, name in full.items()}
    numbers = {name.lower(): number for names in (full, short) for number, name in names.items()}
    short.pop(0, None)
    oneof = field.containing_oneof
    return Field(
        name=field.name,
        json_name=field.json_name,
        number=field.number,
        kind="map" if is_map else _KINDS[field.type],
        repeated=field.is_repeated,
        has_presence=field.has_presence,
        oneof=oneof.name if oneof is not None and len(oneof.fields) > 1 else None,
        message=field.message_type,
        short_names=short,
        full_names=full,
        numbers=numbers,
        plain_type=None if field.is_repeated else _PLAIN_TYPES.get(_KINDS[field.type]),
        takes_ints=not field.is_repeated and _KINDS[field.type] in ("double", "int"),
        holds_message=not field.is_repeated and field.message_type is not None,
    )
