"""WriteFile."""

from typing import Annotated, Any, Literal, Self

import numpy as np
import orjson
from pydantic import Field, model_validator

from lifecalc._files import MEDIA_TYPES, render
from lifecalc._record import Record, to_record
from lifecalc._sheets import Columns, sheet_columns
from lifecalc._wire.encode import Encoder
from lifecalc._wire.fields import FieldError
from lifecalc._wire.scalars import suggestion
from lifecalc.v1 import table_pb2
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.schema import FloatColumn, Schema, UncheckedInts
from lifecalc_service.api.tables import TableReference


class ColumnSchema(Schema):
    name: str
    numbers: FloatColumn = Field(default_factory=lambda: np.zeros(0))
    texts: list[str] = Field(default_factory=list)
    missing_rows: UncheckedInts | None = None

    @model_validator(mode="after")
    def _check_cells(self) -> Self:
        if self.numbers.size and self.texts:
            raise InputError("texts", "cannot be given together with numbers")
        rows = self.missing_rows
        if rows is not None and not 0 <= rows.min() <= rows.max() < self.numbers.size:
            raise InputError("missing_rows", f"must be rows of the {self.numbers.size} numbers")
        return self


class SheetSchema(Schema):
    columns: Annotated[list[ColumnSchema], Field(max_length=1000)]

    def to_columns(self) -> Columns:
        columns = sheet_columns(self)
        if len(columns) < len(self.columns):
            raise InputError("sheet.columns", "has two columns of one name")
        if len(lengths := {len(cells) for cells in columns.values()}) > 1:
            raise InputError("sheet.columns", f"must be of one length; got {sorted(lengths)[:5]}")
        return columns


class ResultSchema(Schema):
    call: str
    reply: str

    def to_record(self) -> Record:
        replies = {call.method.name: call.method.output_type for call in CALLS.values()}
        if self.call not in replies:
            raise InputError("result.call", f"is not a call; {suggestion(self.call, replies)}")
        try:
            message = Encoder().encode(orjson.loads(self.reply), replies[self.call])
        except (orjson.JSONDecodeError, FieldError) as error:
            raise InputError("result.reply", f"is not a reply of {self.call}: {error}") from None
        record: Record = to_record(message)
        return record


class Request(Schema):
    format: Literal["csv", "xlsx", "json"]
    table: TableReference | None = None
    result: ResultSchema | None = None
    sheet: SheetSchema | None = None


def is_heavy(request: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    warnings = []
    if request.table is not None:
        (payload,) = context.values.values()
        content = render(to_record(table_pb2.MortalityTable.FromString(payload)), request.format)
        if request.table.law is not None and request.format != "json":
            message = "the file holds the table's rates without its law; JSON keeps both"
            warnings.append(Notice("law_left_out", message))
    elif request.sheet is not None:
        content = render(request.sheet.to_columns(), request.format)
    elif request.result is not None:
        record = request.result.to_record()
        try:
            content = render(record, request.format)
        except (AttributeError, IndexError, KeyError, TypeError, ValueError, ZeroDivisionError):
            # A reply that was cut or edited lacks parts that a whole one always has.
            raise InputError(
                "result.reply", f"is not a whole reply of {request.result.call}"
            ) from None
    else:
        raise InputError("", "needs one of table, result, sheet")
    return {"content": content, "media_type": MEDIA_TYPES[request.format], "warnings": warnings}
