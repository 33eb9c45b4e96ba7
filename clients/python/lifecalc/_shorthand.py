"""What the SDK accepts in place of a message."""

import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from lifecalc._record import ContentId, Record, frame_fields
from lifecalc._wire.encode import Encoder
from lifecalc._wire.fields import Descriptor, Field, FieldError, fields_of

_CONTENT_ID = re.compile(r"(table|model)-[0-9a-f]{32}")


class RequestEncoder(Encoder):
    """Takes records, mappings and DataFrames, and these shorthands:

    - one item stands for a list of one (`lives=65`);
    - a bare value stands for a message's first field (`interest=0.05`, `mortality="sult"`);
    - a path stands for the content of a file (`files="deaths.csv"`);
    - a result stands for the table, model or data in it, sent by id where it has one.
    """

    def __init__(self, *, resend: bool = False) -> None:
        self._resend = resend
        self.can_resend = False

    def as_list(self, value: Any, field: Field) -> Any:
        if field.kind == "enum" and isinstance(value, list) and None in value:
            # In a result, None is a cell left unspecified.
            return [0 if item is None else item for item in value]
        several = isinstance(value, list | tuple | range | set | Iterator) or (
            hasattr(value, "__array__") and np.ndim(value) > 0 and not hasattr(value, "columns")
        )
        return value if several else [value]

    def as_mapping(self, value: Any, descriptor: Descriptor) -> Mapping[str, Any]:
        mapping = self._expand(value, descriptor)
        if descriptor.name == "InputFile":
            return _with_content(mapping)
        if isinstance(content_id := mapping.get("id"), ContentId):
            self.can_resend = True
            if self._resend:
                return {"inline": content_id.value}
        return mapping

    def _expand(self, value: Any, descriptor: Descriptor) -> Mapping[str, Any]:
        fields = fields_of(descriptor)
        if isinstance(value, Mapping):
            return value
        if isinstance(value, Record):
            return self._from_record(value, descriptor)
        if hasattr(value, "columns"):
            return frame_fields(value, descriptor)
        if "inline" in fields and isinstance(value, str) and _CONTENT_ID.fullmatch(value):
            return {"id": value}
        return {next(iter(fields)): value}

    def _from_record(self, record: Record, descriptor: Descriptor) -> Mapping[str, Any]:
        fields = fields_of(descriptor)
        if record._descriptor is descriptor:
            return vars(record)
        if slots := [name for name, field in fields.items() if field.message is record._descriptor]:
            return {slots[0]: record}
        wanted = _held(descriptor)
        found = list(_parts(record, wanted))
        if not found and wanted is descriptor and (choice := wanted.fields[0].containing_oneof):
            for field in choice.fields:
                if field.message_type and _holds(record, _held(field.message_type)):
                    return {field.name: record}
        if len(found) != 1:
            advice = "pass one of them" if found else "see its warnings"
            raise FieldError(
                f"this {type(record).__name__} holds {len(found)} of {wanted.name}; {advice}"
            )
        part, content_id = found[0]
        if wanted is descriptor:
            return vars(part)
        return {"id": content_id} if content_id else {"inline": part}


def _held(descriptor: Descriptor) -> Descriptor:
    """The type of value that a reference stands for; any other type stands for itself."""
    inline = fields_of(descriptor).get("inline")
    return inline.message if inline else descriptor


def _holds(record: Record, wanted: Descriptor) -> bool:
    return record._descriptor is wanted or any(_parts(record, wanted))


def _with_content(file: Mapping[str, Any]) -> Mapping[str, Any]:
    """An InputFile whose content may be a path, with the bytes of that file."""
    if not isinstance(content := file.get("content"), str | os.PathLike):
        return file
    path = Path(content)
    return {**file, "content": path.read_bytes(), "name": file.get("name") or path.name}


def _parts(record: Record, wanted: Descriptor) -> Iterator[tuple[Record, str | None]]:
    """The outermost parts of a type inside a result, each with its id if it has one."""
    nested = [
        (name, part)
        for name, value in vars(record).items()
        for part in (value if isinstance(value, list) else [value])
        if isinstance(part, Record)
    ]
    if direct := [(name, part) for name, part in nested if part._descriptor is wanted]:
        yield from ((part, getattr(record, f"{name}_id", None)) for name, part in direct)
    else:
        for _, part in nested:
            yield from _parts(part, wanted)
