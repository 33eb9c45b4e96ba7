"""Life expectancy in future years, with bounds in closed form."""

from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.forecasting.outlook import Outlook
from lifecalc_service.actuarial.forecasting.quantiles import normal_margin
from lifecalc_service.actuarial.forecasting.tabulation import Tabulation

_GRADIENT_YEARS = 4
_NUDGE = 1e-5


@dataclass(frozen=True, eq=False)
class LifeExpectancy:
    age: int
    year: Ints
    ex: Floats
    ex_lower: Floats
    ex_upper: Floats


def period_life_expectancy(
    outlook: Outlook, population: int, rule: Tabulation, horizon: int, level: float
) -> LifeExpectancy | None:
    """Bounds are its values where the predictor has moved by z C g / sqrt(g' C g), either way.

    C is the predictor's covariance over ages and g the gradient of life expectancy. With one index
    these are the bounds of that index; with more they are right to first order (Hasofer and Lind
    1974). g only sets a direction and changes slowly, so a few years give it.
    """
    if not rule.has_life_expectancy:
        return None
    mean = outlook.projection.mean[population].T[:horizon]

    def expectancy(predictor: Floats) -> Floats:
        return rule.period_expectancy(outlook.to_mx(population, predictor))

    steps = np.arange(horizon)
    known = np.unique(np.linspace(0, horizon - 1, _GRADIENT_YEARS).astype(int))
    ex = expectancy(mean)
    nudged = expectancy(mean[known] + _NUDGE * np.eye(mean.shape[1])[:, None])
    gradient = np.array([np.interp(steps, known, slope) for slope in nudged - ex[known]]).T
    pull = (outlook.projection.covariance(population, horizon) @ gradient[..., None])[..., 0]
    deviation = np.sqrt(np.maximum((pull * gradient).sum(axis=1, keepdims=True), 1e-300))
    shift = normal_margin(level) * pull / deviation
    ends = np.array([ex, *expectancy(np.array([mean - shift, mean + shift]))])
    return LifeExpectancy(rule.age, outlook.years[:horizon], ex, ends.min(axis=0), ends.max(axis=0))
