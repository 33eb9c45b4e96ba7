"""Parameter uncertainty: the model fitted again to resampled deaths."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.forecasting.goodness import deviance_residuals, used_cells
from lifecalc_service.actuarial.forecasting.links import LINKS, Link
from lifecalc_service.actuarial.forecasting.model import Model, Refittable
from lifecalc_service.actuarial.forecasting.observations import link_counts
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData

BootstrapMethod = Literal["semiparametric", "residual"]

_BISECTIONS = 30
_LARGEST_COUNT = 1e15


@dataclass(frozen=True)
class Bootstrap:
    method: BootstrapMethod
    refit_count: int


def refits(model: Model, method: BootstrapMethod, random_state: int) -> Iterator[Model | None]:
    """Without end. Each depends on its number and `random_state`; None if its sample has no fit."""
    if not isinstance(model, Refittable):
        raise InputError("bootstrap", f"the paths of {model.spec.kind} include parameter error")
    if any(data.deaths is None or np.nanmax(data.deaths) > _LARGEST_COUNT for data in model.data):
        raise InputError("bootstrap", "needs a model fitted on counts of deaths and exposure")
    samplers = [
        _Sampler(data, model.spec, fitted)
        for data, fitted in zip(model.data, model.fitted() or (), strict=True)
    ]
    for number in count():
        generator = np.random.default_rng([random_state, number, 1])
        try:
            yield model.refit(tuple(sampler.draw(method, generator) for sampler in samplers))
        except InputError:
            yield None


class _Sampler:
    """Semiparametric: Poisson or binomial deaths about those observed (Brouhns et al. 2005).

    Residual: the deaths that give each cell a deviance residual drawn from all of them (Koissi,
    Shapiro and Hognas 2006; Renshaw and Haberman 2008).
    """

    def __init__(self, data: MortalityData, spec: ModelSpec, fitted: Floats) -> None:
        self._link, self._binomial = LINKS[spec.link_name], spec.link == "logit"
        self._used = used_cells(data, spec, fitted)[0]
        self._deaths, exposure = np.where(data.present, link_counts(data, spec.link_name), np.nan)
        self._data = replace(data, exposure=exposure, exposure_kind=self._link.exposure_kind)
        self._cells = (
            self._deaths[self._used],
            exposure[self._used],
            self._link.rate(fitted[self._used]),
        )
        self._residuals = deviance_residuals(self._link, *self._cells)

    def draw(self, method: BootstrapMethod, generator: np.random.Generator) -> MortalityData:
        (seen, exposure, rate), deaths = self._cells, self._deaths.copy()
        if method == "residual":
            drawn = generator.choice(self._residuals, seen.size)
            deaths[self._used] = _deaths_with_residual(
                self._link, self._binomial, drawn, exposure, rate
            )
        elif self._binomial:
            lives = np.clip(np.round(exposure), 1, _LARGEST_COUNT).astype(int)
            deaths[self._used] = generator.binomial(lives, seen / exposure) / lives * exposure
        else:
            deaths[self._used] = generator.poisson(seen)
        return replace(self._data, deaths=deaths)


def _deaths_with_residual(
    link: Link, bounded: bool, residual: Floats, exposure: Floats, rate: Floats
) -> Floats:
    """By bisection, since the residual rises with the deaths; 0 if no count is low enough."""
    expected = exposure * rate
    reach = np.abs(residual) * np.sqrt(expected) + residual**2
    low, high = np.maximum(expected - reach, 0), expected + reach
    if bounded:
        high = np.minimum(high, exposure)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        below = deviance_residuals(link, middle, exposure, rate) < residual
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return np.asarray(low)
