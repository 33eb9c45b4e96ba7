"""Each way of fitting a law, as residuals whose sum of squares is to be least."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats

LawEstimator = Literal[
    "likelihood",
    "minimum_chi_square",
    "weighted_least_squares",
    "least_squares",
    "log_least_squares",
]


@dataclass(frozen=True, eq=False)
class Sample:
    """Crude rates: q if `binomial`, otherwise m. Rates given without counts have exposures of 1."""

    rates: Floats
    exposure: Floats
    binomial: bool

    def variance(self, rates: Floats) -> Floats:
        return (rates * (1 - rates) if self.binomial else rates) / self.exposure

    def deviance(self, model: Floats) -> Floats:
        """Each cell's share of twice the log-likelihood that the model loses to the crude rates."""
        deviance = poisson_deviance(self.rates, model)
        if self.binomial:
            deviance += poisson_deviance(1 - self.rates, 1 - model)
        return self.exposure * deviance

    def log_likelihood(self, model: Floats) -> float:
        """With its constant, in which factorials are gamma functions."""
        from scipy.special import gammaln, xlogy

        deaths = self.rates * self.exposure
        if self.binomial:
            alive = self.exposure - deaths
            terms = xlogy(deaths, model) + xlogy(alive, 1 - model)
            terms += gammaln(self.exposure + 1) - gammaln(alive + 1)
        else:
            terms = xlogy(deaths, self.exposure * model) - self.exposure * model
        return float((terms - gammaln(deaths + 1)).sum())


def poisson_deviance(actual: Floats, expected: Floats) -> Floats:
    """2 (A ln(A / E) - A + E), in a form that does not cancel where E is near A."""
    some = actual > 0
    ratio = np.where(some, expected, 1) / np.where(some, actual, 1)
    return np.asarray(2 * np.where(some, actual * np.abs(ratio - 1 - np.log(ratio)), expected))


RESIDUALS: dict[LawEstimator, Callable[[Sample, Floats], Floats]] = {
    "likelihood": lambda s, model: np.sign(s.rates - model) * np.sqrt(s.deviance(model)),
    "minimum_chi_square": lambda s, model: (s.rates - model) / np.sqrt(s.variance(model)),
    "weighted_least_squares": lambda s, model: (s.rates - model) / np.sqrt(s.variance(s.rates)),
    "least_squares": lambda s, model: (s.rates - model) / s.rates.mean(),
    "log_least_squares": lambda s, model: np.log(s.rates / model),
}

# Their residuals have unit variance, which takes counts.
NEED_COUNTS = ("likelihood", "minimum_chi_square", "weighted_least_squares")
