"""Where the engine starts from."""

from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.forecasting.linear.engine import Point, Problem, maximise
from lifecalc_service.actuarial.forecasting.linear.terms import Cohort, Declaration, Parameters
from lifecalc_service.actuarial.forecasting.observations import years_of
from lifecalc_service.actuarial.tables.data import MortalityData

# The part of the time trend that a start hands to the cohorts.
_COHORT_SHARES = (0.0, 2.0, -2.0, 0.7, 6.0, -8.0)
_STARTS_ALWAYS_TRIED = 2
_TRIAL_STEPS = 25


def decompose(declaration: Declaration, surface: Floats, trust: Floats | None = None) -> Parameters:
    """Least squares on a complete surface: fixed loadings first, then the SVD of the rest.

    `trust` weights the ages.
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
        indices[free] = np.linalg.eigh(weighted.T @ weighted)[1].T[::-1][: len(free)]
        loadings[:, free] = rest @ indices[free].T
    return Parameters(age_effect, loadings, indices)


def climb(problem: Problem, surface: Floats, trust: Floats, data: MortalityData) -> Point:
    """The optimum from a rough, complete surface of the predictor less its offset."""
    declaration, diagonals = problem.declaration, problem.diagonals
    if declaration.cohort is None or diagonals is None:
        return maximise(problem, decompose(declaration, surface, trust))
    ones, given = np.ones(len(surface)), declaration.cohort.loading
    births = diagonals.birth_years
    cohort = Cohort(ones if given is None else given, births, np.zeros(births.size))
    if not declaration.free_terms:
        return maximise(problem, replace(decompose(declaration, surface, trust), cohort=cohort))
    flat = replace(declaration, loadings=(ones,))
    start = replace(decompose(flat, surface, trust), cohort=cohort)
    return _along_the_ridge(problem, start, data)


def _along_the_ridge(problem: Problem, flat: Parameters, data: MortalityData) -> Point:
    """Renshaw-Haberman: the best optimum from several divisions of the trend.

    Were b(x) flat, a linear trend could move freely between k(t) and g(c). It nearly is, so the
    likelihood has a long ridge, which may rise towards infinity on the side away from the optimum
    (Hunt and Villegas 2015). Starts are therefore spread along it.
    """
    assert flat.cohort is not None
    years, births = years_of(data), flat.cohort.birth_year
    time = years - years.mean()
    trend = flat.indices[0] @ time / (time @ time)
    found: list[Point] = []
    for share in _COHORT_SHARES:
        slope = share * trend
        start = Parameters(
            flat.age_effect + slope * (data.ages + births.mean() - years.mean()),
            flat.loadings,
            flat.indices - slope * time,
            replace(flat.cohort, effect=slope * (births - births.mean())),
        )
        found.append(maximise(problem, start, _TRIAL_STEPS))
        best = max(found, key=lambda point: point.height + 1e-6 * point.converged)
        if best.converged and len(found) >= _STARTS_ALWAYS_TRIED:
            return best
    return maximise(problem, best.parameters)
