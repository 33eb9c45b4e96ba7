"""A table with its adjustments, read along the future of each cohort."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.actuarial.tables.table import MortalityTable

# An open group this old is near enough to the end of life to be read as q = 1.
OPEN_AGE_TAKEN_AS_END = 100
WIDTH = MAX_AGE + 3
"""Years that a cohort is followed: past the end of any table."""


@dataclass(frozen=True, eq=False)
class Improvement:
    """q(x, y) = q(x, base_year) times the product of 1 - rate(x, s) over s up to y.

    `rates` is [year, age] from the year after `base_year`; its edges hold beyond it.
    """

    base_year: int
    first_age: int
    rates: Floats

    @classmethod
    def from_rows(
        cls, rate: Floats, age: Ints | None, year: Ints | None, base_year: int
    ) -> "Improvement":
        age = np.zeros(rate.size, np.int64) if age is None else age
        year = np.full(rate.size, base_year + 1) if year is None else year
        first_age, first_year = int(age.min()), int(year.min())
        if first_year > base_year + 1:
            raise InputError(
                "year",
                f"starts in {first_year}, and must cover {base_year + 1}, after the base year",
            )
        rates = np.full((year.max() - first_year + 1, age.max() - first_age + 1), np.nan)
        rates[year - first_year, age - first_age] = rate
        if (gaps := np.argwhere(np.isnan(rates))).size:
            place = f"age {first_age + gaps[0, 1]} in {first_year + gaps[0, 0]}"
            raise InputError("rate", f"has no row for {place}")
        if rates.size != rate.size:
            raise InputError("rate", "has two rows for the same age and year")
        return cls(base_year, first_age, rates[min(base_year + 1 - first_year, len(rates) - 1) :])

    @cached_property
    def _cumulated(self) -> Floats:
        return np.cumsum(np.log1p(-np.vstack([0 * self.rates[:1], self.rates])), axis=0)

    def factor(self, age: Ints, year: Ints) -> Floats:
        column = np.clip(age - self.first_age, 0, self.rates.shape[1] - 1)
        elapsed = np.maximum(year - self.base_year, 0)
        listed = np.minimum(elapsed, len(self.rates))
        carried = (elapsed - listed) * np.log1p(-self.rates[-1])[column]
        return np.asarray(np.exp(self._cumulated[listed, column] + carried))


@dataclass(frozen=True)
class Mortality:
    table: MortalityTable
    multiplier: float = 1
    age_shift: int = 0
    improvement: Improvement | None = None

    @property
    def first_year(self) -> int | None:
        """The first calendar year with rates; None if they are the same in every year."""
        if self.table.first_year is None and self.improvement is not None:
            return self.improvement.base_year
        return self.table.first_year

    @property
    def oldest_age(self) -> int:
        """The table's last age that has a rate of its own."""
        table = self.table
        return table.last_age - (table.open_ended and table.last_age < OPEN_AGE_TAKEN_AS_END)

    def _listed(self, age: Ints, year: Ints) -> Floats:
        """The table's own q for each cohort and year since issue; NaN where it has none."""
        table = self.table
        row = np.zeros_like(age) if table.first_year is None else year - table.first_year
        last_row = len(table.rates) - 1
        known = (age >= table.first_age) & (age <= self.oldest_age) & (row >= 0)
        if self.improvement is None:
            known &= row <= last_row
        column = np.clip(age - table.first_age, 0, table.rates.shape[1] - 1)
        qx = np.where(known, table.rates[np.clip(row, 0, last_row), column], np.nan)
        if (select := table.select) is not None:
            issue = age[:, :1] - select.first_age
            rows = select.rates[np.clip(issue[:, 0], 0, len(select.rates) - 1)]
            qx[:, : select.period] = np.where(
                (issue >= 0) & (issue < len(select.rates)), rows, np.nan
            )
        return qx

    def cohorts(self, age: Ints, year: Ints, earliest_year: int = 0) -> "Cohorts":
        """Lives of these whole ages at issue in these years, read along q(age + j, year + j).

        A year before `earliest_year` is read as that year.
        """
        step = np.arange(WIDTH)
        ages = age[:, None] + self.age_shift + step
        years = np.maximum(year[:, None] + step, earliest_year)
        listed = self._listed(ages, years)
        adjusted = listed * self.multiplier
        if self.improvement is not None:
            adjusted *= self.improvement.factor(ages, years)
            adjusted[years < self.first_year] = np.nan
        qx = np.where(listed == 1, 1, np.minimum(adjusted, 1))
        lx = np.ones_like(qx)
        np.cumprod(1 - np.nan_to_num(qx[:, :-1]), axis=1, out=lx[:, 1:])
        gaps = np.where(np.isnan(qx) & (lx > 0), step, np.inf)
        return Cohorts(
            age=ages[:, 0],
            qx=np.nan_to_num(qx),
            lx=lx,
            next_gap=np.minimum.accumulate(gaps[:, ::-1], axis=1)[:, ::-1],
            end=np.where(lx == 0, step, np.inf).min(axis=1),
            first_capped=np.where((adjusted > 1) & (listed < 1), step, np.inf).min(axis=1),
        )


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Rates and survivors as [cohort, years since the birthday before issue].

    A rate that the table lacks counts as 0, so that a policy in force can be valued without its
    past. `next_gap` is the next such year, which no valuation may reach.
    """

    age: Ints
    """The age at which each cohort enters the table."""
    qx: Floats
    lx: Floats
    next_gap: Floats
    end: Floats
    """The year by which all have died; infinite on an unclosed table."""
    first_capped: Floats
    """The first year whose adjusted q passed 1."""


@lru_cache(maxsize=32)
def cohort_finder(mortality: Mortality) -> Callable[[int, int, int], Cohorts]:
    """Remembers single cohorts table by table, so that few tables are kept alive."""

    @lru_cache(maxsize=256)
    def find(age: int, year: int, earliest_year: int) -> Cohorts:
        return mortality.cohorts(np.array([age]), np.array([year]), earliest_year)

    return find
