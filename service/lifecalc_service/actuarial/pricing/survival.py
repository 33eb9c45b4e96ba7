"""Reading one life's future rates out of a table."""

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.table import MortalityTable

# An open group this old is near enough to the end of life to be read as q = 1.
_OPEN_AGE_TAKEN_AS_END = 100


def future_rates(
    table: MortalityTable, age: int, year: int | None, count: int | None
) -> tuple[Floats, tuple[Notice, ...]]:
    """q for each of `count` policy years (None: for life), ending early at the first q of 1.

    An age-by-year table is read along the diagonal q(age + j, year + j), a select one from issue.
    """
    select = table.select
    first_age = table.first_age if select is None else select.first_age
    last_age = table.last_age if select is None else select.first_age + len(select.rates) - 1
    if not first_age <= age <= last_age:
        raise InputError(
            "contract.lives[0].age", f"{age} is outside the table's ages, {first_age} to {last_age}"
        )
    if table.first_year is not None and year is None:
        raise InputError(
            "basis.year", f"is required by a table of years {table.first_year} to {table.last_year}"
        )

    step = np.arange(table.last_age - age + 2)[:count]
    column = age + step - table.first_age
    row = step * 0 if table.first_year is None or year is None else year + step - table.first_year
    usable_ages = table.rates.shape[1] - (
        table.open_ended and table.last_age < _OPEN_AGE_TAKEN_AS_END
    )
    inside = (column >= 0) & (column < usable_ages) & (row >= 0) & (row < len(table.rates))
    qx = np.full(step.size, np.nan)
    qx[inside] = table.rates[row[inside], column[inside]]
    if select is not None:
        qx[: select.period] = select.rates[age - select.first_age, : step.size]

    stops = np.flatnonzero(~(qx < 1))
    if not stops.size:
        return qx, ()
    stop = int(stops[0])
    if np.isnan(qx[stop]):
        raise _missing_rate(table, age + stop, None if year is None else year + stop)
    if table.open_ended and age + stop == table.last_age:
        message = f"the open group {table.last_age}+ is read as q = 1; name a closure to go past it"
        return qx[: stop + 1], (Notice("open_group_closed", message),)
    return qx[: stop + 1], ()


def _missing_rate(table: MortalityTable, age: int, year: int | None) -> InputError:
    if age > table.last_age or (table.open_ended and age == table.last_age):
        end = (
            f"an open group at {table.last_age}+"
            if table.open_ended
            else f"q below 1 at age {table.last_age}"
        )
        return InputError(
            "basis.closure", f"is required: the cover outlasts the table, which ends with {end}"
        )
    if table.first_year is not None:
        years = f"{table.first_year} to {table.last_year}"
        return InputError(
            "basis.year",
            f"the cover needs age {age} in {year}, and the table has the years {years}",
        )
    return InputError("basis.mortality", f"has no rate for this life at age {age}")
