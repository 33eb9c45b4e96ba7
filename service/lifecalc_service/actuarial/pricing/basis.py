"""The assumptions on which contracts are valued."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.pricing.faults import Numbers
from lifecalc_service.actuarial.pricing.mortality import Mortality

FractionalRule = Literal["udd", "constant_force", "exact", "woolhouse_2", "woolhouse_3"]

_BEYOND_ANY_PAYMENT = 2000.0


@dataclass(frozen=True)
class Interest:
    """Effective spot rates with ln v linear between maturities; without maturities, a flat rate."""

    rates: tuple[float, ...]
    maturities: tuple[float, ...] = ()

    @property
    def is_flat(self) -> bool:
        return not self.maturities

    @cached_property
    def _knots(self) -> tuple[Floats, Floats]:
        times = np.array([0, *self.maturities, _BEYOND_ANY_PAYMENT])
        return times, -times * np.log1p([0, *self.rates, self.rates[-1]])

    def log_discount(self, time: Numbers) -> Numbers:
        if self.is_flat:
            return -math.log1p(self.rates[0]) * time
        return np.interp(time, *self._knots)

    def shifted(self, shift: float) -> "Interest":
        if (lowest := min(self.rates) + shift) <= -1:
            raise InputError("basis.interest", f"shifted by {shift:g} falls to {lowest:g}")
        return replace(self, rates=tuple(rate + shift for rate in self.rates))

    def doubled(self) -> "Interest":
        """At twice the force, which squares every discount factor."""
        return replace(self, rates=tuple(rate * (2 + rate) for rate in self.rates))


@dataclass(frozen=True)
class Expenses:
    initial: float = 0
    initial_premium_share: float = 0
    renewal: float = 0
    renewal_premium_share: float = 0
    claim: float = 0
    annuity: float = 0


@dataclass(frozen=True, eq=False)
class Basis:
    """`classes` pairs each risk class with its mortality; that of a life without one is ""."""

    classes: tuple[tuple[str, Mortality], ...]
    interest: Interest
    fractional: FractionalRule = "udd"
    expenses: Expenses = Expenses()
    lapse_rates: tuple[float, ...] = ()
    valuation_year: int | None = None

    @cached_property
    def mortality(self) -> dict[str, Mortality]:
        return dict(self.classes)

    @property
    def uses_woolhouse(self) -> bool:
        return self.fractional in ("woolhouse_2", "woolhouse_3")

    def shocked(self, interest_shift: float = 0, multiplier: float = 1) -> "Basis":
        classes = tuple(
            (name, replace(mortality, multiplier=mortality.multiplier * multiplier))
            for name, mortality in self.classes
        )
        return replace(self, classes=classes, interest=self.interest.shifted(interest_shift))
