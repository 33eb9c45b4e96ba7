"""Results as named columns, in which None marks a missing cell."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from lifecalc._record import Record
from lifecalc._wire.fields import fields_of

Columns = dict[str, list[Any]]


def main_columns(record: Record) -> Columns:
    """What a CSV file holds of a result: a table in the form that is read back, or its frame."""
    kind, fields = type(record).__name__, vars(record)
    if kind == "Sheet":
        return sheet_columns(record)
    if kind == "MortalityTable":
        return table_columns(record)
    if kind == "GetTableResponse":
        return table_columns(fields["table"])
    if kind == "ReadFileResponse" and fields["rows"] is not None:
        return sheet_columns(fields["rows"])
    return frame_columns(record.to_frame())


def frame_columns(frame: Any) -> Columns:
    cells = frame.astype(object).where(frame.notna(), None)
    return {str(name): cells[name].tolist() for name in cells.columns}


def sheet_columns(sheet: Any) -> Columns:
    columns: Columns = {}
    for column in sheet.columns:
        if column.texts:
            columns[column.name] = [text or None for text in column.texts]
        else:
            columns[column.name] = cells = np.asarray(column.numbers).tolist()
            for row in column.missing_rows if column.missing_rows is not None else ():
                cells[row] = None
    return columns


def table_columns(table: Any) -> Columns:
    """A row for each age and year, or for each select and ultimate rate.

    An open group keeps its central rate under mx.
    """
    qx = np.asarray(table.qx).tolist()
    count = table.age_count or len(qx)
    ages = [table.first_age + row % count for row in range(len(qx))]
    is_open = [bool(table.open_ended) and row % count == count - 1 for row in range(len(qx))]
    kinds = ["open" if flag else "closed" for flag in is_open]
    open_mx = iter([] if table.open_mx is None else np.asarray(table.open_mx).tolist())
    mx = [next(open_mx, None) if flag else None for flag in is_open]
    if table.select is None:
        first_year = table.first_year
        columns: Columns = {
            "year": [first_year and first_year + row // count for row in range(len(qx))],
            "sex": [table.sex] * len(qx),
            "age": ages,
            "age_kind": kinds,
            "qx": qx,
            "mx": mx,
        }
    else:
        issue_age, policy_year = np.asarray(table.select.issue_age), table.select.policy_year
        above, below = [None] * len(issue_age), [None] * len(qx)
        columns = {
            "part": ["select"] * len(above) + ["ultimate"] * len(below),
            "issue_age": [*issue_age.tolist(), *below],
            "policy_year": [*np.asarray(policy_year).tolist(), *below],
            "age": [*(issue_age + policy_year - 1).tolist(), *ages],
            "qx": [*np.asarray(table.select.qx).tolist(), *qx],
            "sex": [table.sex] * (len(above) + len(below)),
            "age_kind": [*above, *kinds] if table.open_ended else [],
            "mx": [*above, *mx],
        }
    return {name: cells for name, cells in columns.items() if cells.count(None) < len(cells)}


def all_sheets(record: Record) -> dict[str, Columns]:
    """The main columns, then each other part that has some, then the single figures."""
    main = main_columns(record)
    sheets = {"result": main}
    if type(record).__name__ in ("Sheet", "MortalityTable", "GetTableResponse", "ReadFileResponse"):
        return sheets
    figures: Columns = {"field": [], "value": []}
    for path, part in _parts(record, ""):
        if isinstance(part, dict):
            if not all(main.get(name) == cells for name, cells in part.items()):
                sheets[path or "columns"] = part
        else:
            figures["field"].append(path)
            figures["value"].append(part)
    return sheets | {"summary": figures}


def _parts(record: Record, path: str) -> Iterator[tuple[str, Any]]:
    """Columns and single values by their path. Tables and models are named by their ids."""
    fields, by_length = fields_of(record._descriptor), dict[int, Columns]()
    for name, value in vars(record).items():
        here, field = f"{path}.{name}".lstrip("."), fields[name]
        if value is None or f"{name}_id" in fields or field.kind == "bytes":
            continue
        if isinstance(value, Record):
            yield from _parts(value, here)
        elif field.kind == "map":
            for key, item in value.items():
                inner = f"{here}.{key}"
                yield from _parts(item, inner) if isinstance(item, Record) else [(inner, item)]
        elif field.kind == "message":
            yield from _stacked(value, here)
        elif not field.repeated:
            yield from [(here, value)] if value != "" else []
        elif name.endswith("_ids"):
            yield from ((here, item) for item in value)
        elif len(value):
            by_length.setdefault(len(value), {})[name] = np.asarray(value, dtype=object).tolist()
    for index, columns in enumerate(by_length.values()):
        yield f"{path}.{next(iter(columns))}".lstrip(".") if index else path, columns


def _stacked(records: list[Record], path: str) -> Iterator[tuple[str, Columns]]:
    """The like parts of several messages below one another, and a row of figures for each."""
    stacks: dict[str, list[Columns]] = {}
    for record in records:
        parts = dict(_parts(record, ""))
        figures = {name: [part] for name, part in parts.items() if not isinstance(part, dict)}
        labels = {name: figures[name] for name in ("name", "year") if name in figures}
        if len(figures) > len(labels):
            stacks.setdefault(f"{path}.figures" if "" in parts else path, []).append(figures)
        for name, part in parts.items():
            if isinstance(part, dict):
                repeated = {label: cells * row_count(part) for label, cells in labels.items()}
                stacks.setdefault(f"{path}.{name}".rstrip("."), []).append(repeated | part)
    for name, stack in stacks.items():
        yield name, stack_columns(stack)


def row_count(columns: Columns) -> int:
    return len(next(iter(columns.values()), []))


def stack_columns(stack: list[Columns]) -> Columns:
    names = {name: None for columns in stack for name in columns}
    return {
        name: [cell for columns in stack for cell in columns.get(name, [None] * row_count(columns))]
        for name in names
    }
