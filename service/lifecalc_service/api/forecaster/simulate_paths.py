"""SimulatePaths."""

from typing import Annotated

import numpy as np
from pydantic import Field

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.forecasting.fans import fan_years, fans
from lifecalc_service.actuarial.forecasting.quantiles import paths_held
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.forecaster.projections import OutlookSchema, rate_columns
from lifecalc_service.api.forecaster.sampling import SamplingSchema

CACHED = True


class Request(OutlookSchema, SamplingSchema):
    returned_path_count: Annotated[int, Field(ge=0)] = 0


def is_heavy(request: object) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    model, horizon, returned = request.model, request.horizon, request.returned_path_count
    if returned > request.path_count:
        raise InputError("returned_path_count", f"is {returned}, of {request.path_count} paths")
    shown = horizon * sum(data.ages.size for data in model.data)
    for field, count in (
        ("returned_path_count", 4 * returned),
        ("path_count", paths_held(request.path_count, request.level)),
    ):
        context.limits.check("values", count * shown, field, "values (paths x years x ages)")
    outlook, rules = request.tables(horizon, context.limits)
    simulation = request.simulation(fan_years(rules, horizon), context.limits)
    results = fans(simulation, rules, horizon, request.level, returned)
    years, populations = outlook.years[:horizon], []
    for index, (data, rule, fan) in enumerate(zip(model.data, rules, results, strict=True)):
        path, year, age = np.indices(fan.paths.shape).reshape(3, -1)
        paths = {"path": path, "age": data.ages[age], "year": years[year], "mx": fan.paths.ravel()}
        simulation.warnings += [*rule.warnings, *outlook.doubts(index, horizon)]
        populations.append(
            rate_columns(data, years, **fan.rates)
            | {
                "life_expectancy": fan.life_expectancy,
                "cohort_life_expectancy": fan.cohort_life_expectancy,
                "closure": rule.closure,
                "paths": paths if returned else None,
            }
        )
    return request.echoes() | {
        "populations": populations,
        "level": request.level,
        "warnings": list(dict.fromkeys(simulation.warnings)),
    }
