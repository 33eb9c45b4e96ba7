"""An index, the model asked for it, and that model once fitted."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints

IndexMethod = Literal["random_walk", "ar1", "arima"]


@dataclass(frozen=True)
class IndexModel:
    """Under `arima`, whatever is None is chosen from the data."""

    method: IndexMethod
    ar_order: int | None = None
    difference_order: int | None = None
    ma_order: int | None = None
    include_constant: bool | None = None


def arima(p: int, d: int, q: int, constant: bool = True) -> IndexModel:
    return IndexModel("arima", p, d, q, constant)


RANDOM_WALK = IndexModel("random_walk")
AR1 = IndexModel("ar1")
COHORT_INDEX = "cohort"


@dataclass(frozen=True, eq=False)
class Series:
    """An index at increasing, not always consecutive, years."""

    name: str
    years: Ints
    values: Floats

    def on_every_year(self) -> Floats:
        """The values with NaN in the gaps."""
        values = np.full(self.years[-1] - self.years[0] + 1, np.nan)
        values[self.years - self.years[0]] = self.values
        return values


@dataclass(frozen=True, eq=False)
class FittedIndex:
    """w(t) - c = sum of ar[i] (w(t-i) - c) + e(t) + sum of ma[j] e(t-j), with c the `constant`.

    w is the index differenced `difference_order` times. `history` is the index in every year, gaps
    filled, and `residuals` are its one-step errors from the year in which w starts, NaN in a gap.
    """

    model: IndexModel
    difference_order: int
    ar: Floats
    ma: Floats
    constant: float | None
    constant_precision: float
    """The variance of the constant's estimate is that of e over this."""
    history: Floats
    residuals: Floats
    squared_error: float
    observation_count: int
    log_likelihood: float

    @property
    def coefficient_count(self) -> int:
        return self.ar.size + self.ma.size + (self.constant is not None)

    @property
    def variance(self) -> float:
        """Of e: the sum of squares over its degrees of freedom."""
        return self.squared_error / (self.observation_count - self.coefficient_count)

    @property
    def constant_standard_error(self) -> float | None:
        """At the maximum-likelihood variance, as time-series packages print it."""
        if self.constant is None:
            return None
        return float(np.sqrt(self.squared_error / self.observation_count / self.constant_precision))

    @property
    def aic(self) -> float:
        return 2 * (self.coefficient_count + 1) - 2 * self.log_likelihood

    @property
    def aicc(self) -> float:
        k = self.coefficient_count + 1
        spare = self.observation_count - k - 1
        return self.aic + 2 * k * (k + 1) / spare if spare > 0 else np.inf

    @property
    def bic(self) -> float:
        penalty = float(np.log(self.observation_count))
        return penalty * (self.coefficient_count + 1) - 2 * self.log_likelihood


def profile_log_likelihood(squared_error: Floats | float, count: int) -> Floats:
    """Of `count` independent normal errors at their best variance; finite for an exact fit."""
    variance = np.maximum(np.asarray(squared_error) / count, 1e-300)
    return np.asarray(-count / 2 * (np.log(2 * np.pi * variance) + 1))
