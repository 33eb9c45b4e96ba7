"""Maximum likelihood for any declared model, by a damped Newton method.

Parameters of one age interact only with the period indices, so their small blocks are eliminated
first (a Schur complement) and the system left to solve has one row for each index value.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.forecasting.links import Link
from lifecalc_service.actuarial.forecasting.model import Declaration, Parameters

_MAX_STEPS = 300
_LEAST_DAMPING = 1e-10
_PREDICTOR_TOLERANCE = 1e-7


@dataclass(frozen=True, eq=False)
class Optimum:
    parameters: Parameters
    converged: bool


def starting_values(declaration: Declaration, ages: Ints, surface: Floats) -> Parameters:
    """Least squares on a complete surface: fixed loadings first, then the SVD of the rest."""
    age_effect = surface.mean(axis=1) * declaration.has_age_effect
    rest = surface - age_effect[:, None]
    loadings = np.column_stack(
        [np.zeros(ages.size) if f is None else f(ages) for f in declaration.loadings]
    )
    indices = np.linalg.lstsq(loadings, rest)[0]
    if free := _free_terms(declaration):
        u, s, vt = np.linalg.svd(rest - loadings @ indices, full_matrices=False)
        loadings[:, free] = u[:, : len(free)]
        indices[free] = s[: len(free), None] * vt[: len(free)]
    return Parameters(age_effect, loadings, indices)


def maximise(
    declaration: Declaration, link: Link, deaths: Floats, exposure: Floats, start: Parameters
) -> Optimum:
    """Climb from `start`. Cells without weight have deaths and exposure 0.

    Converged means that an all but undamped step no longer moves the predictor.
    """

    def kernel(predictor: Floats) -> float:
        with np.errstate(over="ignore", invalid="ignore"):
            return float((deaths * predictor - exposure * link.cumulant(predictor)).sum())

    current, predictor = start, start.predictor
    height, damping = kernel(predictor), _LEAST_DAMPING
    for _ in range(_MAX_STEPS):
        rate = link.rate(predictor)
        try:
            trial = _step(
                declaration,
                current,
                deaths - exposure * rate,
                exposure * link.variance(rate),
                damping,
            )
        except np.linalg.LinAlgError:
            damping *= 100
            continue
        trial_predictor = trial.predictor
        moved = np.abs(trial_predictor - predictor)[exposure > 0].max()
        if moved < _PREDICTOR_TOLERANCE and damping <= _LEAST_DAMPING:
            return Optimum(trial, converged=True)
        trial_height = kernel(trial_predictor)
        if trial_height >= height - 1e-13 * abs(height):
            current, predictor, height = trial, trial_predictor, trial_height
            damping = max(damping / 10, _LEAST_DAMPING)
        else:
            damping = min(max(damping * 10, 1e-4), 1e10)
    return Optimum(current, converged=False)


def _free_terms(declaration: Declaration) -> list[int]:
    return [term for term, loading in enumerate(declaration.loadings) if loading is None]


def _step(
    declaration: Declaration, at: Parameters, residual: Floats, weight: Floats, damping: float
) -> Parameters:
    """One scoring step, with each diagonal entry of the information scaled by 1 + damping."""
    free = _free_terms(declaration)
    (age_count, year_count), term_count = residual.shape, len(at.indices)
    by_age = np.vstack([np.ones((int(declaration.has_age_effect), year_count)), at.indices[free]])

    age_blocks = np.einsum("xt,pt,qt->xpq", weight, by_age, by_age)
    age_blocks += np.eye(len(by_age)) * (damping * age_blocks + 1e-12)
    whiten = np.linalg.inv(np.linalg.cholesky(age_blocks))
    coupling = (whiten @ by_age * weight[:, None])[:, :, None] * at.loadings[:, None, :, None]
    coupling = coupling.reshape(-1, term_count * year_count)
    age_score = (whiten @ (residual @ by_age.T)[..., None]).ravel()

    information = np.zeros((term_count, year_count, term_count, year_count))
    year = np.arange(year_count)
    information[:, year, :, year] = np.einsum("xt,xi,xj->tij", weight, at.loadings, at.loadings)
    system = information.reshape(term_count * year_count, -1)
    system = system + np.diag(damping * system.diagonal() + 1e-12) - coupling.T @ coupling
    score = (at.loadings.T @ residual).ravel() - coupling.T @ age_score
    index_step = cho_solve(cho_factor(system, check_finite=False), score, check_finite=False)

    remainder = (age_score - coupling @ index_step).reshape(age_count, -1, 1)
    age_step = (whiten.mT @ remainder)[..., 0]
    loadings = at.loadings.copy()
    loadings[:, free] += age_step[:, int(declaration.has_age_effect) :]
    return Parameters(
        at.age_effect + (age_step[:, 0] if declaration.has_age_effect else 0),
        loadings,
        at.indices + index_step.reshape(term_count, year_count),
    )
