"""What a smoother is given, what it declares, and what it returns."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, Self

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Mask
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.laws.estimators import poisson_deviance

Likelihood = Literal["poisson", "gaussian"]

_MOST_NEWTON_STEPS = 100
_LONGEST_RISE = 3
_TOLERANCE = 1e-7


@dataclass(frozen=True, eq=False)
class Surface:
    """Values and weights as [age, year] matrices; a cell without a value has 0 in both.

    With `counts` (deaths and exposure), the values are log rates of Poisson deaths.
    """

    ages: Floats
    years: Floats
    values: Floats
    weights: Floats
    weights_are_precisions: bool = False
    counts: tuple[Floats, Floats] | None = None

    @property
    def informative(self) -> Mask:
        """The cells that pin a curve down. A cell without deaths only pulls it lower."""
        return (self.weights if self.counts is None else self.counts[0]) > 0

    def deviance(self, fitted: Floats) -> float:
        if self.counts is None:
            return float((self.weights * (self.values - fitted) ** 2).sum())
        return float(poisson_deviance(self.counts[0], self._expected(fitted)).sum())

    def linearised(self, fitted: Floats) -> Self:
        """The least-squares problem whose solution is a Newton step from these log rates."""
        assert self.counts is not None
        expected = self._expected(fitted)
        step = np.divide(self.counts[0], expected, out=np.ones_like(fitted), where=expected > 0) - 1
        return replace(self, values=fitted + step, weights=expected)

    def _expected(self, fitted: Floats) -> Floats:
        assert self.counts is not None
        return np.asarray(self.counts[1] * np.exp(fitted.clip(-300, 300)))


@dataclass(frozen=True, eq=False)
class Smoothed:
    """`leverage` is each cell's share in its own smoothed value, and `variance` that value's
    variance if the weights are precisions. A value is NaN where the method is undefined."""

    values: Floats
    leverage: Floats
    variance: Floats
    cross_validation: float
    smoothing: float
    year_smoothing: float | None = None


@dataclass(frozen=True, kw_only=True)
class Smoother(ABC):
    """A method with its settings. It chooses a smoothing parameter that is None."""

    smoothing: float | None = None
    year_smoothing: float | None = None
    likelihood: Likelihood | None = None

    averages: ClassVar[bool] = False
    """Whether it averages within a window, and so by default weighs all cells alike."""

    @abstractmethod
    def smooth(self, surface: Surface) -> Smoothed: ...

    def array_size(self, age_count: int, year_count: int) -> int:
        """How many numbers its largest array holds."""
        return age_count**2 * year_count


def leave_one_out(surface: Surface, fitted: Floats, leverage: Floats) -> float:
    """The mean of w ((y - fitted) / (1 - leverage))²: the error at a cell that is left out."""
    used = surface.weights > 0
    if np.isnan(fitted).any() or leverage.max() > 1 - 1e-9:
        return np.inf
    return float((surface.weights * ((surface.values - fitted) / (1 - leverage)) ** 2)[used].mean())


def settle(
    surface: Surface, solve: Callable[[Surface], Floats], start: Floats | None = None
) -> tuple[Surface, Floats]:
    """The last least-squares problem and its solution: the only one, unless deaths are Poisson."""
    if surface.counts is None:
        return surface, solve(surface)
    fitted = surface.values if start is None else start
    for _ in range(_MOST_NEWTON_STEPS):
        working = surface.linearised(fitted)
        solution = solve(working)
        step = (solution - fitted)[surface.weights > 0]
        if np.abs(step).max() < _TOLERANCE:
            return working, solution
        # A long step up overshoots, as the rate is its exponential.
        fitted = fitted + (solution - fitted) * _LONGEST_RISE / max(step.max(), _LONGEST_RISE)
    raise InputError("", "the Poisson fit does not settle; smooth more, or leave out empty ages")
