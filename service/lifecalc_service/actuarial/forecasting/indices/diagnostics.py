"""Whether the residuals of an index model look like white noise."""

from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.forecasting.indices.index import FittedIndex

_MOST_LAGS = 10


@dataclass(frozen=True, eq=False)
class Correlogram:
    lag: Ints
    autocorrelation: Floats
    partial_autocorrelation: Floats
    band: float
    ljung_box: float
    ljung_box_p_value: float


def correlogram(fit: FittedIndex) -> Correlogram | None:
    """Q = n (n + 2) sum of r(j)^2 / (n - j), on lags - p - q degrees of freedom.

    None for residuals that are too few or all 0. Source: Ljung and Box (1978).
    """
    from scipy.special import chdtrc

    errors = fit.residuals[np.isfinite(fit.residuals)]
    n, fitted = errors.size, fit.ar.size + fit.ma.size
    lags = np.arange(1, min(max(_MOST_LAGS, fitted + 3), n // 2) + 1)
    if lags.size <= fitted or errors.std() <= 1e-12 * np.abs(fit.history).max():
        return None
    errors = errors - errors.mean()
    r = np.correlate(errors, errors, "full")[n - 1 : n + lags.size] / (errors @ errors)
    toeplitz = r[np.abs(lags[:, None] - lags)]
    partial = np.array([np.linalg.solve(toeplitz[:j, :j], r[1 : j + 1])[-1] for j in lags])
    q = float(n * (n + 2) * (r[1:] ** 2 / (n - lags)).sum())
    p_value = float(chdtrc(lags.size - fitted, q))
    return Correlogram(lags, r[1:], partial, float(1.96 / np.sqrt(n)), q, p_value)
