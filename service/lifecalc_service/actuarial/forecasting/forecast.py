"""Future rates, their bounds, and the table to price on."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from scipy.special import ndtri

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.forecasting.links import LINKS, LinkName
from lifecalc_service.actuarial.forecasting.model import FittedPopulation
from lifecalc_service.actuarial.forecasting.observations import observed_rates
from lifecalc_service.actuarial.forecasting.random_walk import fit_random_walk
from lifecalc_service.actuarial.tables.closure import Closure, close
from lifecalc_service.actuarial.tables.conversion import RateConversion, to_mx, to_qx
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.life_table import LifeTableOptions, build_life_tables
from lifecalc_service.actuarial.tables.table import MortalityTable

JumpOff = Literal["fitted", "observed"]

_LOWEST_AGE_TO_CLOSE_FROM = 75
# A table serves cohorts that start this far ahead, so that prices do not depend on the horizon.
_LEAST_ISSUE_YEARS = 50


@dataclass(frozen=True)
class ForecastOptions:
    horizon: int
    level: float = 0.95
    jump_off: JumpOff = "fitted"
    include_drift_error: bool = True
    include_sampling_noise: bool = False
    closure: Closure | None = None
    rate_conversion: RateConversion = "constant_force"
    life_table: LifeTableOptions = field(default_factory=LifeTableOptions)


@dataclass(frozen=True, eq=False)
class LifeExpectancy:
    age: int
    year: Ints
    ex: Floats
    ex_lower: Floats
    ex_upper: Floats


@dataclass(frozen=True, eq=False)
class Forecast:
    """Rates are [age, year] matrices over the fitted ages and `years`."""

    years: Ints
    mx: Floats
    qx: Floats
    mx_lower: Floats
    mx_upper: Floats
    life_expectancy: LifeExpectancy | None
    table: MortalityTable | None
    closure: Closure | None
    warnings: tuple[Notice, ...]


def forecast(population: FittedPopulation, link: LinkName, options: ForecastOptions) -> Forecast:
    """The predictor at the mean of a random walk with drift, with normal bounds around it.

    Its variance is b' S b (h + h^2 / n) at h years, plus 1 / expected deaths for crude rates.
    """
    data, parameters = population.data, population.parameters
    if data.years is None or data.years.size < 3:
        raise InputError("model", "bounds need a model fitted on at least three years")
    closure, warnings = _choose_closure(data, options)
    last_age = (closure and closure.last_age) or max(data.ages[-1] + 1, 120)
    if closure is not None and closure.method == "constant_force" and closure.last_age is None:
        last_age = 150
    steps = np.arange(
        1, max(options.horizon, _LEAST_ISSUE_YEARS) + max(last_age - data.ages[0], 0) + 1
    )
    years, shown = data.years[-1] + steps, slice(options.horizon)
    walk = fit_random_walk(parameters.indices, data.years)
    predictor = parameters.age_effect[:, None] + parameters.loadings @ walk.mean(steps)
    rate = LINKS[link].rate(predictor)
    scale = _jump_off_scale(population, link, options.jump_off)

    def central_rate(modelled: Floats) -> Floats:
        return scale * modelled if link == "log" else to_mx(np.minimum(scale * modelled, 1), "udd")

    def bound(shift: Floats) -> Floats:
        return central_rate(LINKS[link].rate(predictor[:, shown] + shift))

    z = float(ndtri((1 + options.level) / 2))
    factor = walk.variance_factor(steps[shown], options.include_drift_error)
    variance = (
        np.einsum("xi,ij,xj->x", parameters.loadings, walk.covariance, parameters.loadings)[:, None]
        * factor
    )
    if options.include_sampling_noise:
        variance = variance + 1 / (
            _last_exposure(data, link) * LINKS[link].variance(rate[:, shown]) * scale
        )
    mx = central_rate(rate)
    qx = to_qx(mx, options.rate_conversion)

    table = _table(data, years, mx, qx)
    if table is not None and closure is not None:
        with within("closure"):
            closed = close(table, closure)
        table, closure, warnings = closed.table, closed.closure, warnings + closed.warnings
    expectancy = None
    if data.open_ended or closure is not None:
        # With one index, life expectancy is bounded where the index is.
        shift = z * parameters.loadings[:, :1] * np.sqrt(walk.covariance[0, 0] * factor)
        ex, *ends = (
            _life_expectancy(data, years[shown], rates, closure, options)
            for rates in (mx[:, shown], bound(shift), bound(-shift))
        )
        expectancy = LifeExpectancy(
            int(data.ages[0]), years[shown], ex, np.min(ends, axis=0), np.max(ends, axis=0)
        )
    margin = z * np.sqrt(variance)
    return Forecast(
        years[shown],
        mx[:, shown],
        qx[:, shown],
        bound(-margin),
        bound(margin),
        expectancy,
        table,
        closure,
        warnings,
    )


def _choose_closure(
    data: MortalityData, options: ForecastOptions
) -> tuple[Closure | None, tuple[Notice, ...]]:
    if not data.single_ages:
        return None, (
            Notice("no_table", "grouped ages give no table to price on; expand them first"),
        )
    oldest = data.ages[-1] - data.open_ended
    if options.closure is None and oldest < _LOWEST_AGE_TO_CLOSE_FROM:
        message = f"the fitted single ages stop at {oldest}, too young to continue by default"
        return None, (Notice("table_not_closed", message),)
    return options.closure or Closure("kannisto"), ()


def _jump_off_scale(population: FittedPopulation, link: LinkName, jump_off: JumpOff) -> Floats:
    data = population.data
    if jump_off == "fitted":
        return np.ones((data.ages.size, 1))
    observed = observed_rates(data, link)[:, -1:]
    if (empty := data.ages[~(observed[:, 0] > 0)]).size:
        raise InputError(
            "jump_off",
            f"observed needs deaths at every age in the last year; age {empty[0]} has none",
        )
    return observed / LINKS[link].rate(population.parameters.predictor[:, -1:])


def _last_exposure(data: MortalityData, link: LinkName) -> Floats:
    if data.exposure is None:
        raise InputError("include_sampling_noise", "needs a model fitted on deaths and exposure")
    exposure = data.counts(LINKS[link].exposure_kind)[1][:, -1:]
    if (empty := data.ages[~(exposure[:, 0] > 0)]).size:
        raise InputError(
            "include_sampling_noise", f"age {empty[0]} has no exposure in the last year"
        )
    return exposure


def _table(data: MortalityData, years: Ints, mx: Floats, qx: Floats) -> MortalityTable | None:
    if not data.single_ages:
        return None
    return MortalityTable(
        first_age=int(data.ages[0]),
        rates=np.where(data.widths == 0, 1, qx.T),
        first_year=int(years[0]),
        open_ended=data.open_ended,
        open_mx=mx[-1] if data.open_ended else None,
        name=data.name,
        sex=data.sex,
    )


def _life_expectancy(
    data: MortalityData, years: Ints, mx: Floats, closure: Closure | None, options: ForecastOptions
) -> Floats:
    """At the first age: from the life table of m if it has an open group, else of the closed q."""
    table = _table(data, years, mx, to_qx(mx, options.rate_conversion))
    if data.open_ended or table is None or closure is None:
        rates = MortalityData(data.ages, data.widths, years, mx=mx, sex=data.sex)
    else:
        closed = close(table, closure).table
        rates = MortalityData(
            closed.ages, np.ones_like(closed.ages), years, qx=closed.rates.T, sex=data.sex
        )
    return np.asarray(build_life_tables(rates, options.life_table).ex[0])
