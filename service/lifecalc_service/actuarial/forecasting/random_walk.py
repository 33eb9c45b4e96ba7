"""The multivariate random walk with drift."""

from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class RandomWalk:
    """k(t) = k(t - 1) + drift + e(t), with e ~ N(0, covariance), estimated over `span` years."""

    last: Floats
    drift: Floats
    covariance: Floats
    span: int

    def mean(self, steps: Ints) -> Floats:
        """[index, step]."""
        return self.last[:, None] + self.drift[:, None] * steps

    def variance_factor(self, steps: Ints, include_drift_error: bool) -> Floats:
        """The multiple of `covariance` at h steps: h, plus h^2 / span for the drift's error."""
        return np.asarray(steps + include_drift_error * steps**2 / self.span)


def fit_random_walk(indices: Floats, years: Ints) -> RandomWalk:
    """Unbiased estimates from an [index, year] matrix; a gap of g years is one step of variance g.

    Source: Li, Lee and Tuljapurkar (2004), for unevenly spaced years.
    """
    gaps, span = np.diff(years), int(years[-1] - years[0])
    drift = (indices[:, -1] - indices[:, 0]) / span
    shocks = (np.diff(indices) - drift[:, None] * gaps) / np.sqrt(gaps)
    return RandomWalk(indices[:, -1], drift, shocks @ shocks.T / (gaps.size - 1), span)
