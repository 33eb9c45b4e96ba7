"""ListTables."""

from typing import Any

from lifecalc_service.actuarial.tables.table import MortalityTable
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.references import table_value
from lifecalc_service.api.schema import Schema
from lifecalc_service.catalog import demo_data

READS_TABLE_FILES = True

_SHOWN = ("name", "source", "sex", "first_age", "last_age", "first_year", "last_year", "open_ended")


class Request(Schema):
    pass


def handle(request: Request, context: Context) -> Reply:
    return {
        "tables": [_summary(table) for table in context.catalog.tables()],
        "warnings": list(context.catalog.warnings()),
        "demo_data": [
            {"name": name, "source": source} for name, source in demo_data.SOURCES.items()
        ],
    }


def _summary(table: MortalityTable) -> dict[str, Any]:
    return {name: getattr(table, name) for name in _SHOWN} | {
        "table_id": table_value(table).id,
        "select_period": table.select.period if table.select else 0,
    }
