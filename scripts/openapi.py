"""Writes the OpenAPI document of the JSON API from the protos.

Requests and replies are spelled differently, so a message has an `-Input` and an `-Output` schema.
"""

import json
import runpy
from typing import Any, Literal

from scripts.protos import ROOT, Api, fields_of

Side = Literal["Input", "Output"]
Json = dict[str, Any]

_EXAMPLES = ROOT / "service/lifecalc_service/api/examples"
_DESCRIPTION = (
    "Life tables, mortality forecasts, and insurance and pension prices. Every call is a POST of "
    "one JSON object, in the unary form of the Connect protocol, and is also served over gRPC. "
    "Requests are shown with snake_case keys and short enum names. Replies have lowerCamelCase "
    "keys and full enum names; requests take that spelling too, so any part of a reply can be "
    "sent back as it is. Rates are fractions, and ages and terms are years."
)
_SCALARS: dict[str, Json] = {
    "double": {"type": "number", "format": "double"},
    "int": {"type": "integer", "format": "int32"},
    "bool": {"type": "boolean"},
    "string": {"type": "string"},
    "bytes": {"type": "string", "format": "byte", "contentEncoding": "base64"},
}
_ERRORS = {
    400: ("invalid_argument", "The request is wrong; the message starts with the field at fault."),
    401: ("unauthenticated", "The server asks for an API key, and got none that it knows."),
    404: ("not_found", "No table has that name, or the cache has lost that id: send the value."),
    415: ("invalid_argument", "The Content-Type is not application/json."),
    429: ("resource_exhausted", "The request passes a limit, or the server's queue is full."),
    500: ("internal", "A fault in the server; its log has the details."),
    501: ("unimplemented", "This server does not run the call's service."),
    503: ("unavailable", "The call was lost, and is safe to send again."),
    504: ("deadline_exceeded", "The call took longer than its time limit."),
}


def document(api: Api) -> str:
    version = runpy.run_path(str(ROOT / "clients/python/lifecalc/_version.py"))["__version__"]
    schemas = _Schemas(api)
    services = dict.fromkeys(method.containing_service for method in api.methods)
    paths = {
        f"/{method.containing_service.full_name}/{method.name}": {
            "post": _operation(api, method, schemas)
        }
        for method in api.methods
    }
    content = {
        "openapi": "3.1.0",
        "info": {"title": "lifecalc", "version": version, "description": _DESCRIPTION},
        "tags": [
            {"name": item.name, "description": api.comments[item.full_name]} for item in services
        ],
        # The empty alternative says that a server may ask for no key.
        "security": [{}, {"apiKey": []}],
        "paths": paths,
        "components": {
            "securitySchemes": {"apiKey": {"type": "http", "scheme": "bearer"}},
            "responses": {f"Error{status}": _error(*_ERRORS[status]) for status in _ERRORS},
            "schemas": dict(sorted(schemas.by_name.items())),
        },
    }
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


class _Schemas:
    """Collects the schema of each message and enum that is referred to."""

    def __init__(self, api: Api) -> None:
        self._api = api
        self.by_name: dict[str, Json] = {}

    def reference(self, element: Any, side: Side) -> Json:
        whole_call = element.name.endswith("Request" if side == "Input" else "Response")
        name = element.name if whole_call else f"{element.name}-{side}"
        if name not in self.by_name:
            describe = self._message if hasattr(element, "fields") else self._enum
            self.by_name[name] = {"description": self._api.comments[element.full_name]}
            self.by_name[name] |= describe(element, side)
        return {"$ref": f"#/components/schemas/{name}"}

    def _message(self, message: Any, side: Side) -> Json:
        properties, required = {}, []
        for field in message.fields:
            key = field.name if side == "Input" else field.json_name
            comment = self._api.comments[field.full_name].removeprefix("Required. ")
            properties[key] = {**self._field(field, side), "description": comment}
            if self._api.is_required(field) or (side == "Output" and not field.has_presence):
                required.append(key)
        schema: Json = {"type": "object", "properties": properties}
        if required:
            schema["required"] = required
        # Replies stay open, since a later release may add fields to them.
        if side == "Input":
            schema["additionalProperties"] = False
            if rivals := _rivals(message):
                schema["dependentSchemas"] = rivals
        return schema

    def _field(self, field: Any, side: Side) -> Json:
        kind = fields_of(field.containing_type)[field.name].kind
        if kind == "map":
            value = field.message_type.fields_by_name["value"]
            return {"type": "object", "additionalProperties": self._field(value, side)}
        item = _SCALARS.get(kind) or self.reference(field.message_type or field.enum_type, side)
        return {"type": "array", "items": item} if field.is_repeated else item

    def _enum(self, enum: Any, side: Side) -> Json:
        meanings = {
            value.name: self._api.comments[f"{enum.full_name}.{value.name}"]
            for value in enum.values
        }
        if side == "Input":
            unspecified, *names = meanings
            prefix = unspecified.removesuffix("UNSPECIFIED")
            meanings = {name.removeprefix(prefix).lower(): meanings[name] for name in names}
        return {"type": "string", "enum": list(meanings), "x-enumDescriptions": meanings}


def _rivals(message: Any) -> Json:
    """For each field of a oneof, a schema that forbids the others."""
    return {
        field.name: {"properties": {other.name: False for other in oneof.fields if other != field}}
        for oneof in message.oneofs
        if len(oneof.fields) > 1
        for field in oneof.fields
    }


def _operation(api: Api, method: Any, schemas: _Schemas) -> Json:
    request: Json = {"schema": schemas.reference(method.input_type, "Input")}
    # A call that is being added has no example yet; the tests ask for it.
    if (example := _EXAMPLES / f"{method.name}.json").exists():
        request["example"] = json.loads(example.read_bytes())
    reply = {
        "description": api.comments[method.output_type.full_name],
        "content": {
            "application/json": {"schema": schemas.reference(method.output_type, "Output")}
        },
    }
    errors = {str(status): {"$ref": f"#/components/responses/Error{status}"} for status in _ERRORS}
    return {
        "operationId": method.name,
        "tags": [method.containing_service.name],
        "description": api.comments[method.full_name],
        "requestBody": {"required": True, "content": {"application/json": request}},
        "responses": {"200": reply, **errors},
    }


def _error(code: str, meaning: str) -> Json:
    properties = {
        "code": {"type": "string", "enum": [code]},
        "message": {"type": "string"},
        "details": {
            "type": "array",
            "items": {"type": "object"},
            "description": "google.rpc messages, each with `type`, `value` in base64, and `debug`.",
        },
    }
    schema = {"type": "object", "properties": properties, "required": list(properties)}
    return {"description": meaning, "content": {"application/json": {"schema": schema}}}
