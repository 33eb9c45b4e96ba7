"""The population on other dates than those of its censuses, age group by age group."""

from dataclasses import replace
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.census.counts import Counts

Curve = Literal["linear", "exponential", "cubic_spline"]


def interpolate(census: Counts, taken: Floats, wanted: Floats, curve: Curve) -> Counts:
    """The counts at the times `wanted`, from two or more `taken`; both in calendar years.

    Beyond the censuses each curve goes on at its last slope. Source: Romero Rangel (2012).
    """
    from scipy.interpolate import make_interp_spline

    counts = census.values["population"]
    if curve == "exponential":
        census.refuse(counts == 0, "census.population", "is 0 at {}, which has no rate of growth")
        counts = np.log(counts)
    shape = {"k": 3, "bc_type": "natural"} if curve == "cubic_spline" else {"k": 1}
    spline = make_interp_spline(taken, counts, axis=1, **shape)
    inside = np.clip(wanted, taken[0], taken[-1])
    values = spline(inside) + spline(inside, nu=1) * (wanted - inside)[:, None]
    # A count of 0 at a census must not come back as a negative rounding error.
    values[np.abs(values) < 1e-12 * np.abs(counts).max(axis=1, keepdims=True)] = 0
    result = _at(census, wanted, np.exp(values) if curve == "exponential" else values)
    result.refuse(
        result.values["population"] < 0,
        "interpolation.curve",
        f"{curve} makes the population negative at {{}}; try another, or pool ages with open_age",
    )
    if (beyond := wanted[wanted != inside].astype(int)).size:
        years = ", ".join(map(str, beyond[:10])) + " and more" * (beyond.size > 10)
        return result.warn("extrapolated", f"the dates in {years} lie outside the censuses")
    return result


def grow(census: Counts, taken: float, wanted: Floats, growth_rate: float | None) -> Counts:
    """P(t) = P(census) (1 + r)^(t - census); without a rate, the census serves for its own year."""
    if growth_rate is None:
        if (others := wanted[wanted.astype(int) != int(taken)]).size:
            raise InputError(
                "interpolation.growth_rate",
                f"is needed to reach {int(others[0])} from the one census, of {int(taken)}",
            )
        if wanted[0] != taken:
            message = "one census without growth_rate was taken as it is for the date wanted"
            census = census.warn("census_not_moved", message)
    factors = (1 + (growth_rate or 0)) ** (wanted - taken)
    return _at(census, wanted, census.values["population"] * factors[:, None])


def _at(census: Counts, times: Floats, population: Floats) -> Counts:
    return replace(census, years=times.astype(np.int64), values={"population": population})
