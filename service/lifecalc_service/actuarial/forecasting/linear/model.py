"""A fitted model of the family, and its saved form."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.forecasting.linear.projection import LinearProjection
from lifecalc_service.actuarial.forecasting.linear.starts import Origin
from lifecalc_service.actuarial.forecasting.linear.terms import (
    Cohort,
    Declaration,
    Declare,
    Parameters,
    middle_ages,
)
from lifecalc_service.actuarial.forecasting.model import (
    Estimate,
    Kind,
    Model,
    Projection,
    ProjectionOptions,
    Refittable,
    SavedPopulation,
)
from lifecalc_service.actuarial.forecasting.observations import birth_years
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData

Populations = tuple[MortalityData, ...]


@dataclass(frozen=True)
class Recipe:
    """How a kind is declared and estimated. `estimate` may start from an earlier model.

    The first `shared_terms` indices are common to the populations; None stands for all.
    """

    declare: Declare
    estimate: Callable[["Recipe", ModelSpec, Populations, "LinearModel | None"], Estimate]
    shared_terms: int | None = None

    def declaration(self, data: MortalityData, spec: ModelSpec) -> Declaration:
        return self.declare(middle_ages(data), spec)

    def kind(self, **traits: object) -> Kind:
        parts = ("age_effect", "period_terms", "cohort_term")
        return Kind(self._fit, self._read, parts, **traits)  # type: ignore[arg-type]

    def _fit(self, spec: ModelSpec, data: Populations) -> Estimate:
        return self.estimate(self, spec, data, None)

    def _read(self, spec: ModelSpec, populations: Sequence[SavedPopulation]) -> Model:
        parameters: list[Parameters] = []
        for index, saved in enumerate(populations):
            with within(f"populations[{index}]"):
                parameters.append(_read_parameters(self.declaration(saved.data, spec), saved))
                shared = slice(self.shared_terms)
                if not np.array_equal(
                    parameters[-1].indices[shared], parameters[0].indices[shared]
                ):
                    raise InputError("period_terms", "a common index differs between populations")
        return LinearModel(spec, tuple(saved.data for saved in populations), self, parameters)


@dataclass(frozen=True, eq=False)
class LinearModel(Refittable):
    recipe: Recipe
    parameters: Sequence[Parameters]

    def saved_parts(self, population: int) -> Mapping[str, object]:
        own = self.parameters[population]
        terms = zip(own.loadings.T, own.indices, strict=True)
        return {
            "age_effect": own.age_effect if own.age_effect.any() else None,
            "period_terms": [PeriodTerm(*term) for term in terms],
            "cohort_term": own.cohort,
        }

    def fitted(self) -> Sequence[Floats]:
        surfaces = []
        for data, own in zip(self.data, self.parameters, strict=True):
            surfaces.append(own.period_predictor)
            if cohort := own.cohort:
                born = birth_years(data)
                place = cohort.birth_year[:-1].searchsorted(born)
                effect = np.where(cohort.birth_year[place] == born, cohort.effect[place], np.nan)
                surfaces[-1] += cohort.loading[:, None] * effect
        return surfaces

    def project(self, year_count: int, options: ProjectionOptions) -> Projection:
        cohort = self.recipe.declaration(self.data[0], self.spec).cohort
        return LinearProjection(
            self.data, self.parameters, self.recipe.shared_terms, cohort, year_count, options
        )

    @cached_property
    def origin(self) -> Origin:
        """With the populations stacked by age, on the indices of the first."""
        age_effect = np.concatenate([own.age_effect for own in self.parameters])
        loadings = np.vstack([own.loadings for own in self.parameters])
        return Origin(replace(self.parameters[0], age_effect=age_effect, loadings=loadings))

    def refit(self, data: Populations) -> Model | None:
        estimate = self.recipe.estimate(self.recipe, self.spec, data, self)
        return estimate.model if estimate.converged else None


@dataclass(frozen=True, eq=False)
class PeriodTerm:
    loading: Floats
    index: Floats


def _read_parameters(declaration: Declaration, saved: SavedPopulation) -> Parameters:
    age_count, year_count = saved.data.present.shape
    terms: Sequence[PeriodTerm] = saved.parts.get("period_terms", ())
    cohort: Cohort | None = saved.parts.get("cohort_term")
    if len(terms) != len(declaration.loadings):
        raise InputError(
            "period_terms", f"this spec has {len(declaration.loadings)} of them; got {len(terms)}"
        )
    if declaration.has_age_effect and "age_effect" not in saved.parts:
        raise InputError("age_effect", "is required for this kind of model")
    if (cohort is None) != (declaration.cohort is None):
        problem = "is required for" if cohort is None else "is no part of"
        raise InputError("cohort_term", f"{problem} this kind of model")
    age_effect = saved.parts.get("age_effect", np.zeros(age_count))
    columns = [("age_effect", age_effect, age_count, "ages")]
    for i, term in enumerate(terms):
        columns.append((f"period_terms[{i}].loading", term.loading, age_count, "ages"))
        columns.append((f"period_terms[{i}].index", term.index, year_count, "years"))
    if cohort:
        columns.append(("cohort_term.loading", cohort.loading, age_count, "ages"))
        born = birth_years(saved.data)
        if cohort.birth_year[0] < born.min() or cohort.birth_year[-1] > born.max():
            raise InputError(
                "cohort_term.birth_year", f"must lie within the data's {born.min()}-{born.max()}"
            )
    for field, values, count, unit in columns:
        if values.size != count:
            raise InputError(field, f"has {values.size} values, and the data have {count} {unit}")
    loadings = np.column_stack([term.loading for term in terms])
    return Parameters(age_effect, loadings, np.vstack([term.index for term in terms]), cohort)
