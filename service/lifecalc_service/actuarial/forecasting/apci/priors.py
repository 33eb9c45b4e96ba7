"""What the model assumes before it sees data. docs/methods/ensemble.md gives the sources."""

from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.tables.laws.logistic import logistic

PANDEMIC_YEARS = range(2020, 2024)
PANDEMIC_DEVIATION = 0.2

# Where the search for each standard deviation starts, and the centre of its log-normal prior.
TYPICAL_DEVIATIONS = {
    "age_curve": 1.0,
    "young_age_curve": 0.5,
    "single_age": 0.005,
    "improvement_by_age": 0.005,
    "common_walk": 0.01,
    "walk_by_age": 0.01,
    "common_shock": 0.01,
    "shock_by_age": 0.01,
    "common_wander": 0.006,
    "wander_by_age": 0.004,
    "cohort_curve": 0.03,
    "single_cohort": 0.005,
    "count_noise": 1.0,
    "cell_noise": 0.01,
}
# Standard deviations of their logarithms. A few decades say little about how improvement wanders.
_VAGUE = 2.0
_SPREADS = {"common_wander": 0.4, "wander_by_age": 0.4, "count_noise": 1.0}
DEVIATION_SPREADS = {name: _SPREADS.get(name, _VAGUE) for name in TYPICAL_DEVIATIONS}


@dataclass(frozen=True)
class Priors:
    """The assumptions that the data do not revise. A model is saved with its own."""

    improvement: float = 0.015
    improvement_deviation: float = 0.007
    persistence: float = 0.92
    age_range: float = 25.0
    cohort_range: float = 20.0

    def lasting(self, years: Ints) -> Floats:
        """p + p^2 + ... + p^years: what a passing yearly rate of 1 adds up to."""
        p = self.persistence
        return np.asarray(p * (1 - p**years) / (1 - p))

    def wander_variance(self, years: Ints) -> Floats:
        """The variance of a sum of so many terms of a stationary AR(1) with variance 1."""
        p, years = self.persistence, np.abs(years)
        return np.asarray((years * (1 + p) - 2 * self.lasting(years)) / (1 - p))


def in_pandemic(years: Ints) -> Mask:
    return np.isin(years, PANDEMIC_YEARS)


def stretched(ages: Floats) -> Floats:
    """A scale of age on which childhood is long, since mortality changes fastest there."""
    return np.asarray(ages + 8 * np.log1p(ages))


def improvement_taper(ages: Floats) -> Floats:
    """Near 1 up to age 85, and near 0 from 110."""
    return logistic((97.5 - ages) / 6)


def trend_volatility(ages: Floats) -> Floats:
    """1 at age 70. Trends differ and change more among the young than among the old."""
    return np.maximum((120 - ages) / 50, 0.1)


def youth(ages: Floats) -> Floats:
    """Near 1 over childhood and the accident hump, and near 0 from age 55."""
    return logistic((40 - ages) / 6)


def cohort_loading(ages: Floats) -> Floats:
    """Near 0 in childhood, whose rates say little about a cohort's later life, and 1 from 35."""
    return logistic((ages - 20) / 4)


def matern(points: Floats | Ints, length: float) -> Floats:
    """(1 + d) exp(-d), d = sqrt(3) distance / length: the correlation of a smooth curve."""
    distance = np.abs(points[:, None] - points) * np.sqrt(3) / length
    return np.asarray((1 + distance) * np.exp(-distance))
