"""A request's pydantic model and its proto must not drift apart."""

from typing import Literal, get_args, get_origin

import pytest

from lifecalc._wire.fields import fields_of
from lifecalc.v1 import model_pb2, table_pb2
from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.forecaster.models import ModelSchema
from lifecalc_service.api.schema import Schema
from lifecalc_service.api.tables import TableSchema
from scripts import protos

ROOTS = {
    call.method.name: (call.module.Request, call.method.input_type) for call in CALLS.values()
} | {
    "MortalityTable": (TableSchema, table_pb2.MortalityTable.DESCRIPTOR),
    "Model": (ModelSchema, model_pb2.Model.DESCRIPTOR),
}


@pytest.fixture(scope="module")
def api():
    return protos.load()


def parts(annotation):
    yield annotation
    for argument in get_args(annotation):
        yield from parts(argument)


def compare(api, schema, descriptor, seen):
    if (schema, descriptor) in seen:
        return
    seen.add((schema, descriptor))
    fields = fields_of(descriptor)
    assert set(schema.model_fields) == set(fields), descriptor.name
    for name, field in fields.items():
        info, where = schema.model_fields[name], f"{descriptor.name}.{name}"
        assert info.is_required() == api.is_required(descriptor.fields_by_name[name]), where
        if (
            field.kind in ("double", "int", "bool")
            and not field.repeated
            and not field.has_presence
        ):
            assert info.default == 0, f"{where} cannot tell 0 from unset"
        if field.kind == "enum":
            names = {
                name
                for part in parts(info.annotation)
                if get_origin(part) is Literal
                for name in get_args(part)
            }
            assert names == set(field.short_names.values()) or (field.repeated and not names), where
        inner = field.map_value.message if field.kind == "map" else field.message
        if inner is not None and not inner.name.endswith("Reference"):
            (model,) = (
                part
                for part in parts(info.annotation)
                if isinstance(part, type) and issubclass(part, Schema)
            )
            compare(api, model, inner, seen)


@pytest.mark.parametrize("name", ROOTS)
def test_schema_matches_proto(api, name):
    compare(api, *ROOTS[name], set())
