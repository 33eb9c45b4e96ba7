"""Counts of unknown year, sex, age and activity, spread over the known."""

from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.census.counts import Counts
from lifecalc_service.actuarial.tables.census.tally import Tally

_SEX, _YEAR, _AGE = range(3)
_ACTIVITY = ("active_population", "unknown_activity")
_ROUNDING = 1 + 1e-12


def spread_unknown(tally: Tally) -> Counts:
    """Spread the unknown year, then sex, then age, each in proportion to the known counts.

    For age that multiplies every group of a sex and year by total / (total - unknown). Active
    persons take the factor of their population, so that activity rates do not move, and then
    A' = A P / (P - U) for the U of unknown activity. Source: Soriano Flores (2005), 2.4-2.5.
    """
    counts, values = tally.known, {}
    for name, grid in tally.values.items():
        if name in _ACTIVITY:
            continue
        values[name] = _spread_measure(tally.known, name, grid)
        if (unknown := grid.sum() - tally.known.values[name].sum()) > 1e-12 * grid.sum():
            counts = counts.warn(
                "unknown_spread",
                f"{name}: {unknown:.10g} of unknown age, sex or year ({unknown / grid.sum():.2%}) "
                "were spread in proportion to the known",
            )
    if "active_population" in tally.values:
        values["active_population"] = _activity_rate(tally.known) * values["population"]
    return replace(counts, values=values)


def _spread_measure(known: Counts, name: str, grid: Floats) -> Floats:
    for axis, label in ((_YEAR, "year"), (_SEX, "sex")):
        stated, unknown = np.split(grid, [-1], axis=axis)
        # An age with no stated case, as is common among few deaths, follows all ages together.
        overall = stated.sum(axis=tuple({_SEX, _YEAR, _AGE} - {axis}), keepdims=True)
        if unknown.any() and not overall.any():
            raise InputError(name, f"has counts of unknown {label}, and none of known {label}")
        weights = np.where(stated.any(axis=axis, keepdims=True), stated, overall)
        grid = stated + unknown * _shares(weights, axis)
    stated, unknown = np.split(grid, [-1], axis=_AGE)
    weights = stated
    if known.sparse:
        # Late registrations leave old years with a death or two, perhaps of no stated age.
        overall = stated.sum(axis=(_SEX, _YEAR), keepdims=True)
        weights = np.where(stated.any(axis=_AGE, keepdims=True), stated, overall)
    if (stranded := np.argwhere((unknown[..., 0] > 0) & ~weights.any(axis=_AGE))).size:
        raise InputError(
            name, f"has counts of unknown age, and none of known age{known.whose(*stranded[0])}"
        )
    return np.asarray(stated + unknown * _shares(weights, _AGE))


def _shares(weights: Floats, axis: int) -> Floats:
    total = weights.sum(axis=axis, keepdims=True)
    return np.asarray(weights / np.where(total > 0, total, 1))


def _activity_rate(known: Counts) -> Floats:
    """Active persons as a fraction of those who stated their activity."""
    population, active = known.values["population"], known.values["active_population"]
    unknown = known.values.get("unknown_activity", np.zeros_like(active))
    known.refuse(
        active + unknown > population * _ROUNDING,
        "active_population",
        "with those of unknown activity exceeds the population at {}",
    )
    stated = population - unknown
    known.refuse((stated <= 0) & (unknown > 0), "unknown_activity", "is the whole population at {}")
    return np.asarray(active / np.where(stated > 0, stated, 1))
