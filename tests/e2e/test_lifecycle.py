"""Servers that stop, die and are replaced while they are being called."""

import contextlib
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import grpc
import numpy as np
import pandas as pd
import pytest
from grpc_health.v1 import health_pb2, health_pb2_grpc

import lifecalc
from tests.support.load import (
    BASIS,
    CONTRACT,
    FIT,
    PENSION,
    PENSION_EPV,
    QUOTE,
    frozen,
    new_fit,
    ready_worker,
    wait_for,
)
from tests.support.processes import HTTP, LIFECALC, serve, wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")


def has_ended(process_id):
    try:
        return "zombie" in Path(f"/proc/{process_id}/status").read_text()
    except OSError:
        return True


def as_one_target(servers):
    """What a headless Service's name resolves to."""
    return "ipv4:" + ",".join(server.address for server in servers)


def test_sigterm_lets_begun_calls_finish_and_then_ends_everything():
    with (
        serve("--services", "forecaster", "--probe-port", "0") as server,
        lifecalc.Client(server.address, retries=0) as client,
        grpc.insecure_channel(server.address) as channel,
        ThreadPoolExecutor() as threads,
    ):
        health = health_pb2_grpc.HealthStub(channel).Watch(health_pb2.HealthCheckRequest())
        assert next(health).status == health_pb2.HealthCheckResponse.SERVING
        with frozen(worker := ready_worker(server)):
            over_json = threads.submit(server.post, FIT, new_fit())
            over_grpc = threads.submit(client.fit_model, **new_fit())
            wait_for(server, "queue_length", 1)
            # As a supervisor does that signals the whole process group.
            for process_id in (server.process.pid, worker):
                os.kill(process_id, signal.SIGTERM)
            wait_until(lambda: HTTP.get(f"{server.probe_url}/readyz").status_code == 503)
            assert HTTP.get(f"{server.probe_url}/healthz").is_success
            assert next(health).status == health_pb2.HealthCheckResponse.NOT_SERVING
        assert over_json.result().is_success
        assert over_grpc.result().model_id
        assert server.process.wait(60) == 0
        assert has_ended(worker)


def test_no_call_is_lost_in_a_rolling_restart():
    done = threading.Event()

    def keep_quoting(client):
        while not done.wait(0.005):
            assert round(client.quote(CONTRACT, BASIS).epv, 4) == PENSION_EPV

    def wait_for_its_share(server):
        wait_until(lambda: server.metric("lifecalc_calls_total", code="ok") >= 10)

    with contextlib.ExitStack() as stack:
        old = [stack.enter_context(serve("--services", "pricing")) for _ in range(2)]
        client = stack.enter_context(lifecalc.Client(as_one_target(old)))
        threads = stack.enter_context(ThreadPoolExecutor())
        stack.callback(done.set)
        callers = [threads.submit(keep_quoting, client) for _ in range(4)]
        for server in old:
            wait_for_its_share(server)
            assert not server.worker_ids()
        for server in old:
            server.process.terminate()
            assert server.process.wait(60) == 0
            port = server.address.rpartition(":")[2]
            new = stack.enter_context(serve("--services", "pricing", "--grpc-port", port))
            wait_for_its_share(new)
        done.set()
        for caller in callers:
            caller.result()


def test_a_replica_killed_in_the_middle_of_a_portfolio_loses_no_policy():
    book = pd.DataFrame({"product": "annuity", "age": 65, "amount": np.arange(1.0, 401)})
    with contextlib.ExitStack() as stack:
        servers = [stack.enter_context(serve("--services", "pricing")) for _ in range(2)]
        victim = servers[0]
        with lifecalc.Client(victim.address) as direct:
            direct.value_frame(book[:1], BASIS)
        remote = stack.enter_context(lifecalc.Client(as_one_target(servers)))
        wait_until(
            lambda: (
                remote.quote(CONTRACT, BASIS)
                and all(server.metric("lifecalc_calls_total", method="Quote") for server in servers)
            )
        )
        (worker,) = victim.worker_ids()
        with ThreadPoolExecutor() as threads, frozen(worker):
            valuing = threads.submit(remote.value_frame, book, BASIS, chunk_size=50)
            wait_for(victim, "workers_busy", 1)
            victim.process.kill()
        np.testing.assert_allclose(valuing.result().epv, book.amount * PENSION_EPV, rtol=1e-5)
        wait_until(lambda: has_ended(worker))


def test_the_longest_call_is_settable_and_a_log_that_nobody_reads_holds_up_no_call():
    flags = "--services", "forecaster,pricing", "--max-call-seconds", "0.5"
    with serve(*flags, stderr=subprocess.PIPE) as server:
        with frozen(*wait_until(server.worker_ids)):
            late = server.post(FIT, new_fit()).json()
        assert late["code"] == "deadline_exceeded"
        assert "max_call_seconds" in late["message"]
        # Together these lines are more than a pipe holds.
        for _ in range(300):
            assert server.post(QUOTE, PENSION, {"X-Request-Id": "x" * 128}).is_success
        server.process.terminate()
        assert server.process.wait(60) == 0


def test_a_port_in_use_is_a_one_line_error(server):
    port = server.url.rpartition(":")[2]
    result = subprocess.run(
        [LIFECALC, "serve", "--http-port", port], capture_output=True, text=True
    )
    assert result.returncode == 1
    assert (
        result.stderr
        == f"lifecalc: cannot listen on 127.0.0.1:{port}; choose another --http-port\n"
    )
