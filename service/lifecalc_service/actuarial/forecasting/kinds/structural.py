"""The structural model: one law of mortality fitted to every year, and its parameters forecast.

Source: Romero Rangel (2012).
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.forecasting.index_choice import follow_index
from lifecalc_service.actuarial.forecasting.indices.index import Series
from lifecalc_service.actuarial.forecasting.indices.projection import JointIndices
from lifecalc_service.actuarial.forecasting.model import (
    Estimate,
    Kind,
    Model,
    Projection,
    ProjectionOptions,
    Refittable,
    SavedPopulation,
)
from lifecalc_service.actuarial.forecasting.observations import (
    cell_weights,
    observed_rates,
    years_of,
)
from lifecalc_service.actuarial.forecasting.shocks import Shocks
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MAX_AGE, MortalityData
from lifecalc_service.actuarial.tables.laws import FORMULAS, Law
from lifecalc_service.actuarial.tables.laws.fitting import LawOptions, fit_law
from lifecalc_service.actuarial.tables.laws.formula import Formula

_RATES = (1e-12, 30)
_NUDGE = 1e-4
_JUMP = 10


@dataclass(frozen=True, eq=False)
class LawParameter:
    name: str
    value: Floats


@dataclass(frozen=True, eq=False)
class StructuralModel(Refittable):
    """`values` is [parameter, year]. The law's formula gives m for the year from each whole age."""

    values: Floats

    @property
    def formula(self) -> Formula:
        return FORMULAS[str(self.spec.law)]

    @property
    def fits_in_a_refit(self) -> int:
        return int(self.values.shape[1])

    def predictor(self, values: Floats) -> Floats:
        """[..., parameter] to ln m [..., age]; a group's m is its deaths over its years lived."""
        (data,) = self.data
        end = MAX_AGE + 1 if data.open_ended else data.ages[-1] + data.widths[-1]
        ages, starts = np.arange(data.ages[0], end, dtype=float), data.ages - data.ages[0]
        mx = self.formula.yearly_hazard(ages, "mx", list(np.moveaxis(values, -1, 0)[..., None]))
        mx = mx.clip(*_RATES)
        if ages.size > starts.size:
            before = mx.cumsum(axis=-1) - mx
            entry = np.repeat(before[..., starts], np.diff(starts, append=ages.size), axis=-1)
            deaths = np.exp(entry - before) * -np.expm1(-mx)
            mx = np.add.reduceat(deaths, starts, -1) / np.add.reduceat(deaths / mx, starts, -1)
        return np.log(mx)

    def saved_parts(self, population: int) -> Mapping[str, object]:
        return {"law_parameters": list(map(LawParameter, self.formula.parameters, self.values))}

    def fitted(self) -> Sequence[Floats]:
        """An open group has no part in the fit."""
        closed = self.data[0].widths[:, None] > 0
        return [np.where(closed, self.predictor(self.values.T).T, np.nan)]

    def project(self, year_count: int, options: ProjectionOptions) -> Projection:
        return _Projection(self, year_count, options)

    def refit(self, data: tuple[MortalityData, ...]) -> Model | None:
        estimate = _fit(self.spec, data)
        return estimate.model if estimate.converged else None


class _Projection(Projection):
    """A parameter that has stayed positive, without a tenfold jump, moves on its logarithm.

    The variance is that of the delta method. From the year in which the central parameters give no
    law, they are held.
    """

    def __init__(self, model: StructuralModel, year_count: int, options: ProjectionOptions) -> None:
        before, after = model.values[:, :-1], model.values[:, 1:]
        steady = (after < _JUMP * before) & (before < _JUMP * after)
        self._model, self._logged = model, np.asarray(steady.all(axis=1))
        years = years_of(model.data[0])
        self.indices = [
            follow_index(
                Series(f"ln {name}", years, np.log(row)) if logged else Series(name, years, row),
                year_count,
                options,
            )
            for name, row, logged in zip(
                model.formula.parameters, model.values, self._logged, strict=True
            )
        ]
        self._joint = JointIndices(self.indices)
        last = np.array([index.series.values[-1] for index in self.indices])
        course = np.vstack([last, self._joint.mean.T])
        valid = [model.formula.is_valid(*row) for row in self._values(course)[1:]]
        valid &= (self._predictor(course[1:]) > np.log(_RATES[0]) + 1e-6).all(axis=1)
        if not valid.all():
            step = int(valid.argmin())
            course[step + 1 :] = course[step]
            message = (
                f"from {years[-1] + step + 1} the trend of the parameters gives no "
                f"{model.spec.law} law with positive rates, so they are held"
            )
            self.warnings = [Notice("law_parameters_held", message)]
        self._centre = course[1:]
        self.start, self.mean = [self._predictor(last)], [self._predictor(self._centre).T]

    def _values(self, indices: Floats) -> Floats:
        return np.exp(indices, where=self._logged, out=indices.copy())

    def _predictor(self, indices: Floats) -> Floats:
        return self._model.predictor(self._values(indices))

    def _slopes(self) -> Floats:
        """[year, age, parameter]."""
        nudges = _NUDGE * np.sqrt(self._joint.error_covariance.diagonal()) + 1e-12
        up, down = (
            self._predictor(self._centre + side * np.diag(nudges)[:, None]) for side in (1, -1)
        )
        return np.asarray(np.moveaxis(up - down, 0, -1) / (2 * nudges))

    def variance(self, population: int) -> Floats:
        slopes = self._slopes()
        return np.asarray(np.maximum((slopes @ self._joint.covariance * slopes).sum(axis=2).T, 0))

    def covariance(self, population: int, year_count: int) -> Floats:
        slopes = self._slopes()[:year_count]
        return slopes @ self._joint.covariance[:year_count] @ slopes.mT

    def simulate(self, shocks: Shocks) -> Sequence[Floats]:
        return [self._predictor(self._centre + self._joint.simulate(shocks) - self._joint.mean.T)]


def _fit(spec: ModelSpec, data: tuple[MortalityData, ...]) -> Estimate:
    (own,), kind = data, str(spec.law)
    weights, observed = cell_weights(own, spec), observed_rates(own, "log")
    options = LawOptions(kind, "likelihood", "mx")
    warnings: dict[str, Notice] = {}
    if spec.estimator == "least_squares":
        if (lost := (weights > 0) & ~((observed > 0) & np.isfinite(observed))).any():
            message = f"least squares leaves out the rate of 0 or 1 at {own.place(lost)}"
            warnings["cells_left_out"] = Notice("cells_left_out", message)
        options, weights = LawOptions(kind, "log_least_squares", "mx"), weights * ~lost
        own = MortalityData(own.ages, own.widths, own.years, mx=np.where(lost, np.nan, observed))
    try:
        fits = [
            fit_law(own, replace(options, weights=column), year)
            for year, column in enumerate(weights.T)
        ]
    except InputError as error:
        fields = {"kind": "spec.law", "estimator": "spec.estimator", "first_age": "spec.first_age"}
        raise InputError(fields.get(error.field, "data[0]"), error.problem) from None
    for notice in (notice for fit in fits for notice in fit.warnings):
        warnings.setdefault(notice.code, notice)
    values = np.array([list(fit.law.parameters.values()) for fit in fits]).T
    return Estimate(
        StructuralModel(spec, data, values),
        values.size,
        all(fit.converged for fit in fits),
        warnings=list(warnings.values()),
    )


def _read(spec: ModelSpec, populations: Sequence[SavedPopulation]) -> Model:
    (saved,), kind = populations, str(spec.law)
    parts: Sequence[LawParameter] = saved.parts.get("law_parameters", ())
    given, names = {part.name: part.value for part in parts}, FORMULAS[kind].parameters
    years = years_of(saved.data)
    with within("populations[0].law_parameters"):
        if sorted(part.name for part in parts) != sorted(names):
            raise InputError("", f"{kind} takes {', '.join(names)}, each once")
        for name, values in given.items():
            if values.size != years.size:
                raise InputError("", f"{name} has {values.size} values for {years.size} years")
        for column, year in enumerate(years):
            try:
                Law(kind, {name: float(given[name][column]) for name in names}, "mx")
            except InputError as error:
                raise InputError("", f"in {year}, {error.problem}") from None
    return StructuralModel(spec, (saved.data,), np.array([given[name] for name in names]))


STRUCTURAL = Kind(
    _fit,
    _read,
    parts=("law_parameters",),
    estimators=("likelihood", "least_squares"),
    options={"law": "gompertz", "cell_weights": None},
    index_options=("index_model",),
)
