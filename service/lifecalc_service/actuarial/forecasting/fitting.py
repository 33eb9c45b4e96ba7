"""From data and a specification, or from a saved form, to a model of any kind."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.forecasting.links import LINKS
from lifecalc_service.actuarial.forecasting.model import (
    Estimate,
    Model,
    ProjectionOptions,
    SavedPopulation,
)
from lifecalc_service.actuarial.forecasting.observations import (
    chosen_cells,
    observed_rates,
    years_of,
)
from lifecalc_service.actuarial.forecasting.registry import KINDS
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData

_FOR_EVERY_KIND = (
    *("kind", "link", "estimator"),
    *("first_age", "last_age", "first_year", "last_year", "excluded_years"),
)
_INDEX_OPTIONS = ("index_model", "cohort_index_model", "specific_index_model")


def fit_model(populations: Sequence[MortalityData], spec: ModelSpec) -> Estimate:
    with within("spec"):
        spec = with_defaults(spec)
    chosen, warnings = [], []
    for index, data in enumerate(populations):
        with within(f"data[{index}]"):
            chosen.append(chosen_cells(data, spec))
            warnings += _check_population(chosen[-1], spec)
    _check_together(chosen, spec, "data")
    estimate = KINDS[spec.kind].fit(spec, tuple(chosen))
    if not estimate.converged:
        message = "the fit found no optimum, so its parameters and forecasts are not reliable"
        warnings.append(Notice("not_converged", message))
    return replace(estimate, warnings=(*warnings, *estimate.warnings))


def read_model(spec: ModelSpec, populations: Sequence[SavedPopulation]) -> Model:
    """A saved or hand-written model, checked against its kind."""
    with within("spec"):
        spec = with_defaults(spec)
    kind = KINDS[spec.kind]
    for index, population in enumerate(populations):
        with within(f"populations[{index}]"):
            if extra := [name for name in population.parts if name not in kind.parts]:
                raise InputError(extra[0], f"is no part of a {spec.kind} model")
            with within("data"):
                _check_population(population.data, spec)
    _check_together([population.data for population in populations], spec, "populations")
    return kind.read(spec, populations)


def with_defaults(spec: ModelSpec) -> ModelSpec:
    """Fill in the kind's defaults, and refuse an option that it would ignore."""
    kind = KINDS[spec.kind]
    defaults = {"link": kind.links[0], "estimator": kind.estimators[0], **kind.options}
    for name, value in vars(spec).items():
        # No clipping is what every kind does.
        unset = value is None or (name == "cohort_clip" and value == 0)
        if not unset and name not in defaults and name not in _FOR_EVERY_KIND:
            raise InputError(name, f"does not apply to {spec.kind}")
    for name, choices in (("link", kind.links), ("estimator", kind.estimators)):
        if (choice := getattr(spec, name)) is not None and choice not in choices:
            raise InputError(name, f"{spec.kind} takes {' or '.join(choices)}; got {choice}")
    missing = {name: value for name, value in defaults.items() if getattr(spec, name) is None}
    return replace(spec, **missing)  # type: ignore[arg-type]


def unused_index_options(kind: str, options: ProjectionOptions) -> list[str]:
    """The index models that are given, and that a kind has no index for."""
    return [
        name
        for name in _INDEX_OPTIONS
        if getattr(options, name) is not None and name not in KINDS[kind].index_options
    ]


def _check_population(data: MortalityData, spec: ModelSpec) -> list[Notice]:
    years_of(data)
    if data.deaths is None:
        observed_rates(data, spec.link_name)
    elif LINKS[spec.link_name].exposure_kind == "initial":
        deaths, exposure = data.counts("initial")
        if (excess := deaths > exposure).any():
            message = f"deaths exceed the initial exposure at {data.place(excess)}; q is 1 there"
            return [Notice("exposure_raised", message)]
    return []


def _check_together(populations: Sequence[MortalityData], spec: ModelSpec, field: str) -> None:
    several = KINDS[spec.kind].several_populations
    if several != (len(populations) > 1):
        wanted = "two populations or more" if several else "one population"
        raise InputError(field, f"{spec.kind} takes {wanted}; got {len(populations)}")
    for index, data in enumerate(populations[1:], start=1):
        if (odd := np.setxor1d(years_of(data), years_of(populations[0]))).size:
            raise InputError(
                f"{field}[{index}]", f"needs the years of the first; only one of them has {odd[0]}"
            )
