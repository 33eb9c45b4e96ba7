"""Warnings about a central forecast, whose m come as [age, year] for the given years."""

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import Notice
from lifecalc_service.actuarial.forecasting.observations import observed_predictor, years_of
from lifecalc_service.actuarial.tables.data import MortalityData

_HIGHEST_RATE, _LOWEST_CENTENARIAN_RATE = 3, 0.05
_PRICED_AGES = 50, 89
_YEARS_AHEAD, _RECENT_YEARS = 20, 15
_LARGEST_QUIET_DEPARTURE = 0.015


def implausible_rates(data: MortalityData, mx: Floats, years: Ints) -> list[Notice]:
    """Rates that no population has shown, as the trend of a thin age soon gives."""
    odd = (mx > _HIGHEST_RATE) | (data.ages[:, None] >= 100) & (mx < _LOWEST_CENTENARIAN_RATE)
    if not odd.any():
        return []
    year, age = np.argwhere(odd.T)[0]
    message = (
        f"m is {mx[age, year]:.2g} at age {data.ages[age]} in {years[year]}; fit fewer of "
        "the top ages, pool them with open_age, or try another model"
    )
    return [Notice("rates_implausible", message)]


def implausible_trend(data: MortalityData, mx: Floats, years: Ints) -> list[Notice]:
    """A trend far from both the long and the recent one of the data, as cohort models can give."""
    rows, past = (data.ages >= _PRICED_AGES[0]) & (data.ages <= _PRICED_AGES[1]), years_of(data)
    observed, recent = observed_predictor(data, "log")[rows], past >= past[-1] - _RECENT_YEARS
    with np.errstate(all="ignore"):
        seen = np.array([_trend(observed, past), _trend(observed[:, recent], past[recent])])
        ahead = _trend(np.log(mx[rows, :_YEARS_AHEAD]), years[:_YEARS_AHEAD])
    gaps = ahead - seen[np.isfinite(seen)]
    if not gaps.size or not max(gaps.min(), -gaps.max()) > _LARGEST_QUIET_DEPARTURE:
        return []
    message = (
        f"m at ages {data.ages[rows][0]}-{data.ages[rows][-1]} is forecast to change by "
        f"{ahead:+.1%} a year, against {seen[0]:+.1%} in the data; compare it with another model"
    )
    return [Notice("trend_implausible", message)]


def _trend(log_mx: Floats, years: Ints) -> float:
    """The least-squares slope that all ages share, over the finite cells; NaN without one."""
    known = np.isfinite(log_mx)
    middle = (known @ years) / np.maximum(known.sum(axis=1), 1)
    time = (years - middle[:, None])[known]
    return float(time @ log_mx[known] / (time @ time))
