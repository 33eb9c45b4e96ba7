"""ProjectBrass."""

from dataclasses import replace
from typing import Any, Self

import numpy as np
from pydantic import model_validator

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.brass.model import (
    Estimator,
    fit_brass,
    model_survival,
    trend,
)
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.schema import FloatColumn, Schema, WholeAge, Year, YearColumn
from lifecalc_service.api.table_builder.brass import BrassRequest, table_fields


class SeriesSchema(Schema):
    year: YearColumn
    alpha: FloatColumn
    beta: FloatColumn

    @model_validator(mode="after")
    def _check_columns(self) -> Self:
        self.check_lengths("year", "alpha", "beta")
        if (twice := np.flatnonzero(np.bincount(self.year) > 1)).size:
            raise InputError("year", f"{twice[0]} has more than one row")
        if (rows := np.flatnonzero(self.beta <= 0)).size:
            raise InputError("beta", f"{self.beta[rows[0]]:g} in row {rows[0]} must be above 0")
        return self


class Request(BrassRequest):
    target_year: Year
    observed: DataSchema | None = None
    series: SeriesSchema | None = None
    estimator: Estimator | None = None
    first_age: WholeAge | None = None
    last_age: WholeAge | None = None
    trend_from: Year | None = None
    first_year: Year | None = None

    @model_validator(mode="after")
    def _check_choices(self) -> Self:
        if (self.observed is None) == (self.series is None):
            raise ValueError("needs one of observed and series")
        if self.observed is not None and self.observed.year is None:
            raise InputError("observed.year", "is required")
        for name in ("estimator", "first_age", "last_age"):
            if self.series is not None and getattr(self, name) is not None:
                raise InputError(name, "is for observed; a given series is not fitted")
        if self.first_year is not None and self.first_year > self.target_year:
            raise InputError("first_year", f"{self.first_year} is after target_year")
        return self


def is_heavy(request: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    conventions = request.conventions("standard")
    like = standard = request.survival("standard", conventions)
    estimator, open_mx, name = None, standard.open_mx, ""
    if request.series is not None:
        order = np.argsort(request.series.year)
        years = request.series.year[order]
        parameters = np.array([request.series.alpha, request.series.beta])[:, order]
    else:
        estimator = request.estimator or "least_squares"
        like = request.survival("observed", conventions, one_period=False)
        like = like.with_open_rate(request.open_mx)
        fit = fit_brass(like, standard, estimator, 1, request.first_age, request.last_age)
        years, parameters, name = np.asarray(like.grid.years), fit.coefficients, like.grid.name
        if like.open_mx is not None:
            open_mx = like.open_mx[[np.abs(years - request.target_year).argmin()]]

    used = years >= (request.trend_from or 0)
    if used.sum() < 2:
        field = "trend_from" if years.size > 1 else "series" if request.series else "observed"
        raise InputError(field, f"leaves {used.sum()} of the two years that a line needs")
    wanted = _wanted_years(request, years, context.limits.max_horizon)
    context.limits.check(
        "cells", wanted.size * like.grid.ages.size, "first_year", "cells (ages x years)"
    )
    projected, slopes = trend(years[used], parameters[:, used], wanted)
    known_rate = like.grid.open_ended and open_mx is not None
    like = replace(
        like,
        grid=replace(like.grid, years=wanted, name=name),
        open_mx=np.repeat(np.asarray(open_mx), wanted.size) if known_rate else None,
    )
    model = model_survival(standard, projected, like, "target_year")
    return table_fields(model.with_open_rate(request.open_mx), conventions) | {
        "series": _series(years, parameters),
        "projected": _series(wanted, projected),
        "alpha_slope": slopes[0],
        "beta_slope": slopes[1],
        "estimator": estimator,
    }


def _wanted_years(request: Request, years: Ints, max_horizon: int) -> Ints:
    first = request.target_year if request.first_year is None else request.first_year
    for field, year in (("target_year", request.target_year), ("first_year", first)):
        if not years[0] - max_horizon <= year <= years[-1] + max_horizon:
            raise InputError(
                field,
                f"{year} is more than {max_horizon} years (max_horizon) "
                f"from the series of {years[0]}-{years[-1]}",
            )
    return np.arange(first, request.target_year + 1)


def _series(years: Ints, parameters: Floats) -> dict[str, Any]:
    return {"year": years, "alpha": parameters[0], "beta": parameters[1]}
