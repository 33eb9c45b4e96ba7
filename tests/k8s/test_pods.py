"""Each Deployment's own command and environment as a local process, and the chain across them.

Only the addresses are changed: loopback and free ports, in place of a pod's own network.
"""

import contextlib

import pytest

import lifecalc
from lifecalc import Basis, Contract
from tests.support import cluster
from tests.support.cluster import container_of, of_kind
from tests.support.processes import HTTP, LIFECALC, redis_server, started


@contextlib.contextmanager
def pod(deployment, redis_url, volumes):
    variables = cluster.environment(deployment, {"redis-url": "", "api-keys": "old,new"}, volumes)
    variables |= {"LIFECALC_REDIS_URL": redis_url, "LIFECALC_HOST": "127.0.0.1"}
    for name in {"LIFECALC_GRPC_PORT", "LIFECALC_HTTP_PORT"} | (
        variables.keys() & {"LIFECALC_PROBE_PORT"}
    ):
        variables[name] = "0"
    container = container_of(deployment)
    with started(container["command"], env={"PATH": str(LIFECALC.parent), **variables}) as server:
        for probe in ("startupProbe", "readinessProbe", "livenessProbe"):
            assert HTTP.get(server.probe_url + container[probe]["httpGet"]["path"]).is_success
        yield server


@pytest.mark.parametrize("folder", ["base", "production"])
def test_the_chain_runs_across_the_three_deployments(folder, volumes, client):
    deployments = of_kind(folder, "Deployment")
    redis_options = container_of(of_kind("base", "Deployment")["redis"])["args"]
    access = {}
    if folder == "production":
        tls = lifecalc.Tls(volumes / "tls/ca.crt", server_name="lifecalc.example.com")
        access = {"tls": tls, "api_key": "new"}

    def chain(client):
        history = client.get_demo_data("mexico_conapo_male")
        forecast = client.forecast(client.fit_model(history, "lee_carter"), 10)
        return client.quote(Contract("annuity", 65), Basis(forecast, 0.03, year=2026)).epv

    with contextlib.ExitStack() as stack:
        _, redis_url = stack.enter_context(redis_server(*redis_options))
        servers = {
            name: stack.enter_context(pod(deployments[name], redis_url, volumes))
            for name in cluster.SERVICES
        }
        addresses = {name: server.address for name, server in servers.items()}
        remote = stack.enter_context(lifecalc.Client(addresses, **access))

        assert chain(remote) == pytest.approx(chain(client), rel=1e-12)
        own = remote.quote(Contract("annuity", 60), Basis("own", 0.05))
        assert own.epv == pytest.approx(1 + 0.9 / 1.05 + 0.72 / 1.05**2)
        for name, server in servers.items():
            assert server.metric("lifecalc_calls_total", service=name, code="ok")
