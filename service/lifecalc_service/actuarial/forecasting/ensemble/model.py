"""A fitted ensemble, its projection, and its saved form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.forecasting.apci.far_future import (
    NEAR_YEARS,
    fading_years,
    smooth_over_age,
)
from lifecalc_service.actuarial.forecasting.apci.model import ApciModel, read_apci
from lifecalc_service.actuarial.forecasting.model import (
    Model,
    Projection,
    ProjectionOptions,
    SavedPopulation,
)
from lifecalc_service.actuarial.forecasting.shocks import Shocks
from lifecalc_service.actuarial.forecasting.spec import ModelSpec


@dataclass(frozen=True, eq=False)
class MemberForecast:
    """A member's weight in each of the near years, and its ln m, one year's ages after another."""

    name: str
    weight: Floats
    log_mx: Floats


@dataclass(frozen=True, eq=False)
class EnsembleModel(Model):
    """The members' forecasts are kept, not their recipes, so a saved model never changes.

    `apci`, of the whole history, carries them past the near years and gives the error about them.
    """

    apci: ApciModel
    members: Sequence[MemberForecast]

    def saved_parts(self, population: int) -> Mapping[str, object]:
        return {**self.apci.saved_parts(0), "member_forecasts": self.members}

    def project(self, year_count: int, options: ProjectionOptions) -> Projection:
        """A member's distance from `apci` is smoothed over age, as its noise would be carried on.

        After the near years the distance grows as a fading trend.
        """
        steps = np.arange(1, year_count + 1)
        near = np.minimum(steps, NEAR_YEARS) - 1
        anchor = self.apci.extrapolate(max(year_count, NEAR_YEARS))
        forecasts = np.array([member.log_mx.reshape(NEAR_YEARS, -1).T for member in self.members])
        growth = fading_years(steps, self.apci.apci.priors) / (near + 1)
        distances = smooth_over_age(forecasts - anchor[:, :NEAR_YEARS], self.data[0])
        distances = distances[:, :, near] * growth
        weights = np.array([member.weight[near] for member in self.members])[:, None, :]
        centre = (weights * distances).sum(axis=0)
        return _Disagreement(
            self.apci.project_around(anchor[:, :year_count] + centre, options),
            np.sqrt(weights) * (distances - centre),
        )


class _Disagreement(Projection):
    """Adds the error of the choice of model: a normal number for each member, held along a path.

    `spreads` [member, age, year] are sqrt(weight) (member - mean), so the added covariance is the
    members' weighted covariance. Source: Buckland, Burnham and Augustin (1997).
    """

    def __init__(self, within_model: Projection, spreads: Floats) -> None:
        self.start, self.mean = within_model.start, within_model.mean
        self.warnings = within_model.warnings
        self._within_model, self._spreads = within_model, spreads

    def variance(self, population: int) -> Floats:
        return np.asarray(self._within_model.variance(0) + np.square(self._spreads).sum(axis=0))

    def covariance(self, population: int, year_count: int) -> Floats:
        spreads = self._spreads.T[:year_count]
        return np.asarray(self._within_model.covariance(0, year_count) + spreads @ spreads.mT)

    def simulate(self, shocks: Shocks) -> Sequence[Floats]:
        (paths,) = self._within_model.simulate(shocks.stream(0))
        choices = shocks.stream(1).normal(len(self._spreads))
        return [paths + np.tensordot(choices, self._spreads.mT, axes=1)]


def read_ensemble(spec: ModelSpec, populations: Sequence[SavedPopulation]) -> Model:
    (saved,) = populations
    with within("populations[0]"):
        apci = read_apci(spec, saved)
        members: Sequence[MemberForecast] = saved.parts.get("member_forecasts", ())
        if not members:
            raise InputError("member_forecasts", "is required for this kind of model")
        sizes = {"weight": NEAR_YEARS, "log_mx": NEAR_YEARS * saved.data.ages.size}
        for index, member in enumerate(members):
            for name, size in sizes.items():
                if (given := getattr(member, name).size) != size:
                    field = f"member_forecasts[{index}].{name}"
                    raise InputError(field, f"has {given} values, and must have {size}")
        totals = np.sum([member.weight for member in members], axis=0)
        if (wrong := np.flatnonzero(np.abs(totals - 1) > 1e-9)).size:
            problem = f"the weights at horizon {wrong[0] + 1} sum to {totals[wrong[0]]:.12g}, not 1"
            raise InputError("member_forecasts", problem)
    return EnsembleModel(spec, apci.data, apci, members)
