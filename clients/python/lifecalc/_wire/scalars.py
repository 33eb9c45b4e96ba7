"""Python values as the scalars and columns that a field holds."""

import base64
import binascii
import datetime
import difflib
import math
import reprlib
from collections.abc import Iterable, Mapping
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifecalc._wire.fields import Field, FieldError

INT32_LIMIT = 2**31
_DTYPES = {"double": np.float64, "int": np.int64, "bool": np.bool_}


def suggestion(word: object, choices: Iterable[str]) -> str:
    """Words that offer the nearest choice, or all of them if none is near."""
    choices = list(choices)
    nearest = difflib.get_close_matches(str(word)[:100].lower(), choices, n=1)
    return (
        f'did you mean "{nearest[0]}"?'
        if nearest
        else f"choose from {', '.join(choices) or 'none'}"
    )


def scalar(field: Field, value: Any) -> Any:
    kind = field.kind
    if kind == "double":
        return float(value) if isinstance(value, float) else _number(value)
    if kind == "int":
        number = _number(value)
        if not number.is_integer() or not -INT32_LIMIT <= number < INT32_LIMIT:
            raise _unexpected("a whole number within 32 bits", value)
        return int(number)
    if kind == "enum":
        return _enum_number(field, value)
    if kind == "bool":
        if not isinstance(value, bool | np.bool_):
            raise _unexpected("true or false", value)
        return bool(value)
    if kind == "bytes":
        return _bytes(value)
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if not isinstance(value, str):
        raise _unexpected("text", value)
    return str(value)


def column(field: Field, values: Any) -> NDArray[Any] | list[Any]:
    """A column of numbers as an array, and any other as a list."""
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise _unexpected("a list", values)
    if hasattr(values, "__array__"):
        values = np.asarray(values)
        if values.ndim != 1:
            raise FieldError(f"must have one dimension; got the shape {values.shape}")
    else:
        values = list(values)
        if field.kind in ("double", "int", "enum") and set(map(type, values)) <= {int, float}:
            values = np.array(values)
    if isinstance(values, np.ndarray):
        if _fits(field, values):
            return values.astype(_DTYPES.get(field.kind, np.int64), copy=False)
        values = values.tolist()
    if field.kind in ("string", "enum") and set(map(type, values)) == {str}:
        if field.kind == "string":
            return list(values)
        numbers = {name: field.numbers.get(name.lower()) for name in set(values)}
        if None not in numbers.values():
            return np.fromiter(map(numbers.__getitem__, values), np.int64, len(values))
    items = []
    for row, value in enumerate(values):
        try:
            items.append(scalar(field, value))
        except FieldError as error:
            raise error.under(f"[{row}]") from None
    return np.array(items, dtype=_DTYPES[field.kind]) if field.kind in _DTYPES else items


def _fits(field: Field, values: NDArray[Any]) -> bool:
    if field.kind == "bool":
        return values.dtype.kind == "b"
    if field.kind == "enum":
        # As on the wire, a number without a name passes, for the service to refuse in its row.
        return values.dtype.kind in "iu" and bool((np.abs(values) < INT32_LIMIT).all())
    if field.kind not in ("double", "int") or values.dtype.kind not in "fiu":
        return False
    return field.kind == "double" or bool(
        ((np.abs(values) < INT32_LIMIT) & (values == np.round(values))).all()
    )


def _number(value: Any) -> float:
    # Proto3 JSON allows a number in quotes.
    if isinstance(value, Number | str) and not isinstance(value, bool):
        try:
            return float(value)  # type: ignore[arg-type]
        except OverflowError:
            return math.inf
        except (TypeError, ValueError):
            pass
    raise _unexpected("a number", value)


def _enum_number(field: Field, value: Any) -> int:
    if isinstance(value, str) and (number := field.numbers.get(value.lower())) is not None:
        return number
    if type(value) is int and value in field.full_names:
        return value
    raise FieldError(
        f"{reprlib.repr(value)} is not known; {suggestion(value, field.short_names.values())}"
    )


def _bytes(value: Any) -> bytes:
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value)
    if isinstance(value, str):
        try:
            return base64.b64decode(value + "=" * (-len(value) % 4), altchars=b"-_", validate=True)
        except (binascii.Error, ValueError):
            pass
    raise _unexpected("bytes, or base64 text", value)


def _unexpected(wanted: str, value: Any) -> FieldError:
    return FieldError(f"must be {wanted}; got {'null' if value is None else reprlib.repr(value)}")
