"""Searches for the smoothing parameter with the least score."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.graduation.surface import Smoothed

_SCAN_COUNT = 25
_JOINT_SCAN_COUNT = 7
_CANDIDATE_COUNT = 20


def least_on_log_scale(
    score: Callable[[Floats], float], bounds: Sequence[tuple[float, float]]
) -> Floats:
    """A scan between the bounds, since a score can have several dips, and then a local search."""
    from scipy.optimize import minimize, minimize_scalar

    def objective(logs: Floats | float) -> float:
        return min(score(np.exp(np.atleast_1d(logs))), 1e100)

    low, high = np.log(bounds).T
    scan = np.linspace(low, high, _SCAN_COUNT if len(bounds) == 1 else _JOINT_SCAN_COUNT)
    best = int(np.argmin([objective(point) for point in scan]))
    if len(bounds) == 1:
        around = scan[max(best - 1, 0), 0], scan[min(best + 1, len(scan) - 1), 0]
        found = minimize_scalar(objective, bounds=around, method="bounded")
    else:
        steps = {"initial_tr_radius": 1.5, "final_tr_radius": 1e-4, "maxfev": 120}
        found = minimize(
            objective, scan[best], method="COBYQA", bounds=np.log(bounds), options=steps
        )
    return np.asarray(np.exp(np.atleast_1d(found.x)))


def best_candidate(
    fit: Callable[[float, float], Smoothed], by_age: Sequence[float], by_year: Sequence[float]
) -> Smoothed:
    """The least cross-validation score, varying one parameter at a time until neither moves."""
    if len(by_age) == len(by_year) == 1:
        return fit(by_age[0], by_year[0])
    score = cache(lambda pair: fit(*pair).cross_validation)
    best, before = (by_age[len(by_age) // 2], by_year[len(by_year) // 2]), None
    while best != before:
        before = best
        best = min([best, *((age, best[1]) for age in by_age)], key=score)
        best = min([best, *((best[0], year) for year in by_year)], key=score)
    if np.isinf(score(best)):
        raise InputError("", "too few cells have a rate to choose its smoothing; give it")
    return fit(*best)


def whole_numbers(low: int, high: int) -> list[float]:
    """Candidates from `low` to `high`: every small one, and ever fewer large ones."""
    spread = np.geomspace(1, max(high - low, 0) + 1, _CANDIDATE_COUNT)
    return [float(number) for number in np.unique(spread.round()) + low - 1]
