"""Messages as canonical proto3 JSON, with zero values printed."""

import base64
from typing import Any

import numpy as np
from google.protobuf.message import Message

from lifecalc._wire.fields import Field, fields_of


def to_json(message: Message) -> dict[str, Any]:
    """A value for a JSON writer; columns of numbers are numpy arrays."""
    return {
        field.json_name: _field(field, getattr(message, name))
        for name, field in fields_of(message.DESCRIPTOR).items()
        if not field.has_presence or message.HasField(name)
    }


def _field(field: Field, value: Any) -> Any:
    if not field.repeated:
        return _item(field, value)
    if field.kind == "map":
        return {key: _item(field.map_value, item) for key, item in sorted(value.items())}
    if field.kind in ("double", "int", "bool"):
        return np.asarray(value) if value else []
    return list(value) if field.kind == "string" else [_item(field, item) for item in value]


def _item(field: Field, value: Any) -> Any:
    if field.kind == "message":
        return to_json(value)
    if field.kind == "enum":
        return field.full_names.get(value, value)
    return base64.b64encode(value).decode() if field.kind == "bytes" else value
