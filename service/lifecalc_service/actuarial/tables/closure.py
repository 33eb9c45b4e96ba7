"""Rules that carry a table past its last age and end it with q = 1."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables import closing_curves
from lifecalc_service.actuarial.tables.closing_curves import Curve, OldAges
from lifecalc_service.actuarial.tables.conversion import to_mx
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.actuarial.tables.laws import FORMULAS
from lifecalc_service.actuarial.tables.table import MortalityTable

ClosureMethod = Literal["kannisto", "constant_force", "terminate", "denuit_goderniaux", "law"]

_DEFAULT_LAST_AGE = {
    "kannisto": 120,
    "law": 120,
    "denuit_goderniaux": 130,
    "constant_force": MAX_AGE,
    "terminate": 0,
}
# How many of the oldest ages are fitted, by the curve's number of parameters; with more, all are.
_FITTED_AGE_COUNT = {1: 15, 2: 15, 3: 30, 4: 30}
_DENUIT_STARTS = (70, 75, 80, 85, 90)
_DENUIT_FEWEST_AGES = 5
_DENUIT_BLEND_WIDTH = 5


@dataclass(frozen=True)
class Closure:
    """A closing rule; `close` fills in what is None."""

    method: ClosureMethod
    last_age: int | None = None
    fit_from: int | None = None
    fit_to: int | None = None
    join_age: int | None = None
    blend_width: int | None = None
    law: str | None = None

    def __post_init__(self) -> None:
        if (self.law is None) == (self.method == "law"):
            raise InputError("law", "goes with the method law, which requires it")
        for name in ("fit_from", "fit_to", "blend_width"):
            if self.method in ("constant_force", "terminate") and getattr(self, name) is not None:
                raise InputError(name, f"is not used by {self.method}, which fits nothing")


@dataclass(frozen=True, eq=False)
class ClosedTable:
    """`curve` is None where no rate had to be added."""

    table: MortalityTable
    closure: Closure
    warnings: tuple[Notice, ...] = ()
    curve: Curve | None = None


def close(table: MortalityTable, closure: Closure) -> ClosedTable:
    """Keep the rates below the join, and continue each year by the rule up to q = 1.

    A table that already ends is left as it is, unless the rule says from which age to replace it.
    """
    ends = bool((table.rates[:, -1] == 1).all())
    denuit = closure.method == "denuit_goderniaux"
    replaces = closure.join_age is not None or (denuit and closure.fit_from is not None)
    if ends and not table.open_ended and not replaces:
        return ClosedTable(table, replace(closure, last_age=table.last_age))
    single = table.rates[:, :-1] if ends else table.rates
    if denuit:
        closure = _with_denuit_defaults(table, single, closure)
    join, last_age = _extent(table, single, closure)
    closure = replace(closure, join_age=join, last_age=last_age)
    kept, curve = single[:, : join - table.first_age], None
    if last_age > join:
        curve, closure = _fit(table, single, closure, join, last_age)
        width = closure.blend_width or 0
        tail = curve.qx(np.arange(join - width, last_age))
        kept, blended = np.hsplit(kept, [kept.shape[1] - width])
        tail[:, :width] += (blended - tail[:, :width]) * np.arange(width, 0, -1) / (width + 1)
        kept = np.hstack([kept, tail])
    rates = np.hstack([kept, np.ones((len(kept), 1))])
    closed = replace(table, rates=rates, open_ended=False, open_mx=None, law=None)
    if table.select is not None:
        closed = replace(closed, select=replace(table.select, force_factor=None))
    return ClosedTable(closed, closure, _warnings(table, closure, curve), curve)


def _extent(table: MortalityTable, single: Floats, closure: Closure) -> tuple[int, int]:
    """The first age that the rule supplies, and the age at which q is 1."""
    next_age = table.first_age + single.shape[1]
    join = next_age if closure.join_age is None else closure.join_age
    if not min(table.first_age + 1, next_age) <= join <= next_age:
        raise InputError(
            "join_age", f"is {join}, and must be from {table.first_age + 1} to {next_age} here"
        )
    if join > MAX_AGE:
        raise InputError("join_age", f"must be given, as the table has a q below 1 at {MAX_AGE}")
    if closure.last_age is None:
        return join, max(_DEFAULT_LAST_AGE[closure.method], join)
    if closure.last_age < join or (closure.method == "terminate" and closure.last_age > join):
        needed = "" if closure.method == "terminate" else " or more"
        raise InputError(
            "last_age", f"is {closure.last_age}, and must be {join}{needed} for this table"
        )
    return join, closure.last_age


def _fit(
    table: MortalityTable, single: Floats, closure: Closure, join: int, last_age: int
) -> tuple[Curve, Closure]:
    if closure.method == "constant_force":
        if table.open_ended and join == table.last_age:
            if table.open_mx is None:
                raise InputError(
                    "method", "constant_force needs the open group's rate, which this table lacks"
                )
            return closing_curves.constant_force(table.open_mx), closure
        force = to_mx(single[:, join - 1 - table.first_age], "constant_force")
        return closing_curves.constant_force(force), closure
    width = closure.blend_width or 0
    if width > join - table.first_age:
        raise InputError("blend_width", f"is {width}, which reaches below the table's first age")
    old = _old_ages(table, single, closure, join)
    if closure.law is not None:
        curve = closing_curves.law(old, closure.law)
    elif closure.method == "kannisto":
        curve = closing_curves.kannisto(old)
    else:
        curve = closing_curves.denuit_goderniaux(old, last_age)
    fitted = {"fit_from": int(old.ages[0]), "fit_to": int(old.ages[-1]), "blend_width": width}
    return curve, replace(closure, **fitted)  # type: ignore[arg-type]


def _old_ages(table: MortalityTable, single: Floats, closure: Closure, join: int) -> OldAges:
    oldest = table.first_age + single.shape[1] - 1
    last = join - 1 if closure.fit_to is None else min(closure.fit_to, oldest)
    count = _FITTED_AGE_COUNT.get(len(FORMULAS[closure.law or "kannisto"].parameters), MAX_AGE)
    first = max(last - count + 1 if closure.fit_from is None else closure.fit_from, table.first_age)
    if first >= last:
        raise InputError(
            "method" if closure.fit_from is None else "fit_from",
            f"{closure.law or closure.method} needs two single ages from {first} to {last}",
        )
    ages = np.arange(first, last + 1)
    joint = to_mx(single[:, join - 1 - table.first_age], "constant_force")
    through_joint = not closure.blend_width and closure.method != "denuit_goderniaux"
    return OldAges(ages, single[:, ages - table.first_age], join - 1, joint, through_joint)


def _with_denuit_defaults(table: MortalityTable, single: Floats, closure: Closure) -> Closure:
    """The curve replaces the ages that it is fitted to, which start where its mean R² is best."""
    last_age = closure.last_age or _DEFAULT_LAST_AGE[closure.method]
    if last_age <= table.first_age + 1:
        raise InputError("last_age", f"is {last_age}, and the table starts at {table.first_age}")
    oldest = min(table.first_age + single.shape[1], last_age) - 1
    last = oldest if closure.fit_to is None else min(closure.fit_to, oldest)
    closure = replace(closure, fit_to=last)

    def fitted(first: int | None) -> OldAges:
        return _old_ages(table, single, replace(closure, fit_from=first), last + 1)

    def r_squared(first: int) -> float:
        curve = closing_curves.denuit_goderniaux(fitted(first), last_age)
        return float(curve.parameters["r_squared"].mean())

    first = closure.fit_from
    if first is None:
        usable = ((single > 0) & (single < 1))[:, : max(last + 1 - table.first_age, 0)]
        starts = [
            age
            for age in _DENUIT_STARTS
            if age >= table.first_age
            and usable[:, age - table.first_age :].sum(axis=1).min() >= _DENUIT_FEWEST_AGES
        ]
        first = max(starts, key=r_squared, default=None)
    first = int(fitted(first).ages[0])
    join = max(first, table.first_age + 1) if closure.join_age is None else closure.join_age
    width = closure.blend_width
    if width is None:
        width = min(_DENUIT_BLEND_WIDTH, max(join - table.first_age, 0))
    return replace(closure, fit_from=first, join_age=join, blend_width=width)


def _warnings(table: MortalityTable, closure: Closure, curve: Curve | None) -> tuple[Notice, ...]:
    if curve is None or curve.held is None or not curve.held.any():
        return ()
    held, when = curve.held, ""
    if table.first_year is not None:
        when = f" in {held.sum()} years from {table.first_year + held.argmax()}"
    message = (
        f"the rates at ages {closure.fit_from}-{closure.fit_to} follow no Kannisto law{when}; "
        "the rate is held constant"
    )
    return (Notice("closure_held_constant", message),)
