"""What keeps a forecast fit to price on, long after the data have stopped being a guide."""

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import Notice
from lifecalc_service.actuarial.forecasting.apci.priors import Priors
from lifecalc_service.actuarial.forecasting.linear.terms import middle_ages
from lifecalc_service.actuarial.tables.data import MortalityData

NEAR_YEARS = 20
"""How long the fitted trends and cohort effects run on unchanged."""

_ADULT_AGE = 30
_LEAST_SLOPE = 0.005
_NOTABLE_CHANGE = 0.05
_SMOOTHING = 100.0


def fading_years(steps: Ints, priors: Priors) -> Floats:
    """The years' worth of a trend that holds through the near years and then dies away."""
    return np.minimum(steps, NEAR_YEARS) + priors.lasting(np.maximum(steps - NEAR_YEARS, 0))


def settle(log_rates: Floats, age_effect: Floats, data: MortalityData, priors: Priors) -> Floats:
    """[age, year] log rates that grow smooth after the near years, and rise with adult age.

    Below the adult ages only the change since `age_effect` is smoothed, which keeps the fall after
    infancy and the accident hump.
    """
    from scipy.optimize import isotonic_regression

    level = age_effect[:, None]
    smooth = smooth_over_age(level, data, _ADULT_AGE) + smooth_over_age(log_rates - level, data)
    late = np.maximum(np.arange(1, log_rates.shape[1] + 1) - NEAR_YEARS, 0)
    settled = log_rates + (1 - priors.persistence**late) * (smooth - log_rates)
    if (adult := data.ages >= _ADULT_AGE).any():
        least = _LEAST_SLOPE * middle_ages(data)[adult]
        for year in settled.T:
            if (np.diff(excess := year[adult] - least) < 0).any():
                year[adult] = isotonic_regression(excess).x + least
    return np.asarray(settled)


def warn_of_forced_rise(log_rates: Floats, settled: Floats, data: MortalityData) -> list[Notice]:
    """Where mortality truly falls with adult age, the first forecast year shows it."""
    change = settled[:, 0] - log_rates[:, 0]
    if abs(change[place := np.abs(change).argmax()]) < _NOTABLE_CHANGE:
        return []
    message = (
        f"rates are made to rise with age from {_ADULT_AGE}, which the data contradict: next"
        f" year's at age {data.ages[place]} moves by {np.expm1(change[place]):+.0%}"
    )
    return [Notice("rates_made_to_rise", message)]


def smooth_over_age(values: Floats, data: MortalityData, first_age: int = 0) -> Floats:
    """Whittaker-Henderson of order 3 on [..., age, year]. Groups of ages are left as they are."""
    if not data.single_ages:
        return values
    identity = np.eye(data.ages.size)
    differences = np.diff(identity[(data.widths == 1) & (data.ages >= first_age)], 3, axis=0)
    return np.asarray(np.linalg.solve(identity + _SMOOTHING * differences.T @ differences, values))
