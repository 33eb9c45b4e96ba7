"""What a stochastic mortality model is: a declaration, and its fitted parameters."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.forecasting.links import LinkName
from lifecalc_service.actuarial.tables.data import MortalityData

Estimator = Literal["likelihood", "svd"]


@dataclass(frozen=True, eq=False)
class Parameters:
    """predictor[x, t] = age_effect[x] + sum over i of loadings[x, i] indices[i, t]."""

    age_effect: Floats
    loadings: Floats
    indices: Floats

    @property
    def predictor(self) -> Floats:
        return self.age_effect[:, None] + self.loadings @ self.indices


@dataclass(frozen=True)
class Declaration:
    """A model as the fitting engine sees it.

    `loadings` has an entry a period term: a function of the ages, or None if it is estimated.
    `identify` imposes `constraints` without changing the predictor.
    """

    link: LinkName
    has_age_effect: bool
    loadings: tuple[Callable[[Ints], Floats] | None, ...]
    constraints: tuple[str, ...]
    identify: Callable[[Parameters], Parameters]


@dataclass(frozen=True)
class ModelSpec:
    kind: str
    link: LinkName
    estimator: Estimator = "likelihood"


@dataclass(frozen=True, eq=False)
class FittedPopulation:
    data: MortalityData
    parameters: Parameters

    def as_fields(self) -> dict[str, object]:
        """The saved form."""
        terms = zip(self.parameters.loadings.T, self.parameters.indices, strict=True)
        return {
            "data": self.data,
            "age_effect": self.parameters.age_effect,
            "period_terms": [{"loading": loading, "index": index} for loading, index in terms],
        }


@dataclass(frozen=True, eq=False)
class Model:
    spec: ModelSpec
    populations: tuple[FittedPopulation, ...]

    def as_fields(self) -> dict[str, object]:
        """The saved form."""
        return vars(self)
