"""The base of request models, the field types that they share, and their errors."""

import reprlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any, ClassVar, TypeVar

import numpy as np
from google.protobuf.message import Message
from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    SkipValidation,
    ValidationError,
    ValidationInfo,
)

from lifecalc._wire.decode import decode
from lifecalc._wire.fields import FieldError
from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.api.limits import DEFAULT_LIMITS, Limits, Range

# gRPC carries the message in metadata, whose size is limited.
_MOST_PROBLEMS = 10
_LONGEST_MESSAGE = 2000
_LARGEST_REUSED_BYTES = 2**16
LAST_YEAR = 9999


class Schema(BaseModel):
    """A request message, field for field. A field that is unset or an empty column is absent."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, arbitrary_types_allowed=True
    )

    reused_field: ClassVar[str] = ""
    """A required message that callers send unchanged again and again; it is validated once."""

    def check_lengths(self, *names: str) -> None:
        """Refuse a given column whose length differs from that of the first one named."""
        count = len(getattr(self, names[0]))
        for name in names[1:]:
            if (values := getattr(self, name)) is not None and len(values) != count:
                raise InputError(name, f"has {len(values)} rows, and {names[0]} has {count}")


def each_within(low: float = -np.inf, high: float = np.inf) -> AfterValidator:
    """Checks that every number of a column is finite and in a closed range, naming the row."""

    def check(values: Any) -> Any:
        if (
            bad := np.flatnonzero(~(np.isfinite(values) & (values >= low) & (values <= high)))
        ).size:
            wanted = (
                "finite"
                if low == -np.inf
                else f"{low:g} or more"
                if high == np.inf
                else f"from {low:g} to {high:g}"
            )
            raise ValueError(f"{values[bad[0]]:g} in row {bad[0]} must be {wanted}")
        return values

    return AfterValidator(check)


def limits_of(info: ValidationInfo) -> Limits:
    """The server's limits, for a validator."""
    return DEFAULT_LIMITS if info.context is None else info.context.limits


def at_most(limit: Range) -> AfterValidator:
    """Checks a number, or each of a column, against a range that the operator can set."""

    def check(value: Any, info: ValidationInfo) -> Any:
        top = limits_of(info).of(limit)
        if isinstance(value, np.ndarray):
            if (bad := np.flatnonzero(value > top)).size:
                raise ValueError(
                    f"{value[bad[0]]:g} in row {bad[0]} must be at most {top} (max_{limit})"
                )
        elif value > top:
            raise ValueError(f"must be at most {top} (max_{limit}); got {value:g}")
        return value

    return AfterValidator(check)


WholeAge = Annotated[int, Field(ge=0), at_most("age")]
ExactAge = Annotated[float, Field(ge=0), at_most("age")]
Year = Annotated[int, Field(ge=0, le=LAST_YEAR)]
Horizon = Annotated[int, Field(ge=1), at_most("horizon")]
Frequency = Annotated[int, Field(ge=1), at_most("frequency")]
Level = Annotated[float, Field(gt=0, lt=1)]

UncheckedFloats = Annotated[Floats, SkipValidation]
UncheckedInts = Annotated[Ints, SkipValidation]
FloatColumn = Annotated[UncheckedFloats, each_within()]
CountColumn = Annotated[UncheckedFloats, each_within(0)]
ProbabilityColumn = Annotated[UncheckedFloats, each_within(0, 1)]
AgeColumn = Annotated[UncheckedInts, each_within(0, MAX_AGE), at_most("age")]
YearColumn = Annotated[UncheckedInts, each_within(0, LAST_YEAR)]

S = TypeVar("S", bound=Schema)


@dataclass
class _Reused:
    """A part of a request, and the limits under which it passed."""

    value: Schema | None = None
    limits: Limits | None = None


@lru_cache(maxsize=16)
def _reused(schema: type[Schema], payload: bytes) -> _Reused:
    return _Reused()


def _slot(schema: type[Schema], message: Message) -> _Reused:
    """Tables and models are content ids by now, so equal bytes mean an equal value."""
    payload = getattr(message, schema.reused_field).SerializeToString(deterministic=True)
    return _reused(schema, payload) if 0 < len(payload) <= _LARGEST_REUSED_BYTES else _Reused()


def known_part(schema: type[Schema], message: Message, context: Any) -> Any:
    """A request's reused field, if it has passed before under the same limits; otherwise None."""
    kept = _slot(schema, message)
    return kept.value if kept.limits is context.limits else None


def _validate_reusing(schema: type[S], message: Message, context: Any) -> S:
    name, kept = schema.reused_field, _slot(schema, message)
    if kept.limits is context.limits:
        fields = decode(message, without=name)
        fields[name] = kept.value
        return schema.model_validate(fields, context=context)
    request = schema.model_validate(decode(message), context=context)
    kept.value, kept.limits = getattr(request, name), context.limits
    return request


def validate(schema: type[S], message: Message, context: object = None) -> S:
    try:
        if context is not None and schema.reused_field:
            return _validate_reusing(schema, message, context)
        return schema.model_validate(decode(message), context=context)
    except FieldError as error:
        raise InputError(error.path, error.problem) from None
    except ValidationError as error:
        first, *others = map(_explain, error.errors(include_url=False)[:_MOST_PROBLEMS])
        problem = "; ".join([first.problem, *map(str, others)])
        raise InputError(first.field, problem[:_LONGEST_MESSAGE]) from None


def _explain(error: Mapping[str, Any]) -> InputError:
    steps, cause = list(error["loc"]), error.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        steps, problem = [*steps, cause.field] if cause.field else steps, cause.problem
    elif cause is not None:
        problem = str(cause)
    elif error["type"] == "missing":
        problem = "is required"
    else:
        problem = (
            error["msg"]
            .replace("Input should", "must")
            .replace("List should", "must")
            .replace(" after validation", "")
        )
        if isinstance(error["input"], int | float | str):
            problem += f"; got {reprlib.repr(error['input'])}"
    path = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps)
    return InputError(path.removeprefix("."), problem)
