"""Working-life tables of Wolfbein's type. Source: Soriano Flores (2005), chapter 4.

Everyone enters work before the age of highest activity and retires after it, at most once, and the
active and the inactive die at the same rates. A prime marks the next row.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.ages import name_ages

SurvivorInterpolation = Literal["linear", "exponential"]

# Rates that differ by less are equal: A / P is rounded differently for each P.
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class WorkingLifeTable:
    """`columns` and `yearly_totals` go by the API's names."""

    columns: dict[str, Floats | Ints]
    yearly_totals: dict[str, float | None]
    peak_age: int


def survivors_at(age: Ints, lx_age: Ints, lx: Floats, method: SurvivorInterpolation) -> Floats:
    """Survivors at `age` from a table with other ages: l(12) = l(10) + 0.4 (l(15) - l(10))."""
    _refuse(age, (age < lx_age[0]) | (age > lx_age[-1]), "lx_age", "does not reach {}")
    _refuse(lx_age[1:], np.diff(lx) > 0, "lx", "rises at {}; survivors can only fall")
    if method == "linear":
        return np.asarray(np.interp(age, lx_age, lx))
    with np.errstate(divide="ignore"):
        return np.asarray(np.exp(np.interp(age, lx_age, np.log(lx))))


def activity_rates(age: Ints, population: Floats, active: Floats, degree: int | None) -> Floats:
    """A / P where observed, or its polynomial; the k-th of S further groups has r (1 - k/S)."""
    _refuse(age, population <= 0, "population", "must be above 0 at {}")
    seen = age[: active.size]
    _refuse(
        seen, active > population[: active.size], "active_population", "exceeds all persons at {}"
    )
    rate = (active / population[: active.size])[: age.size - 1]
    if degree is not None:
        middle = _mid_points(age)[: rate.size]
        curve, (_, rank, *_) = np.polynomial.Polynomial.fit(
            middle, rate, min(degree, rate.size), full=True
        )
        if rank <= degree:
            raise InputError("smoothing_degree", f"{degree} is too high for {rate.size} groups")
        rate = curve(middle)
        _refuse(
            seen[: rate.size],
            (rate < -_ROUNDING) | (rate > 1 + _ROUNDING),
            "smoothing_degree",
            f"{degree} gives a rate outside 0 to 1 at {{}}; try another degree",
        )
        rate = np.clip(rate, 0, 1)  # by no more than the rounding
    return np.append(rate, np.linspace(rate[-1], 0, age.size - rate.size + 1)[1:])


def build_working_life_table(
    age: Ints, population: Floats, rate: Floats, lx: Floats, open_expectancy: float
) -> WorkingLifeTable:
    """Every column, from the groups' activity rates and the survivors.

    With alpha the rate at exact age, l_a = l alpha, and l (alpha' - alpha) would enter or, where it
    is negative, retire. Half of those who die in the group do so before they move.
    """
    _refuse(age, lx <= 0, "lx", "must be above 0 at {}")
    _refuse(age[1:], np.diff(lx) > 0, "lx", "rises at {}; survivors can only fall")
    width = np.append(np.diff(age), 0)
    px = _next(lx) / lx
    person_years = width * (lx + _next(lx)) / 2
    person_years[-1] = open_expectancy * lx[-1]
    above = _sum_above(person_years)
    ex = above / lx

    alpha = _exact_rates(age, rate)
    peak, rise, fall = _one_hump(age, alpha)
    active, inactive = lx * alpha, lx * (1 - alpha)
    would_enter, would_retire = lx * rise, lx * fall
    would_stay = active - would_retire
    deaths = (1 - px) * np.array([would_stay, would_enter / 2, would_retire / 2])
    active_years = width * (active + _next(active)) / 2
    active_above = _sum_above(active_years)

    # Before the peak an active person works for as long as he or she lives.
    if_active = _ratio(active_above, active)
    if_active[:peak] = ((above - above[peak] + lx[peak] * if_active[peak]) / lx)[:peak]
    if_inactive = _ratio(active_above - active * if_active, inactive)
    if_inactive[peak:] = 0
    averaged = _averaged_years(alpha, if_active, peak)

    entry_rate, retirement_rate = _ratio(rise, width), _ratio(fall, width)
    death_rate = _ratio(deaths.sum(axis=0), active_years)
    columns: dict[str, Floats | Ints] = {
        "age": age,
        "age_width": width,
        "lx": lx,
        "px": px,
        "person_years": person_years,
        "person_years_above": above,
        "ex": ex,
        "activity_rate": rate,
        "exact_activity_rate": alpha,
        "active_survivors": active,
        "inactive_survivors": inactive,
        "would_enter": would_enter,
        "would_retire": would_retire,
        "would_stay_active": would_stay,
        "would_stay_inactive": inactive - would_enter,
        "entries": would_enter * (1 + px) / 2,
        "retirements": would_retire * (1 + px) / 2,
        "active_deaths": deaths.sum(axis=0),
        "deaths_staying_active": deaths[0],
        "deaths_after_entry": deaths[1],
        "deaths_before_retirement": deaths[2],
        "active_person_years": active_years,
        "inactive_person_years": person_years - active_years,
        "active_person_years_above": active_above,
        "active_years_if_active": if_active,
        "active_years_if_inactive": if_inactive,
        "inactive_years_if_active": ex - if_active,
        "inactive_years_if_inactive": ex - if_inactive,
        "averaged_active_years_if_inactive": averaged,
        "averaged_inactive_years_if_inactive": ex - averaged,
        "gross_active_years": _sum_above(width * rate),
        "net_active_years": active_above / lx,
        "entry_rate": entry_rate,
        "retirement_rate": retirement_rate,
        "active_death_rate": death_rate,
    }
    totals = _yearly_totals(
        active=float(rate @ population),
        entries=alpha[0] * population[0] / width[0] + entry_rate @ population,
        retirements=float(retirement_rate @ population),
        deaths=float(death_rate @ (rate * population)),
    )
    return WorkingLifeTable(columns, totals, int(age[peak]))


def _exact_rates(age: Ints, rate: Floats) -> Floats:
    """Linear between the groups' mid-points, from 0 a year before the first age; 0 when open."""
    points = np.append(age[0] - 1, _mid_points(age))
    return np.append(np.interp(age[:-1], points, np.append(0, rate[:-1])), 0)


def _one_hump(age: Ints, alpha: Floats) -> tuple[int, Floats, Floats]:
    """The row of the highest rate, the youngest of equals, and each row's rise and fall."""
    peak = int(np.argmax(alpha >= alpha.max() - _ROUNDING))
    change = _next(alpha) - alpha
    change[np.abs(change) <= _ROUNDING] = 0
    before = np.arange(age.size) < peak
    _refuse(
        age,
        np.where(before, change < 0, change > 0),
        "active_population",
        f"gives rates with two humps: they peak at age {age[peak]}, and move the wrong way in the "
        "groups at {}, where flows would be negative; smooth them with a low smoothing_degree",
    )
    return peak, np.abs(change) * before, np.abs(change) * ~before


def _averaged_years(alpha: Floats, if_active: Floats, peak: int) -> Floats:
    """Soriano's eq. 4.25: the mean of e_aa(t) (alpha(t) - alpha(x)) / (1 - alpha(x)).

    It runs over the rows t between x and the peak, or takes the peak alone where there are none.
    """
    years = np.zeros_like(alpha)
    for row in range(peak):
        later = slice(row + 1, max(peak, row + 2))
        years[row] = np.mean(if_active[later] * (alpha[later] - alpha[row])) / (1 - alpha[row])
    return years


def _yearly_totals(
    active: float, entries: float, retirements: float, deaths: float
) -> dict[str, float | None]:
    exits = retirements + deaths
    return {
        "active_population": active,
        "entries": entries,
        "retirements": retirements,
        "active_deaths": deaths,
        "replacement_ratio": entries / exits if exits else None,
        "growth_rate": (entries - exits) / active if active else 0.0,
    }


def _mid_points(age: Ints) -> Floats:
    return (age[:-1] + age[1:]) / 2


def _next(values: Floats) -> Floats:
    return np.append(values[1:], 0)


def _sum_above(values: Floats) -> Floats:
    return values[::-1].cumsum()[::-1]


def _ratio(top: Floats, bottom: Floats | Ints) -> Floats:
    return np.asarray(np.divide(top, bottom, out=np.zeros_like(top), where=bottom > 0))


def _refuse(age: Ints, rows: Mask, field: str, problem: str) -> None:
    if rows.any():
        raise InputError(field, problem.format(name_ages(age[rows])))
