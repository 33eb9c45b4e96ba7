"""Forecast."""

import numpy as np

from lifecalc_service.actuarial.forecasting.indices.diagnostics import correlogram
from lifecalc_service.actuarial.forecasting.indices.index import COHORT_INDEX
from lifecalc_service.actuarial.forecasting.indices.projection import JointIndices
from lifecalc_service.actuarial.forecasting.life_expectancy import period_life_expectancy
from lifecalc_service.actuarial.forecasting.outlook import Outlook
from lifecalc_service.actuarial.forecasting.quantiles import normal_margin
from lifecalc_service.actuarial.tables.conversion import to_qx
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.forecaster.projections import OutlookSchema, rate_columns

CACHED = True

_ABOUT_THE_FIT = ("constant", "constant_standard_error", "ar", "ma", "log_likelihood", "aic", "bic")


class Request(OutlookSchema):
    include_sampling_noise: bool = False


def is_heavy(request: object) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    horizon, level = request.horizon, request.level
    outlook, rules = request.tables(horizon, context.limits)
    populations, warnings = [], list(outlook.projection.warnings)
    for index, rule in enumerate(rules):
        bounds = outlook.bounds(index, level, request.include_sampling_noise)
        mx, lower, upper = (rates[:, :horizon] for rates in (outlook.mx(index), *bounds))
        qx, years = to_qx(mx, request.conversion), outlook.years[:horizon]
        populations.append(
            rate_columns(rule.data, years, mx=mx, qx=qx, mx_lower=lower, mx_upper=upper)
            | {
                "life_expectancy": period_life_expectancy(outlook, index, rule, horizon, level),
                "table": rule.table,
                "closure": rule.closure,
            }
        )
        warnings += [*rule.warnings, *outlook.doubts(index, horizon)]
    return request.echoes() | {
        "populations": populations,
        "level": level,
        "include_sampling_noise": request.include_sampling_noise,
        "indices": _indices(outlook, horizon, level),
        "warnings": list(dict.fromkeys(warnings)),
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
        margin = normal_margin(level) * np.sqrt(index.variance[shown])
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
