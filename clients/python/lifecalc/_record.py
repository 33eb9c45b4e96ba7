"""The base of the SDK's value classes, which mirror the API's messages."""

from __future__ import annotations

import os
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, Self

import numpy as np
from google.protobuf.message import Message

from lifecalc._wire.decode import decode_field
from lifecalc._wire.fields import Descriptor, fields_of
from lifecalc.errors import InvalidArgumentError

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Frame(Protocol):
    """A DataFrame whose columns are named like a message's fields."""

    @property
    def columns(self) -> Any: ...

    def __getitem__(self, name: Any, /) -> Any: ...


class ContentId(str):
    """An id that remembers its table or model, so that it can be resent once evicted."""

    value: Record


class Record:
    """A message as a Python object. In a result, columns are arrays and an absent field is None."""

    _descriptor: ClassVar[Descriptor]
    _classes: ClassVar[dict[Descriptor, type[Record]]] = {}

    def __init_subclass__(cls) -> None:
        Record._classes.setdefault(cls._descriptor, cls)

    def _assign(self, arguments: Mapping[str, Any]) -> None:
        vars(self).update({name: arguments[name] for name in fields_of(self._descriptor)})

    @classmethod
    def from_frame(cls, frame: Frame, **fields: Any) -> Self:
        """From a DataFrame's columns, with further fields as keywords."""
        return cls(**{**frame_fields(frame, cls._descriptor), **fields})

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        return type(self)(**{**vars(self), **changes})

    def to_frame(self) -> pd.DataFrame:
        """The main content as a DataFrame; needs pandas."""
        from lifecalc._frames import to_frame

        return to_frame(self)

    def plot(self, figure: Figure | None = None) -> Figure:
        """Draw on an empty matplotlib figure, by default a new one of pyplot's, and return it."""
        if find_spec("matplotlib") is None:
            raise ImportError('plots need matplotlib: install it, or the extra "plot"')
        from lifecalc._plots import plot

        return plot(self, figure)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .csv of the main content, an .xlsx of every part, or a .json of the whole."""
        from lifecalc._files import format_of, render

        Path(path).write_bytes(render(self, format_of(path)))

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return all(_same(value, getattr(other, name)) for name, value in vars(self).items())

    def __repr__(self) -> str:
        shown = (
            f"{name}=<{len(value)} values>" if _size(value) > 6 else f"{name}={value!r}"
            for name, value in vars(self).items()
            if value is not None and _size(value) and name != "provenance"
        )
        return f"{type(self).__name__}({', '.join(shown)})"


def to_record(message: Message) -> Any:
    values: dict[str, Any] = {
        name: None
        if field.has_presence and not message.HasField(name)
        else decode_field(field, getattr(message, name), to_record)
        for name, field in fields_of(message.DESCRIPTOR).items()
    }
    for name in ("table", "model"):
        if values.get(f"{name}_id") and values.get(name) is not None:
            content_id = values[f"{name}_id"] = ContentId(values[f"{name}_id"])
            content_id.value = values[name]
    record = object.__new__(Record._classes[message.DESCRIPTOR])
    vars(record).update(values)
    return record


def frame_fields(frame: Frame, descriptor: Descriptor) -> dict[str, Any]:
    """A frame's columns by field; a column for a single-valued field must hold one value."""
    fields, values = fields_of(descriptor), {}
    for label in frame.columns:
        name, cells = str(label).strip().lower(), np.asarray(frame[label])
        if name in values:
            raise InvalidArgumentError(f"{name}: the frame has two columns of this name")
        values[name] = cells
        if name in fields and not fields[name].repeated:
            distinct = list(dict.fromkeys(cells.tolist()))
            if len(distinct) != 1:
                raise InvalidArgumentError(
                    f"{name}: must be the same in every row; got {distinct[:5]}"
                )
            values[name] = distinct[0]
    return values


def _size(value: Any) -> int:
    return (
        len(value)
        if isinstance(value, list | np.ndarray)
        else int(not isinstance(value, str) or bool(value))
    )


def _same(first: Any, second: Any) -> bool:
    if hasattr(first, "__array__") or hasattr(second, "__array__"):
        return np.array_equal(first, second)
    return bool(first == second)
