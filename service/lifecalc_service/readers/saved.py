"""JSON: a saved table or model, a reply that holds one, or columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import orjson

from lifecalc_service.readers.grids import Grid, gather
from lifecalc_service.readers.source import FileError, FileLimits
from lifecalc_service.readers.text import Cell, squeeze

Json = dict[str, Any]

_DEEPEST = 6
_LABELS = {"year": "year", "sex": "sex", "name": "area", "area": "area"}


@dataclass(frozen=True)
class Saved:
    """Values in the API's own JSON, for the API to validate."""

    tables: list[Json]
    model: Json | None = None


def read_json(text: str, limits: FileLimits) -> Saved | list[Grid]:
    limits.check("cells", text.count(",") + text.count("["), "the JSON")
    try:
        document = orjson.loads(text)
    except orjson.JSONDecodeError as error:
        raise FileError(f"line {error.lineno}: the JSON is not well formed: {error.msg}") from None
    if isinstance(document, list) and document and all(isinstance(x, dict) for x in document):
        names = list({name: None for row in document for name in row})
        limits.check("cells", len(names) * len(document), "the JSON")
        return [_grid({name: [row.get(name) for row in document] for name in names}, limits)]
    objects = list(_objects(document, _DEEPEST))
    for found in objects:
        if "spec" in found:
            return Saved([], found)
    if tables := [found for found in objects if {"qx", "firstage"} <= set(map(squeeze, found))]:
        return Saved(tables)
    grids = [_grid(_columns(found), limits) for found in objects if _has_ages(found)]
    if not grids:
        raise FileError("this JSON holds no table, model or columns by age")
    return grids


def _objects(value: Any, depth: int) -> Iterator[Json]:
    if isinstance(value, dict):
        yield value
    items = value.values() if isinstance(value, dict) else value
    for item in items if depth and isinstance(value, dict | list) else ():
        if isinstance(item, dict | list):
            yield from _objects(item, depth - 1)


def _has_ages(found: Json) -> bool:
    return isinstance(found.get("age"), list) and bool(found["age"])


def _columns(found: Json) -> dict[str, list[Any]]:
    count, columns = len(found["age"]), {}
    for name, value in found.items():
        if isinstance(value, list) and len(value) == count:
            columns[name] = value
        elif name in _LABELS and value and not isinstance(value, list):
            columns[_LABELS[name]] = [value] * count
    if (open_age := found.get("open_age", found.get("openAge"))) is not None:
        columns["age_kind"] = ["open" if age == open_age else "closed" for age in found["age"]]
    if "initial" in str(found.get("exposure_kind", found.get("exposureKind"))).lower():
        raise FileError("initial exposures are not read from a file; pass them to the call itself")
    return columns


def _grid(columns: dict[str, list[Any]], limits: FileLimits) -> Grid:
    rows: list[list[Cell]] = [list(columns)]
    rows += ([*map(_cell, row)] for row in zip(*columns.values(), strict=True))
    return Grid(gather(enumerate(rows), limits), counted_in="row")


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if value is None or str(value).endswith("_UNSPECIFIED"):
        return ""
    return re.sub("^(CENSUS_)?(SEX|AGE_KIND)_", "", str(value))
