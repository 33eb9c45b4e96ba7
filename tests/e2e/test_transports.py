import base64
import gzip
import json

import grpc
import pytest
from google.protobuf import json_format
from google.rpc import error_details_pb2, status_pb2
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import (
    ProtoReflectionDescriptorDatabase,
)

import lifecalc
from lifecalc.v1 import life_table_pb2, quote_pb2
from tests.support.load import (
    BASIS,
    CONTRACT,
    FIT,
    PENSION,
    PENSION_EPV,
    QUOTE,
    new_fit,
    serialised,
)
from tests.support.processes import HTTP

MIB = 2**20


def post(server, body, call=QUOTE, **headers):
    headers = {"content-type": "application/json"} | {
        name.replace("_", "-"): value for name, value in headers.items()
    }
    return HTTP.post(f"{server.url}/lifecalc.v1.{call}", content=body, headers=headers)


def over_grpc(server, payload):
    with grpc.insecure_channel(server.address) as channel:
        return channel.unary_unary(f"/lifecalc.v1.{QUOTE}")(payload)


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
        assert HTTP.get(server.url + path).status_code == 200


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
        (
            json.dumps({"contract": {"issueDate": "2020-01-01", "issue_date": "2021-01-01"}}),
            "contract.issue_date: cannot be given together with issueDate",
        ),
        ("[1]", "must be an object"),
        ("{", "is not JSON"),
    ],
)
def test_malformed_json(server, body, message):
    response = post(server, body)
    assert (response.status_code, response.json()["code"]) == (400, "invalid_argument")
    assert message in response.json()["message"]


@pytest.mark.parametrize("extra", [b"\xf8\x07\x01", b"\xff"], ids=["unknown field", "not protobuf"])
def test_grpc_refuses_what_it_cannot_read(server, extra):
    with pytest.raises(grpc.RpcError) as caught:
        over_grpc(server, serialised(PENSION) + extra)
    assert caught.value.code() == grpc.StatusCode.INVALID_ARGUMENT


def test_an_error_has_the_standard_details_on_both_transports(server):
    request = {**PENSION, "contract": {**CONTRACT, "amount": -1}}
    with pytest.raises(grpc.RpcError) as caught:
        over_grpc(server, serialised(request))
    status = status_pb2.Status.FromString(
        dict(caught.value.trailing_metadata())["grpc-status-details-bin"]
    )
    assert (status.code, status.message) == (3, caught.value.details())
    details = {detail.TypeName(): detail.value for detail in status.details}
    assert details == {
        detail["type"]: base64.b64decode(detail["value"] + "==")
        for detail in server.post(QUOTE, request).json()["details"]
    }
    bad = error_details_pb2.BadRequest.FromString(details["google.rpc.BadRequest"])
    assert bad.field_violations[0].field == "contract.amount"


@pytest.mark.parametrize("letter", ["x", "%", "語"])
def test_a_long_error_keeps_its_code_over_grpc(remote, letter):
    law = {"kind": "gompertz", "parameters": {letter * 3000 + str(n): "NaN" for n in range(50)}}
    with pytest.raises(lifecalc.InvalidArgumentError):
        remote.quote(CONTRACT, {**BASIS, "mortality": {"law": law}})


def test_http_takes_gzip_and_binary_protobuf(server):
    zipped = post(server, gzip.compress(json.dumps(PENSION).encode()), content_encoding="gzip")
    binary = post(server, serialised(PENSION), content_type="application/proto")
    assert zipped.json()["epv"] == quote_pb2.QuoteResponse.FromString(binary.content).epv
    assert round(zipped.json()["epv"], 4) == PENSION_EPV


@pytest.mark.parametrize(
    ("body", "headers", "status"),
    [
        (b"{}", {"content_type": "text/plain"}, 415),
        (b"{}", {"content_encoding": "br"}, 501),
        (gzip.compress(json.dumps(PENSION).encode())[:-4], {"content_encoding": "gzip"}, 400),
        (json.dumps(PENSION), {"connect_timeout_ms": "1s"}, 400),
        (b"[" * 100, {}, 429),
    ],
    ids=["media type", "encoding", "cut gzip", "timeout", "nesting"],
)
def test_what_http_cannot_read_is_a_connect_error(server, body, headers, status):
    response = post(server, body, **headers)
    assert response.status_code == status
    assert response.json()["message"]


def test_a_wrong_route_or_method_is_unimplemented(server):
    for response, status in (
        (post(server, "{}", "PricingService/Nothing"), 404),
        (HTTP.get(f"{server.url}/lifecalc.v1.{QUOTE}"), 405),
    ):
        assert (response.status_code, response.json()["code"]) == (status, "unimplemented")


def test_a_request_over_32_mib_is_resource_exhausted_however_it_comes(server):
    body = b" " * (32 * MIB + 1)
    for response in (
        post(server, body),
        post(server, iter([body[: 16 * MIB], body[16 * MIB :]])),
        post(server, gzip.compress(body, 1), content_encoding="gzip"),
    ):
        assert (response.status_code, response.json()["code"]) == (429, "resource_exhausted")
        assert "max_request_bytes" in response.json()["message"]
    with pytest.raises(grpc.RpcError) as caught:
        over_grpc(server, body)
    assert caught.value.code() == grpc.StatusCode.RESOURCE_EXHAUSTED


def test_a_large_body_is_read_in_a_worker_and_answered_alike(server):
    by_id = {"model": {"id": server.post(FIT, fit := new_fit()).json()["modelId"]}, "horizon": 2}
    for call, request in ((QUOTE, PENSION), (FIT, fit), ("ForecasterService/Forecast", by_id)):
        jobs = server.metric("lifecalc_worker_jobs_total")
        large = post(server, json.dumps(request) + " " * MIB, call)
        assert server.metric("lifecalc_worker_jobs_total") > jobs
        assert (large.status_code, large.json()) == (200, server.post(call, request).json())
