"""FitModel."""

from collections.abc import Sequence

import numpy as np

from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.forecasting.fitting import fit_model
from lifecalc_service.actuarial.forecasting.goodness import fit_statistics, residuals
from lifecalc_service.actuarial.forecasting.observations import years_of
from lifecalc_service.actuarial.forecasting.spec import CellWeights
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.forecaster.models import SpecSchema, check_fit_size, read_populations
from lifecalc_service.api.schema import Schema

CACHED = True


class Request(Schema):
    data: list[DataSchema]
    spec: SpecSchema


def is_heavy(request: object) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    populations = read_populations(request.data, context.limits)
    with within("spec"):
        spec = request.spec.to_domain()
    check_fit_size(populations, spec, context.limits)
    estimate = fit_model(populations, spec)
    if spec.cell_weights:
        _check_weighted_cells(spec.cell_weights, populations)
    model = estimate.model
    return {
        "model": model,
        "fit": fit_statistics(estimate),
        "constraints": estimate.constraints,
        "grids": [{"age": data.ages, "year": data.years} for data in model.data],
        "residuals": [
            residuals(data, model.spec, fitted)
            for data, fitted in zip(model.data, model.fitted() or (), strict=False)
        ],
        "explanations": estimate.explain(),
        "warnings": estimate.warnings,
        **estimate.details,
    }


def _check_weighted_cells(weights: CellWeights, populations: Sequence[MortalityData]) -> None:
    known = [
        np.isin(weights.age, data.ages) & np.isin(weights.year, years_of(data))
        for data in populations
    ]
    if (rows := np.flatnonzero(~np.any(known, axis=0))).size:
        age, year = weights.age[rows[0]], weights.year[rows[0]]
        raise InputError(
            "spec.cell_weights", f"row {rows[0]} is for age {age} in {year}, outside the data"
        )
