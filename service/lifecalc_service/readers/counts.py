"""One area's counts as deaths with their exposures."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from lifecalc_service.actuarial.arrays import Ints
from lifecalc_service.actuarial.errors import Notice
from lifecalc_service.actuarial.tables.census.counts import OPEN, Counts, pair
from lifecalc_service.actuarial.tables.census.tally import tally_rows
from lifecalc_service.actuarial.tables.census.unknown import spread_unknown
from lifecalc_service.readers.by_age import Measure
from lifecalc_service.readers.labels import TOTAL, UNKNOWN, Age
from lifecalc_service.readers.observations import Key
from lifecalc_service.readers.source import FileError

Cells = dict[Key, float | None]


def paired_counts(measures: Mapping[str, Measure], spread: bool, open_age: int | None) -> Counts:
    """Deaths and, as `population`, central exposures; NaN marks a missing cell."""
    lives = measures.get("exposure") or measures["population"]
    cells, notices = lives.values, list[Notice]()
    if "exposure" not in measures and lives.january:
        cells, notices = _mid_year(cells)
    census = _tally("population", replace(lives, values=_one_side(cells)), spread)
    deaths = _tally("deaths", measures["deaths"], spread)
    counted, died = census.years, deaths.years
    if counted is not None and died is not None and not np.isin(counted, died).any():
        raise FileError(
            f"the deaths are of {_span(died)} and the population of {_span(counted)}; set a "
            "file's `year` to pair them as they are"
        )
    counts = pair(census, deaths)
    if open_age is not None:
        counts = _pooled(counts, open_age)
    return replace(counts, warnings=(*notices, *counts.warnings))


def _span(years: Ints) -> str:
    return f"{years[0]}" if years.size == 1 else f"{years[0]}-{years[-1]}"


def _pooled(counts: Counts, open_age: int) -> Counts:
    if open_age not in counts.ages:
        raise FileError(f"`open_age` is {open_age}, and no age group of both counts starts there")
    pooled = counts.regroup(np.append(counts.ages[counts.ages <= open_age], counts.edges[-1]), "")
    return replace(pooled, edges=np.append(pooled.ages, OPEN))


def _one_side(cells: Cells) -> Cells:
    """Of two counts at a change of border, the later one belongs to the year."""
    return {key._replace(side=""): n for key, n in cells.items() if key.side != "before_change"}


def _mid_year(cells: Cells) -> tuple[Cells, list[Notice]]:
    """The mean of the counts on 1 January of a year and of the next, within the same borders."""
    ends = {key._replace(side=""): n for key, n in cells.items() if key.side != "after_change"}
    means: Cells = {}
    for key, start in _one_side(cells).items():
        end = ends.get(key._replace(year=key.year + 1)) if key.year else None
        if start is not None and end is not None:
            means[key] = (start + end) / 2
    if not means:
        message = "the population of 1 January stands for the whole year, as the next has no count"
        return cells, [Notice("january_population", message)]
    message = "a year's exposure is the mean of the populations on its 1 January and on the next"
    return means, [Notice("january_population", message)]


def _tally(name: str, measure: Measure, spread: bool) -> Counts:
    cells = _completed(measure)
    if not cells:
        raise FileError(f"{name} has no value at any known age")
    values = np.array(list(cells.values()), dtype=float)
    columns = census_columns(list(cells))
    tally = tally_rows(columns.pop("age"), {name: values}, **columns, sparse=measure.from_records)
    grid = tally.values[name]
    unknown = np.nansum(grid) - np.nansum(tally.known.values[name])
    if unknown <= 1e-12 * np.nansum(grid):
        return tally.known
    if not spread:
        return tally.known.warn(
            "unknown_left_out",
            f"{name}: {unknown:.10g} of unknown age, sex or year ({unknown / np.nansum(grid):.2%})"
            " were left out; set `spread_unknown` to spread them over the known",
        )
    counted = spread_unknown(replace(tally, values={name: np.nan_to_num(grid)}))
    missing = np.isnan(tally.known.values[name])
    return counted.map(lambda spread_out: np.where(missing, np.nan, spread_out))


def _completed(measure: Measure) -> Cells:
    """With a row for every age in the range, in each year that has a value."""
    years = {key.year for key, n in measure.values.items() if n is not None and key.age.known}
    cells = {
        key: n
        for key, n in measure.values.items()
        if key.year in years or (years and n is not None)
    }
    if measure.from_records or not cells:
        return cells
    ages = {key.age for key in cells if key.age.known}
    end = max(age.start + (age.width or 1) for age in ages)
    tables = defaultdict(set)
    for key in cells:
        if key.age.known:
            tables[key.sex, key.year].add(key.age)
    area = next(iter(cells)).area
    narrowest = sorted(ages, key=lambda age: age.end - age.start)
    narrowest += [Age(age, 1, "closed") for age in range(min(ages).start, end)]
    for sex in {key.sex for key in cells} - {UNKNOWN}:
        for year in {key.year for key in cells} - {None} or {None}:
            if (own := tables[sex, year]) == ages and _covered(own, end) >= {
                *range(min(ages).start, end)
            }:
                continue
            covered = _covered(own, end)
            for age in narrowest:
                if not covered & (span := _covered({age}, end)):
                    cells[Key(area, year, sex, age)] = 0.0 if measure.absent_is_zero else None
                    covered |= span
    return cells


def _covered(ages: set[Age], end: int) -> set[int]:
    return {year for age in ages for year in range(age.start, int(min(age.end, end)))}


def census_columns(keys: list[Key]) -> dict[str, Any]:
    """Keys as the columns of the API's CensusCounts."""
    return {
        "age": np.array([key.age.start for key in keys]),
        "age_width": np.array([key.age.width for key in keys]),
        "age_kind": [key.age.kind for key in keys],
        "sex": [key.sex or TOTAL for key in keys],
        "year": np.array([key.year or 0 for key in keys]),
    }


def census_fields(measures: Mapping[str, Measure], area: str) -> dict[str, Any] | None:
    """One area's population as the API's CensusCounts, or its deaths if it has no population."""
    name = next((each for each in ("population", "exposure", "deaths") if each in measures), None)
    if name is None:
        return None
    completed = _completed(replace(measures[name], values=_one_side(measures[name].values)))
    if not (cells := {key: n for key, n in completed.items() if n is not None}):
        return None
    columns = census_columns(list(cells))
    return columns | {
        "year": columns["year"] if columns["year"].any() else None,
        "deaths" if name == "deaths" else "population": np.array(list(cells.values())),
        "sparse": measures[name].from_records,
        "area": area,
    }
