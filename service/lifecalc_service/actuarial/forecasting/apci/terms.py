"""The model's terms on one grid of ages and years: their design and their prior covariances."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.forecasting.apci import priors as shapes
from lifecalc_service.actuarial.forecasting.apci.priors import Priors, matern
from lifecalc_service.actuarial.forecasting.linear.terms import middle_ages
from lifecalc_service.actuarial.forecasting.observations import (
    birth_years,
    cell_weights,
    link_counts,
    observed_rates,
    years_of,
)
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData

Term = Literal["age", "improvement", "period", "cohort"]
Process = Literal["walk", "shock", "wander"]
Deviations = Mapping[str, float]

TERMS: tuple[Term, ...] = ("age", "improvement", "period", "cohort")
PROCESSES: tuple[Process, ...] = ("walk", "shock", "wander")

_STRETCHED_AGES_A_FACTOR = 12
_VAGUE_VARIANCE = 25.0
_TYPICAL_LOG_RATE = -4.0
_NOTIONAL_ENTRANTS = 1e6


def weighted_counts(data: MortalityData, spec: ModelSpec) -> MortalityData:
    """Deaths and central exposures times their weights, 0 in a missing cell.

    Rates are given the exposures of a large stationary population; the fit finds their real noise.
    """
    if data.deaths is not None:
        deaths, exposure = link_counts(data, "log")
    else:
        rates = observed_rates(data, "log")
        data.refuse(np.isinf(rates), "qx", "is 1 at {}; leave that age out with spec.last_age")
        rates = np.nan_to_num(rates)
        widths = np.maximum(data.widths, 1)
        hazard = widths * rates.sum(axis=1) / np.maximum(data.present.sum(axis=1), 1)
        survival = np.maximum(np.exp(hazard / 2 - hazard.cumsum()), 1e-6)
        exposure = (_NOTIONAL_ENTRANTS * widths * survival)[:, None] * data.present
        deaths = rates * exposure
    weights = cell_weights(data, spec)
    counts = {"deaths": deaths * weights, "exposure": exposure * weights}
    return replace(data, **counts, mx=None, qx=None, exposure_kind="central")  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False)
class Terms:
    """The parameters are a(x), b(x) less its prior mean, the period indices, and g(c), in a row.

    k(x, t) is `loadings` times the indices: the sum of a random walk, one-year shocks, and the
    running total of an improvement that wanders. The walk and the total are 0 in the last year.
    """

    data: MortalityData
    priors: Priors

    @cached_property
    def ages(self) -> Floats:
        return middle_ages(self.data)

    @cached_property
    def times(self) -> Ints:
        """Years counted from the last."""
        years = years_of(self.data)
        return np.asarray(years - years[-1])

    @cached_property
    def cohorts(self) -> Ints:
        return np.unique(birth_years(self.data))

    @cached_property
    def expected_improvement(self) -> Floats:
        return self.priors.improvement * shapes.improvement_taper(self.ages)

    @cached_property
    def prior_mean(self) -> Floats:
        """[age, year]: ln m when every parameter is 0."""
        return _TYPICAL_LOG_RATE - np.outer(self.expected_improvement, self.times)

    @cached_property
    def loadings(self) -> Floats:
        """[age, factor]: the leading orthonormal patterns of smooth change over age."""
        span = np.ptp(shapes.stretched(self.ages))
        count = int(2.5 + span / _STRETCHED_AGES_A_FACTOR)
        patterns = np.linalg.eigh(10 + self._over_age(self.priors.age_range))[1][:, ::-1][:, :count]
        return np.asarray(patterns * np.copysign(1, patterns[0]))

    @cached_property
    def cohort_loading(self) -> Floats:
        return shapes.cohort_loading(self.ages)

    @cached_property
    def places(self) -> dict[Term, slice]:
        """Where each term lies in the row of parameters."""
        period_size = self.loadings.shape[1] * self.times.size
        ends = np.cumsum([0, self.ages.size, self.ages.size, period_size, self.cohorts.size])
        return {term: slice(*pair) for term, pair in zip(TERMS, pairwise(ends), strict=True)}

    @property
    def size(self) -> int:
        return int(self.places["cohort"].stop)

    @cached_property
    def design(self) -> tuple[Ints, Floats]:
        """[cell, entry]: the parameters that each cell depends on, and their multipliers."""
        age, year = np.indices(self.prior_mean.shape).reshape(2, -1)
        factors = self.times.size * np.arange(self.loadings.shape[1])
        cohort = self.cohorts.searchsorted(birth_years(self.data).ravel())
        within_term = (age, age, year[:, None] + factors, cohort)
        starts = (place.start for place in self.places.values())
        columns = np.column_stack([sum(pair) for pair in zip(starts, within_term, strict=True)])
        multipliers = (-self.times[year], self.loadings[age], self.cohort_loading[age])
        return columns, np.column_stack([np.ones(age.size), *multipliers])

    @cached_property
    def components(self) -> dict[str, tuple[Term, Floats]]:
        """For each deviation but the noises, its term and the covariance that its square scales."""
        young, volatility = shapes.youth(self.ages), shapes.trend_volatility(self.ages)
        by_age = self._over_age(self.priors.age_range)
        return {
            "age_curve": ("age", self._over_age(100)),
            "young_age_curve": ("age", np.outer(young, young) * self._over_age(10)),
            "single_age": ("age", np.eye(self.ages.size)),
            "improvement_by_age": ("improvement", np.outer(volatility, volatility) * by_age),
            **{
                name: ("period", np.asarray(np.kron(over_factors, self._over_time(process))))
                for process in PROCESSES
                for name, over_factors in self._over_factors(process).items()
            },
            "cohort_curve": ("cohort", self._over_cohorts(self.cohorts)),
            "single_cohort": ("cohort", np.eye(self.cohorts.size)),
        }

    def covariances(self, deviations: Deviations) -> dict[Term, Floats]:
        """The prior covariance of each term; the terms are independent."""
        line = (self.ages - self.ages.mean()) / 30
        # An open group's rate lies off the curve of the single ages.
        free = 1 + np.outer(line, line) + np.diag(self.data.widths == 0)
        pandemic = np.diag(shapes.PANDEMIC_DEVIATION**2 * shapes.in_pandemic(years_of(self.data)))
        totals: dict[Term, Floats] = {
            "age": _VAGUE_VARIANCE * free,
            "improvement": np.full_like(free, self.priors.improvement_deviation**2),
            "period": np.kron(sum(self._over_factors("shock").values()), pandemic),
            "cohort": np.zeros((self.cohorts.size,) * 2),
        }
        for name, (term, covariance) in self.components.items():
            totals[term] += deviations[name] ** 2 * covariance
        return totals

    def factor_covariance(self, process: Process, deviations: Deviations) -> Floats:
        """[factor, factor]: of one step of the walk, one shock, or the wandering improvement."""
        parts = self._over_factors(process).items()
        return np.asarray(sum(deviations[name] ** 2 * covariance for name, covariance in parts))

    def cohort_covariance(self, cohorts: Ints, deviations: Deviations) -> Floats:
        curve = deviations["cohort_curve"] ** 2 * self._over_cohorts(cohorts)
        return np.asarray(curve + deviations["single_cohort"] ** 2 * np.eye(cohorts.size))

    def current_wander(self, deviations: Deviations) -> Floats:
        """[factor, period parameter]: how the last year's wandering improvement covaries."""
        over_time = self.priors.lasting(-self.times) / self.priors.persistence
        return np.asarray(np.kron(self.factor_covariance("wander", deviations), over_time[None]))

    def _over_age(self, length: float) -> Floats:
        return matern(shapes.stretched(self.ages), length)

    def _over_cohorts(self, cohorts: Ints) -> Floats:
        return matern(cohorts, self.priors.cohort_range)

    def _over_factors(self, process: Process) -> dict[str, Floats]:
        """A part that moves all ages together, and one that moves neighbouring ages alike."""
        scale = shapes.trend_volatility(self.ages)[:, None] if process == "wander" else 1.0
        scaled = self.loadings * scale
        common = scaled.sum(axis=0)
        return {
            f"common_{process}": np.outer(common, common),
            f"{process}_by_age": scaled.T @ self._over_age(self.priors.age_range) @ scaled,
        }

    def _over_time(self, process: Process) -> Floats:
        if process == "shock":
            return np.eye(self.times.size)
        # A process with stationary steps is given by the variance of its change over each gap.
        change = np.abs if process == "walk" else self.priors.wander_variance
        since = change(self.times)
        return np.asarray((since[:, None] + since - change(self.times[:, None] - self.times)) / 2)
