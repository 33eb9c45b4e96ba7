"""Where the engine starts from."""

from dataclasses import dataclass, field, replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.forecasting.linear.engine import highest, maximise
from lifecalc_service.actuarial.forecasting.linear.equations import Curvature
from lifecalc_service.actuarial.forecasting.linear.problem import Point, Problem
from lifecalc_service.actuarial.forecasting.linear.terms import Cohort, Declaration, Parameters

_REACHES = (1.0, 3.0, 0.2)
_TRIAL_STEPS = 60
# This leaves an error near 1e-5 in the log rates, far below that of the resampled deaths.
_LAST_STEP_OF_A_REFIT = 5e-3


def decompose(declaration: Declaration, surface: Floats, trust: Floats | None = None) -> Parameters:
    """Least squares on a complete surface: fixed loadings first, then the SVD of the rest.

    With `trust`, which weights the ages, the result is only a start.
    """
    root = np.ones((len(surface), 1)) if trust is None else np.sqrt(trust)[:, None]
    age_effect = surface.mean(axis=1) * declaration.has_age_effect
    rest = surface - age_effect[:, None]
    loadings = np.column_stack(
        [np.zeros(len(surface)) if given is None else given for given in declaration.loadings]
    )
    indices, free = np.zeros((loadings.shape[1], surface.shape[1])), declaration.free_terms
    if len(free) < len(indices):
        indices = np.linalg.lstsq(root * loadings, root * rest)[0]
        rest = rest - loadings @ indices
    if free:
        weighted = root * rest
        products = weighted.T @ weighted
        if trust is not None and len(free) == 1:
            indices[free] = _roughly_largest(products)
        else:
            indices[free] = np.linalg.eigh(products)[1].T[::-1][: len(free)]
        loadings[:, free] = rest @ indices[free].T
    return Parameters(age_effect, loadings, indices)


def _roughly_largest(products: Floats) -> Floats:
    """The leading eigenvector, near enough for a start: a column of the eighth power."""
    power = np.linalg.matrix_power(products / (products.trace() + 1e-300), 8)
    column = power[power.diagonal().argmax()] + 1e-100 * (np.arange(len(power)) - len(power) / 2)
    return np.asarray(column / np.linalg.norm(column))


def climb(problem: Problem, surface: Floats, trust: Floats) -> Point:
    """The optimum from a rough, complete surface of the predictor less its offset."""
    declaration, diagonals, ones = problem.declaration, problem.diagonals, np.ones(len(surface))
    if declaration.cohort is None or diagonals is None:
        return maximise(problem, decompose(declaration, surface, trust))
    given, births = declaration.cohort.loading, diagonals.birth_years
    cohort = Cohort(ones if given is None else given, births, np.zeros(births.size))
    if not problem.has_ridge:
        return maximise(problem, replace(decompose(declaration, surface, trust), cohort=cohort))
    flat = replace(declaration, loadings=(ones,))
    start = replace(decompose(flat, surface, trust), cohort=cohort)
    return _race(problem, maximise(replace(problem, declaration=flat), start, most_steps=1))


@dataclass(frozen=True, eq=False)
class Origin:
    """The optimum that refits start from."""

    parameters: Parameters
    _guides: list[tuple[Floats, Curvature]] = field(default_factory=list)

    def guide(self, problem: Problem, start: Parameters) -> Curvature:
        """The expected curvature. Deaths have no part in it, so samples share the last one made."""
        for exposure, guide in self._guides:
            if np.array_equal(exposure, problem.exposure):
                return guide
        with np.errstate(all="ignore"):
            point = problem.evaluate(start)
            guide = Curvature(replace(problem, deaths=problem.exposure * point.rate), point)
        self._guides[:] = [(problem.exposure, guide)]
        return guide


def climb_again(problem: Problem, origin: Origin) -> Point:
    """The optimum from that of similar data, whose cohorts may differ at the edges."""
    earlier = origin.parameters
    diagonals, cohort = problem.diagonals, earlier.cohort
    if diagonals and cohort:
        effect = np.interp(diagonals.birth_years, cohort.birth_year, cohort.effect)
        effect -= diagonals.excluded @ (effect @ diagonals.excluded)
        earlier = replace(earlier, cohort=Cohort(cohort.loading, diagonals.birth_years, effect))
    if problem.has_ridge:
        return maximise(problem, earlier)
    guide = origin.guide(problem, earlier)
    return maximise(problem, earlier, last_step=_LAST_STEP_OF_A_REFIT, guide=guide)


def _race(problem: Problem, flat: Point) -> Point:
    """Renshaw-Haberman, by pairs of starts on both sides of the APC model, whose b(x) is 1.

    They lie in the direction in which APC's residuals follow its index. On one side the ridge
    usually rises towards infinity without an optimum, and which side is not known beforehand.
    """
    (residual, weight), index = problem.slopes(flat), flat.parameters.indices[0]
    index = index - index.mean()
    direction = ((residual @ index) / (weight @ index**2 + 1e-100))[:, None]
    found = []
    for reach in _REACHES:
        starts = (
            replace(flat.parameters, loadings=1 + side * direction) for side in (reach, -reach)
        )
        found.append(maximise(problem, *starts, most_steps=_TRIAL_STEPS))
        if highest(found).converged:
            return highest(found)
    return maximise(problem, highest(found).parameters)
