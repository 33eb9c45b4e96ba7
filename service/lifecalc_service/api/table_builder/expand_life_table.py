"""ExpandLifeTable."""

from typing import Any

from lifecalc_service.actuarial.tables.regrouping import ExpansionMethod, expand
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.table_builder.life_tables import (
    YEARS_HAVE_GAPS,
    LifeTableConventions,
    life_table_fields,
)


class Request(LifeTableConventions):
    data: DataSchema
    method: ExpansionMethod = "spline"


def is_heavy(request: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    grouped = request.build(request.data)
    cell_count = (grouped.data.widths.sum() + 1) * grouped.qx.shape[1]
    context.limits.check("cells", cell_count, "data", "cells (single ages x years)")
    tables = expand(grouped, request.method)
    table = tables.to_table()
    return {
        "life_tables": life_table_fields(tables),
        "table": table,
        "data": tables.to_data(),
        "method": request.method,
        "infant_rule": tables.infant_rule,
        "ax_rule": request.ax_rule_used,
        "warnings": [*tables.warnings, *([] if table else [YEARS_HAVE_GAPS])],
    }
