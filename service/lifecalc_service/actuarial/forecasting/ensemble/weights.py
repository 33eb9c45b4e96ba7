"""Back-tests inside the history, and the weights that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.forecasting.apci.far_future import NEAR_YEARS
from lifecalc_service.actuarial.forecasting.apci.model import ApciModel
from lifecalc_service.actuarial.forecasting.apci.priors import in_pandemic
from lifecalc_service.actuarial.forecasting.ensemble.members import Member, forecast_member
from lifecalc_service.actuarial.forecasting.observations import years_of

_HELD_OUT_COUNTS = (2, 4, 6, 8, 10)
_LEAST_TRAINING_YEARS = 6
# A cell's error beyond its Poisson noise: cells with many deaths count alike, sparse ones less.
_TYPICAL_ERROR = 0.05
_LOG_HORIZON_BANDWIDTH = 0.7


@dataclass(frozen=True)
class Weighting:
    """The penalised members' share before any back-test, and how much each origin counts."""

    apci_share: float = 2 / 3
    power_per_origin: float = 0.2


class RollingOrigins:
    """The forecasts that could have been made in the history's last years, pandemic ones apart."""

    def __init__(self, apci: ApciModel) -> None:
        self._apci, self._years = apci, years_of(apci.data[0])
        deaths, exposure = apci.terms.data.counts()
        fitted = apci.fitted()[0]
        expected = np.maximum(exposure * np.exp(fitted), 1e-100)
        # ln (deaths / exposure) to first order, which is defined without deaths too.
        self._observed = fitted + deaths / expected - 1
        self._cell_weights = 1 / (1 / expected + _TYPICAL_ERROR**2)

        ordinary = self._years[~in_pandemic(self._years) & exposure.any(axis=0)]
        least = max(_LEAST_TRAINING_YEARS, ordinary.size // 2)
        self._targets: dict[int, Ints] = {}
        for count in _HELD_OUT_COUNTS:
            if ordinary.size - count >= least:
                origin, later = int(ordinary[-count - 1]), ordinary[-count:]
                if (near := later[later - origin <= NEAR_YEARS]).size:
                    self._targets[origin] = near
        steps = [year - origin for origin, years in self._targets.items() for year in years]
        self._steps = np.array(steps, dtype=np.int64)
        self.horizons, self._counts = np.unique(self._steps, return_counts=True)

    @property
    def origin_count(self) -> int:
        return len(self._targets)

    def squared_errors(self, member: Member) -> Floats:
        """The mean squared error of ln m at each of `horizons`."""
        errors: list[float] = []
        for origin, years in self._targets.items():
            history, columns = self._years[self._years <= origin], self._years.searchsorted(years)
            forecast = forecast_member(member, self._apci, history, int(years[-1]) - origin)
            squares = (forecast[:, years - origin - 1] - self._observed[:, columns]) ** 2
            errors.extend(np.average(squares, axis=0, weights=self._cell_weights[:, columns]))
        return np.bincount(self.horizons.searchsorted(self._steps), errors) / self._counts

    def weights(
        self, members: Sequence[Member], squared_errors: Floats, weighting: Weighting
    ) -> Floats:
        """[member, horizon]: the prior weight over a power of the error at nearby horizons.

        With all five origins these are Bates and Granger's (1969) inverse mean squared errors. The
        power falls with the number of origins, so a short history keeps the prior weights.
        """
        is_apci = np.array([member.kind == "apci" for member in members])
        prior = np.where(
            is_apci,
            weighting.apci_share / is_apci.sum(),
            (1 - weighting.apci_share) / max((~is_apci).sum(), 1),
        )
        weights = np.repeat(prior[:, None], NEAR_YEARS, axis=1)
        if self.origin_count:
            horizons = np.arange(1, NEAR_YEARS + 1).clip(self.horizons[0], self.horizons[-1])
            distance = np.log(self.horizons[:, None] / horizons) / _LOG_HORIZON_BANDWIDTH
            nearness = self._counts[:, None] * np.exp(-(distance**2) / 2)
            power = weighting.power_per_origin * self.origin_count
            weights /= (squared_errors @ nearness + 1e-20) ** power
        return np.asarray(weights / weights.sum(axis=0))
