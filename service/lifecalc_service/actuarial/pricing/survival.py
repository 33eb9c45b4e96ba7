"""One life's survival at any time after issue."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np

from lifecalc_service.actuarial.errors import Notice
from lifecalc_service.actuarial.pricing.basis import FractionalRule
from lifecalc_service.actuarial.pricing.faults import (
    TOLERANCE,
    Fault,
    Numbers,
    anywhere,
    pick,
    whole_below,
)
from lifecalc_service.actuarial.pricing.mortality import WIDTH, Cohorts, Mortality, cohort_finder
from lifecalc_service.actuarial.tables.table import SelectRates, select_hazard

_YEAR_SLOTS = 2**16
_FEW_COHORTS = 256


def _cohorts(mortality: Mortality, keys: bytes, earliest_year: int) -> Cohorts:
    return mortality.cohorts(*np.divmod(np.frombuffer(keys, np.int64), _YEAR_SLOTS), earliest_year)


# Each product and each chunk of a book tends to hold the same ages.
_recent_cohorts = lru_cache(maxsize=8)(_cohorts)


@dataclass(frozen=True, eq=False)
class Life:
    """A life that is `offset` years past a birthday at issue, and follows a row of `cohorts`."""

    mortality: Mortality
    rule: FractionalRule
    cohorts: Cohorts
    row: Numbers
    offset: Numbers
    year: Numbers
    selection: SelectRates | None = field(default=None, kw_only=True)
    """For selection between birthdays: `mortality` is then ultimate, and this eases its law."""

    @classmethod
    def of(
        cls,
        mortality: Mortality,
        rule: FractionalRule,
        age: Numbers,
        year: Numbers = None,
        earliest_year: int = 0,
    ) -> "Life":
        whole = whole_below(age)
        offset = np.maximum(age - whole, 0)
        year = 0 if year is None or mortality.first_year is None else year
        select, unadjusted = (
            mortality.table.select,
            Mortality(mortality.table, 1, mortality.age_shift),
        )
        if rule == "exact" and select and mortality == unadjusted and anywhere(offset > TOLERANCE):
            ultimate = replace(mortality, table=replace(mortality.table, select=None))
            return replace(cls.of(ultimate, rule, age), selection=select)
        if not (np.ndim(age) or np.ndim(year)):
            cohorts = cohort_finder(mortality)(int(whole), int(year), earliest_year)
            return cls(mortality, rule, cohorts, 0, offset, year)
        keys = (whole * _YEAR_SLOTS + year).astype(np.int64)
        distinct, row = np.unique(keys, return_inverse=True)
        find = _recent_cohorts if distinct.size <= _FEW_COHORTS else _cohorts
        cohorts = find(mortality, distinct.tobytes(), earliest_year)
        return cls(mortality, rule, cohorts, row.reshape(keys.shape), offset, year)

    def take(self, rows: Any) -> "Life":
        return replace(
            self,
            row=pick(self.row, rows),
            offset=pick(self.offset, rows),
            year=pick(self.year, rows),
        )

    @property
    def end(self) -> Numbers:
        """The time by which it has surely died."""
        return self.cohorts.end[self.row] - self.offset

    def locate(self, time: Numbers, nudge: float = TOLERANCE) -> tuple[Numbers, Numbers]:
        """The year of age at a time, and the part of it that has passed."""
        position = np.minimum(self.offset + time, WIDTH - 1)
        step = (position + nudge).astype(np.intp)
        return step, position - step

    def survivors(self, time: Numbers) -> Numbers:
        """l at a time after issue."""
        if (select := self.selection) is None:
            return self._tabled(time)
        law = self.mortality.table.law
        assert law is not None
        assert select.force_factor is not None
        age, span = np.broadcast_arrays(
            np.maximum(self.cohorts.age[self.row] + self.offset, law.age_origin),
            np.minimum(time, select.period),
        )
        eased = select_hazard(law, select.force_factor, select.period, age, 0 * span, span)
        return np.nan_to_num(self._tabled(time) * np.exp(law.hazard(age, span) - eased))

    def _tabled(self, time: Numbers) -> Numbers:
        """Under uniform deaths l(k + s) = l(k) (1 - s q(k))."""
        step, part = self.locate(time)
        cell = self.row * WIDTH + step
        lx = self.cohorts.lx.take(cell)
        if not part.any():
            return lx
        qx = self.cohorts.qx.take(cell)
        if self.rule == "constant_force":
            return lx * (1 - qx) ** (part * (part > TOLERANCE))
        if self.rule == "exact":
            # The law gives the share of a year's deaths that has fallen; q may be adjusted.
            whole_year = np.expm1(-self._law_hazard(step, 1.0))
            fallen = np.expm1(-self._law_hazard(step, np.maximum(part, 0)))
            part = np.where(whole_year < 0, fallen / np.minimum(whole_year, -1e-300), part)
        return lx * (1 - part * qx)

    def _law_hazard(self, step: Numbers, span: Numbers) -> Numbers:
        law, select = self.mortality.table.law, self.mortality.table.select
        assert law is not None
        age, step, span = np.broadcast_arrays(self.cohorts.age[self.row] * 1.0, step * 1.0, span)
        hazard = np.array(law.hazard(np.maximum(age + step, law.age_origin), span))
        if select is not None and select.force_factor is not None:
            early = step < select.period
            hazard[early] = select_hazard(
                law, select.force_factor, select.period, age[early], step[early], span[early]
            )
        return hazard

    def force(self, time: Numbers, *, just_before: bool = False) -> Numbers:
        """mu from the law; without one, -ln p of each year of age joined by straight lines.

        At a whole age x that is -(ln p(x - 1) + ln p(x)) / 2, as in Dickson, Hardy and Waters.
        """
        step, part = self.locate(time, -TOLERANCE if just_before else TOLERANCE)
        yearly = self._yearly_force(step)
        if not has_law(self.mortality):
            before = self._yearly_force(np.maximum(step - 1, 0))
            before = np.where(step == 0, self._force_before_issue(), before)
            beside: Numbers = np.where(part < 0.5, before, self._yearly_force(step + 1))
            yearly = np.where(yearly > 0, yearly, before)
            return np.where(beside > 0, yearly + abs(part - 0.5) * (beside - yearly), yearly)
        law, select = self.mortality.table.law, self.mortality.table.select
        assert law is not None
        force = law.force(self.cohorts.age[self.row] + step + part)
        if select is not None and select.force_factor is not None:
            force = force * select.force_factor ** np.maximum(select.period - step - part, 0)
        certain = self.cohorts.qx[self.row, step] == 1
        force = force * np.where(certain, 1, yearly / self._law_hazard(step, 1.0))
        return np.where(np.isfinite(force), force, 0)

    def _yearly_force(self, step: Numbers) -> Numbers:
        """-ln p, or 0 where that is not known or not finite."""
        cell = self.row, np.minimum(step, WIDTH - 1)
        qx = self.cohorts.qx[cell]
        return -np.log1p(-qx * ((qx < 1) & (self.cohorts.lx[cell] > 0)))

    def _force_before_issue(self) -> Numbers:
        """-ln p a year younger on a plain table, adjusted like the first year; otherwise 0."""
        table = self.mortality.table
        if table.select is not None or table.first_year is not None:
            return 0.0
        rates = np.pad(table.rates[0], (1, 1))
        column = np.clip(self.cohorts.age[self.row] - table.first_age + 1, 1, rates.size - 1)
        ratio = rates[column - 1] / np.where(rates[column] > 0, rates[column], np.inf)
        qx = self.cohorts.qx[self.row, 0] * ratio
        return -np.log1p(-qx * (qx < 1))

    @property
    def clear_years(self) -> Numbers:
        """Years from the birthday before issue in which the table gives no fault or notice."""
        table, cohorts = self.mortality.table, self.cohorts
        open_age = table.last_age if table.open_ended else np.inf
        troubled = np.minimum(cohorts.next_gap[self.row, 0], cohorts.first_capped[self.row])
        return np.minimum(troubled, open_age - cohorts.age[self.row])

    def faults(self, start: Numbers, stop: Numbers, field: str) -> Iterator[Fault]:
        """What keeps the table from following this life between two times."""
        mortality, table = self.mortality, self.mortality.table
        entry, (step, _) = self.cohorts.age[self.row], self.locate(start)
        if table.select is not None:
            yield Fault(
                self.offset > TOLERANCE,
                field,
                "a select table needs a whole age at issue, as an age_rule makes of a birth date, "
                "unless it is an unadjusted law under the rule exact",
            )
        yield Fault(
            self.survivors(start) <= 0,
            field,
            "nobody on the table reaches age {:g}",
            (entry + self.offset + start,),
        )
        gap = self.cohorts.next_gap[self.row, step]
        # A life outside the table is refused even if its only payment is due at once.
        missing = (gap < self.offset + stop - TOLERANCE) | ((gap == 0) & (start == 0))
        if not anywhere(missing):
            return
        age, year = entry + gap, self.year + gap
        youngest: Numbers = table.first_age
        oldest = table.last_age
        if table.select is not None:
            youngest = np.where(gap < table.select.period, table.select.first_age, youngest)
        yield Fault(
            missing & ((age < youngest) | ((gap == step) & (age > oldest))),
            field,
            "{:g} is outside the table's ages, {} to {}",
            (age, youngest, oldest),
        )
        end = f"an open group at {oldest}+" if table.open_ended else f"q below 1 at age {oldest}"
        yield Fault(
            missing & (age > mortality.oldest_age),
            "basis.closure",
            f"is required: the cover outlasts the table, which ends with {end}",
        )
        if mortality.first_year is not None:
            last = "on" if mortality.improvement else f"to {table.last_year}"
            yield Fault(
                missing & ((year < mortality.first_year) | (mortality.improvement is None)),
                "basis.year",
                "the cover needs age {:g} in {:g}, and the rates run from {} {}",
                (age, year, mortality.first_year, last),
            )
        yield Fault(missing, field, "the table has no rate for this life at age {:g}", (age,))

    def notices(self, stop: Numbers) -> Iterator[Notice]:
        """What following this life up to a time takes for granted."""
        table, reached = self.mortality.table, self.offset + np.minimum(stop, self.end) - TOLERANCE
        if table.open_ended and anywhere(self.cohorts.age[self.row] + reached > table.last_age):
            message = (
                f"the open group {table.last_age}+ is read as q = 1; name a closure to go past it"
            )
            yield Notice("open_group_closed", message)
        if anywhere(self.cohorts.first_capped[self.row] < reached):
            yield Notice("mortality_capped", "an adjusted q passes 1, and is taken as 1")


def has_law(mortality: Mortality) -> bool:
    """Whether the force is known at every moment, a select period included."""
    table = mortality.table
    return table.law is not None and (table.select is None or table.select.force_factor is not None)


def mortality_faults(mortality: Mortality, rule: FractionalRule, year: Numbers) -> Iterator[Fault]:
    """What keeps a table from being read at all."""
    if mortality.first_year is not None and year is None:
        yield Fault(True, "basis.year", "is required by rates that change with the calendar year")
    if rule == "exact" and not has_law(mortality):
        yield Fault(True, "basis.fractional", "exact needs a table that follows a law to its end")
