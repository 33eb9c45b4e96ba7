"""ModelSpec and Model, as a request gives them."""

from typing import Annotated, Literal

import numpy as np
from pydantic import PlainValidator

from lifecalc.v1 import model_pb2
from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.forecasting.declarations import DECLARATIONS
from lifecalc_service.actuarial.forecasting.links import LinkName
from lifecalc_service.actuarial.forecasting.model import (
    Estimator,
    FittedPopulation,
    Model,
    ModelSpec,
    Parameters,
)
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.schema import FloatColumn, Schema, validate
from lifecalc_service.api.values import Opener


class SpecSchema(Schema):
    kind: Literal[tuple(DECLARATIONS)]  # type: ignore[valid-type]
    link: LinkName | None = None
    estimator: Estimator = "likelihood"

    def to_domain(self) -> ModelSpec:
        return ModelSpec(self.kind, self.link or DECLARATIONS[self.kind].link, self.estimator)


class PeriodTermSchema(Schema):
    loading: FloatColumn
    index: FloatColumn


class PopulationSchema(Schema):
    data: DataSchema
    age_effect: FloatColumn | None = None
    period_terms: list[PeriodTermSchema]

    def to_domain(self) -> FittedPopulation:
        with within("data"):
            data = self.data.to_domain()
        age_count, year_count = data.present.shape
        age_effect = np.zeros(age_count) if self.age_effect is None else self.age_effect
        shapes = {(term.loading.size, term.index.size) for term in self.period_terms}
        if shapes != {(age_count, year_count)} or age_effect.size != age_count:
            raise InputError(
                "period_terms",
                f"the parameters do not fit the data's {age_count} ages and {year_count} years",
            )
        loadings = np.column_stack([term.loading for term in self.period_terms])
        return FittedPopulation(
            data,
            Parameters(age_effect, loadings, np.vstack([term.index for term in self.period_terms])),
        )


class ModelSchema(Schema):
    spec: SpecSchema
    populations: list[PopulationSchema]
    format_version: int | None = None

    def to_domain(self) -> Model:
        populations = []
        for index, population in enumerate(self.populations):
            with within(f"populations[{index}]"):
                populations.append(population.to_domain())
        return Model(self.spec.to_domain(), tuple(populations))


def _read_model(payload: bytes) -> Model:
    return validate(ModelSchema, model_pb2.Model.FromString(payload)).to_domain()


ModelReference = Annotated[Model, PlainValidator(Opener(_read_model).open)]
