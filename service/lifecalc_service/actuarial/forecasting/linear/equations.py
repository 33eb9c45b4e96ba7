"""The Newton equations of a declared model.

They are built from sums over rows, columns and diagonals. Parameters of one age meet only the
indices, so their small blocks are eliminated first (a Schur complement), and the system left to
solve has one row for each value of an index: term after term, and then the cohorts.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dsyrk
from scipy.linalg.lapack import dgesv, dpotrf, dpotrs

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.forecasting.linear.problem import Point, Problem
from lifecalc_service.actuarial.forecasting.linear.terms import Cohort, Parameters

# Shares by which the diagonal is raised, in turn, until a scoring step exists.
_DAMPINGS = (1e-13, 1e-9, 1e-5, 1e-1)
_SINGULAR = 1e-12


@dataclass(frozen=True, eq=False)
class Step:
    """`is_newton` if it uses the true curvature, which is strictly concave."""

    age_effect: Floats | float
    loadings: Floats
    indices: Floats
    cohort: Floats
    is_newton: bool

    def taken_from(self, at: Parameters, length: float = 1) -> Parameters:
        cohort = at.cohort
        if cohort:
            cohort = Cohort(cohort.loading, cohort.birth_year, cohort.effect + length * self.cohort)
        return Parameters(
            at.age_effect + length * self.age_effect,
            at.loadings + length * self.loadings,
            at.indices + length * self.indices,
            cohort,
        )


def newton_step(problem: Problem, point: Point) -> Step | None:
    """Newton's step, or where the surface is not concave that of Fisher scoring."""
    equations = _Equations(problem, point)
    return next(filter(None, map(equations.solve, (None, *_DAMPINGS))), None)


def _pair_sums(weight: Floats, regressors: Floats) -> Floats:
    """[row, p, q]: the sum over columns of weight[row] regressors[p] regressors[q]."""
    count, length = regressors.shape
    pairs = (regressors[:, None] * regressors).reshape(count**2, length)
    return (weight @ pairs.T).reshape(len(weight), count, count)


def _inverse_roots(blocks: Floats) -> Floats:
    """Lower triangular W with W B W' = 1, by Gram-Schmidt on all blocks at once; 0 if singular."""
    roots = np.zeros_like(blocks)
    for p in range(blocks.shape[1]):
        row, size = roots[:, p], blocks[:, p, p]
        row[:, p] = 1
        for earlier in roots.transpose(1, 0, 2)[:p]:
            overlap = (earlier * blocks[:, p]).sum(axis=1)
            row -= overlap[:, None] * earlier
            size = size - overlap**2
        row *= np.where(size > 1e-14 * blocks[:, p, p], size**-0.5, 0)[:, None]
    return roots


class _Equations:
    def __init__(self, problem: Problem, point: Point) -> None:
        self._declaration, at, diagonals = problem.declaration, point.parameters, problem.diagonals
        self._residual, weight = problem.slopes(point)
        self._shape = term_count, year_count = at.indices.shape
        periods = at.indices.size
        size = periods + (diagonals.birth_years.size if diagonals else 0)

        ones = np.ones((int(self._declaration.has_age_effect), year_count))
        regressors = np.concatenate([ones, at.indices[self._declaration.free_terms]])
        self._whiten = _inverse_roots(_pair_sums(weight, regressors))
        whitened = self._whiten @ regressors
        self._age_score = (whitened @ self._residual[..., None]).ravel()
        whitened *= weight[:, None]

        # One spare row and column take the cells of cohorts that are not kept.
        information, score = np.zeros((size + 1, size + 1)), np.zeros(size + 1)
        coupling = np.zeros((len(weight), len(regressors), size + 1))
        rows = np.arange(periods).reshape(self._shape).T
        information[rows[:, :, None], rows[:, None]] = _pair_sums(weight.T, at.loadings.T)
        score[:periods] = (at.loadings.T @ self._residual).ravel()
        for term, loading in enumerate(at.loadings.T):
            coupling[..., self._columns(term)] = whitened * loading[:, None, None]
        if diagonals and at.cohort:
            place, loading = periods + diagonals.place, at.cohort.loading[:, None]
            loaded, flat = weight * loading, information.ravel()
            flat[:: size + 2] += np.bincount(place.ravel(), (loaded * loading).ravel(), size + 1)
            score += np.bincount(place.ravel(), (self._residual * loading).ravel(), size + 1)
            for term in range(term_count):
                flat[place * (size + 1) + rows[:, term]] = loaded * at.loadings[:, term, None]
            starts = (size + 1) * np.arange(self._age_score.size).reshape(*coupling.shape[:2], 1)
            coupling.ravel()[starts + place[:, None]] = whitened * loading[:, None]
        self._information, self._score = information[:size, :size], score[:size]
        self._coupling = coupling[..., :size]

        # No step is taken in a direction that the age parameters could undo, or a constraint bars.
        count, excluded = len(regressors), diagonals.excluded if diagonals else np.empty((0, 0))
        self._barred = np.zeros((size, term_count * count + excluded.shape[1]))
        units = regressors.T / (np.sqrt((regressors**2).sum(axis=1)) + 1e-300)
        for term in range(term_count):
            self._barred[self._columns(term), term * count : (term + 1) * count] = units
        self._barred[periods:, term_count * count :] = excluded

    def _columns(self, term: int) -> slice:
        return slice(term * self._shape[1], (term + 1) * self._shape[1])

    def solve(self, damping: float | None) -> Step | None:
        """Newton's step without a damping; None unless the system is positive definite."""
        declaration, coupling, barred = self._declaration, self._coupling.copy(), self._barred
        free, is_newton = declaration.free_terms, damping is None
        for p, term in enumerate(free if is_newton else (), start=declaration.has_age_effect):
            coupling[..., self._columns(term)] -= (
                self._whiten[..., p, None] * self._residual[:, None]
            )
        coupling = coupling.reshape(-1, self._score.size)

        # Only the upper triangle of this transposed copy is filled and read.
        diagonal, system = self._information.diagonal(), self._information.copy().T
        if damping:
            system[np.diag_indices_from(system)] += damping * (diagonal + 1e-9 * diagonal.mean())
        for sign, rows in ((1, barred * np.sqrt(10 * diagonal @ barred**2)), (-1, coupling.T)):
            if rows.size:
                system = dsyrk(sign, rows, 1, system, overwrite_c=True)
        factor, failed = dpotrf(system, overwrite_a=True, clean=False)
        if failed or not (factor.diagonal() ** 2 > is_newton * _SINGULAR * diagonal).all():
            return None
        score = self._score - coupling.T @ self._age_score
        solved = dpotrs(factor, np.column_stack([score, barred]))[0]
        change, leaks = solved[:, 0], barred.T @ solved
        if leaks.size:
            *_, multipliers, failed = dgesv(leaks[:, 1:], leaks[:, 0])
            change = change if failed else change - solved[:, 1:] @ multipliers

        remainder = (self._age_score - coupling @ change).reshape(*self._whiten.shape[:2], 1)
        by_age = (self._whiten.mT @ remainder)[..., 0]
        loadings = np.zeros((len(by_age), self._shape[0]))
        loadings[:, free] = by_age[:, int(declaration.has_age_effect) :]
        periods = self._shape[0] * self._shape[1]
        return Step(
            by_age[:, 0] if declaration.has_age_effect else 0.0,
            loadings,
            change[:periods].reshape(self._shape),
            change[periods:],
            is_newton,
        )
