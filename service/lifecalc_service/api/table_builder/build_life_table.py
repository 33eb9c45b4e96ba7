"""BuildLifeTable."""

from typing import Any

from lifecalc_service.actuarial.tables.indicators import chiang_bounds
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.schema import Level
from lifecalc_service.api.table_builder.life_tables import (
    YEARS_HAVE_GAPS,
    LifeTableConventions,
    is_long,
    life_table_fields,
)


class Request(LifeTableConventions):
    data: DataSchema
    level: Level | None = None


def is_heavy(request: Any) -> bool:
    return is_long(request.data)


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
