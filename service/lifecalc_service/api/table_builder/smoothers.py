"""The methods of graduation, as a request gives them.

A field's alias is the name of that setting in the smoother.
"""

from typing import Annotated, Self

from pydantic import Field, model_validator

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.graduation.surface import Likelihood
from lifecalc_service.actuarial.tables.graduation.windows import Kernel
from lifecalc_service.api.schema import LAST_YEAR, FloatColumn, Schema

_Penalty = Annotated[float | None, Field(ge=0, le=1e20)]
_SplinePenalty = Annotated[float | None, Field(ge=1e-12, le=1e20)]
_Order = Annotated[int | None, Field(ge=1, le=10)]
_AgeCount = Annotated[int | None, Field(ge=0, le=LAST_YEAR, serialization_alias="smoothing")]
_YearCount = Annotated[int | None, Field(ge=0, le=LAST_YEAR, serialization_alias="year_smoothing")]


class WhittakerHendersonSchema(Schema):
    smoothing: _Penalty = None
    year_smoothing: _Penalty = None
    order: _Order = None
    year_order: _Order = None
    likelihood: Likelihood | None = None


class MovingAverageSchema(Schema):
    half_width: _AgeCount = None
    year_half_width: _YearCount = None


class NearestNeighbourSchema(Schema):
    neighbour_count: Annotated[int | None, Field(ge=1, serialization_alias="smoothing")] = None


class KernelSchema(Schema):
    bandwidth: Annotated[float | None, Field(gt=0, le=1e6, serialization_alias="smoothing")] = None
    year_bandwidth: Annotated[
        float | None, Field(ge=0, le=1e6, serialization_alias="year_smoothing")
    ] = None
    shape: Annotated[Kernel | None, Field(serialization_alias="kernel")] = None


class LocalRegressionSchema(KernelSchema):
    degree: Annotated[int | None, Field(ge=1, le=2)] = None


class RegressionSplineSchema(Schema):
    knot_count: _AgeCount = None
    year_knot_count: _YearCount = None
    knots: FloatColumn | None = None
    year_knots: FloatColumn | None = None
    degree: Annotated[int | None, Field(ge=1, le=5)] = None
    likelihood: Likelihood | None = None

    @model_validator(mode="after")
    def _check_knots(self) -> Self:
        for count, knots in (("knot_count", "knots"), ("year_knot_count", "year_knots")):
            if {count, knots} <= self.model_fields_set:
                raise InputError(count, f"cannot be given together with {knots}")
        return self


class SmoothingSplineSchema(Schema):
    smoothing: _SplinePenalty = None
    likelihood: Likelihood | None = None


class ThinPlateSchema(SmoothingSplineSchema):
    knot_count: Annotated[int | None, Field(ge=16, le=2000)] = None
