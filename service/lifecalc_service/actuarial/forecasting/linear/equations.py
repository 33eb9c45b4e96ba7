"""The Newton equations of a declared model.

They are built from sums over rows, columns and diagonals. Parameters of one age meet only the
indices, so their small blocks are eliminated first (a Schur complement), and the system left to
solve has one row for each value of an index: term after term, and then the cohorts.
"""

from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.forecasting.linear.problem import Point, Problem
from lifecalc_service.actuarial.forecasting.linear.terms import Cohort, Declaration, Parameters

# Shares by which the diagonal is raised, in turn, until a scoring step exists.
_DAMPINGS = (1e-13, 1e-9, 1e-5, 1e-1)
_SINGULAR = 1e-12


@dataclass(frozen=True, eq=False)
class Step:
    age_effect: Floats | float
    loadings: Floats
    indices: Floats
    cohort: Floats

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


def _age_regressors(declaration: Declaration, at: Parameters) -> Floats:
    """[parameter of an age, year]."""
    regressors = np.ones((declaration.parameters_per_age, at.indices.shape[1]))
    for p, term in enumerate(declaration.free_terms, start=declaration.has_age_effect):
        regressors[p] = at.indices[term]
    return regressors


def _pair_sums(weight: Floats, regressors: Floats) -> Floats:
    """[row, p, q]: the sum over columns of weight[row] regressors[p] regressors[q]."""
    count, length = regressors.shape
    pairs = (regressors[:, None] * regressors).reshape(count**2, length)
    return (weight @ pairs.T).reshape(len(weight), count, count)


def _inverse_roots(blocks: Floats) -> Floats:
    """Lower triangular W with W B W' = 1, by Gram-Schmidt on all blocks at once; 0 if singular."""
    # With the age last, each operation runs along one long row.
    blocks, roots = blocks.T.copy(), np.zeros(blocks.T.shape)
    for p, (row, block) in enumerate(zip(roots, blocks, strict=True)):
        row[p], size = 1, block[p]
        for earlier in roots[:p]:
            overlap = (earlier * block).sum(axis=0)
            row -= overlap * earlier
            size = size - overlap**2
        row /= np.sqrt(np.where(size > 1e-14 * block[p], size, np.inf))
    return roots.transpose(2, 0, 1).copy()


class Curvature:
    """The factorised equations at one point.

    They are Newton's, or where the surface is not strictly concave those of Fisher scoring.
    """

    def __init__(self, problem: Problem, point: Point) -> None:
        self._problem, self._at = problem, point.parameters
        declaration, (term_count, year_count) = problem.declaration, self._at.indices.shape
        self._terms = [slice(i * year_count, (i + 1) * year_count) for i in range(term_count)]
        self._regressors = _age_regressors(declaration, self._at)
        residual, weight = problem.slopes(point)
        self._whiten = _inverse_roots(_pair_sums(weight, self._regressors))
        information, coupling = self._information(weight)
        self._barred = self._barred_directions(len(information))

        for p, term in enumerate(declaration.free_terms, start=declaration.has_age_effect):
            coupling[:, p:, self._terms[term]] -= self._whiten[:, p:, p, None] * residual[:, None]
        self.exists = self.is_newton = self._factorise(information, coupling, 0)
        if not self.is_newton:
            expected = self._information(weight)
            self.exists = any(self._factorise(*expected, damping) for damping in _DAMPINGS)

    def _information(self, weight: Floats) -> tuple[Floats, Floats]:
        """The lower triangle for the indices, and [age, whitened parameter, index value]."""
        at, diagonals = self._at, self._problem.diagonals
        periods = at.indices.size
        size = periods + (diagonals.birth_years.size if diagonals else 0)
        age_count, per_age, _ = self._whiten.shape
        whitened = self._whiten.reshape(age_count * per_age, per_age) @ self._regressors
        whitened = whitened.reshape(age_count, per_age, weight.shape[1])
        whitened *= weight[:, None]

        # One spare row and column take the cells of cohorts that are not kept.
        width = size + bool(diagonals)
        information, coupling = np.zeros((width, width)), np.zeros((age_count, per_age, width))
        rows = np.arange(periods).reshape(at.indices.shape).T
        information[rows[:, :, None], rows[:, None]] = _pair_sums(weight.T, at.loadings.T)
        for columns, loading in zip(self._terms, at.loadings.T, strict=True):
            np.multiply(whitened, loading[:, None, None], out=coupling[..., columns])
        if diagonals and at.cohort:
            place, loading = periods + diagonals.place, at.cohort.loading[:, None]
            loaded, flat = weight * loading, information.ravel()
            flat[:: width + 1] += np.bincount(place.ravel(), (loaded * loading).ravel(), width)
            for term, own in enumerate(at.loadings.T):
                flat[place * width + rows[:, term]] = loaded * own[:, None]
            starts = np.arange(0, coupling.size, width).reshape(age_count, per_age, 1)
            coupling.ravel()[starts + place[:, None]] = whitened * loading[:, None]
        return information[:size, :size], coupling[..., :size]

    def _barred_directions(self, size: int) -> Floats:
        """Those that the age parameters could undo, or that the cohorts' constraints rule out."""
        diagonals, count = self._problem.diagonals, len(self._regressors)
        excluded = diagonals.excluded if diagonals else np.empty((0, 0))
        barred = np.zeros((size, len(self._terms) * count + excluded.shape[1]))
        units = self._regressors.T / (np.sqrt((self._regressors**2).sum(axis=1)) + 1e-300)
        for term, rows in enumerate(self._terms):
            barred[rows, term * count : (term + 1) * count] = units
        barred[self._at.indices.size :, len(self._terms) * count :] = excluded
        return barred

    def _factorise(self, information: Floats, coupling: Floats, damping: float) -> bool:
        """Whether the system, stiffened in the barred directions, is positive definite."""
        from scipy.linalg import blas, lapack

        self._coupling = coupling.reshape(-1, len(information))
        # LAPACK fills and reads only the upper triangle of this transposed copy.
        diagonal, system = information.diagonal(), information.copy().T
        if damping:
            system[np.diag_indices_from(system)] += damping * (diagonal + 1e-9 * diagonal.mean())
        stiff = self._barred * np.sqrt(10 * diagonal @ self._barred**2)
        for sign, rows in ((1, stiff), (-1, self._coupling.T)):
            if rows.size:
                system = blas.dsyrk(sign, rows, 1, system, overwrite_c=True)
        self._factor, failed = lapack.dpotrf(system, overwrite_a=True, clean=False)
        least = 0 if damping else _SINGULAR * diagonal
        return not failed and bool((self._factor.diagonal() ** 2 > least).all())

    def step(self, problem: Problem, point: Point) -> Step:
        """From a point at or near its own, for any deaths; no part is in a barred direction."""
        from scipy.linalg import lapack

        at = point.parameters
        residual = problem.deaths - problem.exposure * point.rate
        own = residual @ _age_regressors(problem.declaration, at).T
        age_score = np.einsum("xpq,xq->xp", self._whiten, own)
        score = (at.loadings.T @ residual).ravel()
        if problem.diagonals and at.cohort:
            loaded = (residual * at.cohort.loading[:, None]).ravel()
            sums = np.bincount(problem.diagonals.place.ravel(), loaded)
            score = np.concatenate([score, sums[: at.cohort.effect.size]])
        score -= age_score.ravel() @ self._coupling
        solved = lapack.dpotrs(
            self._factor, np.concatenate([score[:, None], self._barred], axis=1)
        )[0]
        change, leaks = solved[:, 0], self._barred.T @ solved
        if leaks.size:
            *_, multipliers, failed = lapack.dgesv(leaks[:, 1:], leaks[:, 0])
            change = change if failed else change - solved[:, 1:] @ multipliers

        remainder = age_score - (self._coupling @ change).reshape(age_score.shape)
        by_age, declaration = np.einsum("xpq,xp->xq", self._whiten, remainder), problem.declaration
        loadings = np.zeros(at.loadings.shape)
        for p, term in enumerate(declaration.free_terms, start=declaration.has_age_effect):
            loadings[:, term] = by_age[:, p]
        return Step(
            by_age[:, 0] if declaration.has_age_effect else 0.0,
            loadings,
            change[: at.indices.size].reshape(at.indices.shape),
            change[at.indices.size :],
        )
