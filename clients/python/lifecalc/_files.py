"""Files on disk: paths into requests, and results into CSV, xlsx and JSON."""

import csv
import io
import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lifecalc._record import Record
from lifecalc._sheets import Columns, all_sheets, main_columns, row_count, sheet_columns
from lifecalc._shorthand import RequestEncoder
from lifecalc._wire.to_json import to_json
from lifecalc.errors import InvalidArgumentError, ResourceExhaustedError

MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
}

_FORMULA = re.compile(r"'*[=+\-@]|[\t\r]")
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT, _LONGEST_SHEET_NAME = 1_048_575, 16_384, 32_767, 31


def format_of(path: str | os.PathLike[str]) -> str:
    if (suffix := Path(path).suffix.lower().removeprefix(".")) not in MEDIA_TYPES:
        raise InvalidArgumentError(f"{os.fspath(path)} must end in .csv, .xlsx or .json")
    return suffix


def render(result: Record | Columns, file_format: str) -> bytes:
    """The bytes of a file. As JSON, a result is whole, and plain columns are a list of rows."""
    if isinstance(result, Record) and type(result).__name__ == "Sheet":
        result = sheet_columns(result)
    if file_format == "csv":
        return _csv(main_columns(result) if isinstance(result, Record) else result)
    if file_format == "xlsx":
        return workbook(all_sheets(result) if isinstance(result, Record) else {"result": result})
    return json_bytes(json_value(result))


def json_value(result: Record | Columns) -> Any:
    if isinstance(result, Record):
        return to_json(RequestEncoder().encode(result, result._descriptor))
    return [dict(zip(result, row, strict=True)) for row in zip(*result.values(), strict=True)]


def json_bytes(document: Any) -> bytes:
    text = json.dumps(document, ensure_ascii=False, default=lambda column: column.tolist())
    return f"{text}\n".encode()


def _csv(columns: Columns) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_csv_cell, columns))
    writer.writerows(zip(*(map(_csv_cell, cells) for cells in columns.values()), strict=True))
    return text.getvalue().encode()


def _csv_cell(cell: Any) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which ReadFile removes."""
    if isinstance(cell, str):
        return f"'{cell}" if _FORMULA.match(cell) else cell
    if isinstance(cell, bool):
        return str(cell).lower()
    return "" if cell is None else str(cell).removesuffix(".0")


def workbook(sheets: Mapping[str, Columns]) -> bytes:
    try:
        import xlsxwriter
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError("writing xlsx needs the package xlsxwriter") from error

    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    bold, names = book.add_format({"bold": True}), set[str]()
    for title, columns in sheets.items():
        if row_count(columns) > _MOST_ROWS or len(columns) > _MOST_COLUMNS:
            raise ResourceExhaustedError("the result is too large for a worksheet; write CSV")
        name = re.sub(r"[^\w. -]", "_", title)[-_LONGEST_SHEET_NAME:]
        sheet = book.add_worksheet(None if name.lower() in names else name)
        names.add(name.lower())
        sheet.freeze_panes(1, 0)
        for index, (heading, cells) in enumerate(columns.items()):
            sheet.set_column(index, index, max(len(heading) + 2, 12))
            for row, cell in enumerate([heading, *cells]):
                # Only write_string never takes text for a formula or a link.
                if isinstance(cell, str) and len(cell) > _LONGEST_TEXT:
                    raise ResourceExhaustedError("a text is too long for a worksheet; write CSV")
                if isinstance(cell, str):
                    sheet.write_string(row, index, cell, None if row else bold)
                elif cell is not None:
                    sheet.write(row, index, cell)
    book.close()
    return content.getvalue()
