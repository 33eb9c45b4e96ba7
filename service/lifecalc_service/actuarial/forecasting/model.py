"""The interface through which every kind of model is fitted, saved, projected and simulated.

A kind is a `Kind` in `registry.py`. It makes a `Model`, which makes a `Projection`. Both work on
the scale of the spec's link, and give one array for each population, in the order of the data.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import Notice
from lifecalc_service.actuarial.forecasting.indices.index import IndexModel
from lifecalc_service.actuarial.forecasting.indices.projection import ProjectedIndex
from lifecalc_service.actuarial.forecasting.links import LinkName
from lifecalc_service.actuarial.forecasting.shocks import Shocks
from lifecalc_service.actuarial.forecasting.spec import Estimator, ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData

JumpOff = Literal["fitted", "observed"]

_COVARIANCE_BATCHES, _COVARIANCE_BATCH_SIZE = 8, 128


@dataclass(frozen=True)
class ProjectionOptions:
    """An index model of None is the kind's own; `settled` overrides them by an index's name."""

    jump_off: JumpOff = "fitted"
    include_drift_error: bool = True
    index_model: IndexModel | None = None
    cohort_index_model: IndexModel | None = None
    specific_index_model: IndexModel | None = None
    settled: Mapping[str, IndexModel] = field(default_factory=dict)


class Projection(ABC):
    """The distribution of the predictor in each of the years that follow the data."""

    start: Sequence[Floats]
    """[age]: the predictor in the last fitted year, to which an observed jump-off is compared."""
    mean: Sequence[Floats]
    """[age, year]: the central forecast."""
    indices: Sequence[ProjectedIndex] = ()
    warnings: Sequence[Notice] = ()

    @abstractmethod
    def variance(self, population: int) -> Floats:
        """[age, year]."""

    @abstractmethod
    def simulate(self, shocks: Shocks) -> Sequence[Floats]:
        """[path, year, age], new arrays, made from `shocks` and no other randomness."""

    def covariance(self, population: int, year_count: int) -> Floats:
        """[year, age, age] for the first years; by default from simulated paths."""
        size, total = _COVARIANCE_BATCH_SIZE, np.zeros(())
        for first in range(0, _COVARIANCE_BATCHES * size, size):
            paths = self.simulate(Shocks(0, range(first, first + size)))[population]
            errors = (paths - self.mean[population].T)[:, :year_count].transpose(1, 0, 2)
            total = total + errors.mT @ errors
        return total / (_COVARIANCE_BATCHES * size)


@dataclass(frozen=True, eq=False)
class Model(ABC):
    """`data` are the chosen ages and years of the populations, all on the same years."""

    spec: ModelSpec
    data: tuple[MortalityData, ...]

    @abstractmethod
    def saved_parts(self, population: int) -> Mapping[str, object]:
        """The fields of the API's FittedPopulation, other than `data`."""

    @abstractmethod
    def project(self, year_count: int, options: ProjectionOptions) -> Projection:
        """From the fitted jump-off: `outlook.py` applies the observed one to any kind."""

    def fitted(self) -> Sequence[Floats] | None:
        """[age, year] predictors, NaN where there is none; None leaves out the fit's figures."""
        return None

    def as_fields(self) -> dict[str, object]:
        """The saved form."""
        populations = [{"data": d, **self.saved_parts(i)} for i, d in enumerate(self.data)]
        return {"spec": self.spec, "populations": populations}


class Refittable(Model):
    """A model whose paths take its parameters as known, so that a bootstrap adds their error."""

    @property
    def fits_in_a_refit(self) -> int:
        return 1

    @abstractmethod
    def refit(self, data: tuple[MortalityData, ...]) -> Model | None:
        """The model of resampled deaths on the same grid; None if it finds no optimum."""


@dataclass(frozen=True, eq=False)
class Estimate:
    """What fitting gives. `details` are further fields of the API's FitModelResponse."""

    model: Model
    parameter_count: float
    converged: bool = True
    constraints: Sequence[str] = ()
    warnings: Sequence[Notice] = ()
    details: Mapping[str, object] = field(default_factory=dict)
    explain: Callable[[], Sequence[Mapping[str, object]]] = list
    """The API's explanation ratios, which a refit or a back-test never asks for."""


@dataclass(frozen=True, eq=False)
class SavedPopulation:
    """A population of a saved model. `parts` holds the fields that are set, other than `data`."""

    data: MortalityData
    parts: Mapping[str, Any]


@dataclass(frozen=True)
class Kind:
    """A kind of model.

    `options` are the fields of the spec that it takes besides the link, the estimator and the
    choice of ages and years, each with its default. `parts` are the fields that it saves for a
    population, and `index_options` the index models of `ProjectionOptions` that it follows. Any
    other is refused.
    """

    fit: Callable[[ModelSpec, tuple[MortalityData, ...]], Estimate]
    read: Callable[[ModelSpec, Sequence[SavedPopulation]], Model]
    parts: tuple[str, ...]
    links: tuple[LinkName, ...] = ("log",)
    """The first is the default, as with `estimators`."""
    estimators: tuple[Estimator, ...] = ("likelihood",)
    options: Mapping[str, object] = field(default_factory=dict)
    index_options: tuple[str, ...] = ()
    several_populations: bool = False
