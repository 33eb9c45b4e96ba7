"""BuildLifeTable."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.actuarial.tables.infant import InfantRule
from lifecalc_service.actuarial.tables.life_table import (
    LifeTableOptions,
    LifeTables,
    build_life_tables,
)
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.schema import FloatColumn, Schema, WholeAge

_COLUMNS = ("mx", "qx", "ax", "lx", "dx", "person_years", "person_years_above", "ex")
_MOST_ROWS_ON_THE_LOOP = 500


class Request(Schema):
    data: DataSchema
    radix: Annotated[float, Field(gt=0)] = 100_000
    infant_rule: InfantRule = "andreev_kingkade"
    ax: FloatColumn | None = None
    constant_force_from: WholeAge | None = None
    open_mx: Annotated[float, Field(gt=0)] | None = None
    infant_ax: Annotated[float, Field(ge=0, le=1)] | None = None


def is_heavy(request: Any) -> bool:
    return len(request.data.age) > _MOST_ROWS_ON_THE_LOOP


def handle(request: Request, context: Context) -> Reply:
    with within("data"):
        data = request.data.to_domain()
    tables = build_life_tables(
        data,
        LifeTableOptions(
            request.radix,
            request.infant_rule,
            request.infant_ax,
            _given_ax(request, data),
            request.constant_force_from,
            request.open_mx,
        ),
    )
    table, warnings = tables.to_table(), list(tables.warnings)
    if table is None and data.single_ages:
        warnings.append(
            Notice("no_table", "the years have gaps, so they give no age-by-year table")
        )
    return {
        "life_tables": life_table_fields(tables),
        "table": table,
        "infant_rule": tables.infant_rule,
        "constant_force_from": request.constant_force_from,
        "warnings": warnings,
    }


def life_table_fields(tables: LifeTables) -> list[dict[str, Any]]:
    """A LifeTable message for each year."""
    data = tables.data
    return [
        {"year": year, "age": data.ages, "age_width": data.widths}
        | {name: getattr(tables, name)[:, column] for name in _COLUMNS}
        for column, year in enumerate([None] if data.years is None else data.years)
    ]


def _given_ax(request: Request, data: MortalityData) -> Floats | None:
    """`ax` on the grid of the data, whose rows it follows."""
    rows = request.data
    if request.ax is None:
        return None
    if request.infant_ax is not None:
        raise InputError("infant_ax", "cannot be given together with ax")
    if request.ax.size != rows.age.size:
        raise InputError("ax", f"has {request.ax.size} rows, and data.age has {rows.age.size}")
    grid = np.zeros(data.present.shape)
    column = (
        0 if rows.year is None or data.years is None else np.searchsorted(data.years, rows.year)
    )
    grid[np.searchsorted(data.ages, np.minimum(rows.age, data.ages[-1])), column] = request.ax
    return grid
