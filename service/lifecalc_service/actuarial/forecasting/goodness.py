"""How well a model fits: its likelihood figures and its residuals."""

from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.forecasting.links import LINKS, Link, central_rate
from lifecalc_service.actuarial.forecasting.model import Estimate
from lifecalc_service.actuarial.forecasting.observations import (
    cell_weights,
    link_counts,
    observed_predictor,
    observed_rates,
    years_of,
)
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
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
class Residuals:
    """Columns over the cells that carry weight, year after year."""

    name: str
    age: Ints
    year: Ints
    observed_mx: Floats
    fitted_mx: Floats
    residual: Floats
    pearson_residual: Floats | None


def fit_statistics(estimate: Estimate) -> FitStatistics:
    model, link = estimate.model, LINKS[estimate.model.spec.link_name]
    fitted = model.fitted()
    count, sums = 0, []
    for index, data in enumerate(model.data):
        if fitted is None:
            count += int(np.count_nonzero(cell_weights(data, model.spec)))
            continue
        used, weights = used_cells(data, model.spec, fitted[index])
        count += int(used.sum())
        if data.deaths is not None:
            deaths, exposure = link_counts(data, model.spec.link_name)
            cells = deaths[used], exposure[used], link.rate(fitted[index][used])
            sums.append([weights[used] @ f(*cells) for f in (link.log_likelihood, link.deviance)])
    figures = np.sum(sums, axis=0).tolist() if len(sums) == len(model.data) else []
    return FitStatistics(estimate.parameter_count, count, estimate.converged, *figures)


def used_cells(data: MortalityData, spec: ModelSpec, fitted: Floats) -> tuple[Mask, Floats]:
    """The cells that the model describes, and the weights."""
    weights = cell_weights(data, spec)
    used = (weights > 0) & np.isfinite(fitted)
    if data.deaths is None:
        used &= np.isfinite(observed_predictor(data, spec.link_name))
    return used, weights


def deviance_residuals(link: Link, deaths: Floats, exposure: Floats, rate: Floats) -> Floats:
    deviance = np.maximum(link.deviance(deaths, exposure, rate), 0)
    return np.asarray(np.copysign(np.sqrt(deviance), deaths - exposure * rate))


def residuals(data: MortalityData, spec: ModelSpec, fitted: Floats) -> Residuals:
    """Of counts, sign(D - fitted) sqrt(deviance) and (D - fitted) / sqrt(variance), unscaled.

    Of rates, the observed less the fitted predictor.
    """
    link = LINKS[spec.link_name]
    year, age = np.nonzero(used_cells(data, spec, fitted)[0].T)
    observed, rate = observed_rates(data, spec.link_name)[age, year], link.rate(fitted[age, year])
    if data.deaths is None:
        residual, pearson = link.predictor(observed) - fitted[age, year], None
    else:
        deaths, exposure = (counts[age, year] for counts in link_counts(data, spec.link_name))
        residual = deviance_residuals(link, deaths, exposure, rate)
        pearson = (observed - rate) * np.sqrt(exposure / np.maximum(link.variance(rate), 1e-300))
    return Residuals(
        data.name,
        data.ages[age],
        years_of(data)[year],
        central_rate(link, observed),
        central_rate(link, rate),
        residual,
        pearson,
    )
