"""The methods of graduation, as a request gives them."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.graduation import SMOOTHERS
from lifecalc_service.actuarial.tables.graduation.surface import Likelihood, Smoothed, Smoother
from lifecalc_service.actuarial.tables.graduation.windows import Kernel
from lifecalc_service.api.schema import LAST_YEAR, FloatColumn, Schema

_KNOTS = (("knot_count", "knots"), ("year_knot_count", "year_knots"))

_Penalty = Annotated[float | None, Field(ge=0, le=1e20)]
_SplinePenalty = Annotated[float | None, Field(ge=1e-12, le=1e20)]
_Order = Annotated[int | None, Field(ge=1, le=10)]
_AgeCount = Annotated[int | None, Field(ge=0, le=LAST_YEAR, serialization_alias="smoothing")]
_YearCount = Annotated[int | None, Field(ge=0, le=LAST_YEAR, serialization_alias="year_smoothing")]


class MethodSchema(Schema):
    """A field's alias is the name of that setting in the smoother."""

    def to_smoother(self, method: str) -> Smoother:
        return SMOOTHERS[method](**self.model_dump(by_alias=True, exclude_unset=True))

    def as_used(self, smoother: Smoother, result: Smoothed) -> dict[str, Any]:
        """Every field, so that sending them again repeats the graduation."""
        chosen = {"smoothing": result.smoothing, "year_smoothing": result.year_smoothing}
        settings = vars(smoother) | chosen
        return {
            name: settings[field.serialization_alias or name]
            for name, field in type(self).model_fields.items()
        }


class WhittakerHendersonSchema(MethodSchema):
    smoothing: _Penalty = None
    year_smoothing: _Penalty = None
    order: _Order = None
    year_order: _Order = None
    likelihood: Likelihood | None = None


class MovingAverageSchema(MethodSchema):
    half_width: _AgeCount = None
    year_half_width: _YearCount = None


class NearestNeighbourSchema(MethodSchema):
    neighbour_count: Annotated[int | None, Field(ge=1, serialization_alias="smoothing")] = None


class KernelSchema(MethodSchema):
    bandwidth: Annotated[float | None, Field(gt=0, le=1e6, serialization_alias="smoothing")] = None
    year_bandwidth: Annotated[
        float | None, Field(ge=0, le=1e6, serialization_alias="year_smoothing")
    ] = None
    shape: Annotated[Kernel | None, Field(serialization_alias="kernel")] = None


class LocalRegressionSchema(KernelSchema):
    degree: Annotated[int | None, Field(ge=1, le=2)] = None


class RegressionSplineSchema(MethodSchema):
    knot_count: _AgeCount = None
    year_knot_count: _YearCount = None
    knots: FloatColumn | None = None
    year_knots: FloatColumn | None = None
    degree: Annotated[int | None, Field(ge=1, le=5)] = None
    likelihood: Likelihood | None = None

    def as_used(self, smoother: Smoother, result: Smoothed) -> dict[str, Any]:
        placed = {count: None for count, knots in _KNOTS if knots in self.model_fields_set}
        return super().as_used(smoother, result) | placed

    @model_validator(mode="after")
    def _check_knots(self) -> Self:
        for count, knots in _KNOTS:
            if {count, knots} <= self.model_fields_set:
                raise InputError(count, f"cannot be given together with {knots}")
        return self


class SmoothingSplineSchema(MethodSchema):
    smoothing: _SplinePenalty = None
    likelihood: Likelihood | None = None


class ThinPlateSchema(SmoothingSplineSchema):
    knot_count: Annotated[int | None, Field(ge=16, le=2000)] = None
