"""Counts of persons and deaths by sex, year and age group, with nothing unknown."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.ages import name_ages
from lifecalc_service.actuarial.tables.data import MAX_AGE, MortalityData, Sex

# The upper edge of an open group: past the end of any closed one.
OPEN = MAX_AGE + 2

# A register that runs past this age ends at the oldest that occurred, with no mark on it.
_OLD_ENOUGH_TO_END = 100


@dataclass(frozen=True, eq=False)
class Counts:
    """Measures as [sex, year, age group] arrays; group i runs from edges[i] up to edges[i + 1].

    Without `years` there is one period. A `sparse` table counts 0 above its last age.
    """

    edges: Ints
    sexes: tuple[Sex, ...]
    years: Ints | None
    values: Mapping[str, Floats]
    area: str = ""
    sparse: bool = False
    warnings: tuple[Notice, ...] = ()

    @property
    def ages(self) -> Ints:
        return self.edges[:-1]

    @property
    def widths(self) -> Ints:
        """An open group has width 0."""
        return np.where(self.edges[1:] == OPEN, 0, np.diff(self.edges))

    @property
    def open_ended(self) -> bool:
        return bool(self.edges[-1] == OPEN)

    def measure(self, name: str) -> Floats:
        if name not in self.values:
            raise InputError(name, "is required")
        return self.values[name]

    def only(self, name: str) -> Self:
        return replace(self, values={name: self.measure(name)})

    def map(self, change: Callable[[Floats], Floats]) -> Self:
        return replace(self, values={name: change(v) for name, v in self.values.items()})

    def warn(self, code: str, message: str) -> Self:
        return replace(self, warnings=(*self.warnings, Notice(code, message)))

    def regroup(self, edges: Ints, field: str) -> Self:
        """Sums between `edges`, which must be among the present ones; other ages are left out."""
        if (lacking := np.setdiff1d(edges, self.edges)).size:
            closed = lacking[lacking != OPEN]
            need = (
                f"a boundary between groups at {name_ages(closed)}"
                if closed.size
                else "an open group"
            )
            span = name_span(*self.edges[[0, -1]])
            raise InputError(field, f"needs {need}, and the counts of {span} have none")
        at = np.searchsorted(self.edges, edges)
        summed = self.map(lambda values: np.add.reduceat(values[..., : at[-1]], at[:-1], axis=-1))
        return replace(summed, edges=edges)

    def reach(self, other: Ints) -> Self:
        """Carry a closed table to the end of other edges, where that takes no guess."""
        if self.edges[-1] >= other[-1]:
            return self
        if self.sparse:
            added = other[other > self.edges[-1]]
            padded = self.map(lambda values: np.pad(values, ((0, 0), (0, 0), (0, added.size))))
            return replace(padded, edges=np.append(self.edges, added))
        if other[-1] == OPEN and self.edges[-1] > max(other[-2], _OLD_ENOUGH_TO_END):
            return replace(self, edges=np.append(self.edges[:-1], OPEN))
        return self

    def edges_every(self, width: int) -> Ints:
        """The edges of groups that start at multiples of `width`, with the open group as it is."""
        end = self.edges[-2 if self.open_ended else -1]
        inner = np.arange(self.edges[0] + -self.edges[0] % width, end, width)
        return np.union1d(inner, [self.edges[0], end, self.edges[-1]])

    def of_sex(self, sex: Sex) -> Self:
        """One sex alone; the total is the sum of the two."""
        if sex in self.sexes:
            chosen = self.map(lambda values: values[[self.sexes.index(sex)]])
        elif len(self.sexes) == 2:
            chosen = self.map(lambda values: values.sum(axis=0, keepdims=True))
        else:
            raise InputError("sex", f"is {sex}, and the counts are only of {self.sexes[0]}")
        return replace(chosen, sexes=(sex,))

    def place(self, cells: Mask) -> str:
        """Words for the marked ages of the first sex and year that has some."""
        blocks = np.argwhere(cells.any(axis=-1))
        sex, year = blocks[0]
        where = name_ages(self.ages[cells[sex, year]]) + self.whose(sex, year)
        return where + (" and elsewhere" if len(blocks) > 1 else "")

    def whose(self, sex: int, year: int) -> str:
        """Words such as " (male, 2010)" for the sex and year at these positions."""
        labels = [] if self.sexes[sex] == "total" else [str(self.sexes[sex])]
        labels += [] if self.years is None else [str(self.years[year])]
        return f" ({', '.join(labels)})" if labels else ""

    def refuse(self, cells: Mask, field: str, problem: str) -> None:
        """Raise if any cell is marked; `problem` holds {} where its place goes."""
        if cells.any():
            raise InputError(field, problem.format(self.place(cells)))

    def to_data(self) -> list[MortalityData]:
        """For each sex, the deaths with the population as their central exposure."""
        deaths, population = self.measure("deaths"), self.measure("population")
        return [
            MortalityData(
                self.ages, self.widths, self.years, deaths[i].T, population[i].T,
                name=self.area, sex=sex,
            )
            for i, sex in enumerate(self.sexes)
        ]  # fmt: skip

    def as_fields(self) -> dict[str, object]:
        """A row for each cell, in the shape of the API's CensusCounts."""
        sex, year, age = np.indices(next(iter(self.values.values())).shape).reshape(3, -1)
        return {
            "age": self.ages[age],
            "age_width": self.widths[age],
            "age_kind": np.where(self.widths[age] == 0, "open", "closed"),
            "sex": np.array(self.sexes)[sex],
            "year": None if self.years is None else self.years[year],
            **{name: values.ravel() for name, values in self.values.items()},
            "area": self.area,
        }


def name_span(start: int, end: int) -> str:
    return f"ages {start}+" if end == OPEN else name_ages(np.arange(start, end))


def align(census: Counts, deaths: Counts) -> tuple[Counts, Counts]:
    """Both tables on the sexes and the age groups that they share; the first has all warnings."""
    if census.sexes != deaths.sexes:
        shared = [sex for sex in census.sexes if sex in deaths.sexes]
        if not shared and len(census.sexes) == len(deaths.sexes):
            raise InputError(
                "deaths.sex", f"is {deaths.sexes[0]}, and the census is of {census.sexes[0]}"
            )
        sex = shared[0] if shared else "total"
        census, deaths = census.of_sex(sex), deaths.of_sex(sex)
        census = census.warn("sexes_differ", f"the two tables share only the counts of {sex}")
    census, deaths = census.reach(deaths.edges), deaths.reach(census.edges)
    edges = np.intersect1d(census.edges, deaths.edges)
    spans = [name_span(*table.edges[[0, -1]]) for table in (census, deaths)]
    if edges.size < 2:
        raise InputError(
            "deaths.age", f"shares no age group with the census: {spans[1]} against {spans[0]}"
        )
    census = replace(census, warnings=census.warnings + deaths.warnings)
    if set(spans) != {kept := name_span(*edges[[0, -1]])}:
        census = census.warn("ages_left_out", f"the census and the deaths share only {kept}")
    return census.regroup(edges, "census"), deaths.regroup(edges, "deaths")


def pair(census: Counts, deaths: Counts) -> Counts:
    """One table of the population of `census` and the deaths of `deaths`, in the years of both."""
    census, deaths = align(census, deaths)
    population, died = census.measure("population"), deaths.measure("deaths")
    years: Ints | None
    if census.years is not None and deaths.years is not None:
        years, ours, theirs = np.intersect1d(census.years, deaths.years, return_indices=True)
        if not years.size:
            raise InputError(
                "deaths.year", "has no year of the census; EstimatePopulation bridges them"
            )
        if years.size < max(census.years.size, deaths.years.size):
            shared = ", ".join(map(str, years))
            census = census.warn("years_left_out", f"the two tables share only {shared}")
        census, died = census.map(lambda values: values[:, ours]), died[:, theirs]
    elif population.shape != died.shape:
        field = "census.year" if census.years is None else "deaths.year"
        raise InputError(field, "is needed, since the other table has several years")
    else:
        years = deaths.years if census.years is None else census.years
    return replace(census, years=years, values={**census.values, "deaths": died})
