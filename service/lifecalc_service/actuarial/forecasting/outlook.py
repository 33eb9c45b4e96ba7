"""A projection as death rates, from the chosen jump-off."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.forecasting.doubts import implausible_rates, implausible_trend
from lifecalc_service.actuarial.forecasting.links import LINKS, Link, central_rate
from lifecalc_service.actuarial.forecasting.model import Model, Projection, ProjectionOptions
from lifecalc_service.actuarial.forecasting.observations import observed_rates, years_of
from lifecalc_service.actuarial.forecasting.quantiles import normal_margin
from lifecalc_service.actuarial.forecasting.shocks import Shocks


@dataclass(frozen=True, eq=False)
class Outlook:
    """Central rates m as [age, year] matrices. `scales` [age] multiply the modelled rates."""

    model: Model
    projection: Projection
    years: Ints
    scales: Sequence[Floats] | None

    @property
    def link(self) -> Link:
        return LINKS[self.model.spec.link_name]

    def mx(self, population: int = 0, shift: Floats | float = 0) -> Floats:
        """The central forecast, or that of a predictor moved by `shift`."""
        return self.to_mx(population, (self.projection.mean[population] + shift).T).T

    def to_mx(self, population: int, predictor: Floats) -> Floats:
        """From any predictor whose last axis is the age."""
        rate = self.link.rate(predictor)
        if self.scales is not None:
            rate *= self.scales[population]
        return central_rate(self.link, rate)

    def bounds(
        self, population: int, level: float, include_sampling_noise: bool
    ) -> tuple[Floats, Floats]:
        """Normal bounds on the predictor; sampling noise adds 1 / the variance of the deaths."""
        variance = self.projection.variance(population)
        if include_sampling_noise:
            exposure = self._last_exposure(population)
            if self.scales is not None:
                exposure = exposure * self.scales[population]
            rate = self.link.rate(self.projection.mean[population])
            variance = variance + 1 / (exposure[:, None] * self.link.variance(rate))
        margin = normal_margin(level) * np.sqrt(variance)
        return self.mx(population, -margin), self.mx(population, margin)

    def doubts(self, population: int, year_count: int) -> list[Notice]:
        data, mx = self.model.data[population], self.mx(population)
        return [
            *implausible_rates(data, mx[:, :year_count], self.years),
            *implausible_trend(data, mx, self.years),
        ]

    def simulate(self, shocks: Shocks) -> list[Floats]:
        """m as [path, year, age], for each population."""
        return [self.to_mx(*paths) for paths in enumerate(self.projection.simulate(shocks))]

    def _last_exposure(self, population: int) -> Floats:
        data = self.model.data[population]
        if data.exposure is None:
            raise InputError(
                "include_sampling_noise", "needs a model fitted on deaths and exposure"
            )
        exposure = data.counts(self.link.exposure_kind)[1][:, -1]
        if (empty := data.ages[~(exposure > 0)]).size:
            raise InputError(
                "include_sampling_noise", f"age {empty[0]} has no exposure in the last year"
            )
        return exposure


def look_ahead(model: Model, year_count: int, options: ProjectionOptions) -> Outlook:
    """An observed jump-off multiplies the modelled rate by observed / fitted in the last year."""
    link = model.spec.link_name
    projection = model.project(year_count, options)
    years = years_of(model.data[0])[-1] + np.arange(1, year_count + 1)
    if options.jump_off == "fitted":
        return Outlook(model, projection, years, None)
    scales = []
    for data, start in zip(model.data, projection.start, strict=True):
        observed = observed_rates(data, link)[:, -1]
        if (empty := data.ages[~(observed > 0)]).size:
            raise InputError(
                "jump_off",
                f"observed needs deaths at every age in the last year; age {empty[0]} has none",
            )
        scales.append(observed / LINKS[link].rate(start))
    return Outlook(model, projection, years, scales)
