"""FitBrass."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from lifecalc_service.actuarial.tables.accuracy import error_measures
from lifecalc_service.actuarial.tables.brass.model import (
    BrassFit,
    Estimator,
    fit_brass,
    group_means,
    model_survival,
)
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.schema import WholeAge
from lifecalc_service.api.table_builder.brass import BrassRequest, table_fields


class Request(BrassRequest):
    observed: DataSchema
    estimator: Estimator = "least_squares"
    degree: Annotated[int, Field(ge=1)] = 1
    first_age: WholeAge | None = None
    last_age: WholeAge | None = None


def is_heavy(request: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    conventions = request.conventions("observed")
    observed = request.survival("observed", conventions).with_open_rate(request.open_mx)
    standard = request.survival("standard", conventions)
    fit = fit_brass(
        observed, standard, request.estimator, request.degree, request.first_age, request.last_age
    )
    model = model_survival(standard, fit.coefficients, observed, "observed")
    reply = table_fields(model, conventions)
    actual, _ = replace(observed, p=observed.p[: len(model.p)]).last_life_table(conventions)
    errors = error_measures(fit.observed, fit.fitted)
    return reply | {
        "coefficients": fit.coefficients[:, 0],
        "max_absolute_error": np.abs(fit.observed - fit.fitted).max(),
        "mae": errors.mae,
        "mse": errors.mse,
        "rmse": np.sqrt(errors.mse),
        "ex_gap": None if actual is None else actual.ex[:, 0] - reply["life_table"]["ex"],
        "logits": {
            "age": fit.age,
            "standard": fit.standard,
            "observed": fit.observed[:, 0],
            "fitted": fit.fitted[:, 0],
        },
        "group_means": _group_means(fit),
        "estimator": request.estimator,
    }


def _group_means(fit: BrassFit) -> dict[str, Any] | None:
    if (starts := fit.group_starts) is None:
        return None
    return {
        "first_age": fit.age[starts],
        "last_age": fit.age[np.append(starts[1:], 0) - 1],
        "standard": group_means(fit.standard, starts),
        "observed": group_means(fit.observed[:, 0], starts),
    }
