"""ModelSpec and Model, as a request gives them."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, PlainValidator, model_validator

from lifecalc.v1 import model_pb2
from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.forecasting.fitting import read_model
from lifecalc_service.actuarial.forecasting.kinds.structural import LawParameter
from lifecalc_service.actuarial.forecasting.linear.model import PeriodTerm
from lifecalc_service.actuarial.forecasting.linear.terms import Cohort
from lifecalc_service.actuarial.forecasting.links import LinkName
from lifecalc_service.actuarial.forecasting.model import Model, SavedPopulation
from lifecalc_service.actuarial.forecasting.registry import KINDS
from lifecalc_service.actuarial.forecasting.spec import (
    CellWeights,
    Estimator,
    ModelSpec,
    SecondStage,
)
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.infant import InfantRule
from lifecalc_service.actuarial.tables.laws import FORMULAS
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.forecaster.apci import ApciSchema, MemberForecastSchema
from lifecalc_service.api.limits import Limits
from lifecalc_service.api.schema import (
    AgeColumn,
    CountColumn,
    ExactAge,
    FloatColumn,
    Schema,
    UncheckedInts,
    WholeAge,
    Year,
    YearColumn,
    validate,
)
from lifecalc_service.api.tables import TableReference
from lifecalc_service.api.values import Opener


def _in_domain(value: Any) -> Any:
    """A field's value as the mathematics takes it."""
    if isinstance(value, list):
        return list(map(_in_domain, value))
    return value.to_domain() if hasattr(value, "to_domain") else value


def _domain_fields(schema: Schema) -> dict[str, Any]:
    fields = {}
    for name, value in schema:
        if value is not None:
            with within(name):
                fields[name] = _in_domain(value)
    return fields


class CellWeightsSchema(Schema):
    age: AgeColumn
    year: YearColumn
    weight: CountColumn

    def to_domain(self) -> CellWeights:
        self.check_lengths("age", "year", "weight")
        cells, counts = np.unique([self.age, self.year], axis=1, return_counts=True)
        if (twice := cells[:, counts > 1]).size:
            raise InputError("age", f"age {twice[0, 0]} in {twice[1, 0]} has more than one row")
        return CellWeights(self.age, self.year, self.weight)


class SpecSchema(Schema):
    kind: Literal[tuple(KINDS)]  # type: ignore[valid-type]
    link: LinkName | None = None
    estimator: Estimator | None = None
    cohort_clip: WholeAge | None = None
    first_age: WholeAge | None = None
    last_age: WholeAge | None = None
    first_year: Year | None = None
    last_year: Year | None = None
    excluded_years: YearColumn | None = None
    cell_weights: CellWeightsSchema | None = None
    factor_count: Annotated[int, Field(ge=1, le=5)] | None = None
    second_stage: SecondStage | None = None
    infant_rule: InfantRule | None = None
    cohort_pivot_age: ExactAge | None = None
    base_table: TableReference | None = None
    base_year: Year | None = None
    law: Literal[tuple(FORMULAS)] | None = None  # type: ignore[valid-type]

    def to_domain(self) -> ModelSpec:
        return ModelSpec(**_domain_fields(self))


class PeriodTermSchema(Schema):
    loading: FloatColumn
    index: FloatColumn

    def to_domain(self) -> PeriodTerm:
        return PeriodTerm(self.loading, self.index)


class CohortTermSchema(Schema):
    loading: FloatColumn
    birth_year: UncheckedInts
    effect: FloatColumn

    @model_validator(mode="after")
    def _check_cohorts(self) -> Self:
        self.check_lengths("birth_year", "effect")
        if (falls := np.flatnonzero(np.diff(self.birth_year) <= 0)).size:
            raise InputError(
                "birth_year", f"must rise from row to row; row {falls[0] + 1} does not"
            )
        return self

    def to_domain(self) -> Cohort:
        return Cohort(self.loading, self.birth_year, self.effect)


class LawParameterSchema(Schema):
    name: str
    value: FloatColumn

    def to_domain(self) -> LawParameter:
        return LawParameter(self.name, self.value)


class PopulationSchema(Schema):
    """A part that has a `to_domain` reaches its kind in that form."""

    data: DataSchema
    age_effect: FloatColumn | None = None
    period_terms: list[PeriodTermSchema] | None = None
    cohort_term: CohortTermSchema | None = None
    apci: ApciSchema | None = None
    member_forecasts: list[MemberForecastSchema] | None = None
    law_parameters: list[LawParameterSchema] | None = None

    def to_domain(self) -> SavedPopulation:
        parts = _domain_fields(self)
        return SavedPopulation(parts.pop("data"), parts)


class ModelSchema(Schema):
    spec: SpecSchema
    populations: list[PopulationSchema]
    format_version: int | None = None

    def to_domain(self) -> Model:
        populations = []
        for index, population in enumerate(self.populations):
            with within(f"populations[{index}]"):
                populations.append(population.to_domain())
        with within("spec"):
            spec = self.spec.to_domain()
        return read_model(spec, populations)


def _read_model(payload: bytes) -> Model:
    message = model_pb2.Model.FromString(payload)
    if message.spec.HasField("base_table"):
        raise InputError(
            "spec.base_table", "is no part of a fitted model; age_effect stands for it"
        )
    return validate(ModelSchema, message).to_domain()


ModelReference = Annotated[Model, PlainValidator(Opener(_read_model).open)]


def read_populations(data: Sequence[DataSchema], limits: Limits) -> list[MortalityData]:
    limits.check("cells", sum(own.cell_count for own in data), "data")
    populations = []
    for index, own in enumerate(data):
        with within(f"data[{index}]"):
            populations.append(own.to_domain())
    return populations


def check_fit_size(data: Sequence[MortalityData], spec: ModelSpec, limits: Limits) -> None:
    """A Newton step multiplies the age parameters by the square of the index values."""
    factors, years = spec.factor_count or 1, max(own.present.shape[1] for own in data)
    work = sum(own.ages.size for own in data) * (factors + 1) * (factors * years) ** 2
    limits.check("work", work, "data", "products in a step of the fit")
