"""Maximum likelihood for any declared model, by a damped Newton method.

The information is built from sums over rows, columns and diagonals. Parameters of one age meet only
the indices, so their small blocks are eliminated first (a Schur complement), and the system left to
solve has one row for each value of an index.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dpotrf, dpotrs

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.forecasting.linear.terms import Declaration, Parameters
from lifecalc_service.actuarial.forecasting.links import Family

_MOST_STEPS = 200
_MOST_HALVINGS = 30
# Newton's method squares the error, so a step this small leaves one of about 1e-10.
_LAST_STEP = 1e-5
_RIDGES = (1e-10, 1e-7, 1e-4, 1e-1)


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

    def evaluate(self, parameters: Parameters) -> "Point":
        predictor = parameters.period_predictor + self.offset
        if (cohort := parameters.cohort) and self.diagonals:
            predictor += cohort.loading[:, None] * np.append(cohort.effect, 0)[self.diagonals.place]
        predictor *= self.used
        rate = self.family.rate(predictor)
        gains = self.deaths * predictor - self.exposure * self.family.cumulant(rate)
        return Point(parameters, predictor, rate, float(gains.sum()))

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


def maximise(problem: Problem, start: Parameters, most_steps: int = _MOST_STEPS) -> Point:
    """Newton steps where the surface is concave, else scoring steps, halved until they gain.

    Converged means that a full Newton step moves neither the predictor nor the cohort effects.
    """
    with np.errstate(all="ignore"):
        point = problem.evaluate(start)
        for _ in range(most_steps):
            step, is_newton = _direction(problem, point)
            if step is None:
                break
            trial = problem.evaluate(_moved(point.parameters, step, 1))
            moved = np.abs(trial.predictor - point.predictor).max()
            if max(moved, np.abs(step.cohort).max(initial=0) / 10) < _LAST_STEP:
                return replace(trial, converged=is_newton)
            if (better := _search_line(problem, point, step, trial)) is None:
                break
            point = better
    return point


@dataclass(frozen=True, eq=False)
class _Step:
    age_effect: Floats | float
    loadings: Floats
    indices: Floats | float
    cohort: Floats


def _moved(at: Parameters, step: _Step, length: float) -> Parameters:
    cohort = at.cohort
    if cohort and step.cohort.size:
        cohort = replace(cohort, effect=cohort.effect + length * step.cohort)
    return Parameters(
        at.age_effect + length * step.age_effect,
        at.loadings + length * step.loadings,
        at.indices + length * step.indices,
        cohort,
    )


def _search_line(problem: Problem, point: Point, step: _Step, trial: Point) -> Point | None:
    floor = point.height - 1e-14 * abs(point.height)
    for halvings in range(1, _MOST_HALVINGS):
        if problem.diagonals and problem.declaration.free_terms and np.isfinite(trial.height):
            trial = max(trial, _settle_ages(problem, trial), key=lambda found: found.height)
        if trial.height >= floor:
            return trial
        trial = problem.evaluate(_moved(point.parameters, step, 0.5**halvings))
    return None


def _settle_ages(problem: Problem, point: Point) -> Point:
    """A Newton step in the age parameters alone, which brings a step back onto a curved ridge."""
    residual, weight = problem.slopes(point)
    regressors = _age_regressors(problem.declaration, point.parameters)
    change = np.linalg.solve(_age_blocks(regressors, weight), (residual @ regressors.T)[..., None])
    step = _age_step(problem.declaration, np.asarray(change[..., 0], dtype=float), 0.0, np.empty(0))
    return problem.evaluate(_moved(point.parameters, step, 1))


def _age_regressors(declaration: Declaration, at: Parameters) -> Floats:
    """[parameter of an age, year]."""
    ones = np.ones((int(declaration.has_age_effect), at.indices.shape[1]))
    return np.concatenate([ones, at.indices[declaration.free_terms]])


def _pair_sums(weight: Floats, regressors: Floats) -> Floats:
    """[row, p, q]: the sum over columns of weight[row] regressors[p] regressors[q]."""
    count, length = regressors.shape
    pairs = (regressors[:, None] * regressors).reshape(count**2, length)
    return (weight @ pairs.T).reshape(len(weight), count, count)


def _age_blocks(regressors: Floats, weight: Floats) -> Floats:
    blocks = _pair_sums(weight, regressors)
    return np.asarray(blocks + np.eye(len(regressors)) * (1e-13 * blocks + 1e-100))


def _age_step(
    declaration: Declaration, by_age: Floats, indices: Floats | float, cohort: Floats
) -> _Step:
    loadings = np.zeros((len(by_age), len(declaration.loadings)))
    loadings[:, declaration.free_terms] = by_age[:, int(declaration.has_age_effect) :]
    return _Step(by_age[:, 0] if declaration.has_age_effect else 0.0, loadings, indices, cohort)


def _direction(problem: Problem, point: Point) -> tuple[_Step | None, bool]:
    """The step, and whether it is Newton's on a strictly concave surface."""
    try:
        system = _System(problem, point)
    except np.linalg.LinAlgError:
        return None, False
    if step := system.solve(newton=True):
        return step, True
    return next(filter(None, (system.solve(False, ridge) for ridge in _RIDGES)), None), False


class _System:
    """The Newton equations at one point. Index values are ordered term by term, then cohorts."""

    def __init__(self, problem: Problem, point: Point) -> None:
        self._declaration, at = problem.declaration, point.parameters
        self._residual, weight = problem.slopes(point)
        self._shape = term_count, year_count = at.indices.shape
        diagonals, periods = problem.diagonals, at.indices.size
        size = periods + (diagonals.birth_years.size if diagonals else 0)
        age, year = np.arange(len(weight)), np.arange(year_count)

        regressors = _age_regressors(problem.declaration, at)
        self._whiten = np.linalg.inv(np.linalg.cholesky(_age_blocks(regressors, weight)))
        whitened = self._whiten @ regressors
        self._age_score = (whitened @ self._residual[..., None]).ravel()
        whitened *= weight[:, None]

        # One spare row and column take the cells of cohorts that are not kept.
        information, score = np.zeros((size + 1, size + 1)), np.zeros(size + 1)
        coupling = np.zeros((age.size, len(regressors), size + 1))
        rows = np.arange(periods).reshape(self._shape).T
        information[rows[:, :, None], rows[:, None]] = _pair_sums(weight.T, at.loadings.T)
        score[:periods] = (at.loadings.T @ self._residual).ravel()
        for term, loading in enumerate(at.loadings.T):
            coupling[..., self._columns(term)] = whitened * loading[:, None, None]
        if diagonals and at.cohort:
            place, loading = periods + diagonals.place, at.cohort.loading[:, None]
            loaded = weight * loading
            own = np.bincount(place.ravel(), (loaded * loading).ravel(), size + 1)
            information.flat[:: size + 2] += own
            score += np.bincount(place.ravel(), (self._residual * loading).ravel(), size + 1)
            for term in range(term_count):
                information[place, term * year_count + year] = loaded * at.loadings[:, term, None]
            coupling[age[:, None], :, place] = (whitened * loading[:, None]).mT
        self._information, self._score = information[:size, :size], score[:size]
        self._coupling = coupling[..., :size]
        self._fixed = self._constraints(regressors, diagonals)

    def _columns(self, term: int) -> slice:
        return slice(term * self._shape[1], (term + 1) * self._shape[1])

    def _constraints(self, regressors: Floats, diagonals: Diagonals | None) -> Floats:
        """Directions in which no step is taken: those that the age parameters could undo."""
        term_count, count = self._shape[0], len(regressors)
        excluded = diagonals.excluded if diagonals else np.empty((0, 0))
        fixed = np.zeros((self._score.size, term_count * count + excluded.shape[1]))
        units = regressors.T / (np.sqrt((regressors**2).sum(axis=1)) + 1e-300)
        for term in range(term_count):
            fixed[self._columns(term), term * count : (term + 1) * count] = units
        fixed[term_count * self._shape[1] :, term_count * count :] = excluded
        return fixed

    def solve(self, newton: bool, ridge: float = 0.0) -> _Step | None:
        """None unless the system is positive definite. Only its lower triangle is read."""
        declaration, coupling, fixed = self._declaration, self._coupling, self._fixed
        if newton and declaration.free_terms:
            coupling = coupling.copy()
            for p, term in enumerate(declaration.free_terms, start=declaration.has_age_effect):
                bend = self._whiten[:, :, p, None] * self._residual[:, None]
                coupling[..., self._columns(term)] -= bend
        coupling = coupling.reshape(-1, self._score.size)
        diagonal = self._information.diagonal()
        stiff = fixed * np.sqrt(10 * diagonal @ fixed**2)
        system = self._information + np.vstack([stiff.T, coupling]).T @ np.vstack(
            [stiff.T, -coupling]
        )
        system.flat[:: diagonal.size + 1] += ridge * (diagonal + 1e-9 * diagonal.mean())
        factor, failed = dpotrf(system.T, lower=False, overwrite_a=True, clean=False)
        if failed or (newton and (factor.diagonal() ** 2 < 1e-12 * diagonal).any()):
            return None
        score = self._score - coupling.T @ self._age_score
        solved = dpotrs(factor, np.column_stack([score, fixed]), lower=False)[0]
        leaks = fixed.T @ solved
        try:
            change = solved[:, 0] - solved[:, 1:] @ np.linalg.solve(leaks[:, 1:], leaks[:, 0])
        except np.linalg.LinAlgError:
            change = solved[:, 0]
        remainder = (self._age_score - coupling @ change).reshape(*self._whiten.shape[:2], 1)
        periods = self._shape[0] * self._shape[1]
        return _age_step(
            declaration,
            (self._whiten.mT @ remainder)[..., 0],
            change[:periods].reshape(self._shape),
            change[periods:],
        )
