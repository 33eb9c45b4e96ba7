"""The error of a forecast: what is unknown about the present, and what has yet to happen."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.forecasting.apci.posterior import Posterior, root
from lifecalc_service.actuarial.forecasting.apci.terms import PROCESSES, Deviations, Terms
from lifecalc_service.actuarial.forecasting.model import Projection
from lifecalc_service.actuarial.forecasting.observations import years_of
from lifecalc_service.actuarial.forecasting.shocks import Shocks


class FutureCohorts:
    """The cohorts of the forecast years, given the fitted ones.

    Their effects are `regression` times the fitted effects, plus `error_root` times standard
    normal numbers. `places` [age, year] says which of them a cell has.
    """

    def __init__(self, terms: Terms, deviations: Deviations, year_count: int) -> None:
        born = years_of(terms.data)[-1] + np.arange(1, year_count + 1) - terms.data.ages[:, None]
        # Every year is listed, so that a longer forecast only adds cohorts at the end.
        cohorts = np.arange(born.min(), born.max() + 1)
        self.places = born - cohorts[0]
        is_new = ~np.isin(cohorts, terms.cohorts)
        known, joint = terms.cohorts.size, np.append(terms.cohorts, cohorts[is_new])
        lower = root(terms.cohort_covariance(joint, deviations))
        self.regression = (cohorts[:, None] == terms.cohorts).astype(float)
        self.regression[is_new] = np.linalg.solve(
            lower[:known, :known].T, lower[known:, :known].T
        ).T
        self.error_root = np.zeros((cohorts.size, joint.size - known))
        self.error_root[is_new] = lower[known:, known:]


class ApciProjection(Projection):
    """A normal error about `mean`. Without drift error, the improvements are taken as known."""

    def __init__(
        self,
        terms: Terms,
        deviations: Deviations,
        fitted: Floats,
        mean: Floats,
        include_drift_error: bool,
    ) -> None:
        self.start, self.mean = [fitted[:, -1]], [mean]
        self._terms, self._deviations, self._fitted = terms, deviations, fitted
        self._steps = np.arange(1, mean.shape[1] + 1)
        self._include_drift_error = include_drift_error

    def variance(self, population: int) -> Floats:
        variance = np.column_stack([np.square(error).sum(axis=1) for error in self._state_errors()])
        for by_age, by_year in self._innovations:
            variance += np.outer(np.square(by_age).sum(axis=1), np.square(by_year).sum(axis=1))
        return variance

    def covariance(self, population: int, year_count: int) -> Floats:
        errors = zip(range(year_count), self._state_errors(), strict=False)
        covariance = np.array([error @ error.T for _, error in errors])
        for by_age, by_year in self._innovations:
            over_time = np.square(by_year[:year_count]).sum(axis=1)
            covariance += over_time[:, None, None] * (by_age @ by_age.T)
        return covariance

    def simulate(self, shocks: Shocks) -> Sequence[Floats]:
        level, trend, wander, cohort = self._state_roots
        state = shocks.stream(0).normal(level.shape[1])
        paths = np.take(state @ cohort.T, self._cohorts.places.T, axis=1)
        paths *= self._terms.cohort_loading
        paths += self.mean[0].T
        # Each remaining error is a pattern over the years times a pattern over the ages.
        count, priors = len(state), self._terms.priors
        over_years = np.column_stack(
            [np.ones(self._steps.size), -self._steps, -priors.lasting(self._steps)]
        )
        paths += over_years @ np.stack([state @ own.T for own in (level, trend, wander)], axis=1)
        indices = [
            by_year @ shocks.stream(number).normal(self._steps.size, by_age.shape[1])
            for number, (by_age, by_year) in enumerate(self._innovations, start=1)
        ]
        loadings = np.hstack([by_age for by_age, _ in self._innovations])
        moves = np.concatenate(indices, axis=2).reshape(-1, loadings.shape[1]) @ loadings.T
        paths += moves.reshape(count, self._steps.size, -1)
        return [paths]

    @cached_property
    def _cohorts(self) -> FutureCohorts:
        return FutureCohorts(self._terms, self._deviations, self._steps.size)

    @cached_property
    def _state_roots(self) -> list[Floats]:
        """The errors of a(x), b(x), the passing improvement and the cohorts, in shared normals."""
        terms, deviations, places = self._terms, self._deviations, self._terms.places
        posterior = Posterior(terms, deviations, self._fitted)
        wander_with_period = terms.current_wander(deviations)
        regression = wander_with_period @ posterior.prior_precisions["period"]
        unseen = terms.factor_covariance("wander", deviations) - regression @ wander_with_period.T

        def state_of(parameters: Floats) -> Floats:
            parts = {term: parameters[place] for term, place in places.items()}
            return np.vstack(list((parts | {"period": regression @ parts["period"]}).values()))

        covariance = state_of(state_of(posterior.covariance).T)
        wander = slice(places["period"].start, places["period"].start + len(unseen))
        covariance[wander, wander] += unseen
        future = self._cohorts
        lower = np.pad(root(covariance), ((0, 0), (0, future.error_root.shape[1])))
        cohort = future.regression @ lower[wander.stop :]
        cohort[:, len(lower) :] = future.error_root
        return [
            lower[places["age"]],
            lower[places["improvement"]] * self._include_drift_error,
            terms.loadings @ lower[wander] * self._include_drift_error,
            cohort,
        ]

    def _state_errors(self) -> Iterator[Floats]:
        """[age, normal] for each year."""
        level, trend, wander, cohort = self._state_roots
        lasting = self._terms.priors.lasting(self._steps)
        loading = self._terms.cohort_loading[:, None]
        for step, total, places in zip(self._steps, lasting, self._cohorts.places.T, strict=True):
            yield level - step * trend - total * wander + loading * cohort[places]

    @cached_property
    def _innovations(self) -> list[tuple[Floats, Floats]]:
        """For each process, what its normals do: [age, factor] and [year, year of the normal]."""
        terms, p = self._terms, self._terms.priors.persistence
        elapsed = np.maximum(self._steps[:, None] - self._steps + 1, 0)
        by_year = {
            "walk": 1.0 * (elapsed > 0),
            "shock": 1.0 * (elapsed == 1),
            "wander": np.sqrt(1 - p**2) / p * terms.priors.lasting(elapsed),
        }
        return [
            (terms.loadings @ root(terms.factor_covariance(name, self._deviations)), by_year[name])
            for name in PROCESSES
        ]
