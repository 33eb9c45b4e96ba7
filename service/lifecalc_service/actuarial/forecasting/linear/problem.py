"""A likelihood to be maximised, and points on it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.forecasting.linear.terms import Declaration, Parameters
from lifecalc_service.actuarial.forecasting.links import Family


@dataclass(frozen=True, eq=False)
class Diagonals:
    """`place` [age, year] is each cell's cohort; cells of no kept cohort have the one past the end.

    The effects stay orthogonal to the orthonormal columns of `excluded`.
    """

    birth_years: Ints
    place: Ints
    excluded: Floats


@dataclass(frozen=True, eq=False)
class Problem:
    """[age, year] deaths and exposures times their weights, so both 0 in a cell without weight."""

    declaration: Declaration
    family: Family
    deaths: Floats
    exposure: Floats
    offset: Floats | float = 0.0
    diagonals: Diagonals | None = None

    @cached_property
    def used(self) -> Floats:
        return (self.exposure > 0).astype(float)

    @property
    def has_ridge(self) -> bool:
        return self.diagonals is not None and bool(self.declaration.free_terms)

    def evaluate(self, parameters: Parameters) -> "Point":
        predictor = parameters.period_predictor
        predictor += self.offset
        if (cohort := parameters.cohort) and self.diagonals:
            predictor += cohort.loading[:, None] * np.append(cohort.effect, 0)[self.diagonals.place]
        predictor *= self.used
        rate = self.family.rate(predictor)
        gains = self.deaths * predictor - self.exposure * self.family.cumulant(rate)
        height = float(gains.sum())
        return Point(parameters, predictor, rate, height if height < np.inf else -np.inf)

    def slopes(self, point: "Point") -> tuple[Floats, Floats]:
        """The first derivative of the kernel in each cell's predictor, and minus the second."""
        return (
            self.deaths - self.exposure * point.rate,
            self.exposure * self.family.variance(point.rate),
        )


@dataclass(frozen=True, eq=False)
class Point:
    """`height` is the kernel of the log-likelihood. Converged is a strict local maximum."""

    parameters: Parameters
    predictor: Floats
    rate: Floats
    height: float
    converged: bool = False
