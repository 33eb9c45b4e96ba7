"""Deadlines, cancellations, a full queue and dying workers, on a server with one worker."""

import asyncio
import http.client
import json
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import lifecalc
from tests.support.load import FIT, PENSION, QUOTE, frozen, new_fit, ready_worker, wait_for
from tests.support.processes import HTTP, serve, wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")


@pytest.fixture(scope="module")
def server():
    with serve("--services", "forecaster,pricing", "--queue-size", "2") as running:
        yield running


@pytest.fixture
def threads():
    with ThreadPoolExecutor(8) as pool:
        yield pool


def pass_grpc_deadline(server):
    with (
        lifecalc.Client(server.address, timeout=1) as client,
        pytest.raises(lifecalc.DeadlineExceededError),
    ):
        client.fit_model(**new_fit())


def pass_json_deadline(server):
    response = server.post(FIT, new_fit(), {"Connect-Timeout-Ms": "500"})
    assert (response.status_code, response.json()["code"]) == (504, "deadline_exceeded")


def cancel_grpc_call(server):
    async def cancel():
        async with lifecalc.AsyncClient(server.address) as client:
            call = asyncio.create_task(client.fit_model(**new_fit()))
            await asyncio.to_thread(wait_for, server, "workers_busy", 1)
            call.cancel()
            await asyncio.to_thread(wait_for, server, "workers_busy", 0)

    asyncio.run(cancel())


def drop_json_connection(server):
    connection = http.client.HTTPConnection(server.url.removeprefix("http://"))
    headers = {"content-type": "application/json"}
    connection.request("POST", f"/lifecalc.v1.{FIT}", json.dumps(new_fit()), headers)
    wait_for(server, "workers_busy", 1)
    connection.close()


@pytest.mark.parametrize(
    "give_up", [pass_grpc_deadline, pass_json_deadline, cancel_grpc_call, drop_json_connection]
)
def test_a_call_that_is_given_up_frees_its_worker(server, give_up):
    with frozen(stuck := ready_worker(server)):
        give_up(server)
        wait_until(lambda: stuck not in server.worker_ids())
        assert server.post(FIT, new_fit()).is_success


def test_a_full_queue_refuses_while_quotes_and_probes_go_on(server, threads):
    with frozen(ready_worker(server)):
        admitted = [threads.submit(server.post, FIT, new_fit()) for _ in range(3)]
        wait_for(server, "queue_length", 2)

        refused = server.post(FIT, new_fit())
        assert (refused.status_code, refused.json()["code"]) == (429, "resource_exhausted")
        assert refused.headers["retry-after"] == "1"
        with (
            lifecalc.Client(server.address, retries=0) as impatient,
            pytest.raises(lifecalc.ResourceExhaustedError, match="queue_size") as caught,
        ):
            impatient.fit_model(**new_fit())
        assert caught.value.is_retryable
        assert server.post(QUOTE, PENSION).is_success
        assert HTTP.get(f"{server.url}/readyz").is_success

        patient = lifecalc.Client(server.address, retries=100)
        waiting = threads.submit(patient.fit_model, **new_fit())
        wait_until(lambda: server.metric("lifecalc_queue_refusals_total") > 2)
    assert all(call.result().is_success for call in admitted)
    assert waiting.result().model_id


def test_identical_fits_that_arrive_together_are_computed_once(server, threads):
    worker, request = ready_worker(server), new_fit()
    jobs = server.metric("lifecalc_worker_jobs_total")
    shared = server.metric("lifecalc_shared_calls_total")
    with lifecalc.Client(server.address) as client:
        with frozen(worker):
            over_json = [threads.submit(server.post, FIT, request) for _ in range(4)]
            over_grpc = [threads.submit(client.fit_model, **request) for _ in range(4)]
            wait_for(server, "shared_calls_total", shared + 7)
        ids = [call.result().json()["modelId"] for call in over_json]
        ids += [call.result().model_id for call in over_grpc]
    assert len(set(ids)) == 1
    assert server.metric("lifecalc_worker_jobs_total") == jobs + 1


def test_a_call_lost_with_its_worker_is_unavailable_and_the_sdk_sends_it_again(server, threads):
    def kill_worker_during(send, **request):
        with frozen(worker := ready_worker(server)):
            call = threads.submit(send, **request)
            wait_for(server, "workers_busy", 1)
            os.kill(worker, signal.SIGKILL)
        return call.result()

    response = kill_worker_during(server.post, call=FIT, body=new_fit())
    assert (response.status_code, response.json()["code"]) == (503, "unavailable")
    with lifecalc.Client(server.address) as client:
        assert kill_worker_during(client.fit_model, **new_fit()).model_id


def test_a_killed_idle_worker_is_replaced_before_it_is_needed(server):
    os.kill(worker := ready_worker(server), signal.SIGKILL)
    wait_until(lambda: set(server.worker_ids()) - {worker})
