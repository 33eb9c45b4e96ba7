"""From data to the survivors that a Brass model relates, and from survivors back to tables."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.life_table import (
    LifeTableOptions,
    LifeTables,
    build_life_tables,
)
from lifecalc_service.actuarial.tables.reshaping import table_on, take, with_measures
from lifecalc_service.actuarial.tables.table import MortalityTable

_CHAVEZ_AX = {1: 0.44, 2: 0.47, 3: 0.49}


@dataclass(frozen=True, eq=False)
class Conventions:
    """A life table's options, with one column of `ax` for all years.

    With `chavez`, the separation factors below age 5 are those of Chávez for either sex.
    """

    options: LifeTableOptions
    chavez: bool

    def life_tables(self, data: MortalityData, open_mx: float | None = None) -> LifeTables:
        options = replace(self.options, open_mx=open_mx)
        if options.ax is not None:
            ax = np.broadcast_to(options.ax[: data.ages.size], data.present.shape)
        elif self.chavez:
            male_rule = replace(options, infant_rule="coale_demeny_q0")
            ax = build_life_tables(replace(data, sex="male"), male_rule).ax.copy()
            for age, years in _CHAVEZ_AX.items():
                ax[(data.ages == age) & (data.widths == 1)] = years
        else:
            return build_life_tables(data, options)
        return build_life_tables(data, replace(options, ax=ax))


@dataclass(frozen=True, eq=False)
class Survival:
    """p = l(x) / l(first age) as an [age, year] matrix, at `ages`.

    Those are the first ages of the groups of `grid`, and the end of the last if some outlive it.
    `final` says that nobody does; `open_mx` is an open group's rate by year, where it is known.
    """

    grid: MortalityData
    p: Floats
    final: bool
    open_mx: Floats | None

    @property
    def ages(self) -> Ints:
        return np.append(self.grid.ages, self.grid.ages[-1] + self.grid.widths[-1])[: len(self.p)]

    @property
    def logits(self) -> Floats:
        """0.5 ln((1 - p) / p), which is infinite where p is 0 or 1."""
        with np.errstate(divide="ignore"):
            return np.asarray(0.5 * (np.log1p(-self.p) - np.log(self.p)))

    def with_open_rate(self, open_mx: float | None) -> Self:
        """The same survivors with the last group open at that rate; unchanged for None."""
        if open_mx is None:
            return self
        return replace(
            self,
            grid=replace(self.grid, widths=np.append(self.grid.widths[:-1], 0)),
            p=self.p[: self.grid.ages.size],
            final=True,
            open_mx=np.full(self.p.shape[1], open_mx),
        )

    def to_data(self) -> MortalityData:
        """The probabilities of death of each group whose survivors are known at both ends."""
        p = np.vstack([self.p, np.zeros_like(self.p[0])]) if self.final else self.p
        qx = np.divide(p[:-1] - p[1:], p[:-1], out=np.ones_like(p[1:]), where=p[:-1] > 0)
        return take(with_measures(self.grid, qx=qx), slice(len(qx)))

    def to_table(self) -> MortalityTable | None:
        data = self.to_data()
        return table_on(data, np.asarray(data.qx), self.open_mx)

    def last_life_table(self, conventions: Conventions) -> tuple[LifeTables | None, list[Notice]]:
        """The life table of the last year, unless its open group has no rate, and the warnings."""
        years = None if self.grid.years is None else self.grid.years[-1:]
        data = replace(self, grid=replace(self.grid, years=years), p=self.p[:, -1:]).to_data()
        if data.open_ended and self.open_mx is None:
            message = f"the open group {data.ages[-1]}+ has no rate; give open_mx for a life table"
            return None, [Notice("no_life_table", message)]
        tables = conventions.life_tables(data, None if self.open_mx is None else self.open_mx[-1])
        warnings = list(tables.warnings)
        if data.ages.size < self.grid.ages.size:
            last = self.grid.ages[-1]
            message = f"the last age, {last}, has survivors but no rate; give open_mx to keep it"
            warnings.append(Notice("last_row_dropped", message))
        return tables, warnings


def survival_of(data: MortalityData, conventions: Conventions) -> Survival:
    data.refuse(~data.present, "data.age", "{} has no row; a Brass model needs every age")
    if data.ages.size < 2:
        raise InputError("data.age", "needs at least two age groups")
    if data.lx is not None:
        data.refuse(data.lx[:1] == 0, "data.lx", "is 0 at {}, the first age")
        final = data.open_ended or not data.lx[-1].any()
        return Survival(data, data.lx / data.lx[0], final, None)
    qx, open_mx = data.qx, None
    if qx is None:
        tables = conventions.life_tables(data)
        qx, open_mx = tables.qx, tables.mx[-1] if data.open_ended else None
    p = np.vstack([np.ones_like(qx[0]), 1 - qx]).cumprod(axis=0)
    final = data.open_ended or bool((qx[-1] == 1).all())
    return Survival(data, p[:-1] if final else p, final, open_mx)
