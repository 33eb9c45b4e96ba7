"""Rules that carry a table past its last age and end it with q = 1."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.conversion import to_mx
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.actuarial.tables.table import MortalityTable

ClosureMethod = Literal["kannisto", "constant_force", "terminate"]

_DEFAULT_LAST_AGE = {"kannisto": 120, "constant_force": MAX_AGE}
_FITTED_AGE_COUNT = 15


@dataclass(frozen=True)
class Closure:
    """A closing rule; `close` fills in what is None."""

    method: ClosureMethod
    last_age: int | None = None
    fit_from: int | None = None


@dataclass(frozen=True, eq=False)
class ClosedTable:
    table: MortalityTable
    closure: Closure
    warnings: tuple[Notice, ...] = ()


def close(table: MortalityTable, closure: Closure) -> ClosedTable:
    """Keep the rates of single ages, and continue each year by the rule up to q = 1."""
    if not table.open_ended and (table.rates[:, -1] == 1).all():
        return ClosedTable(table, replace(closure, last_age=table.last_age))
    kept = table.rates[:, :-1] if table.open_ended else table.rates
    next_age = table.first_age + kept.shape[1]
    if closure.last_age is None:
        last_age = max(_DEFAULT_LAST_AGE.get(closure.method, 0), next_age)
    elif closure.last_age < next_age or (
        closure.method == "terminate" and closure.last_age > next_age
    ):
        needed = "" if closure.method == "terminate" else " or more"
        raise InputError(
            "last_age", f"is {closure.last_age}, and must be {next_age}{needed} for this table"
        )
    else:
        last_age = closure.last_age
    closure = replace(closure, last_age=last_age)
    warnings: tuple[Notice, ...] = ()
    tail = np.empty((len(kept), 0))
    if last_age > next_age:
        force, closure, warnings = _TAILS[closure.method](table, kept, closure, last_age - next_age)
        tail = -np.expm1(-force)
    rates = np.hstack([kept, tail, np.ones((len(kept), 1))])
    closed = replace(table, rates=rates, open_ended=False, open_mx=None, law=None)
    if table.select is not None:
        closed = replace(closed, select=replace(table.select, force_factor=None))
    return ClosedTable(closed, closure, warnings)


_Tail = tuple[Floats, Closure, tuple[Notice, ...]]


def _constant_force(table: MortalityTable, kept: Floats, closure: Closure, count: int) -> _Tail:
    if table.open_ended and table.open_mx is None:
        raise InputError(
            "method", "constant_force needs the open group's rate, which this table lacks"
        )
    force = to_mx(kept[:, -1], "constant_force") if table.open_mx is None else table.open_mx
    return np.repeat(force[:, None], count, axis=1), closure, ()


def _kannisto(table: MortalityTable, kept: Floats, closure: Closure, count: int) -> _Tail:
    """logit mu(x) = logit mu(w) + b (x - w), w being the oldest single age.

    b is the least-squares slope over the oldest ages with 0 < mu < 1. Source: Thatcher, Kannisto
    and Vaupel (1998), The Force of Mortality at Ages 80 to 120.
    """
    oldest = table.first_age + kept.shape[1] - 1
    first = oldest - _FITTED_AGE_COUNT + 1 if closure.fit_from is None else closure.fit_from
    first = max(first, table.first_age)
    force = to_mx(kept[:, first - table.first_age :], "constant_force")
    usable = (force > 0) & (force < 1)
    saturated = force[:, -1] >= 1 if force.size else np.zeros(len(kept), dtype=bool)
    if ((usable.sum(axis=1) < 2) & ~saturated).any():
        raise InputError(
            "method",
            f"kannisto needs two ages from {first} to {oldest} with a force between 0 and 1",
        )
    if (force[:, -1] == 0).any():
        raise InputError("method", f"kannisto cannot join a rate of 0 at age {oldest}")
    safe = np.where(usable, force, 0.5)
    logit = np.log(safe / (1 - safe))
    age = np.arange(force.shape[1])
    mean_age = (usable * age).sum(axis=1) / np.maximum(usable.sum(axis=1), 1)
    centred = usable * (age - mean_age[:, None])
    slope = (centred * logit).sum(axis=1) / np.maximum((centred**2).sum(axis=1), 0.5)
    # The law can neither fall with age nor pass a force of 1.
    flat = saturated | (slope <= 0)
    continued = 1 / (1 + np.exp(-logit[:, -1:] - np.abs(slope)[:, None] * np.arange(1, count + 1)))
    warnings = []
    if flat.any():
        when = (
            ""
            if table.first_year is None
            else f" in {flat.sum()} years from {table.first_year + flat.argmax()}"
        )
        message = (
            f"the rates at ages {first}-{oldest} follow no Kannisto law{when}; the last one is held"
        )
        warnings.append(Notice("closure_held_constant", message))
    return (
        np.where(flat[:, None], force[:, -1:], continued),
        replace(closure, fit_from=first),
        tuple(warnings),
    )


_TAILS: dict[str, Callable[[MortalityTable, Floats, Closure, int], _Tail]] = {
    "kannisto": _kannisto,
    "constant_force": _constant_force,
}
