"""From projected rates to closed tables and life expectancy, alike for a forecast and its paths."""

from dataclasses import dataclass, field

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.forecasting.model import Model, ProjectionOptions
from lifecalc_service.actuarial.forecasting.outlook import Outlook, look_ahead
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
    """One population's central table, and the same rules for any other rates.

    Rates come as [..., year, age] over the fitted ages. Whatever the closure chooses from the
    rates, it chooses on the central ones.
    """

    def __init__(self, data: MortalityData, options: TableOptions, mx: Floats, year: int) -> None:
        self.data, self.options = data, options
        age = options.life_expectancy_age
        self.age = int(data.ages[0]) if age is None else age
        if self.age not in data.ages:
            raise InputError(
                "life_expectancy_age",
                f"no fitted age group starts at {age}; they run from {data.ages[0]} to "
                f"{data.ages[-1]}",
            )
        self.closure, self.warnings = _choose_closure(data, options.closure)
        self.table = self._unclosed(mx, year) if data.single_ages else None
        if self.table and self.closure:
            closed = self._close(self.table)
            self.table, self.closure, self.warnings = closed.table, closed.closure, closed.warnings
        self.last_age = self.table.last_age if self.table else int(data.ages[-1])
        if self.age > self.last_age:
            raise InputError("life_expectancy_age", f"is past the closure's age {self.last_age}")

    @property
    def has_life_expectancy(self) -> bool:
        return self.data.open_ended or self.closure is not None

    @property
    def _replaces_ages(self) -> bool:
        """Whether the closure takes over below the open group."""
        return self.closure is not None and (self.closure.join_age or 0) < self.data.ages[-1]

    def table_qx(self, mx: Floats) -> Floats:
        """The rates that `table` would hold."""
        table = self._unclosed(mx.reshape(-1, mx.shape[-1]))
        qx = self._close(table).table.rates if self.closure else table.rates
        return qx.reshape(*mx.shape[:-1], -1)

    def period_expectancy(self, mx: Floats) -> Floats:
        """[..., year]: from the life table of m if it has an open group, else of the closed q."""
        data, row = self.data, int(self.data.ages.searchsorted(self.age))
        if not data.open_ended or self._replaces_ages:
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
        else:
            # A last q that only rounds to 1 must not pass for the table's own end.
            qx[:, -1] = np.minimum(qx[:, -1], 1 - 1e-16)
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


def tabulate(
    model: Model, horizon: int, options: ProjectionOptions, table_options: TableOptions
) -> tuple[Outlook, list[Tabulation]]:
    """Far enough for every cohort that starts within the horizon to reach the last age."""
    years = [_year_count(data, horizon, table_options) for data in model.data]
    outlook = look_ahead(model, max(years), options)
    return outlook, [
        Tabulation(data, table_options, outlook.mx(index).T, int(outlook.years[0]))
        for index, data in enumerate(model.data)
    ]


def _year_count(data: MortalityData, horizon: int, options: TableOptions) -> int:
    if not data.single_ages:
        return horizon
    # Any plausible rates tell where the closure ends.
    last_age = Tabulation(data, options, np.geomspace(0.01, 0.3, data.ages.size)[None], 0).last_age
    return max(horizon, _LEAST_ISSUE_YEARS) + last_age - int(data.ages[0])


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
