"""Between a request's rows and the age-by-year grid of its data."""

from typing import Any

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.api.data import DataSchema


def with_gaps_as_missing(rows: DataSchema, *, years_too: bool = False) -> MortalityData:
    """The data, in which a single age or a year that has no row at all is missing cells."""
    ages: Ints = np.empty(0, dtype=np.int64)
    if rows.age_width is None or (rows.age_width[rows.age != rows.open_age] == 1).all():
        ages = np.setdiff1d(np.arange(rows.age.min(), rows.age.max()), rows.age)
    years = None if rows.year is None else np.full(ages.size, rows.year[0])
    widths = np.ones_like(ages)
    if rows.year is not None and years is not None and years_too:
        absent = np.setdiff1d(np.arange(rows.year.min(), rows.year.max()), rows.year)
        ages = np.append(ages, np.full(absent.size, rows.age[0]))
        years = np.append(years, absent)
        if rows.age_width is not None:
            widths = np.append(widths, np.full(absent.size, rows.age_width[0]))
    added: dict[str, Any] = {"age": ages, "age_width": widths, "year": years}
    added |= {name: np.full(ages.size, np.nan) for name in rows.measures}
    padded = {
        name: np.append(getattr(rows, name), values)
        for name, values in added.items()
        if getattr(rows, name) is not None
    }
    with within("data"):
        return rows.model_copy(update=padded).to_domain()


def on_grid(
    field: str, values: Floats | None, rows: DataSchema, data: MortalityData
) -> Floats | None:
    """A column that follows the rows of the data, as an [age, year] matrix with 0 elsewhere."""
    if values is None:
        return None
    if values.size != rows.age.size:
        raise InputError(field, f"has {values.size} rows, and data.age has {rows.age.size}")
    grid = np.zeros(data.present.shape)
    column = (
        0 if rows.year is None or data.years is None else np.searchsorted(data.years, rows.year)
    )
    grid[np.searchsorted(data.ages, np.minimum(rows.age, data.ages[-1])), column] = values
    return grid


def as_rows(data: MortalityData, cells: Mask, **matrices: Floats | Mask | None) -> dict[str, Any]:
    """The columns `age`, `year` and one for each matrix, over the marked cells, year after year."""
    year, age = np.nonzero(cells.T)
    return {
        "age": data.ages[age],
        "year": None if data.years is None else data.years[year],
        **{name: matrix[age, year] for name, matrix in matrices.items() if matrix is not None},
    }
