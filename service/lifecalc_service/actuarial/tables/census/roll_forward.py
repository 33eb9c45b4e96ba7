"""A census carried from year to year by births and deaths. Source: Allauca Taipe (2021), 1.5."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.ages import name_ages
from lifecalc_service.actuarial.tables.census.counts import Counts, name_span

RolledExposure = Literal["mean", "opening"]


@dataclass(frozen=True, eq=False)
class Events:
    """What moves a population. The last two run from census day to the end of each census year."""

    births: Counts
    deaths: Counts
    births_after_census: Counts | None = None
    deaths_after_census: Counts | None = None


def roll_forward(
    census: Counts, taken: Floats, events: Events, keep_census_ages: bool, rule: RolledExposure
) -> tuple[Counts, Counts]:
    """The population at each year's end; and deaths, with central exposure as their population.

    P(0, t) = B(t) - D(0, t) and P(x + 1, t) = P(x, t - 1) - D(x + 1, t), and the open group keeps
    its survivors. A census year takes the share of that step which is left after census day.
    """
    _check_ages(census)
    years = np.arange(int(taken[0]), _last_year(events.deaths, int(taken[-1])) + 1)
    deaths = _select(events.deaths, census, years, "deaths")
    births = _select(events.births, census, years, "roll_forward.births")
    census_years = taken.astype(np.int64)
    at, left = census_years - years[0], census_years + 1 - taken

    def after_census(given: Counts | None, whole_years: Floats, field: str) -> Floats:
        if given is None:
            return whole_years[:, at] * left[:, None]
        return _select(given, census, census_years, f"roll_forward.{field}_after_census")

    counted = census.values["population"]
    restarts = _step(
        counted,
        after_census(events.births_after_census, births, "births"),
        after_census(events.deaths_after_census, deaths, "deaths"),
        0 if keep_census_ages else left[:, None],
    )
    opening, closing = np.zeros_like(deaths), np.zeros_like(deaths)
    for i, year in enumerate(years):
        which = np.flatnonzero(census_years == year)
        on_new_year = which.size and left[which[0]] == 1
        opening[:, i] = counted[:, which[0]] if on_new_year else closing[:, i - 1]
        closing[:, i] = (
            restarts[:, which[0]]
            if which.size
            else _step(opening[:, i], births[:, i], deaths[:, i], 1)
        )
    population = replace(census, years=years, values={"population": closing})
    population.refuse(
        closing < 0,
        "deaths",
        "leave a negative population at {}; correct heaped ages first, or lower open_age",
    )
    central = (opening + closing) / 2 if rule == "mean" else opening - deaths / 2
    known = slice(0 if left[0] == 1 else 1, None)
    exposed = replace(
        census,
        years=years[known],
        values={"population": central[:, known], "deaths": deaths[:, known]},
    )
    if rule == "opening":
        exposed.refuse(
            (deaths > opening)[:, known], "deaths", "exceed the opening population at {}"
        )
    return population, exposed


def _step(population: Floats, births: Floats, deaths: Floats, share: Floats | int) -> Floats:
    """Move `share` of each closed age up by one, add the births and take away the deaths."""
    moving = share * population[..., :-1]
    result = population - deaths
    result[..., :-1] -= moving
    result[..., 1:] += moving
    result[..., :1] += births
    # A cohort that dies out exactly must not end as a negative rounding error.
    return np.where(np.abs(result) < 1e-12 * (population + deaths), 0, result)


def _check_ages(census: Counts) -> None:
    if census.ages[0] != 0 or not census.open_ended:
        raise InputError(
            "roll_forward",
            "needs every age from 0 to an open group, in the census and in the deaths; "
            f"they share {name_span(*census.edges[[0, -1]])}",
        )
    if (grouped := census.ages[census.widths > 1]).size:
        raise InputError(
            "roll_forward",
            f"needs single ages; split the groups at {name_ages(grouped)} with CorrectCensus",
        )


def _last_year(deaths: Counts, last_census: int) -> int:
    return last_census if deaths.years is None else max(last_census, int(deaths.years[-1]))


def _select(table: Counts, like: Counts, years: Ints, field: str) -> Floats:
    """A table's one measure for these years, and the sexes of `like`."""
    if (lacking := np.setdiff1d(years, [] if table.years is None else table.years)).size:
        raise InputError(f"{field}.year", f"has no {lacking[0]}, which the roll forward needs")
    if len(like.sexes) == 1 and (len(table.sexes) == 2):
        table = table.of_sex(like.sexes[0])
    if table.sexes != like.sexes:
        wanted = " and ".join(like.sexes)
        raise InputError(f"{field}.sex", f"is only {table.sexes[0]}, and the census has {wanted}")
    (values,) = table.values.values()
    return values[:, np.searchsorted(np.asarray(table.years), years)]
