"""Regression, smoothing and thin plate splines.

Source: Green and Silverman (1994), Nonparametric Regression and Generalized Linear Models.
"""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.graduation.search import (
    best_candidate,
    least_on_log_scale,
    whole_numbers,
)
from lifecalc_service.actuarial.tables.graduation.surface import (
    Smoothed,
    Smoother,
    Surface,
    leave_one_out,
    settle,
)

_CHOOSING_ROUNDS = 2
_MOST_CHOSEN_KNOTS = (40, 12)


@dataclass(frozen=True, kw_only=True)
class _Spline(Smoother):
    """For Poisson deaths, the smoothing is chosen again on the problem that the last fit leaves."""

    @abstractmethod
    def _solver(self, surface: Surface) -> Callable[[Surface, Smoother], Smoothed]:
        """Least squares on this grid, for any values and weights, with a smoother's parameters."""

    def smooth(self, surface: Surface) -> Smoothed:
        solve = self._solver(surface)
        result = solve(surface, self)
        if surface.counts is None:
            return result

        def step(working: Surface) -> Floats:
            nonlocal result
            chosen = {"smoothing": result.smoothing, "year_smoothing": result.year_smoothing}
            result = solve(working, replace(self, **chosen))  # type: ignore[arg-type]
            return result.values

        for remaining in reversed(range(_CHOOSING_ROUNDS + 1)):
            if np.isnan(result.values).any():
                break
            working, _ = settle(surface, step, result.values)
            if remaining:
                result = solve(working, self)
        return result


@dataclass(frozen=True, kw_only=True)
class RegressionSpline(_Spline):
    """Least squares on B-splines, or on their products over age and year.

    The smoothing is the number of evenly spaced inner knots, where the knots are not given.
    """

    degree: int = 3
    knots: Floats | None = None
    year_knots: Floats | None = None

    def array_size(self, age_count: int, year_count: int) -> int:
        ages, years = (
            min(count, max(knots) + self.degree + 1)
            for count, knots in zip(
                (age_count, year_count), self._knot_counts(self, age_count, year_count), strict=True
            )
        )
        return int(max((ages * years) ** 2, age_count * ages**2, year_count * years**2))

    def _knot_counts(self, given: Smoother, *sizes: int) -> list[Sequence[float]]:
        return [
            [knots.size] if knots is not None
            else [count] if count is not None
            else whole_numbers(0, min(most, (size - self.degree) // 2))
            for knots, count, size, most in zip(
                (self.knots, self.year_knots), (given.smoothing, given.year_smoothing),
                sizes, _MOST_CHOSEN_KNOTS, strict=True,
            )
        ]  # fmt: skip

    def _solver(self, surface: Surface) -> Callable[[Surface, Smoother], Smoothed]:
        for name, points in (("knots", surface.ages), ("year_knots", surface.years)):
            knots = getattr(self, name)
            if knots is not None and (np.diff([points[0], *knots, points[-1]]) <= 0).any():
                raise InputError(
                    name, f"must rise strictly between {points[0]:g} and {points[-1]:g}"
                )
        return lambda working, given: best_candidate(
            partial(self._fit, working), *self._knot_counts(given, *surface.values.shape)
        )

    def _basis(self, points: Floats, knots: Floats | None, count: float) -> Floats:
        from scipy.interpolate import BSpline

        if points.size == 1:
            return np.ones((1, 1))
        degree = min(self.degree, points.size - 1)
        if knots is None:
            knots = np.linspace(points[0], points[-1], int(count) + 2)[1:-1]
        padded = np.concatenate([[points[0]] * (degree + 1), knots, [points[-1]] * (degree + 1)])
        return np.asarray(BSpline.design_matrix(points, padded, degree).toarray())

    def _fit(self, surface: Surface, count: float, year_count: float) -> Smoothed:
        """The normal equations are summed one axis at a time, without the full design matrix."""
        from scipy.linalg.lapack import dpotrf, dpotri

        across = year_count if surface.years.size > 1 else None
        nothing = np.full(surface.values.shape, np.nan)
        undefined = Smoothed(nothing, nothing, nothing, np.inf, count, across)
        if count >= surface.ages.size or (across or 0) >= surface.years.size:
            return undefined
        by_age = self._basis(surface.ages, self.knots, count)
        by_year = self._basis(surface.years, self.year_knots, year_count)
        k, n = by_age.shape[1], by_year.shape[1]
        age_pairs, year_pairs = (
            (basis[:, :, None] * basis[:, None]).reshape(len(basis), -1)
            for basis in (by_age, by_year)
        )
        for weights in (surface.informative, surface.weights):
            sums = (age_pairs.T @ weights @ year_pairs).reshape(k, k, n, n)
            normal = sums.transpose(0, 2, 1, 3).reshape(k * n, k * n)
            factor, failed = dpotrf(normal, lower=True)
            if failed or (factor.diagonal() ** 2 < 1e-10 * normal.diagonal()).any():
                return undefined
        inverse, _ = dpotri(factor, lower=True)
        inverse = inverse + np.tril(inverse, -1).T
        right = by_age.T @ (surface.weights * surface.values) @ by_year
        fitted = by_age @ (inverse @ right.ravel()).reshape(k, n) @ by_year.T
        paired = inverse.reshape(k, n, k, n).transpose(0, 2, 1, 3).reshape(k * k, n * n)
        variance = np.abs(age_pairs @ paired @ year_pairs.T)
        leverage = surface.weights * variance
        score = leave_one_out(surface, fitted, leverage)
        return Smoothed(fitted, leverage, variance, score, count, across)


@dataclass(frozen=True, kw_only=True)
class SmoothingSpline(_Spline):
    """Minimises sum w (y - f)² + smoothing x the integral of f''², in each year by itself."""

    def _solver(self, surface: Surface) -> Callable[[Surface, Smoother], Smoothed]:
        from scipy.interpolate import CubicSpline

        ages = surface.ages
        if (found := surface.informative.sum(axis=0)).min() < 3:
            when = f" in {surface.years[found.argmin()]:g}" if found.size > 1 else ""
            raise InputError("", f"needs 3 ages with deaths or a rate; got {found.min()}{when}")
        # f'' is linear between the ages, so Simpson's rule integrates its square exactly.
        bend = CubicSpline(ages, np.eye(ages.size), bc_type="natural")(ages, 2)
        parts = np.vstack([bend[:-1], bend[:-1] + bend[1:], bend[1:]])
        penalty = parts.T @ parts * (ages[1] - ages[0]) / 6
        years = list(np.arange(surface.values.size).reshape(surface.values.shape).T)
        return partial(_penalised, np.eye(ages.size), penalty, 2, years)


@dataclass(frozen=True, kw_only=True)
class ThinPlate(SmoothingSpline):
    """Minimises sum w (y - f)² + smoothing x the integral of f_xx² + 2 f_xt² + f_tt².

    A grid of more than `knot_count` cells has its knots on an even subgrid. In one year the thin
    plate is the cubic smoothing spline.
    """

    knot_count: int = 600

    def array_size(self, age_count: int, year_count: int) -> int:
        return age_count * year_count * min(self.knot_count, age_count * year_count)

    def _solver(self, surface: Surface) -> Callable[[Surface, Smoother], Smoothed]:
        from scipy.spatial.distance import cdist
        from scipy.special import xlogy

        if surface.years.size == 1:
            return super()._solver(surface)
        cells = _pairs(surface.ages, surface.years)
        centre = cells.mean(axis=0)
        known = cells[surface.informative.ravel()]
        if len(known) < 4 or np.linalg.matrix_rank(known - known[0]) < 2:
            raise InputError("", "needs 4 cells with deaths or a rate that are not on one line")
        share = min(1, np.sqrt(self.knot_count / len(cells)))
        year_count = min(max(2, round(share * surface.years.size)), self.knot_count // 2)
        age_count = max(2, min(surface.ages.size, self.knot_count // year_count))
        knots = _pairs(
            np.linspace(surface.ages[0], surface.ages[-1], age_count),
            np.linspace(surface.years[0], surface.years[-1], year_count),
        )

        def radial(points: Floats) -> Floats:
            squares = cdist(points, knots, "sqeuclidean")
            plane = np.column_stack([np.ones(len(points)), points - centre])
            return np.hstack([xlogy(squares, squares) / (16 * np.pi), plane])

        # The coefficients of the spline through given values at the knots.
        top = radial(knots)
        system = np.vstack([top, np.hstack([top[:, -3:].T, np.zeros((3, 3))])])
        cardinal = np.linalg.inv(system)[:, :-3]
        penalty = (cardinal[:-3] + cardinal[:-3].T) / 2
        return partial(_penalised, radial(cells) @ cardinal, penalty, 3, [np.arange(len(cells))])


def _pairs(ages: Floats, years: Floats) -> Floats:
    return np.column_stack([ages.repeat(years.size), np.tile(years, ages.size)])


def _penalised(
    basis: Floats,
    penalty: Floats,
    free_count: int,
    blocks: list[Ints],
    surface: Surface,
    given: Smoother,
) -> Smoothed:
    """Penalised least squares in each block of cells; the penalty spares `free_count` functions.

    One generalised eigenproblem a block (Demmler and Reinsch) makes every smoothing cheap.
    """
    from scipy.linalg import eigh

    weights, totals = surface.weights.ravel(), (surface.weights * surface.values).ravel()
    unit = weights.sum() / len(blocks) / penalty.trace()
    parts = []
    for cells in blocks:
        root = np.sqrt(weights[cells, None]) * basis
        roughness, vectors = eigh(unit * penalty, root.T @ root + unit * penalty)
        roughness[:free_count] = 0
        shapes = basis @ vectors
        parts.append((cells, roughness.clip(0, 1), shapes, shapes**2, totals[cells] @ shapes))

    def fit(smoothing: float) -> Smoothed:
        fitted, variance = np.empty((2, *surface.values.shape))
        for cells, roughness, shapes, squares, right in parts:
            shrink = 1 / (1 - roughness + smoothing / unit * roughness)
            fitted.flat[cells], variance.flat[cells] = shapes @ (shrink * right), squares @ shrink
        leverage = surface.weights * variance
        score = leave_one_out(surface, fitted, leverage)
        return Smoothed(fitted, leverage, variance, score, smoothing)

    if given.smoothing is not None:
        return fit(given.smoothing)
    bounds = [(1e-4 * unit, 1e9 * unit)]
    return fit(least_on_log_scale(lambda value: fit(value[0]).cross_validation, bounds)[0])
