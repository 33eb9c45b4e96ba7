"""Turning each table or model reference of a request into a content id."""

import re
from functools import lru_cache
from typing import Any

from lifecalc import NotFoundError
from lifecalc._wire.fields import Descriptor
from lifecalc._wire.scalars import suggestion
from lifecalc.v1 import law_pb2, table_pb2
from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.tables.table import MortalityTable, tabulate
from lifecalc_service.api.replies import to_message
from lifecalc_service.api.schema import validate
from lifecalc_service.api.tables import LawSchema
from lifecalc_service.api.values import Value, seal
from lifecalc_service.catalog import Catalog

_KINDS = {"TableReference": "table", "ModelReference": "model"}


def is_reference(descriptor: Descriptor) -> bool:
    return descriptor.name in _KINDS


def local_value(path: str, reference: Any, catalog: Catalog, *, may_read: bool) -> Value | None:
    """The value of a reference by name, inline or by law; None for one by id."""
    kind = _KINDS[reference.DESCRIPTOR.name]
    form = reference.WhichOneof(kind)
    if form == "name":
        with within(f"{path}.name"):
            table = catalog.table(reference.name, may_read=may_read)
        if table is None:
            advice = suggestion(reference.name, catalog.names()[:50])
            raise NotFoundError(
                f"{path}.name: no table is called {reference.name[:100]!r}; {advice}"
            )
        return table_value(table)
    if form is None:
        raise InputError(path, f"needs one of {', '.join(reference.DESCRIPTOR.fields_by_name)}")
    if form == "id":
        if reference.id.startswith(
            tuple(f"{other}-" for other in _KINDS.values() if other != kind)
        ):
            raise InputError(f"{path}.id", f"{reference.id[:100]} is not the id of a {kind}")
        return None
    with within(f"{path}.{form}"):
        if form == "inline":
            return seal(reference.inline)
        return _law_value(reference.law.SerializeToString(deterministic=True))


def is_content_id(text: str) -> bool:
    return re.fullmatch(r"(table|model)-[0-9a-f]{32}", text) is not None


def named_value(content_id: str, catalog: Catalog) -> Value | None:
    """The named table with this id, which no cache needs to hold."""
    values = map(table_value, catalog.tables())
    return next((value for value in values if value.id == content_id), None)


@lru_cache(maxsize=1024)
def table_value(table: MortalityTable) -> Value:
    return seal(to_message(table, table_pb2.MortalityTable.DESCRIPTOR))


@lru_cache(maxsize=128)
def _law_value(payload: bytes) -> Value:
    law = validate(LawSchema, law_pb2.Law.FromString(payload)).to_domain()
    return seal(to_message(tabulate(law), table_pb2.MortalityTable.DESCRIPTOR))
