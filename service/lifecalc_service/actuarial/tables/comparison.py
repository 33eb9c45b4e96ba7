"""Tables side by side: errors against a reference, gaps in life expectancy, and ranks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.tables.accuracy import ErrorMeasures, error_measures
from lifecalc_service.actuarial.tables.crude import crude_rates, survivors_to_qx
from lifecalc_service.actuarial.tables.data import MAX_AGE, MortalityData, Sex
from lifecalc_service.actuarial.tables.goodness import GraduationTests, graduation_tests
from lifecalc_service.actuarial.tables.life_table import LifeTableOptions, build_life_tables

Quantity = Literal["qx", "mx", "ex"]
Denominator = Literal["reference", "table"]
Ranking = Literal["life_expectancy", "mse", "mae", "mape", "actual_to_expected"]


@dataclass(frozen=True, eq=False)
class Population:
    """[age, year] rates, with NaN where there is none. Without `ex`, `lacks` says why."""

    data: MortalityData
    mx: Floats
    qx: Floats
    ex: Floats | None
    lacks: str = ""
    warnings: tuple[Notice, ...] = ()

    @property
    def years(self) -> list[int | None]:
        return [None] if self.data.years is None else self.data.years.tolist()


@dataclass(frozen=True)
class ComparisonOptions:
    thresholds: ErrorMeasures
    reference: int = 0
    first_age: int | None = None
    last_age: int | None = None
    quantity: Quantity = "qx"
    denominator: Denominator = "reference"
    rank_by: Ranking | None = None
    life_expectancy_age: int | None = None


@dataclass(frozen=True, eq=False)
class Comparison:
    """One year of one population beside the reference."""

    name: str
    sex: Sex | None
    year: int | None
    index: int
    life_expectancy: float | None
    mse: float
    mae: float
    me: float
    mape: float | None
    mpe: float | None
    failed_measures: list[str]
    age: Ints
    qx: Floats
    reference_qx: Floats
    ex: Floats | None
    ex_gap: Floats | None
    ex_gain: Floats | None
    tests: GraduationTests | None
    rank: int | None = None

    @property
    def within_thresholds(self) -> bool:
        return not self.failed_measures

    @property
    def actual_to_expected(self) -> float | None:
        return None if self.tests is None else self.tests.actual_to_expected


def to_population(data: MortalityData, options: LifeTableOptions) -> Population:
    """Data too thin for a life table keep their crude rates, so that they stop no other."""
    rates = survivors_to_qx(data)
    mx, qx = crude_rates(rates, "udd")
    if np.isnan(qx).any():
        return Population(rates, mx, qx, None, f"{rates.place(np.isnan(qx))} has no rate")
    if data.open_ended and options.open_mx is None and not (mx[-1] > 0).all():
        return Population(rates, mx, qx, None, "its open group has no rate above 0")
    tables = build_life_tables(data, options)
    warnings = tuple(notice for notice in tables.warnings if notice.code != "table_not_closed")
    if not (tables.qx == 1).any(axis=0).all():
        lacks = "it stops before the end of life; close it first"
        return Population(tables.data, tables.mx, tables.qx, None, lacks, warnings)
    return Population(tables.data, tables.mx, tables.qx, tables.ex, warnings=warnings)


def compare(
    populations: Sequence[Population], options: ComparisonOptions
) -> tuple[list[Comparison], ComparisonOptions, list[Notice]]:
    """Every year of every population against the reference, and the options with their defaults."""
    reference = populations[options.reference]
    options = replace(options, life_expectancy_age=_expectancy_age(populations, options))
    comparisons, warnings = [], []
    for index, population in enumerate(populations):
        name = population.data.name
        warnings += [Notice(w.code, f"{name}: {w.message}") for w in population.warnings]
        if population.ex is None:
            if options.quantity == "ex":
                raise InputError(f"tables[{index}]", f"has no life expectancy: {population.lacks}")
            message = f"{name} has no life expectancy: {population.lacks}"
            warnings.append(Notice("no_life_expectancy", message))
    for index, population in enumerate(populations):
        with within(f"tables[{index}]"):
            pairs = list(_paired_years(population, reference))
            comparisons += [_beside(index, population, reference, pair, options) for pair in pairs]
        if left_out := len(population.years) - len({column for _, column, _ in pairs}):
            message = f"{population.data.name} has {left_out} years that the reference lacks"
            warnings.append(Notice("years_left_out", message))
    if zeros := [row.name for row in comparisons if row.mape is None]:
        message = f"{zeros[0]} has no relative errors, as one would be divided by a rate of 0"
        warnings.append(Notice("no_relative_errors", message))
    any_expectancy = any(row.life_expectancy is not None for row in comparisons)
    rank_by = options.rank_by or ("life_expectancy" if any_expectancy else "mae")
    return _ranked(comparisons, rank_by), replace(options, rank_by=rank_by), warnings


def _expectancy_age(populations: Sequence[Population], options: ComparisonOptions) -> int | None:
    shared = reduce(np.intersect1d, (population.data.ages for population in populations))
    if options.life_expectancy_age is None:
        return min(shared[shared >= (options.first_age or 0)].tolist(), default=None)
    if options.life_expectancy_age not in shared:
        raise InputError(
            "life_expectancy_age", f"not every table has age {options.life_expectancy_age}"
        )
    return options.life_expectancy_age


_Pair = tuple[int | None, int, int]


def _paired_years(population: Population, reference: Population) -> Iterator[_Pair]:
    """Each year compared, with its column in the population and in the reference."""
    own, theirs = population.years, {year: column for column, year in enumerate(reference.years)}
    if len(theirs) == 1:
        yield from ((year or reference.years[0], column, 0) for column, year in enumerate(own))
    elif theirs.keys() & own:
        yield from ((y, column, theirs[y]) for column, y in enumerate(own) if y in theirs)
    elif len(own) == 1:
        yield from ((year, 0, column) for year, column in theirs.items())
    else:
        raise InputError("", "shares no year with the reference; pick one of either with year")


def _beside(
    index: int, table: Population, reference: Population, pair: _Pair, options: ComparisonOptions
) -> Comparison:
    year, column, base_column = pair
    ages, rows, base_rows = np.intersect1d(
        table.data.ages, reference.data.ages, return_indices=True
    )
    last_age = MAX_AGE if options.last_age is None else options.last_age
    shared = (ages >= (options.first_age or 0)) & (ages <= last_age)
    shared &= ~np.isnan(table.qx[rows, column] + reference.qx[base_rows, base_column])
    ages, own, base = ages[shared], (rows[shared], column), (base_rows[shared], base_column)
    widths, base_widths = table.data.widths[own[0]], reference.data.widths[base[0]]
    closed = (widths > 0) & (base_widths > 0)
    if (unlike := closed & (widths != base_widths)).any():
        raise InputError(
            "",
            f"its group at age {ages[unlike][0]} is not as wide as the reference's; "
            "expand or abridge one of them",
        )
    # A q of 1 that was counted is an observation; one that was written down closes the table.
    for population, cells in ((table, own), (reference, base)):
        closed &= (population.qx[cells] < 1) | (population.data.deaths is not None)
    measured = closed | (options.quantity == "ex")
    if not measured.any():
        when = "" if year is None else f" in {year}"
        raise InputError("", f"shares no age with the reference{when}, within the ages asked for")
    errors = error_measures(
        getattr(reference, options.quantity)[base][measured],
        getattr(table, options.quantity)[own][measured],
        over_model=options.denominator == "table",
    )
    failed = [
        name
        for name, error in vars(errors).items()
        if error is None or abs(error) > getattr(options.thresholds, name)
    ]
    ex = gap = gain = expectancy = None
    if table.ex is not None:
        ex = table.ex[own]
        gap = None if reference.ex is None else reference.ex[base] - ex
        gain = ex - table.ex[own[0], 0] if len(table.years) > 1 else None
        if options.life_expectancy_age is not None:
            expectancy = table.ex[
                np.searchsorted(table.data.ages, options.life_expectancy_age), column
            ]
    sides = [(table, own[0][closed], column), (reference, base[0][closed], base_column)]
    return Comparison(
        table.data.name, table.data.sex, year, index, expectancy, **vars(errors),
        failed_measures=failed, age=ages, qx=table.qx[own], reference_qx=reference.qx[base],
        ex=ex, ex_gap=gap, ex_gain=gain,
        tests=_actual_against_expected(sides) if closed.any() else None,
    )  # fmt: skip


def _actual_against_expected(sides: list[tuple[Population, Ints, int]]) -> GraduationTests | None:
    """The first side that has counts, against the other's rates: q on an initial exposure."""
    (counted, rows, column), (standard, standard_rows, standard_column) = sorted(
        sides, key=lambda side: side[0].data.deaths is None
    )
    data = counted.data
    if data.deaths is None or data.exposure is None:
        return None
    binomial = data.exposure_kind == "initial" and data.single_ages
    deaths, exposure = data.deaths[rows, column, None], data.exposure[rows, column, None]
    part = replace(
        data,
        ages=data.ages[rows],
        widths=data.widths[rows],
        years=None if data.years is None else data.years[[column]],
        deaths=deaths,
        exposure=exposure,
    )
    expected = (standard.mx, standard.qx)[binomial][standard_rows, standard_column, None]
    return graduation_tests(
        part, crude_rates(part, "udd")[binomial], expected, 0, binomial=binomial
    )


def _ranked(comparisons: list[Comparison], rank_by: Ranking) -> list[Comparison]:
    sign = -1 if rank_by == "life_expectancy" else 1
    keys = sign * np.array([getattr(row, rank_by) for row in comparisons], dtype=float)
    ranks = np.searchsorted(np.sort(keys), keys) + 1
    return [
        replace(row, rank=None if np.isnan(key) else int(rank))
        for row, key, rank in zip(comparisons, keys, ranks, strict=True)
    ]
