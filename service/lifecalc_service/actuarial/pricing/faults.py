"""Numbers that stand for one policy or for many, and what can be wrong with them."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from lifecalc_service.actuarial.errors import InputError

Numbers = Any
"""A number for one policy, or an [n, 1] column for n. Times run along the last axis."""

TOLERANCE = 1e-9
"""Times nearer than this, in years or periods, are the same moment."""


class Fault(NamedTuple):
    """A rule, broken `where` true. `problem` is formatted with a policy's own `values`."""

    where: Numbers
    field: str
    problem: str
    values: tuple[Numbers, ...] = ()

    def error(self, row: int = 0) -> InputError:
        values = (value.flat[row] if np.ndim(value) else value for value in self.values)
        return InputError(self.field, self.problem.format(*values) if self.values else self.problem)


def refuse(faults: Iterable[Fault]) -> None:
    """Raise the first fault of a single policy."""
    for fault in faults:
        if fault.where:
            raise fault.error()


def is_sound(faults: Iterable[Fault]) -> bool:
    """Whether a single policy has no fault."""
    return not any(fault.where for fault in faults)


def outside(value: Numbers, field: str, low: float, high: float) -> Fault:
    """Also true of NaN."""
    where = (value < low) | (value > high) | (value != value)
    return Fault(where, field, "must be from {:g} to {:g}; got {:g}", (low, high, value))


def anywhere(value: Numbers) -> bool:
    """Like np.any, which is slow on one number."""
    return bool(value.any() if isinstance(value, np.ndarray) else value)


def choose(condition: Numbers, chosen: Numbers, otherwise: Numbers) -> Numbers:
    """Like np.where, which is slow on one number."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, chosen, otherwise)
    return chosen if condition else otherwise


def is_fractional(value: Numbers) -> Numbers:
    return abs((value + 0.5) % 1 - 0.5) > TOLERANCE


def whole_below(value: Numbers) -> Numbers:
    return np.floor(value + TOLERANCE)


def whole_above(value: Numbers) -> Numbers:
    return np.ceil(value - TOLERANCE)


def pick(value: Numbers, rows: Any) -> Numbers:
    """Some rows of a column; a value that all rows share stays as it is."""
    return value[rows] if isinstance(value, np.ndarray) and value.ndim else value
