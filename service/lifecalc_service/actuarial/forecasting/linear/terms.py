"""A model as the engine sees it: a declaration of its terms, and their parameters."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.forecasting.indices.index import IndexModel
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData

_CANCELLING = 1e-6


@dataclass(frozen=True, eq=False)
class Cohort:
    """loading[x] effect[t - x], the effects being those of `birth_year`."""

    loading: Floats
    birth_year: Ints
    effect: Floats


@dataclass(frozen=True, eq=False)
class Parameters:
    """predictor[x, t] = age_effect[x] + sum over i of loadings[x, i] indices[i, t] + cohort."""

    age_effect: Floats
    loadings: Floats
    indices: Floats
    cohort: Cohort | None = None

    @property
    def period_predictor(self) -> Floats:
        return np.asarray(self.age_effect[:, None] + self.loadings.dot(self.indices))


@dataclass(frozen=True)
class CohortDeclaration:
    """The effects are held orthogonal to the polynomials in the birth year up to `degree`."""

    degree: int
    index_model: IndexModel
    loading: Floats | None = None


@dataclass(frozen=True, eq=False)
class Declaration:
    """`loadings` has an entry for each period term: its values by age, or None if estimated."""

    has_age_effect: bool
    loadings: tuple[Floats | None, ...]
    cohort: CohortDeclaration | None = None

    @cached_property
    def free_terms(self) -> list[int]:
        return [term for term, loading in enumerate(self.loadings) if loading is None]

    @property
    def parameters_per_age(self) -> int:
        return self.has_age_effect + len(self.free_terms)


Declare = Callable[[Floats, ModelSpec], Declaration]
"""A declaration from the middle ages of the groups."""


def middle_ages(data: MortalityData) -> Floats:
    """The mean whole age of each group; an open group counts as wide as the one before it."""
    widths = np.where(data.widths > 0, data.widths, np.append(1, data.widths[:-1]))
    return np.asarray(data.ages + (widths - 1) / 2)


def identify(declaration: Declaration, parameters: Parameters) -> Parameters:
    """Centre the indices and scale the estimated loadings, without changing the predictor.

    Several estimated terms are made orthogonal, the largest first. A loading sums to 1, or its
    absolute values do if rising and falling ages cancel.
    """
    age_effect, loadings = parameters.age_effect, parameters.loadings.copy()
    indices, free = parameters.indices.copy(), declaration.free_terms
    if declaration.has_age_effect:
        level = indices.mean(axis=1)
        age_effect, indices = age_effect + loadings @ level, indices - level[:, None]
    if len(free) > 1:
        u, s, vt = np.linalg.svd(loadings[:, free] @ indices[free], full_matrices=False)
        loadings[:, free], indices[free] = u[:, : len(free)], (s[:, None] * vt)[: len(free)]
    for term in free:
        total, size = loadings[:, term].sum(), np.abs(loadings[:, term]).sum()
        scale = total if abs(total) > _CANCELLING * size else size or 1.0
        loadings[:, term] /= scale
        indices[term] *= scale
    return replace(parameters, age_effect=age_effect, loadings=loadings, indices=indices)


def describe_constraints(
    declaration: Declaration, parameters: Parameters, loading: str = "b", index: str = "k"
) -> list[str]:
    count, free = len(declaration.loadings), declaration.free_terms
    numbers = [""] if count == 1 else range(1, count + 1)
    scaled = [
        f"{loading}{numbers[term]}(x)"
        if parameters.loadings[:, term].sum() > 0.5
        else f"|{loading}{numbers[term]}(x)|"
        for term in free
    ]
    constraints = [f"sum of {name} = 1" for name in scaled]
    if declaration.has_age_effect:
        constraints += [f"sum of {index}{number}(t) = 0" for number in numbers]
    if len(free) > 1:
        constraints.append(f"the {loading}(x) are orthogonal, and so are the {index}(t)")
    if declaration.cohort:
        powers = ("", "c ", "c^2 ")[: declaration.cohort.degree + 1]
        constraints += [f"sum of {power}g(c) = 0" for power in powers]
    return constraints
