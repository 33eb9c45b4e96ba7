"""GetTable."""

from lifecalc.v1 import table_pb2
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.schema import Schema
from lifecalc_service.api.tables import TableReference


class Request(Schema):
    table: TableReference


def handle(request: Request, context: Context) -> Reply:
    # The saved bytes, so that the id stays the one that was asked for.
    (payload,) = context.values.values()
    return {"table": table_pb2.MortalityTable.FromString(payload)}
