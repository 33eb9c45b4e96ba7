"""FitModel."""

from lifecalc_service.actuarial.errors import within
from lifecalc_service.actuarial.forecasting.fitting import fit_model
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.forecaster.models import SpecSchema
from lifecalc_service.api.schema import Schema

CACHED = True


class Request(Schema):
    data: list[DataSchema]
    spec: SpecSchema


def is_heavy(request: object) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    populations = []
    for index, data in enumerate(request.data):
        with within(f"data[{index}]"):
            populations.append(data.to_domain())
    fit = fit_model(populations, request.spec.to_domain())
    return {
        "model": fit.model,
        "fit": fit.statistics,
        "constraints": fit.constraints,
        "warnings": fit.warnings,
    }
