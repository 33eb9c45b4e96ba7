"""The link between a predictor and a rate, with the likelihood of the deaths that goes with it."""

from typing import ClassVar, Literal, Protocol

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.tables.conversion import to_mx
from lifecalc_service.actuarial.tables.data import ExposureKind

LinkName = Literal["log", "logit", "log_q"]

_TINY = 1e-280


class Family(Protocol):
    """A canonical link: the kernel of the log-likelihood is D predictor - E cumulant."""

    def rate(self, predictor: Floats) -> Floats: ...

    def cumulant(self, rate: Floats) -> Floats: ...

    def variance(self, rate: Floats) -> Floats:
        """Variance of the deaths for a unit of exposure."""


class LeastSquares:
    """With E the weight and D the weight times the value, the kernel is a sum of squares."""

    def rate(self, predictor: Floats) -> Floats:
        return predictor

    def cumulant(self, rate: Floats) -> Floats:
        return rate**2 / 2

    def variance(self, rate: Floats) -> Floats:
        return np.ones_like(rate)


class Link(Family, Protocol):
    """The modelled rate is m on a central exposure, and q on an initial one."""

    exposure_kind: ClassVar[ExposureKind]

    def predictor(self, rate: Floats) -> Floats: ...

    def log_likelihood(self, deaths: Floats, exposure: Floats, rate: Floats) -> Floats: ...

    def deviance(self, deaths: Floats, exposure: Floats, rate: Floats) -> Floats: ...


class Log:
    """ln m, with D ~ Poisson(E m)."""

    exposure_kind: ClassVar[ExposureKind] = "central"

    def rate(self, predictor: Floats) -> Floats:
        return np.exp(predictor)

    def predictor(self, rate: Floats) -> Floats:
        return np.log(rate)

    def cumulant(self, rate: Floats) -> Floats:
        return rate

    def variance(self, rate: Floats) -> Floats:
        return rate

    def log_likelihood(self, deaths: Floats, exposure: Floats, rate: Floats) -> Floats:
        expected = exposure * rate
        return np.asarray(_times_log(deaths, expected) - expected - _log_factorial(deaths))

    def deviance(self, deaths: Floats, exposure: Floats, rate: Floats) -> Floats:
        return 2 * (_divergence(deaths, exposure * rate) - deaths + exposure * rate)


class LogQ(Log):
    """ln q, with D ~ Poisson(E0 q)."""

    exposure_kind: ClassVar[ExposureKind] = "initial"


class Logit:
    """logit q, with D ~ Binomial(E0, q); the binomial coefficient takes rounded counts."""

    exposure_kind: ClassVar[ExposureKind] = "initial"

    def rate(self, predictor: Floats) -> Floats:
        return np.asarray(1 / (1 + np.exp(-predictor)))

    def predictor(self, rate: Floats) -> Floats:
        return np.asarray(np.log(rate / (1 - rate)))

    def cumulant(self, rate: Floats) -> Floats:
        return np.asarray(-np.log1p(-rate))

    def variance(self, rate: Floats) -> Floats:
        return rate * (1 - rate)

    def log_likelihood(self, deaths: Floats, exposure: Floats, rate: Floats) -> Floats:
        n, k = np.round(exposure), np.round(deaths)
        ways = _log_factorial(n) - _log_factorial(k) - _log_factorial(n - k)
        return np.asarray(ways + _times_log(deaths, rate) + _times_log(exposure - deaths, 1 - rate))

    def deviance(self, deaths: Floats, exposure: Floats, rate: Floats) -> Floats:
        survivors = _divergence(exposure - deaths, exposure * (1 - rate))
        return 2 * (_divergence(deaths, exposure * rate) + survivors)


def central_rate(link: Link, rate: Floats) -> Floats:
    """m from the modelled rate: the rate itself, or q / (1 - q/2)."""
    return rate if link.exposure_kind == "central" else to_mx(np.minimum(rate, 1), "udd")


def _log_factorial(count: Floats) -> Floats:
    from scipy.special import gammaln

    return np.asarray(gammaln(count + 1))


def _divergence(observed: Floats, expected: Floats) -> Floats:
    return _times_log(observed, observed / np.maximum(expected, _TINY))


def _times_log(x: Floats, y: Floats) -> Floats:
    """x ln y, which is 0 where x is."""
    return np.asarray(x * np.log(np.maximum(y, _TINY)))


LINKS: dict[LinkName, Link] = {"log": Log(), "logit": Logit(), "log_q": LogQ()}
