"""GraduateRates."""

from typing import Any

import numpy as np

from lifecalc_service.actuarial.tables.conversion import RateConversion
from lifecalc_service.actuarial.tables.graduation import SMOOTHERS
from lifecalc_service.actuarial.tables.graduation.graduate import graduate
from lifecalc_service.actuarial.tables.graduation.preparation import GraduationOptions, Weighting
from lifecalc_service.actuarial.tables.graduation.scales import ScaleName
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.schema import CountColumn, Level, Schema, WholeAge
from lifecalc_service.api.table_builder import smoothers
from lifecalc_service.api.table_builder.grids import as_rows, on_grid, with_gaps_as_missing

CACHED = True


class Request(Schema):
    data: DataSchema
    whittaker_henderson: smoothers.WhittakerHendersonSchema | None = None
    moving_average: smoothers.MovingAverageSchema | None = None
    nearest_neighbour: smoothers.NearestNeighbourSchema | None = None
    kernel: smoothers.KernelSchema | None = None
    local_regression: smoothers.LocalRegressionSchema | None = None
    regression_spline: smoothers.RegressionSplineSchema | None = None
    smoothing_spline: smoothers.SmoothingSplineSchema | None = None
    thin_plate: smoothers.ThinPlateSchema | None = None
    first_age: WholeAge | None = None
    last_age: WholeAge | None = None
    scale: ScaleName = "log_mx"
    weighting: Weighting | None = None
    weights: CountColumn | None = None
    rate_conversion: RateConversion | None = None
    level: Level = 0.95

    @property
    def method(self) -> str:
        return next((name for name in SMOOTHERS if getattr(self, name)), "whittaker_henderson")

    @property
    def settings(self) -> smoothers.MethodSchema:
        return getattr(self, self.method) or smoothers.WhittakerHendersonSchema()


def is_heavy(request: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    rows, smoother = request.data, request.settings.to_smoother(request.method)
    age_count = int(np.ptp(rows.age)) + 1 if rows.age_width is None else np.unique(rows.age).size
    year_count = 1 if rows.year is None else int(np.ptp(rows.year)) + 1
    # Beside its largest array, any method holds several grids and matrices of years by years.
    shared = max(20 * age_count * year_count, 8 * year_count**2)
    size = max(smoother.array_size(age_count, year_count), shared)
    context.limits.check("values", size, "data", f"values for {request.method}")
    data = with_gaps_as_missing(rows, years_too=True)
    options = GraduationOptions(
        request.method,
        smoother,
        request.scale,
        request.weighting,
        on_grid("weights", request.weights, rows, data),
        request.rate_conversion,
        request.first_age,
        request.last_age,
        request.level,
    )
    result = graduate(data, options)
    smoothed, used = result.smoothed, result.options
    columns = ("mx", "qx", "graduated", "standard_error", "mx_lower", "mx_upper")
    return {
        **as_rows(
            result.data,
            ~np.isnan(result.mx),
            observed=~np.isnan(result.crude_mx),
            crude_mx=np.nan_to_num(result.crude_mx),
            **{name: getattr(result, name) for name in columns},
        ),
        **{name: getattr(result, name) for name in ("deviance", "tests", "data", "table")},
        **{name: getattr(used, name) for name in ("method", "scale", "weighting")},
        "rate_conversion": used.conversion,
        "smoothing": smoothed.smoothing,
        "year_smoothing": smoothed.year_smoothing,
        "effective_df": smoothed.leverage.sum(),
        "cross_validation": None if np.isinf(score := smoothed.cross_validation) else score,
        "likelihood": used.smoother.likelihood,
        "level": request.level,
        request.method: request.settings.as_used(used.smoother, smoothed),
        "warnings": result.warnings,
    }
