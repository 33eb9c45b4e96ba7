"""The OpenAPI document, checked by independent validators against what the server does."""

import httpx
import pytest
from jsonschema import Draft202012Validator
from openapi_spec_validator import validate

from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.examples import example_request

QUOTE = "/lifecalc.v1.PricingService/Quote"


@pytest.fixture(scope="module")
def document(server):
    return httpx.get(f"{server.url}/openapi.json", trust_env=False).json()


def faults(document, body, value):
    """What is wrong with a value, by the schema of a request's or a response's body."""
    schema = {**body["content"]["application/json"]["schema"], "components": document["components"]}
    return [error.message for error in Draft202012Validator(schema).iter_errors(value)]


def test_the_document_is_valid_openapi_and_has_every_call(document):
    validate(document)
    assert set(document["paths"]) == set(CALLS)


@pytest.mark.parametrize("call", CALLS.values(), ids=lambda call: call.method.name)
def test_example_and_reply_fit_their_schemas(server, document, call):
    operation = document["paths"][call.path]["post"]
    example = operation["requestBody"]["content"]["application/json"]["example"]
    assert example == example_request(call.method.name)
    assert faults(document, operation["requestBody"], example) == []
    reply = server.post(call.path.removeprefix("/lifecalc.v1."), example).json()
    assert faults(document, operation["responses"]["200"], reply) == []
    described = document["components"]["schemas"][call.method.output_type.name]["properties"]
    assert set(reply) <= set(described)


@pytest.mark.parametrize(
    "change",
    [
        {"contract": {"lives": [{"age": 65}]}},
        {"contract": {"product": "anuity", "lives": [{"age": 65}]}},
        {"contract": {"product": "annuity", "lives": [{"age": 65}], "ammount": 1}},
        {"basis": {"mortality": {"name": "sult", "id": "x"}, "interest": {"rate": 0.05}}},
    ],
    ids=["required field", "enum value", "unknown key", "two of a choice"],
)
def test_schema_and_server_refuse_the_same_requests(server, document, change):
    request = example_request("Quote") | change
    assert faults(document, document["paths"][QUOTE]["post"]["requestBody"], request)
    response = server.post("PricingService/Quote", request)
    described = document["components"]["responses"][f"Error{response.status_code}"]
    assert faults(document, described, response.json()) == []
