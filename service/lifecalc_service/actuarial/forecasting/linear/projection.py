"""The predictor of the family in future years, which is normal given the index models."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import Notice
from lifecalc_service.actuarial.forecasting.index_choice import follow_index
from lifecalc_service.actuarial.forecasting.indices.index import AR1, COHORT_INDEX, Series
from lifecalc_service.actuarial.forecasting.indices.projection import JointIndices
from lifecalc_service.actuarial.forecasting.linear.terms import (
    Cohort,
    CohortDeclaration,
    Parameters,
)
from lifecalc_service.actuarial.forecasting.model import Projection, ProjectionOptions
from lifecalc_service.actuarial.forecasting.observations import birth_years, years_of
from lifecalc_service.actuarial.forecasting.shocks import Shocks
from lifecalc_service.actuarial.tables.data import MortalityData

_FEW_DEATHS = 50


class LinearProjection(Projection):
    """The period indices of all populations move together, and apart from the cohort index."""

    def __init__(
        self,
        data: Sequence[MortalityData],
        parameters: Sequence[Parameters],
        shared_terms: int | None,
        cohort: CohortDeclaration | None,
        year_count: int,
        options: ProjectionOptions,
    ) -> None:
        years, term_count = years_of(data[0]), len(parameters[0].indices)
        shared = term_count if shared_terms is None else shared_terms
        names = ["k"] if term_count == 1 else [f"k{term + 1}" for term in range(term_count)]
        indices = [
            follow_index(Series(name, years, index), year_count, options)
            for name, index in zip(names[:shared], parameters[0].indices, strict=False)
        ]
        self._rows = []
        for population, own in enumerate(parameters):
            self._rows.append(
                [*range(shared), *range(len(indices), len(indices) + term_count - shared)]
            )
            for name, index in zip(names[shared:], own.indices[shared:], strict=True):
                series = Series(f"{name}[{population}]", years, index)
                indices.append(
                    follow_index(series, year_count, options, "specific_index_model", AR1)
                )
        self._parameters, self._periods = parameters, JointIndices(indices)
        self.start = [own.period_predictor[:, -1] for own in parameters]
        self.mean = [
            replace(own, indices=self._periods.mean[rows]).period_predictor
            for own, rows in zip(parameters, self._rows, strict=True)
        ]
        self.indices, self._cohort = indices, None
        if cohort and parameters[0].cohort:
            self._cohort = _Cohorts(data[0], parameters[0].cohort, cohort, year_count, options)
            self.indices, self.warnings = [*indices, self._cohort.index], self._cohort.warnings
            self.start = [self.start[0] + self._cohort.mean[:, 0]]
            self.mean = [self.mean[0] + self._cohort.mean[:, 1:]]

    def variance(self, population: int) -> Floats:
        loadings = self._parameters[population].loadings
        variance: Floats = np.maximum((self._spread(population) * loadings).sum(axis=2).T, 0)
        return variance + self._cohort.variance() if self._cohort else variance

    def covariance(self, population: int, year_count: int) -> Floats:
        covariance = self._spread(population)[:year_count] @ self._parameters[population].loadings.T
        return covariance + self._cohort.covariance(year_count) if self._cohort else covariance

    def _spread(self, population: int) -> Floats:
        """[year, age, term]: the covariance of the period terms with each index."""
        rows = self._rows[population]
        return self._parameters[population].loadings @ self._periods.covariance[:, rows][..., rows]

    def simulate(self, shocks: Shocks) -> Sequence[Floats]:
        indices = self._periods.simulate(shocks.stream(0))
        indices = np.concatenate([indices, np.ones((*indices.shape[:2], 1))], axis=2)
        paths = [
            indices[..., [*rows, -1]] @ np.vstack([own.loadings.T, own.age_effect])
            for own, rows in zip(self._parameters, self._rows, strict=True)
        ]
        if self._cohort:
            paths[0] += self._cohort.simulate(shocks.stream(1))
        return paths


def _thin_oldest_cohorts(data: MortalityData, cohort: Cohort) -> int:
    """How many were seen only past about age 100, so that their effects are mostly noise."""
    if data.deaths is None:
        return 0
    born = birth_years(data)
    deaths = np.bincount((born - born.min()).ravel(), np.fmax(data.deaths, 0).ravel())
    deaths = deaths[cohort.birth_year - born.min()]
    return int((deaths >= min(_FEW_DEATHS, np.median(deaths) / 100)).argmax())


class _Cohorts:
    """The cohort term from the last fitted year on. Cohorts after the last one kept are projected.

    A cohort before the first one kept takes that one's effect.
    """

    def __init__(
        self,
        data: MortalityData,
        cohort: Cohort,
        declaration: CohortDeclaration,
        year_count: int,
        options: ProjectionOptions,
    ) -> None:
        born = years_of(data)[-1] + np.arange(year_count + 1) - data.ages[:, None]
        thin = _thin_oldest_cohorts(data, cohort)
        series = Series(COHORT_INDEX, cohort.birth_year[thin:], cohort.effect[thin:])
        first, last = series.years[[0, -1]]
        message = f"the cohorts born before {first} have too few deaths to guide the cohort index"
        self.warnings = [Notice("thin_cohorts_ignored", message)] if thin else []
        self.index = follow_index(
            series, born.max() - last, options, "cohort_index_model", declaration.index_model
        )
        self._loading = cohort.loading
        self._effects = np.concatenate([self.index.fit.history, self.index.mean])
        place = np.maximum(born - first, 0)
        self.mean = cohort.loading[:, None] * self._effects[place]
        self._place = place[:, 1:].T
        self._steps = np.maximum(born[:, 1:] - last, 0).T

    def variance(self) -> Floats:
        return np.asarray(np.append(0, self.index.variance)[self._steps] * self._loading**2).T

    def covariance(self, year_count: int) -> Floats:
        weights, steps = self.index.weights, self._steps[:year_count]
        between = np.pad(self.index.fit.variance * weights.T @ weights, (1, 0))
        pairs = between[steps[:, :, None], steps[:, None]]
        return np.asarray(pairs * np.outer(self._loading, self._loading))

    def simulate(self, shocks: Shocks) -> Floats:
        effects = np.tile(self._effects, (len(shocks.paths), 1))
        effects[:, -self.index.mean.size :] = JointIndices([self.index]).simulate(shocks)[..., 0]
        return np.asarray(effects.take(self._place, axis=1) * self._loading)
