"""TLS, keys, and what the log and the metrics tell."""

import json
import pickle
import ssl
from types import SimpleNamespace

import grpc
import httpx
import pytest
import trustme
from grpc_health.v1 import health_pb2, health_pb2_grpc

import lifecalc
from lifecalc import Tls
from tests.support.load import BASIS, CONTRACT, PENSION, PENSION_EPV, QUOTE
from tests.support.processes import HTTP, redis_server, serve, wait_until

KEYS = ("first-key-4f1c", "second-key-9b7e")
KEY = {"Authorization": f"Bearer {KEYS[0]}"}
REDIS_PASSWORD = "wrong-password-77d2"


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    """A server with keys, whose Redis refuses its password."""
    log = tmp_path_factory.mktemp("guarded") / "log"
    with redis_server("--requirepass", "another") as (_, url), log.open("w") as stream:
        settings = {
            "LIFECALC_API_KEYS": ",".join(KEYS),
            "LIFECALC_REDIS_URL": url.replace("//", f"//:{REDIS_PASSWORD}@"),
        }
        with serve("--services", "pricing", env=settings, stderr=stream) as server:
            server.log = log
            yield server


def logged(server, request_id):
    def lines():
        whole = server.log.read_text().split("\n")[:-1]
        return [line for line in map(json.loads, whole) if line.get("request_id") == request_id]

    (line,) = wait_until(lines)
    return line


@pytest.mark.parametrize("key", [None, "wrong", KEYS[0][:-1], KEYS[0] + "0", ",".join(KEYS)])
def test_a_call_without_a_right_key_is_refused_on_both_transports(guarded, key):
    response = guarded.post(QUOTE, PENSION, key and {"Authorization": f"Bearer {key}"})
    assert (response.status_code, response.json()["code"]) == (401, "unauthenticated")
    assert response.headers["www-authenticate"] == "Bearer"
    with (
        lifecalc.Client(guarded.address, api_key=key) as client,
        pytest.raises(lifecalc.UnauthenticatedError),
    ):
        client.quote(CONTRACT, BASIS)


@pytest.mark.parametrize("key", KEYS)
def test_each_key_lets_a_call_in(guarded, key):
    for headers in ({"Authorization": f"bearer {key}"}, {"X-API-Key": key}):
        assert guarded.post(QUOTE, PENSION, headers).is_success
    with lifecalc.Client(guarded.address, api_key=key) as client:
        assert round(client.quote(CONTRACT, BASIS).epv, 4) == PENSION_EPV


def test_the_probes_and_pages_need_no_key(guarded):
    for path in ("/healthz", "/readyz", "/metrics", "/docs", "/openapi.json"):
        assert HTTP.get(guarded.url + path).is_success
    with grpc.insecure_channel(guarded.address) as channel:
        reply = health_pb2_grpc.HealthStub(channel).Check(health_pb2.HealthCheckRequest())
    assert reply.status == reply.SERVING


def test_the_log_carries_the_caller_s_ids(guarded):
    trace = "0af7651916cd43dd8448eb211c80319c"
    headers = {"X-Request-Id": "order-17", "traceparent": f"00-{trace}-b7ad6b7169203331-01"}
    assert guarded.post(QUOTE, PENSION, KEY | headers).headers["x-request-id"] == "order-17"
    line = logged(guarded, "order-17")
    assert (line["trace_id"], line["call"], line["code"]) == (trace, f"/lifecalc.v1.{QUOTE}", "ok")

    with (
        lifecalc.Client(guarded.address, api_key=KEYS[0]) as client,
        lifecalc.request_id("order-18"),
        pytest.raises(lifecalc.NotFoundError) as caught,
    ):
        client.quote(CONTRACT, {**BASIS, "mortality": "absent"})
    line = logged(guarded, caught.value.request_id)
    assert (line["request_id"], line["transport"], line["code"]) == (
        "order-18",
        "grpc",
        "not_found",
    )

    made_up = guarded.post(QUOTE, PENSION, KEY | {"X-Request-Id": "x" * 500}).headers
    assert len(logged(guarded, made_up["x-request-id"])["request_id"]) == 16


def test_the_log_holds_no_request_data_key_or_password(guarded):
    guarded.post(QUOTE, PENSION, {"Authorization": "Bearer mistyped-key"})
    guarded.post(QUOTE, {**PENSION, "contract": {**CONTRACT, "amount": -7654321}}, KEY)
    guarded.post(QUOTE, {**PENSION, "basis": {**BASIS, "mortality": {"name": "Customer"}}}, KEY)
    logged(guarded, guarded.post(QUOTE, PENSION, KEY).headers["x-request-id"])
    told = guarded.log.read_text() + HTTP.get(f"{guarded.url}/metrics").text
    assert "Redis failed" in told
    for secret in (*KEYS, "mistyped-key", REDIS_PASSWORD, "-7654321", "Customer"):
        assert secret not in told


def test_calls_and_their_latency_are_counted(guarded):
    def counts():
        return [
            guarded.metric("lifecalc_calls_total", method="Quote", transport="http", code="ok"),
            guarded.metric("lifecalc_calls_total", method="Quote", code="invalid_argument"),
            guarded.metric("lifecalc_call_duration_seconds_count", method="Quote"),
        ]

    before = counts()
    for body in (PENSION, PENSION, {}):
        guarded.post(QUOTE, body, KEY)
    assert [now - then for now, then in zip(counts(), before, strict=True)] == [2, 1, 3]


@pytest.fixture(scope="module")
def mutual(tmp_path_factory):
    folder, authority = tmp_path_factory.mktemp("tls"), trustme.CA()
    authority.cert_pem.write_to_path(folder / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(
        folder / "us.pem"
    )
    flags = ["--tls-cert", folder / "us.pem", "--tls-key", folder / "us.pem"]
    flags += ["--tls-client-ca", folder / "ca.pem", "--probe-port", "0"]
    with serve("--services", "pricing", *flags) as server:
        yield SimpleNamespace(server=server, authority=authority, ca=folder / "ca.pem")


def over_https(mutual, identity):
    context = ssl.create_default_context(cafile=mutual.ca)
    if identity:
        identity.configure_cert(context)
    url = f"{mutual.server.url}/lifecalc.v1.{QUOTE}"
    return httpx.post(url, json=PENSION, verify=context, trust_env=False, timeout=60).json()["epv"]


def over_grpc(mutual, identity):
    pem = identity and identity.private_key_and_cert_chain_pem.bytes()
    client = lifecalc.Client(
        mutual.server.address, tls=Tls(mutual.ca, cert=pem, key=pem), retries=0
    )
    with pickle.loads(pickle.dumps(client)) as copy:
        return copy.quote(CONTRACT, BASIS).epv


@pytest.mark.parametrize("quote", [over_https, over_grpc])
def test_mutual_tls_lets_in_only_the_authority_s_clients(mutual, quote):
    assert round(quote(mutual, mutual.authority.issue_cert("client")), 4) == PENSION_EPV
    for stranger in (None, trustme.CA().issue_cert("client")):
        with pytest.raises((httpx.TransportError, lifecalc.UnavailableError)):
            quote(mutual, stranger)


def test_the_sdk_refuses_a_server_that_it_cannot_trust(mutual):
    pem = mutual.authority.issue_cert("client").private_key_and_cert_chain_pem.bytes()
    for tls in (Tls(cert=pem, key=pem), Tls(mutual.ca, cert=pem, key=pem, server_name="other")):
        with pytest.raises(lifecalc.UnavailableError):
            lifecalc.Client(mutual.server.address, tls=tls, retries=0).quote(CONTRACT, BASIS)


def test_the_probe_port_is_plain_takes_the_metrics_and_serves_no_call(mutual):
    for path in ("/healthz", "/readyz", "/metrics"):
        assert HTTP.get(mutual.server.probe_url + path).is_success
    context = ssl.create_default_context(cafile=mutual.ca)
    mutual.authority.issue_cert("client").configure_cert(context)
    moved = httpx.get(f"{mutual.server.url}/metrics", verify=context, trust_env=False, timeout=60)
    assert moved.status_code == 404
    assert HTTP.post(f"{mutual.server.probe_url}/lifecalc.v1.{QUOTE}").status_code == 404
