"""The link between a predictor and a rate, with the likelihood of the deaths that goes with it."""

from typing import ClassVar, Literal, Protocol

import numpy as np
from scipy.special import expit, gammaln, logit, xlogy

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.tables.data import ExposureKind

LinkName = Literal["log", "logit"]


class Link(Protocol):
    """A canonical link: the kernel of the log-likelihood is D eta - E cumulant(eta)."""

    exposure_kind: ClassVar[ExposureKind]

    def rate(self, predictor: Floats) -> Floats: ...

    def predictor(self, rate: Floats) -> Floats: ...

    def cumulant(self, predictor: Floats) -> Floats: ...

    def variance(self, rate: Floats) -> Floats:
        """Variance of the deaths for a unit of exposure."""

    def log_likelihood(self, deaths: Floats, exposure: Floats, rate: Floats) -> Floats: ...

    def deviance(self, deaths: Floats, exposure: Floats, rate: Floats) -> Floats: ...


class Log:
    """ln m, with D ~ Poisson(E m)."""

    exposure_kind: ClassVar[ExposureKind] = "central"

    def rate(self, predictor: Floats) -> Floats:
        return np.exp(predictor)

    def predictor(self, rate: Floats) -> Floats:
        return np.log(rate)

    def cumulant(self, predictor: Floats) -> Floats:
        return np.exp(predictor)

    def variance(self, rate: Floats) -> Floats:
        return rate

    def log_likelihood(self, deaths: Floats, exposure: Floats, rate: Floats) -> Floats:
        return np.asarray(xlogy(deaths, exposure * rate) - exposure * rate - gammaln(deaths + 1))

    def deviance(self, deaths: Floats, exposure: Floats, rate: Floats) -> Floats:
        return 2 * (_divergence(deaths, exposure * rate) - deaths + exposure * rate)


class Logit:
    """logit q, with D ~ Binomial(E0, q); the binomial coefficient takes rounded counts."""

    exposure_kind: ClassVar[ExposureKind] = "initial"

    def rate(self, predictor: Floats) -> Floats:
        return np.asarray(expit(predictor))

    def predictor(self, rate: Floats) -> Floats:
        return np.asarray(logit(rate))

    def cumulant(self, predictor: Floats) -> Floats:
        return np.asarray(np.logaddexp(0, predictor))

    def variance(self, rate: Floats) -> Floats:
        return rate * (1 - rate)

    def log_likelihood(self, deaths: Floats, exposure: Floats, rate: Floats) -> Floats:
        n, k = np.round(exposure), np.round(deaths)
        ways = gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
        return np.asarray(ways + xlogy(deaths, rate) + xlogy(exposure - deaths, 1 - rate))

    def deviance(self, deaths: Floats, exposure: Floats, rate: Floats) -> Floats:
        survivors = _divergence(exposure - deaths, exposure * (1 - rate))
        return 2 * (_divergence(deaths, exposure * rate) + survivors)


def _divergence(observed: Floats, expected: Floats) -> Floats:
    return np.asarray(xlogy(observed, observed) - xlogy(observed, expected))


LINKS: dict[LinkName, Link] = {"log": Log(), "logit": Logit()}
