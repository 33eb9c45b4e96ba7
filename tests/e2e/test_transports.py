import json

import grpc
import httpx
import pytest
from google.protobuf import json_format
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import (
    ProtoReflectionDescriptorDatabase,
)

import lifecalc
from lifecalc.v1 import life_table_pb2, quote_pb2

QUOTE = "PricingService/Quote"
BASIS = {"mortality": {"name": "sult"}, "interest": {"rate": 0.05}}
CONTRACT = {"product": "annuity", "lives": [{"age": 65}]}


def test_health_and_reflection(server):
    with grpc.insecure_channel(server.address) as channel:
        for service in ("", "lifecalc.v1.PricingService"):
            reply = health_pb2_grpc.HealthStub(channel).Check(
                health_pb2.HealthCheckRequest(service=service)
            )
            assert reply.status == reply.SERVING
        reflected = ProtoReflectionDescriptorDatabase(channel)
        assert "lifecalc.v1.ForecasterService" in reflected.get_services()
        assert reflected.FindFileContainingSymbol("lifecalc.v1.PricingService").service
    for path in ("/healthz", "/readyz"):
        assert httpx.get(server.url + path, trust_env=False).status_code == 200


def test_json_takes_both_spellings_and_replies_as_protobuf_would(server):
    data = {"age": [0, 1], "mx": [0.05, 0.5]}
    short, full = (
        server.post("TableBuilderService/BuildLifeTable", {"data": {**data, **spelling}}).json()
        for spelling in ({"sex": "Male", "open_age": 1}, {"sex": "SEX_MALE", "openAge": "1"})
    )
    message = json_format.ParseDict(short, life_table_pb2.BuildLifeTableResponse())
    assert (
        short
        == full
        == json_format.MessageToDict(message, always_print_fields_with_no_presence=True)
    )


def test_a_zero_result_is_printed(server):
    assert (
        server.post(QUOTE, {"contract": {**CONTRACT, "amount": 0}, "basis": BASIS}).json()["epv"]
        == 0
    )


@pytest.mark.parametrize(
    ("basis", "status"),
    [
        ({"mortality": {"name": "sult"}}, 400),
        ({**BASIS, "interest": {"rate": -1}}, 400),
        ({**BASIS, "interest": {"rate": "NaN"}}, 400),
        ({**BASIS, "mortality": {"inline": {"first_age": 65, "qx": [0.1, 4.3]}}}, 400),
        ({**BASIS, "mortality": {"id": "table-" + "0" * 32}}, 404),
    ],
)
def test_errors_are_the_same_on_both_transports(server, remote, basis, status):
    response = server.post(QUOTE, {"contract": CONTRACT, "basis": basis})
    with pytest.raises(lifecalc.LifecalcError) as caught:
        remote.quote(CONTRACT, basis)
    assert response.status_code == status
    assert response.json()["code"] == caught.value.code
    assert response.json()["message"] == caught.value.message
    assert caught.value.field.startswith("basis.")


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (
            json.dumps({"contract": {"ammount": 1}}),
            'contract.ammount: is not a field; did you mean "amount"?',
        ),
        (json.dumps({"contract": {"amount": True}}), "contract.amount: must be a number; got True"),
        (json.dumps({"contract": {"product": "anuity"}}), 'did you mean "annuity"?'),
        (
            json.dumps({"basis": {"mortality": {"name": "a", "id": "b"}}}),
            "cannot be given together with name",
        ),
        ("[1]", "must be an object"),
        ("{", "is not JSON"),
    ],
)
def test_malformed_json(server, body, message):
    headers = {"content-type": "application/json"}
    response = httpx.post(
        f"{server.url}/lifecalc.v1.{QUOTE}", content=body, headers=headers, trust_env=False
    )
    assert (response.status_code, response.json()["code"]) == (400, "invalid_argument")
    assert message in response.json()["message"]


@pytest.mark.parametrize("extra", [b"\xf8\x07\x01", b"\xff"], ids=["unknown field", "not protobuf"])
def test_grpc_refuses_what_it_cannot_read(server, extra):
    request = quote_pb2.QuoteRequest()
    json_format.ParseDict(
        {"contract": {**CONTRACT, "product": "PRODUCT_ANNUITY"}, "basis": BASIS}, request
    )
    with grpc.insecure_channel(server.address) as channel, pytest.raises(grpc.RpcError) as caught:
        channel.unary_unary(f"/lifecalc.v1.{QUOTE}")(request.SerializeToString() + extra)
    assert caught.value.code() == grpc.StatusCode.INVALID_ARGUMENT
