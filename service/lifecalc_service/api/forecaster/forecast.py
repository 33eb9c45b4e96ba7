"""Forecast."""

from typing import Any

import numpy as np

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.forecasting.forecast import (
    Forecast,
    ForecastOptions,
    JumpOff,
    forecast,
)
from lifecalc_service.actuarial.tables.conversion import RateConversion
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.infant import InfantRule
from lifecalc_service.actuarial.tables.life_table import LifeTableOptions
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.forecaster.models import ModelReference
from lifecalc_service.api.schema import Horizon, Level, Schema, WholeAge
from lifecalc_service.api.tables import ClosureSchema

CACHED = True

_ECHOED = ("level", "jump_off", "include_drift_error", "include_sampling_noise", "rate_conversion")


class Request(Schema):
    model: ModelReference
    horizon: Horizon
    level: Level = 0.95
    jump_off: JumpOff = "fitted"
    include_drift_error: bool = True
    include_sampling_noise: bool = False
    closure: ClosureSchema | None = None
    rate_conversion: RateConversion | None = None
    infant_rule: InfantRule = "andreev_kingkade"
    constant_force_from: WholeAge | None = None


def is_heavy(request: object) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    link = request.model.spec.link
    if link == "logit" and request.rate_conversion == "constant_force":
        raise InputError("rate_conversion", "a logit model gives q itself, and m = q / (1 - q/2)")
    options = ForecastOptions(
        request.horizon,
        request.level,
        request.jump_off,
        request.include_drift_error,
        request.include_sampling_noise,
        request.closure.to_domain() if request.closure else None,
        request.rate_conversion or ("udd" if link == "logit" else "constant_force"),
        LifeTableOptions(
            infant_rule=request.infant_rule, constant_force_from=request.constant_force_from
        ),
    )
    results = [
        (population.data, forecast(population, link, options))
        for population in request.model.populations
    ]
    return {
        "populations": [_population_fields(data, result) for data, result in results],
        "warnings": [warning for _, result in results for warning in result.warnings],
    } | {name: getattr(options, name) for name in _ECHOED}


def _population_fields(data: MortalityData, result: Forecast) -> dict[str, Any]:
    return {
        "name": data.name,
        "age": np.tile(data.ages, result.years.size),
        "year": np.repeat(result.years, data.ages.size),
        **{name: getattr(result, name).T.ravel() for name in ("mx", "qx", "mx_lower", "mx_upper")},
        **{name: getattr(result, name) for name in ("life_expectancy", "table", "closure")},
    }
