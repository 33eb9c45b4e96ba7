"""Parameter uncertainty: the model fitted again to resampled deaths."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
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


def refits(model: Model, bootstrap: Bootstrap, random_state: int) -> Iterator[Model | None]:
    """Each depends on its number and `random_state` alone; None where a sample has no fit."""
    if any(data.deaths is None or np.nanmax(data.deaths) > _LARGEST_COUNT for data in model.data):
        raise InputError("bootstrap", "needs a model fitted on counts of deaths and exposure")
    fitted = model.fitted()
    if fitted is None or not isinstance(model, Refittable):
        raise InputError("bootstrap", f"the paths of {model.spec.kind} include parameter error")
    for number in range(bootstrap.refit_count):
        generator = np.random.default_rng([random_state, number, 1])
        samples = tuple(
            _resample(data, model.spec, surface, bootstrap.method, generator)
            for data, surface in zip(model.data, fitted, strict=True)
        )
        try:
            yield model.refit(samples)
        except InputError:
            yield None


def _resample(
    data: MortalityData,
    spec: ModelSpec,
    fitted: Floats,
    method: BootstrapMethod,
    generator: np.random.Generator,
) -> MortalityData:
    """Semiparametric: Poisson or binomial deaths about those observed (Brouhns et al. 2005).

    Residual: the deaths that give each cell a deviance residual drawn from all of them (Koissi,
    Shapiro and Hognas 2006; Renshaw and Haberman 2008).
    """
    link = LINKS[spec.link_name]
    deaths, exposure = link_counts(data, spec.link_name)
    used = used_cells(data, spec, fitted)[0]
    seen, exposed = deaths[used], exposure[used]
    if method == "residual":
        rate = link.rate(fitted[used])
        drawn = generator.choice(deviance_residuals(link, seen, exposed, rate), seen.size)
        deaths[used] = _deaths_with_residual(link, spec.link == "logit", drawn, exposed, rate)
    elif spec.link == "logit":
        lives = np.clip(np.round(exposed), 1, _LARGEST_COUNT).astype(int)
        deaths[used] = generator.binomial(lives, seen / exposed) * exposed / lives
    else:
        deaths[used] = generator.poisson(seen)
    absent = ~data.present
    deaths[absent] = exposure[absent] = np.nan
    return replace(data, deaths=deaths, exposure=exposure, exposure_kind=link.exposure_kind)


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
    return low
