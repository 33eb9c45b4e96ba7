"""BuildLifeTable."""

from typing import Any

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import Notice
from lifecalc_service.actuarial.tables.indicators import chiang_bounds, modal_ages, survival_ratios
from lifecalc_service.actuarial.tables.life_table import LifeTables
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.schema import Level
from lifecalc_service.api.table_builder.life_table_options import LifeTableConventions

_COLUMNS = ("mx", "qx", "ax", "lx", "dx", "person_years", "person_years_above", "ex")
_MOST_ROWS_ON_THE_LOOP = 500

YEARS_HAVE_GAPS = Notice("no_table", "the years have gaps, so they give no age-by-year table")


class Request(LifeTableConventions):
    data: DataSchema
    level: Level | None = None


def is_heavy(request: Any) -> bool:
    return len(request.data.age) > _MOST_ROWS_ON_THE_LOOP or len(set(request.data.year)) > 5


def handle(request: Request, context: Context) -> Reply:
    tables = request.build(request.data)
    bounds, warnings = ({}, []) if request.level is None else chiang_bounds(tables, request.level)
    table = tables.to_table()
    if table is None and tables.data.single_ages:
        warnings.append(YEARS_HAVE_GAPS)
    return {
        "life_tables": life_table_fields(tables, **bounds),
        "table": table,
        "infant_rule": tables.infant_rule,
        "constant_force_from": request.constant_force_from,
        "ax_rule": request.ax_rule_used,
        "level": request.level,
        "warnings": [*tables.warnings, *warnings],
    }


def life_table_fields(tables: LifeTables, **more_columns: Floats) -> list[dict[str, Any]]:
    """A LifeTable message for each year."""
    data = tables.data
    by_year = {name: getattr(tables, name) for name in _COLUMNS} | more_columns
    by_year["survival_ratio"], by_year["birth_survival_ratio"] = survival_ratios(tables)
    modes = modal_ages(tables)
    by_year["modal_age"] = np.where(np.isnan(modes), None, modes)  # type: ignore[call-overload]
    return [
        {"year": year, "age": data.ages, "age_width": data.widths}
        | {name: values.T[column] for name, values in by_year.items() if values is not None}
        for column, year in enumerate([None] if data.years is None else data.years)
    ]
