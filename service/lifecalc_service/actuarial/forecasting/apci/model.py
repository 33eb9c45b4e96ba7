"""A fitted model, its central forecast, and its saved form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.forecasting.apci.far_future import (
    fading_years,
    settle,
    warn_of_forced_rise,
)
from lifecalc_service.actuarial.forecasting.apci.posterior import Optimum, Posterior, maximise
from lifecalc_service.actuarial.forecasting.apci.priors import (
    Priors,
    improvement_taper,
    in_pandemic,
)
from lifecalc_service.actuarial.forecasting.apci.projection import ApciProjection, FutureCohorts
from lifecalc_service.actuarial.forecasting.apci.terms import Deviations, Terms, weighted_counts
from lifecalc_service.actuarial.forecasting.linear.model import PeriodTerm
from lifecalc_service.actuarial.forecasting.linear.terms import Cohort
from lifecalc_service.actuarial.forecasting.model import (
    Estimate,
    Kind,
    Model,
    Projection,
    ProjectionOptions,
    SavedPopulation,
)
from lifecalc_service.actuarial.forecasting.observations import birth_years, subset, years_of
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData

LONGEST_HISTORY = 70
PARTS = ("age_effect", "period_terms", "cohort_term", "apci")

_TOO_MANY_TO_MISS = 20


@dataclass(frozen=True, eq=False)
class ApciParameters:
    """Yearly falls in ln m, by age; and the priors."""

    improvement: Floats
    passing_improvement: Floats
    long_term_improvement: Floats
    deviations: Deviations
    priors: Priors


@dataclass(frozen=True, eq=False)
class ApciModel(Model):
    age_effect: Floats
    period_terms: Sequence[PeriodTerm]
    cohort_term: Cohort
    apci: ApciParameters

    @cached_property
    def terms(self) -> Terms:
        return Terms(weighted_counts(self.data[0], self.spec), self.apci.priors)

    def saved_parts(self, population: int) -> Mapping[str, object]:
        return {name: getattr(self, name) for name in PARTS}

    def fitted(self) -> Sequence[Floats]:
        trend = self.age_effect[:, None] - np.outer(self.apci.improvement, self.terms.times)
        period = sum(np.outer(term.loading, term.index) for term in self.period_terms)
        cohort = self.cohort_term.birth_year.searchsorted(birth_years(self.data[0]))
        return [
            trend + period + self.terms.cohort_loading[:, None] * self.cohort_term.effect[cohort]
        ]

    def project(self, year_count: int, options: ProjectionOptions) -> Projection:
        return self.project_around(self.extrapolate(year_count), options)

    def extrapolate(self, year_count: int) -> Floats:
        """[age, year]: the expected ln m, its trend turning to the long-term one in time."""
        own, steps = self.apci, np.arange(1, year_count + 1)
        fading = fading_years(steps, own.priors)
        fall = (
            np.outer(own.improvement, fading)
            + np.outer(own.long_term_improvement, steps - fading)
            + np.outer(own.passing_improvement, own.priors.lasting(steps))
        )
        future = FutureCohorts(self.terms, own.deviations, year_count)
        cohort = (future.regression @ self.cohort_term.effect)[future.places]
        return np.asarray(
            self.age_effect[:, None] - fall + self.terms.cohort_loading[:, None] * cohort
        )

    def project_around(self, log_rates: Floats, options: ProjectionOptions) -> ApciProjection:
        """This model's errors about a central forecast [age, year], once that is settled."""
        mean = settle(log_rates, self.age_effect, self.data[0], self.apci.priors)
        projection = ApciProjection(
            self.terms, self.apci.deviations, self.fitted()[0], mean, options.include_drift_error
        )
        projection.warnings = warn_of_forced_rise(log_rates, mean, self.data[0])
        return projection

    def on_years(self, years: Ints) -> "ApciModel":
        """The model of some of the years alone, with the same deviations."""
        kept = np.isin(years_of(self.data[0]), years)
        terms = Terms(subset(self.terms.data, slice(None), kept), self.apci.priors)
        posterior = Posterior(terms, self.apci.deviations, self.fitted()[0][:, kept])
        return _at_mean(ModelSpec("apci"), terms.data, posterior)


def fit_apci(spec: ModelSpec, data: MortalityData, priors: Priors) -> tuple[ApciModel, Estimate]:
    years, warnings = years_of(data), []
    if not (recent := years > years[-1] - LONGEST_HISTORY).all():
        data = subset(data, slice(None), recent)
        message = f"{spec.kind} uses the last {LONGEST_HISTORY} years: from {years[recent][0]}"
        warnings.append(Notice("history_shortened", message))
    with within("data[0]"):
        optimum = _maximise(Terms(weighted_counts(data, spec), priors))
    if in_pandemic(years[recent]).any():
        message = "what is unusual in 2020-2023 is taken to pass, and is no part of the trend"
        warnings.append(Notice("pandemic_years", message))
    model = _at_mean(spec, data, optimum.posterior)
    count = float(optimum.posterior.leverages.sum())
    return model, Estimate(model, count, optimum.converged, warnings=warnings)


def _maximise(terms: Terms) -> Optimum:
    deaths, exposure = terms.data.counts()
    if not deaths.any():
        raise InputError("deaths", "there are none in the ages and years that are fitted")
    if np.count_nonzero(exposure.any(axis=0)) < 2:
        raise InputError("year", f"needs two years with exposure in the last {LONGEST_HISTORY}")
    # A year that was never filled in would otherwise be read as the end of mortality.
    expected = deaths.sum(axis=1) / np.maximum(exposure.sum(axis=1), 1e-300) @ exposure
    if (blank := ~deaths.any(axis=0) & (expected > _TOO_MANY_TO_MISS)).any():
        year, count = years_of(terms.data)[blank][0], expected[blank][0]
        raise InputError(
            "deaths", f"none in {year}, where about {count:.0f} are due; omit the year"
        )
    return maximise(terms)


def _at_mean(spec: ModelSpec, data: MortalityData, posterior: Posterior) -> ApciModel:
    terms = posterior.terms
    age, excess, period, cohort = (posterior.mean[place] for place in terms.places.values())
    improvement = terms.expected_improvement + excess
    wander = terms.current_wander(posterior.deviations) @ posterior.prior_precisions["period"]
    # Weighted by deaths, the long-term rate hardly depends on whether children are in the data.
    deaths, taper = terms.data.counts()[0].sum(axis=1) + 1e-9, improvement_taper(terms.ages)
    long_term = max(deaths @ improvement / (deaths @ taper), 0) * taper
    indices = period.reshape(-1, terms.times.size)
    return ApciModel(
        spec,
        (data,),
        terms.prior_mean[:, -1] + age,
        [PeriodTerm(*term) for term in zip(terms.loadings.T, indices, strict=True)],
        Cohort(terms.cohort_loading, terms.cohorts, cohort),
        ApciParameters(
            improvement,
            terms.loadings @ wander @ period,
            long_term,
            posterior.deviations,
            terms.priors,
        ),
    )


def read_apci(spec: ModelSpec, saved: SavedPopulation) -> ApciModel:
    if missing := [name for name in PARTS if name not in saved.parts]:
        raise InputError(missing[0], "is required for this kind of model")
    model = ApciModel(spec, (saved.data,), *(saved.parts[name] for name in PARTS))
    (age_count, year_count), years = saved.data.present.shape, years_of(saved.data)
    if years[-1] - years[0] >= LONGEST_HISTORY:
        raise InputError("data.year", f"must span {LONGEST_HISTORY} years or fewer")
    columns = [("age_effect", model.age_effect, age_count, "ages")]
    columns.append(("cohort_term.loading", model.cohort_term.loading, age_count, "ages"))
    for name in ("improvement", "passing_improvement", "long_term_improvement"):
        columns.append((f"apci.{name}", getattr(model.apci, name), age_count, "ages"))
    for i, term in enumerate(model.period_terms):
        columns.append((f"period_terms[{i}].loading", term.loading, age_count, "ages"))
        columns.append((f"period_terms[{i}].index", term.index, year_count, "years"))
    for field, values, count, unit in columns:
        if values.size != count:
            raise InputError(field, f"has {values.size} values, and the data have {count} {unit}")
    if not np.allclose(model.cohort_term.loading, model.terms.cohort_loading):
        raise InputError("cohort_term.loading", "is fixed in this kind of model, and was changed")
    if not np.array_equal(model.cohort_term.birth_year, model.terms.cohorts):
        raise InputError("cohort_term.birth_year", "must be all the birth years of the data")
    return model


def _fit(spec: ModelSpec, data: tuple[MortalityData, ...]) -> Estimate:
    return fit_apci(spec, data[0], Priors())[1]


def _read(spec: ModelSpec, populations: Sequence[SavedPopulation]) -> Model:
    with within("populations[0]"):
        return read_apci(spec, populations[0])


APCI = Kind(_fit, _read, PARTS, options={"cell_weights": None})
