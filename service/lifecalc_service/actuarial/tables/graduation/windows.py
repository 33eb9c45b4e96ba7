"""Smoothers that average, or fit a polynomial, within a window around each cell.

Sources: Romero Rangel (2012), section 3.2; Allauca Taipe (2021), equations 2.71-2.73.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import ClassVar, Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.graduation.search import best_candidate, whole_numbers
from lifecalc_service.actuarial.tables.graduation.surface import (
    Smoothed,
    Smoother,
    Surface,
    leave_one_out,
)

Kernel = Literal["gaussian", "epanechnikov", "tricube", "uniform"]

# Of the distance in bandwidths. Constant factors cancel, so each is 1 at the centre.
_KERNELS: dict[Kernel, Callable[[Floats], Floats]] = {
    "gaussian": lambda u: np.exp(-(u**2) / 2),
    "epanechnikov": lambda u: np.maximum(1 - u**2, 0),
    "tricube": lambda u: np.maximum(1 - u**3, 0) ** 3,
    "uniform": lambda u: (u <= 1).astype(float),
}


@dataclass(frozen=True, kw_only=True)
class LocalPolynomial(Smoother):
    """The value at each cell of a polynomial fitted by least squares under a product kernel.

    The smoothing is the bandwidth. Degree 0 is the Nadaraya-Watson estimate, and with the uniform
    kernel a moving average.
    """

    kernel: Kernel
    degree: int = 0

    averages: ClassVar[bool] = True

    def smooth(self, surface: Surface) -> Smoothed:
        by_age = self._bandwidths(surface.ages) if self.smoothing is None else [self.smoothing]
        by_year = [self.year_smoothing or 0]
        if self.year_smoothing is None and surface.years.size > 1:
            by_year += self._bandwidths(surface.years)
        return best_candidate(partial(self._fit, surface), by_age, by_year)

    def _bandwidths(self, points: Floats) -> list[float]:
        step = points[1] - points[0] if points.size > 1 else 1
        if self.kernel == "uniform":
            return [step * width for width in whole_numbers(1, points.size)]
        least = 0.4 if self.kernel == "gaussian" else 1.2
        return [step * width for width in np.geomspace(least, points.size + 1, 30).round(2)]

    def _window(self, points: Floats, bandwidth: float) -> tuple[Floats, Floats]:
        """The kernel's weight, and the offset in bandwidths, of every point from every centre."""
        if bandwidth == 0:
            return np.eye(points.size), np.zeros((points.size, points.size))
        offset = (points - points[:, None]) / bandwidth
        return _KERNELS[self.kernel](np.abs(offset)), offset

    def _fit(self, surface: Surface, bandwidth: float, year_bandwidth: float) -> Smoothed:
        by_age, age_offset = self._window(surface.ages, bandwidth)
        by_year, year_offset = self._window(surface.years, year_bandwidth)
        year_degree = min(self.degree, int(np.count_nonzero(by_year[0])) - 1)
        terms = [(p, q) for q in range(year_degree + 1) for p in range(self.degree + 1 - q)]

        def moment(cells: Floats, power: int, p: int, q: int) -> Floats:
            return (by_age**power * age_offset**p) @ cells @ (by_year**power * year_offset**q).T

        def gram(power: int) -> Floats:
            entry = cache(partial(moment, surface.weights, power))
            rows = [[entry(p + r, q + s) for r, s in terms] for p, q in terms]
            return np.moveaxis(np.array(rows), (0, 1), (2, 3))

        normal = gram(1)
        size = np.diagonal(normal, axis1=2, axis2=3).prod(axis=2)
        singular = np.linalg.det(normal) <= 1e-12 * size
        normal[singular] = np.eye(len(terms))
        first_row = np.linalg.solve(normal, np.eye(len(terms))[0])
        right = np.dstack([moment(surface.weights * surface.values, 1, *term) for term in terms])
        fitted = np.where(singular, np.nan, (first_row * right).sum(axis=2))
        leverage = surface.weights * first_row[..., 0]
        variance = np.einsum("ati,atij,atj->at", first_row, gram(2), first_row)
        score = leave_one_out(surface, fitted, leverage)
        across = year_bandwidth if surface.years.size > 1 else None
        return Smoothed(fitted, leverage, np.abs(variance), score, bandwidth, across)


@dataclass(frozen=True, kw_only=True)
class NearestNeighbour(Smoother):
    """The mean of the nearest ages that have a rate in the same year; a tie goes to the lower age.

    The smoothing is their number, the age itself included.
    """

    averages: ClassVar[bool] = True

    def smooth(self, surface: Surface) -> Smoothed:
        used = surface.weights > 0
        fewest = int(used.sum(axis=0).min())
        if fewest < (needed := self.smoothing or 3):
            raise InputError("", f"needs {needed:g} ages with a rate in each year; got {fewest}")
        nearest = np.abs(surface.ages - surface.ages[:, None]).argsort(axis=1, kind="stable")
        rank = used[nearest].cumsum(axis=1)
        weights, totals = surface.weights[nearest], (surface.weights * surface.values)[nearest]

        def fit(count: float, _: float) -> Smoothed:
            def mean(first: int, last: float) -> tuple[Floats, Floats]:
                inside = (rank >= first) & (rank <= last)
                weight = (weights * inside).sum(axis=1)
                return (totals * inside).sum(axis=1) / np.where(weight > 0, weight, np.nan), weight

            fitted, weight = mean(1, count)
            # With a cell left out, the next nearest takes its place.
            errors = (surface.weights * (surface.values - mean(2, count + 1)[0]) ** 2)[used]
            score = float(np.nan_to_num(errors.mean(), nan=np.inf, posinf=np.inf))
            return Smoothed(fitted, surface.weights / weight, 1 / weight, score, count)

        counts = whole_numbers(2, fewest - 1) if self.smoothing is None else [self.smoothing]
        return best_candidate(fit, counts, [0])
