"""What the reader found, as the API's values."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from lifecalc import ResourceExhaustedError
from lifecalc._record import to_record
from lifecalc._sheets import stack_columns, table_columns
from lifecalc._wire.encode import Encoder
from lifecalc._wire.fields import Descriptor, FieldError, fields_of
from lifecalc.v1 import model_pb2, portfolio_pb2, table_pb2
from lifecalc_service import readers
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.reshaping import table_as_data
from lifecalc_service.actuarial.tables.table import MortalityTable
from lifecalc_service.api.limits import Limits
from lifecalc_service.api.replies import to_message
from lifecalc_service.api.schema import validate
from lifecalc_service.api.tables import TableSchema
from lifecalc_service.api.values import seal
from lifecalc_service.readers.by_age import AgeRows, Tidy
from lifecalc_service.readers.groups import Group, group_of_rates, groups_of_rows
from lifecalc_service.readers.join import Pick
from lifecalc_service.readers.policies import PolicyList
from lifecalc_service.readers.policy_columns import COLUMNS
from lifecalc_service.readers.saved import Saved
from lifecalc_service.readers.source import FileError, FileLimits, Source, TooLargeError

_TABLE = table_pb2.MortalityTable.DESCRIPTOR
_POLICY_FIELDS = fields_of(portfolio_pb2.Policies.DESCRIPTOR)
_TRUTHS = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False, "": False}


def read(source: Source, limits: Limits) -> readers.Reading:
    sizes = FileLimits(
        limits.max_file_bytes, limits.max_unpacked_bytes, limits.max_values, limits.max_rows
    )
    return readers.read(source, sizes)


@contextmanager
def about_file(index: int, name: str) -> Iterator[None]:
    """Place a FileError under the file's content, and name the file."""
    try:
        yield
    except FileError as error:
        field, problem = f"files[{index}].content", f"{name[:200]}: " * bool(name) + error.problem
        if isinstance(error, TooLargeError):
            raise ResourceExhaustedError(f"{field}: {problem}") from None
        raise InputError(field, problem) from None


def read_tables(content: bytes, name: str, limits: Limits) -> list[MortalityTable]:
    """Every table of a file in the operator's folder; where there are several, each is named."""
    found = read(Source(content, name), limits).content
    if isinstance(found, PolicyList) or (isinstance(found, Saved) and found.model):
        what = "a list of policies" if isinstance(found, PolicyList) else "a model"
        raise FileError(f"this is {what}, not a table of mortality")
    groups = groups_of(found, Pick())
    if not any(group.table for group in groups):
        raise FileError(groups[0].problem if groups else "it holds no rates")
    by_area, by_sex = (len({getattr(g, key) for g in groups}) > 1 for key in ("area", "sex"))

    def label(group: Group) -> str:
        return ":".join(filter(None, [group.area * by_area, (group.sex or "") * by_sex]))

    return [replace(group.table, name=label(group)) for group in groups if group.table]


def groups_of(
    content: readers.Content, pick: Pick, spread: bool = False, open_age: int | None = None
) -> list[Group]:
    if isinstance(content, AgeRows):
        return groups_of_rows(content, pick, spread, open_age)
    if isinstance(content, PolicyList):
        return []
    if isinstance(content, Saved):
        return [_saved_group(fields, len(content.tables) > 1) for fields in content.tables]
    return [group_of_rates(rates, pick, labelled=len(content) > 1) for rates in content]


def _open_saved(fields: dict[str, Any], descriptor: Descriptor) -> Any:
    try:
        seal(message := Encoder().encode(fields, descriptor))
    except (FieldError, InputError) as error:
        raise FileError(str(error)) from None
    return message


def _saved_group(fields: dict[str, Any], labelled: bool) -> Group:
    message = _open_saved(fields, _TABLE)
    try:
        table = validate(TableSchema, message).to_domain()
    except InputError as error:
        raise FileError(str(error)) from None
    label = table.name * labelled
    return Group(label, table.sex, data=table_as_data(table), table=table, saved=message)


def open_model(fields: dict[str, Any]) -> Any:
    return _open_saved(fields, model_pb2.Model.DESCRIPTOR)


def tidy_tables(groups: Sequence[Group]) -> Tidy:
    stack = []
    for group in groups:
        columns = table_columns(to_record(to_message(group.table, _TABLE)))
        stack.append(({"table": [group.area] * len(columns["qx"])} if group.area else {}) | columns)
    return stack_columns(stack)


def sheet_fields(tidy: Tidy) -> dict[str, Any]:
    columns: list[dict[str, Any]] = []
    for name, cells in tidy.items():
        if name in ("area", "sex") or any(isinstance(cell, str) for cell in cells):
            columns.append({"name": name, "texts": [cell or "" for cell in cells]})
        else:
            numbers = np.array(cells, dtype=float)
            missing = np.flatnonzero(np.isnan(numbers))
            numbers[missing] = 0
            columns.append({"name": name, "numbers": numbers, "missing_rows": missing})
    return {"columns": columns}


def policy_fields(
    policies: PolicyList, product: str | None, unisex: bool, warnings: list[Notice]
) -> dict[str, Any]:
    """The reply's `policies` and `policy_errors`."""
    tidy, problems = policies.columns, dict(policies.problems)
    count = len(next(iter(tidy.values())))
    if "product" not in tidy:
        terms = tidy.get("term_years", [None] * count)
        tidy = tidy | {"product": [product or ("term" if term else "whole_life") for term in terms]}
        if product is None:
            message = "the list names no product, so it was read as life cover; set `product`"
            warnings.append(Notice("product_assumed", message))
    elif product is not None:
        raise FileError("`product` is for a list without a column of products")
    if "risk_class" not in tidy and "sex" in tidy and not unisex:
        tidy = tidy | {"risk_class": tidy["sex"]}
    if {"birth_date", "issue_age"} <= tidy.keys():
        # The age that the insurer used governs; a birth date only stands in for a blank one.
        pairs = zip(tidy["birth_date"], tidy["issue_age"], strict=True)
        tidy = tidy | {"birth_date": [date if age is None else None for date, age in pairs]}
    fields: dict[str, list[Any]] = {}
    for name, cells in tidy.items():
        if COLUMNS[name].field:
            field = _POLICY_FIELDS[COLUMNS[name].field]
            known = _TRUTHS if field.kind == "bool" else field.numbers | {"": 0}
            if field.kind in ("bool", "enum"):
                for row in (row for row, cell in enumerate(cells) if (cell or "") not in known):
                    problems.setdefault(row, f"{name} cannot be {cells[row][:40]!r}")
                fields[field.name] = [known.get(cell or "", known[""]) for cell in cells]
            else:
                fields[field.name] = [
                    cell or ("" if field.kind == "string" else 0.0) for cell in cells
                ]
    if "premium_amount" in tidy:
        fields["premium_waived"] = [amount == 0 for amount in tidy["premium_amount"]]
    for row in problems:
        fields["product"][row] = 0
    ids = fields.get("policy_id", [""] * count)
    errors = [
        {"row": row, "policy_id": ids[row], "message": problems[row]} for row in sorted(problems)
    ]
    return {"policies": fields, "policy_errors": errors}
