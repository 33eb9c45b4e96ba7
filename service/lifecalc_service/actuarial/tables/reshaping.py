"""Data on a part of their grid, with other measures, or as a table and back."""

from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.table import MortalityTable


def take(data: MortalityData, ages: slice, years: slice = slice(None)) -> MortalityData:
    """The data on a part of their grid."""
    return replace(
        data,
        ages=data.ages[ages],
        widths=data.widths[ages],
        years=None if data.years is None else data.years[years],
        **{name: values[ages, years] for name, values in data.measures.items()},  # type: ignore[arg-type]
    )


def with_measures(data: MortalityData, **measures: Floats) -> MortalityData:
    """Other measures on the same grid; an exposure among them is central."""
    grid = MortalityData(data.ages, data.widths, data.years, name=data.name, sex=data.sex)
    return replace(grid, **measures)  # type: ignore[arg-type]


def table_on(grid: MortalityData, qx: Floats, open_mx: Floats | None) -> MortalityTable | None:
    """The table of an [age, year] matrix; None for grouped ages, or for years with gaps."""
    years = grid.years
    if not grid.single_ages or (years is not None and (np.diff(years) != 1).any()):
        return None
    return MortalityTable(
        first_age=int(grid.ages[0]),
        rates=qx.T,
        first_year=int(years[0]) if years is not None and years.size > 1 else None,
        open_ended=grid.open_ended,
        open_mx=open_mx if grid.open_ended else None,
        name=grid.name,
        sex=grid.sex,
    )


def table_as_data(table: MortalityTable) -> MortalityData:
    """The ultimate rates as qx."""
    widths = np.ones_like(table.ages)
    widths[-1] = not table.open_ended
    years = None if table.first_year is None else table.first_year + np.arange(len(table.rates))
    return MortalityData(
        table.ages, widths, years, qx=table.rates.T, name=table.name, sex=table.sex
    )
