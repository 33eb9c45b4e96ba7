"""Forecast."""

import numpy as np
from scipy.special import ndtri

from lifecalc_service.actuarial.forecasting.forecast import forecast
from lifecalc_service.actuarial.forecasting.indices.diagnostics import correlogram
from lifecalc_service.actuarial.forecasting.indices.index import COHORT_INDEX
from lifecalc_service.actuarial.forecasting.indices.projection import JointIndices
from lifecalc_service.actuarial.forecasting.outlook import Outlook
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.forecaster.projections import OutlookSchema, rate_columns

CACHED = True

_RATES = ("mx", "qx", "mx_lower", "mx_upper")
_ABOUT_THE_FIT = ("constant", "constant_standard_error", "ar", "ma", "log_likelihood", "aic", "bic")


class Request(OutlookSchema):
    include_sampling_noise: bool = False


def is_heavy(request: object) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    model, horizon = request.model, request.horizon
    request.check_size(horizon + MAX_AGE, context.limits)
    outlook, results = forecast(
        model,
        horizon,
        request.level,
        request.include_sampling_noise,
        request.projection_options(model.spec.kind),
        request.table_options(),
    )
    populations = [
        rate_columns(data, outlook.years[:horizon], **{name: vars(own)[name] for name in _RATES})
        | {"life_expectancy": own.life_expectancy, "table": own.table, "closure": own.closure}
        for data, own in zip(model.data, results, strict=True)
    ]
    warnings = [warning for own in results for warning in own.warnings]
    return request.echoes() | {
        "populations": populations,
        "level": request.level,
        "include_sampling_noise": request.include_sampling_noise,
        "indices": _indices(outlook, horizon, request.level),
        "warnings": list(dict.fromkeys([*outlook.projection.warnings, *warnings])),
    }


def _indices(outlook: Outlook, horizon: int, level: float) -> list[dict[str, object]]:
    """Each index as far as the years shown need it."""
    indices, unshown = outlook.projection.indices, outlook.years.size - horizon
    covariance = np.diag([index.fit.variance for index in indices])
    if periods := [index for index in indices if index.series.name != COHORT_INDEX]:
        covariance[: len(periods), : len(periods)] = JointIndices(periods).error_covariance
    rows = []
    for index, covariances in zip(indices, covariance, strict=True):
        shown = slice(index.mean.size - unshown)
        margin = ndtri((1 + level) / 2) * np.sqrt(index.variance[shown])
        rows.append(
            {
                "name": index.series.name,
                "year": index.years[shown],
                "value": index.mean[shown],
                "value_lower": index.mean[shown] - margin,
                "value_upper": index.mean[shown] + margin,
                "index_model": index.fit.model,
                "error_variance": index.fit.variance,
                "error_covariance": covariances,
                "correlogram": correlogram(index.fit),
                **{name: getattr(index.fit, name) for name in _ABOUT_THE_FIT},
            }
        )
    return rows
