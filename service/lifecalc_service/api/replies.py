"""Results of the mathematics as reply messages."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from google.protobuf.message import Message

from lifecalc._wire.encode import Encoder
from lifecalc._wire.fields import Descriptor, FieldError, fields_of
from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError

_NOT_FINITE = "is not finite"


class _ReplyEncoder(Encoder):
    def as_mapping(self, value: Any, descriptor: Descriptor) -> Mapping[str, Any]:
        if isinstance(value, (dict, Mapping)):
            return value
        if hasattr(value, "as_fields"):
            return dict(value.as_fields())
        return {name: getattr(value, name) for name in fields_of(descriptor)}

    def check_doubles(self, values: float | Floats) -> None:
        if not (math.isfinite(values) if isinstance(values, float) else np.isfinite(values).all()):
            raise FieldError(_NOT_FINITE)


_ENCODER = _ReplyEncoder()


def to_message(result: Any, descriptor: Descriptor) -> Message:
    """From a mapping, an object with `as_fields()`, or one with an attribute for each field."""
    try:
        return _ENCODER.encode(result, descriptor)
    except FieldError as error:
        if error.problem != _NOT_FINITE:
            raise
        raise InputError(
            "", f"the inputs are too extreme: the result's {error.path} is not finite"
        ) from None
