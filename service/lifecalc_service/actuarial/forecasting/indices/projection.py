"""Indices carried forward together: their means, their covariances and their paths."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.forecasting.indices.index import FittedIndex, Series
from lifecalc_service.actuarial.forecasting.shocks import Shocks


@dataclass(frozen=True, eq=False)
class ProjectedIndex:
    """At step h the index is `mean` + sum over s of response[h - s] e(s) + `drift_error` e'.

    e' is the error of the estimated constant, scaled to the variance of the yearly errors e.
    """

    series: Series
    fit: FittedIndex
    mean: Floats
    response: Floats
    drift_error: Floats

    @property
    def years(self) -> Ints:
        return np.asarray(self.series.years[-1] + np.arange(1, self.mean.size + 1))

    @property
    def variance(self) -> Floats:
        return self.fit.variance * (np.cumsum(self.response**2) + self.drift_error**2)

    @cached_property
    def weights(self) -> Floats:
        """[error, step]: the effect of e' and then of each year's e."""
        lag = np.arange(self.mean.size) - np.arange(self.mean.size)[:, None]
        return np.vstack([self.drift_error, np.where(lag >= 0, self.response[lag], 0)])


def project_index(
    series: Series, fit: FittedIndex, step_count: int, include_drift_error: bool
) -> ProjectedIndex:
    """The ARIMA recursion, run on the history, on one unit error, and on a unit constant."""
    feedback = np.append(1, -fit.ar)
    for _ in range(fit.difference_order):
        feedback = np.convolve(feedback, [1, -1])
    lags = (-feedback[1:]).tolist()

    def run(past: Floats, push: float, first_pushes: Floats) -> Floats:
        pushes = np.full(step_count, push)
        pushes[: first_pushes.size] += first_pushes[:step_count]
        values = past.tolist()
        for value in pushes.tolist():
            for lag, coefficient in enumerate(lags, start=1):
                value += coefficient * values[-lag]
            values.append(value)
        return np.array(values[past.size :])

    rest, pull = np.zeros(len(lags)), float(1 - fit.ar.sum())
    recent = np.nan_to_num(fit.residuals[::-1][: fit.ma.size])
    echoes = np.array([fit.ma[h:] @ recent[: fit.ma.size - h] for h in range(fit.ma.size)])
    uncertain = include_drift_error and fit.constant is not None
    return ProjectedIndex(
        series,
        fit,
        mean=run(fit.history, pull * (fit.constant or 0), echoes),
        response=run(rest, 0.0, np.append(1, fit.ma)),
        drift_error=run(rest, uncertain * pull / fit.constant_precision**0.5, np.empty(0)),
    )


class JointIndices:
    """Indices of the same years, whose errors are correlated as their residuals were.

    For random walks this is the multivariate random walk with drift.
    """

    def __init__(self, indices: Sequence[ProjectedIndex]) -> None:
        self.indices = indices
        self.mean = np.array([index.mean for index in indices])
        shortest = min(index.fit.residuals.size for index in indices)
        residuals = np.array([index.fit.residuals[-shortest:] for index in indices])
        residuals = residuals[:, np.isfinite(residuals).all(axis=0)]
        residuals /= np.maximum(np.linalg.norm(residuals, axis=1, keepdims=True), 1e-150)
        correlation = residuals @ residuals.T
        np.fill_diagonal(correlation, 1)
        deviations = np.sqrt([index.fit.variance for index in indices])
        self.error_covariance = correlation * np.outer(deviations, deviations)
        # The symmetric root exists for a singular matrix too, and has no arbitrary signs.
        values, vectors = np.linalg.eigh(correlation)
        self._root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T * deviations

    @cached_property
    def covariance(self) -> Floats:
        """[step, index, index]."""
        response = np.array([index.response for index in self.indices]).T
        drift = np.array([index.drift_error for index in self.indices]).T
        overlap = np.cumsum(response[:, :, None] * response[:, None], axis=0)
        return np.asarray(self.error_covariance * (overlap + drift[:, :, None] * drift[:, None]))

    def simulate(self, shocks: Shocks) -> Floats:
        """[path, step, index]."""
        count, step_count = self.mean.shape
        errors = shocks.normal(step_count + 1, count) @ self._root
        paths = [
            index.mean + np.ascontiguousarray(errors[..., i]) @ index.weights
            for i, index in enumerate(self.indices)
        ]
        return np.stack(paths, axis=-1)
