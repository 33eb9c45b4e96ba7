"""From data and a specification to a fitted model with its statistics."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.forecasting import engine
from lifecalc_service.actuarial.forecasting.declarations import DECLARATIONS
from lifecalc_service.actuarial.forecasting.links import LINKS
from lifecalc_service.actuarial.forecasting.model import (
    FittedPopulation,
    Model,
    ModelSpec,
    Parameters,
)
from lifecalc_service.actuarial.forecasting.observations import observed_rates, weighted_counts
from lifecalc_service.actuarial.tables.data import MortalityData


@dataclass(frozen=True)
class FitStatistics:
    parameter_count: float
    observation_count: int
    converged: bool
    log_likelihood: float | None = None
    deviance: float | None = None

    @property
    def aic(self) -> float | None:
        return self._criterion(2)

    @property
    def bic(self) -> float | None:
        return self._criterion(float(np.log(self.observation_count)))

    def _criterion(self, penalty: float) -> float | None:
        if self.log_likelihood is None:
            return None
        return penalty * self.parameter_count - 2 * self.log_likelihood


@dataclass(frozen=True, eq=False)
class Fit:
    model: Model
    statistics: FitStatistics
    constraints: tuple[str, ...]
    warnings: tuple[Notice, ...]


def fit_model(populations: Sequence[MortalityData], spec: ModelSpec) -> Fit:
    if len(populations) != 1:
        raise InputError("data", f"{spec.kind} takes one population; got {len(populations)}")
    data, declaration = populations[0], DECLARATIONS[spec.kind]
    with within("data[0]"):
        if data.years is None or data.years.size < 2:
            raise InputError("year", "a model needs at least two years")
        optimum = _by_svd(data, spec) if spec.estimator == "svd" else _by_likelihood(data, spec)
        parameters = declaration.identify(optimum.parameters)
    warnings = []
    if not optimum.converged:
        warnings.append(
            Notice("not_converged", "the likelihood has no clear optimum on these data")
        )
    return Fit(
        Model(spec, (FittedPopulation(data, parameters),)),
        _statistics(data, spec, parameters, optimum.converged),
        declaration.constraints,
        tuple(warnings),
    )


def _by_svd(data: MortalityData, spec: ModelSpec) -> engine.Optimum:
    """a = each age's mean, and b k the first singular triple of the rest (Lee and Carter 1992)."""
    with np.errstate(divide="ignore"):
        surface = LINKS[spec.link].predictor(observed_rates(data, spec.link))
    problem = (
        "svd needs a finite "
        + spec.link
        + " rate at {}; use the likelihood estimator or pool the ages"
    )
    data.refuse(~np.isfinite(surface), next(iter(data.measures)), problem)
    return engine.Optimum(engine.starting_values(DECLARATIONS[spec.kind], data.ages, surface), True)


def _by_likelihood(data: MortalityData, spec: ModelSpec) -> engine.Optimum:
    """Source: Brouhns, Denuit and Vermunt (2002)."""
    declaration, link = DECLARATIONS[spec.kind], LINKS[spec.link]
    deaths, exposure = weighted_counts(data, spec.link)
    for axis, name, labels in ((1, "age", data.ages), (0, "year", data.years)):
        if labels is not None and (empty := labels[deaths.sum(axis=axis) == 0]).size:
            raise InputError(
                "deaths",
                f"none at all for {name} {empty[0]}, so it has no estimate; pool or omit it",
            )
    # One death's worth of the age's overall rate keeps the start finite in empty cells.
    overall = deaths.sum(axis=1, keepdims=True) / (exposure.sum(axis=1, keepdims=True) + 1)
    surface = link.predictor((deaths + 1) / (exposure + 1 / overall))
    start = engine.starting_values(declaration, data.ages, surface)
    return engine.maximise(declaration, link, deaths, exposure, start)


def _statistics(
    data: MortalityData, spec: ModelSpec, parameters: Parameters, converged: bool
) -> FitStatistics:
    declaration, link = DECLARATIONS[spec.kind], LINKS[spec.link]
    by_age = declaration.has_age_effect + declaration.loadings.count(None)
    count = by_age * data.ages.size + parameters.indices.size - len(declaration.constraints)
    if data.deaths is None:
        return FitStatistics(count, int(data.present.sum()), converged)
    deaths, exposure = weighted_counts(data, spec.link)
    used = exposure > 0
    cells = deaths[used], exposure[used], link.rate(parameters.predictor[used])
    return FitStatistics(
        count,
        int(used.sum()),
        converged,
        float(link.log_likelihood(*cells).sum()),
        float(link.deviance(*cells).sum()),
    )
