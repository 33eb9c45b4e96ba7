"""Lee and Carter's second stage: each year's index is solved again, given the age parameters."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.forecasting.linear.terms import Parameters
from lifecalc_service.actuarial.forecasting.links import LINKS, central_rate
from lifecalc_service.actuarial.forecasting.observations import (
    cell_weights,
    link_counts,
    observed_rates,
    years_of,
)
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.life_table import LifeTableOptions, build_life_tables

_MOST_STEPS = 60
_NUDGE, _TOLERANCE = 1e-6, 1e-11

_Gap = Callable[[Floats], Floats]
"""From modelled rates [row, year] to what each year must bring to 0."""


def settle_second_stage(spec: ModelSpec) -> ModelSpec:
    """The spec with its infant rule, if the stage needs one."""
    if spec.second_stage != "none" and spec.estimator == "likelihood":
        raise InputError(
            "spec.second_stage", "follows an estimator on rates, such as svd, and not likelihood"
        )
    if spec.second_stage == "life_expectancy":
        return replace(spec, infant_rule=spec.infant_rule or "andreev_kingkade")
    if spec.infant_rule is not None:
        raise InputError("spec.infant_rule", "applies only to the life_expectancy second stage")
    return spec


def apply_second_stage(
    parameters: Parameters, data: Sequence[MortalityData], spec: ModelSpec
) -> Parameters:
    """Move the first index by Newton's method, to the nearest root. It is not centred again.

    Sources: Lee and Carter (1992) for total deaths; Booth, Maindonald and Smith (2002) for deaths
    by age; Lee and Miller (2001) for life expectancy.
    """
    if spec.second_stage == "none":
        return parameters
    link, loading = LINKS[spec.link_name], parameters.loadings[:, :1]
    unit = 1 / np.abs(loading).max()
    with within("spec.second_stage"):
        gap = _gap(data, spec, loading)
    predictor, shift = parameters.period_predictor, np.zeros(parameters.indices.shape[1])
    for _ in range(_MOST_STEPS):
        here, nearby = (
            gap(link.rate(predictor + loading * unit * (shift + nudge))) for nudge in (0, _NUDGE)
        )
        step = np.clip(np.nan_to_num(_NUDGE * here / (here - nearby), nan=1), -1, 1)
        shift += step
        if np.abs(step).max() < _TOLERANCE:
            indices = parameters.indices.copy()
            indices[0] += unit * shift
            return replace(parameters, indices=indices)
    year = years_of(data[0])[np.abs(step).argmax()]
    raise InputError("spec.second_stage", f"no k(t) matches the {spec.second_stage} of {year}")


def _gap(data: Sequence[MortalityData], spec: ModelSpec, loading: Floats) -> _Gap:
    if spec.second_stage == "life_expectancy":
        return _life_expectancy_gap(data, spec)
    deaths, exposure = np.concatenate(
        [np.array(link_counts(own, spec.link_name)) * cell_weights(own, spec) for own in data],
        axis=1,
    )
    emphasis = loading if spec.second_stage == "deaths_by_age" else 1
    return lambda rates: (emphasis * (deaths - exposure * rates)).sum(axis=0)


def _life_expectancy_gap(data: Sequence[MortalityData], spec: ModelSpec) -> _Gap:
    """At the first age, summed over the populations."""
    options = LifeTableOptions(infant_rule=spec.infant_rule or "andreev_kingkade")
    ends = np.cumsum([own.ages.size for own in data])[:-1]

    def expectancy(rates: Floats) -> Floats:
        parts = np.split(central_rate(LINKS[spec.link_name], rates), ends)
        tables = [
            MortalityData(own.ages, own.widths, own.years, mx=mx, sex=own.sex)
            for own, mx in zip(data, parts, strict=True)
        ]
        return np.asarray(np.sum([build_life_tables(t, options).ex[0] for t in tables], axis=0))

    observed = expectancy(np.vstack([observed_rates(own, spec.link_name) for own in data]))
    return lambda rates: expectancy(rates) - observed
