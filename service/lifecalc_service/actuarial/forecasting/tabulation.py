"""From projected rates to closed tables and life expectancy, alike for a forecast and its paths."""

from dataclasses import dataclass, field

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.tables.closure import ClosedTable, Closure, close
from lifecalc_service.actuarial.tables.conversion import RateConversion, to_qx
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.life_table import LifeTableOptions, build_life_tables
from lifecalc_service.actuarial.tables.table import MortalityTable

_LOWEST_AGE_TO_CLOSE_FROM = 75
# A table serves cohorts that start this far ahead, so that prices do not depend on the horizon.
_LEAST_ISSUE_YEARS = 50


@dataclass(frozen=True)
class TableOptions:
    closure: Closure | None = None
    rate_conversion: RateConversion = "constant_force"
    life_table: LifeTableOptions = field(default_factory=LifeTableOptions)
    life_expectancy_age: int | None = None


class Tabulation:
    """The rules for one population. Rates come as [..., year, age] over the fitted ages."""

    def __init__(self, data: MortalityData, options: TableOptions) -> None:
        self.data, self.options = data, options
        self.closure, self.warnings = _choose_closure(data, options.closure)
        age = options.life_expectancy_age
        self.age = int(data.ages[0]) if age is None else age
        if self.age not in data.ages:
            raise InputError(
                "life_expectancy_age",
                f"no fitted age group starts at {age}; they run from {data.ages[0]} to "
                f"{data.ages[-1]}",
            )
        self.last_age = int(data.ages[-1])
        if self.closure:
            # Any plausible rates tell where the rule ends.
            probe = np.geomspace(0.01, 0.3, data.ages.size)
            self.last_age = self._close(self._unclosed(probe[None])).table.last_age

    @property
    def has_life_expectancy(self) -> bool:
        return self.data.open_ended or self.closure is not None

    def year_count(self, horizon: int) -> int:
        """Enough years for every cohort that starts within the horizon to reach the last age."""
        if not self.data.single_ages:
            return horizon
        return max(horizon, _LEAST_ISSUE_YEARS) + self.last_age - int(self.data.ages[0])

    def table(
        self, mx: Floats, first_year: int
    ) -> tuple[MortalityTable | None, Closure | None, tuple[Notice, ...]]:
        if not self.data.single_ages:
            return None, None, self.warnings
        table = self._unclosed(mx, first_year)
        if self.closure is None:
            return table, None, self.warnings
        closed = self._close(table)
        return closed.table, closed.closure, closed.warnings

    def table_qx(self, mx: Floats) -> Floats:
        """The rates that `table` would hold, up to `last_age`."""
        table = self._unclosed(mx.reshape(-1, mx.shape[-1]))
        qx = self._close(table).table.rates if self.closure else table.rates
        if short := self.last_age - int(self.data.ages[0]) + 1 - qx.shape[1]:
            qx = np.pad(qx, ((0, 0), (0, short)), constant_values=1)
        return qx.reshape(*mx.shape[:-1], -1)

    def period_expectancy(self, mx: Floats) -> Floats:
        """[..., year]: from the life table of m if it has an open group, else of the closed q."""
        data, row = self.data, int(self.data.ages.searchsorted(self.age))
        if not data.open_ended:
            return self._expectancy(self.table_qx(mx)[..., row:])
        columns = mx.reshape(-1, mx.shape[-1]).T[row:]
        rates = MortalityData(data.ages[row:], data.widths[row:], mx=columns, sex=data.sex)
        return self._first_ex(rates).reshape(mx.shape[:-1])

    def cohort_expectancy(self, mx: Floats, year_count: int) -> Floats:
        """[..., year]: along the diagonals of the closed q, for those of `age` in each year."""
        lived = np.arange(self.last_age - self.age + 1)
        cells = np.arange(year_count)[:, None] + lived, self.age - self.data.ages[0] + lived
        return self._expectancy(self.table_qx(mx)[..., cells[0], cells[1]])

    def _expectancy(self, qx: Floats) -> Floats:
        ages = np.arange(self.age, self.last_age + 1)
        columns = qx.reshape(-1, ages.size).T
        rates = MortalityData(ages, np.ones_like(ages), qx=columns, sex=self.data.sex)
        return self._first_ex(rates).reshape(qx.shape[:-1])

    def _first_ex(self, rates: MortalityData) -> Floats:
        return np.asarray(build_life_tables(rates, self.options.life_table).ex[0])

    def _unclosed(self, mx: Floats, first_year: int | None = None) -> MortalityTable:
        data, qx = self.data, to_qx(mx, self.options.rate_conversion)
        if data.open_ended:
            qx[:, -1] = 1
        return MortalityTable(
            first_age=int(data.ages[0]),
            rates=qx,
            first_year=first_year,
            open_ended=data.open_ended,
            open_mx=mx[:, -1] if data.open_ended else None,
            name=data.name,
            sex=data.sex,
        )

    def _close(self, table: MortalityTable) -> ClosedTable:
        assert self.closure is not None
        with within("closure"):
            return close(table, self.closure)


def _choose_closure(
    data: MortalityData, asked: Closure | None
) -> tuple[Closure | None, tuple[Notice, ...]]:
    if not data.single_ages:
        if asked is not None:
            raise InputError("closure", "needs a model of single ages")
        return None, (
            Notice("no_table", "grouped ages give no table to price on; expand them first"),
        )
    oldest = data.ages[-1] - data.open_ended
    if asked is None and (oldest < _LOWEST_AGE_TO_CLOSE_FROM or oldest <= data.ages[0]):
        message = f"the fitted single ages stop at {oldest}, too few to continue by default"
        return None, (Notice("table_not_closed", message),)
    return asked or Closure("kannisto"), ()
