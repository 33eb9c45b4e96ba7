"""BuildBrassTable."""

from dataclasses import replace
from typing import Any

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.brass.model import model_survival
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.schema import FloatColumn
from lifecalc_service.api.table_builder.brass import BrassRequest, table_fields


class Request(BrassRequest):
    coefficients: FloatColumn


def is_heavy(request: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    if not 2 <= (count := request.coefficients.size) <= MAX_AGE:
        raise InputError("coefficients", f"needs from 2 (alpha, beta) to {MAX_AGE}; got {count}")
    conventions = request.conventions("standard")
    standard = request.survival("standard", conventions).with_open_rate(request.open_mx)
    unlabelled = replace(standard, grid=replace(standard.grid, years=None, name=""))
    model = model_survival(standard, request.coefficients[:, None], unlabelled, "coefficients")
    return table_fields(model, conventions)
