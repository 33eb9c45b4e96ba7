"""CloseTable."""

from typing import Any

import numpy as np

from lifecalc_service.actuarial.errors import Notice, within
from lifecalc_service.actuarial.tables.closure import Closure, close
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.actuarial.tables.reshaping import table_as_data
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.schema import Schema
from lifecalc_service.api.tables import ClosureSchema, TableReference


class Request(Schema):
    table: TableReference
    closure: ClosureSchema | None = None


def is_heavy(request: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    table = request.table
    cell_count = len(table.rates) * (MAX_AGE + 1 - table.first_age)
    context.limits.check("cells", cell_count, "table", f"cells (ages to {MAX_AGE} x years)")
    with within("closure"):
        closed = close(
            table, request.closure.to_domain() if request.closure else Closure("kannisto")
        )
    reply: Reply = {
        "table": closed.table,
        "data": table_as_data(closed.table),
        "closure": closed.closure,
        "warnings": closed.warnings,
    }
    if closed.table is table:
        message = (
            f"q is already 1 at age {table.last_age}; give join_age to replace the oldest ages"
        )
        reply["warnings"] = [Notice("already_closed", message)]
    if (curve := closed.curve) is not None:
        reply["formula"] = curve.formula
        reply["curves"] = [
            {
                "year": None if table.first_year is None else table.first_year + row,
                "parameters": {
                    name: values[row]
                    for name, values in curve.parameters.items()
                    if not np.isnan(values[row])
                },
            }
            for row in range(len(table.rates))
        ]
    return reply
