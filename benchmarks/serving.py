"""A warm yearly Quote: its server CPU beside an empty call's, and its p99 beside busy workers.

Needs h2load (Debian's nghttp2-client) and Linux. The server logs and counts every call, as it does
by default. No reply is cached. CPU is measured on one basis under three loads: one risk again and
again, risks drawn at random, and those at exact ages, of which none comes twice. The p99 means
something only on an otherwise idle machine.
"""

import argparse
import contextlib
import http.client
import itertools
import json
import random
import struct
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import grpc
import numpy as np

import lifecalc
from tests.support.load import BASIS, PENSION, QUOTE, serialised, wait_for
from tests.support.processes import serve, started

WORKERS = 2
CPU_TARGETS = {"gRPC": "at most 2x", "JSON": "at most 5x, better 3x"}
CONNECTIONS = 8
ROUTE = f"/lifecalc.v1.{QUOTE}"
AGES, TERMS = range(20, 76), range(5, 41)
PRODUCTS = ("term", "endowment", "pure_endowment", "annuity")


def varied_requests(count, draws, fractional=False):
    """Each one of 8,064 risks, with an amount of its own."""
    for _ in range(count):
        contract = {
            "product": draws.choice(PRODUCTS),
            "lives": [{"age": draws.choice(AGES) + (draws.random() if fractional else 0)}],
            "term": draws.choice(TERMS),
            "amount": 1000 * draws.randint(10, 1000),
        }
        yield {"contract": contract, "basis": BASIS}


def send_one_risk(server, transport, count, seed):
    h2load(server, transport, count, "-c", str(CONNECTIONS))


def send_varied_risks(server, transport, count, seed, fractional=False):
    """h2load can send only one body, so these go from Python, as many at a time."""
    write = serialised if transport == "gRPC" else lambda request: json.dumps(request).encode()
    bodies = list(map(write, varied_requests(count, random.Random(seed), fractional)))
    batches = [bodies[at : at + CONNECTIONS] for at in range(0, count, CONNECTIONS)]
    (send_grpc if transport == "gRPC" else send_json)(server, batches)


def send_grpc(server, batches):
    with grpc.insecure_channel(server.address) as channel:
        quote = channel.unary_unary(ROUTE)
        for batch in batches:
            for reply in [quote.future(body) for body in batch]:
                reply.result()


def send_json(server, batches):
    address = server.url.removeprefix("http://")
    with contextlib.ExitStack() as stack:
        connections = [
            stack.enter_context(contextlib.closing(http.client.HTTPConnection(address)))
            for _ in range(CONNECTIONS)
        ]
        for batch in batches:
            for connection, body in zip(connections, batch, strict=False):
                connection.request("POST", ROUTE, body, {"content-type": "application/json"})
            for connection in connections[: len(batch)]:
                connection.getresponse().read()


def h2load(server, transport, count, *options):
    """Sends `count` quotes, and returns their latencies in seconds."""
    if transport == "gRPC":
        message = serialised(PENSION)
        body, url = struct.pack(">BI", 0, len(message)) + message, f"http://{server.address}"
        options += ("-H", "content-type: application/grpc", "-H", "te: trailers")
    else:
        body, url = json.dumps(PENSION).encode(), server.url
        options += ("--h1", "-H", "content-type: application/json")
    with tempfile.TemporaryDirectory() as folder:
        (data := Path(folder, "body")).write_bytes(body)
        command = ["h2load", "-n", str(count), "-d", data, "--log-file", Path(folder, "log")]
        subprocess.run([*command, *options, url + ROUTE], check=True, capture_output=True)
        _, status, microseconds = np.loadtxt(Path(folder, "log")).T
    assert (status == 200).sum() == count
    return microseconds / 1e6


@contextlib.contextmanager
def all_answered(server, count):
    """h2load sees only the HTTP status, which is 200 for a gRPC error too."""
    before = server.metric("lifecalc_calls_total", method="Quote", code="ok")
    yield
    assert server.metric("lifecalc_calls_total", method="Quote", code="ok") == before + count


def cpu_per_call(send, server, transport, count, seed):
    # Linux's id for the CPU clock of another process, as clock_getcpuclockid(3) gives it.
    clock = ~server.process.pid << 3 | 2
    before = time.clock_gettime(clock)
    send(server, transport, count, seed)
    return (time.clock_gettime(clock) - before) / count


def compare_cpu(server, count, rounds):
    """The empty server gets the same requests from the same sender.

    The two take turns, and each round gives a ratio, since the machine's speed drifts.
    """
    loads = {
        "one risk": send_one_risk,
        "varied risks": send_varied_risks,
        "varied exact ages": partial(send_varied_risks, fractional=True),
    }
    with started([sys.executable, "-m", "benchmarks.empty_server"]) as empty:
        for (load, send), transport in itertools.product(loads.items(), CPU_TARGETS):
            for each in (server, empty):
                send(each, transport, count, f"{transport} warm-up")
            with all_answered(server, count * rounds):
                pairs = [
                    [cpu_per_call(send, each, transport, count, seed) for each in (server, empty)]
                    for seed in (f"{transport} {number}" for number in range(rounds))
                ]
            ours, floor = np.transpose(pairs) * 1e6
            low, ratio, high = np.quantile(ours / floor, [0.25, 0.5, 0.75])
            print(
                f"Server CPU for a Quote over {transport}, {load}: {np.median(ours):.0f} us; an "
                f"empty call {np.median(floor):.0f} us; {ratio:.2f}x, quartiles {low:.2f} and "
                f"{high:.2f} (target: {CPU_TARGETS[transport]})",
                flush=True,
            )


@contextlib.contextmanager
def fits_filling_the_pool(server):
    """Two callers for each worker, so that a fit always waits in the queue."""
    done, serial = threading.Event(), itertools.count()

    def keep_fitting(client, history):
        while not done.is_set():
            client.fit_model(history.replace(name=f"unseen {next(serial)}"), "renshaw_haberman")

    with lifecalc.Client(server.address) as client, ThreadPoolExecutor(2 * WORKERS) as threads:
        history = client.get_demo_data("mexico_conapo_male").data
        callers = [threads.submit(keep_fitting, client, history) for _ in range(2 * WORKERS)]
        try:
            wait_for(server, "workers_busy", WORKERS)
            yield
        finally:
            done.set()
        for caller in callers:
            caller.result()


def compare_p99(server, seconds):
    def p99(transport):
        with all_answered(server, count := 200 * seconds):
            return np.quantile(h2load(server, transport, count, "-c", "2", "--rps", "100"), 0.99)

    for transport in CPU_TARGETS:
        idle = p99(transport)
        with fits_filling_the_pool(server):
            busy = p99(transport)
        print(
            f"Quote p99 over {transport} while fits fill the pool: {busy * 1e3:.2f} ms; idle "
            f"{idle * 1e3:.2f} ms; {busy / idle:.2f}x (target: at most 5x)",
            flush=True,
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=2000, help="quotes in a round of CPU timing")
    parser.add_argument("--rounds", type=int, default=21)
    parser.add_argument("--seconds", type=int, default=15, help="length of each p99 run; 0 skips")
    options = parser.parse_args()
    with serve("--workers", str(WORKERS), stderr=subprocess.DEVNULL) as server:
        compare_cpu(server, options.calls, options.rounds)
        if options.seconds:
            compare_p99(server, options.seconds)


if __name__ == "__main__":
    main()
