"""Mixed load for ten minutes: no errors, and memory that stays flat after warm-up. Needs Linux.

Every call's example goes over JSON, with new quotes, tables, fits and portfolios through the SDK,
wrong requests, and calls that are given up. The caches are small, so that warm-up fills them.
"""

import argparse
import contextlib
import random
import re
import statistics
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import lifecalc
from lifecalc import Basis, Contract
from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.examples import example_request
from tests.support.load import FIT, QUOTE, new_fit
from tests.support.processes import redis_server, serve

CALLERS = 4
MOST_GROWTH = 0.05


def quote(server, client, chance):
    contract = Contract("annuity", chance.uniform(30, 90), frequency=chance.choice([1, 12]))
    client.quote(contract, Basis("sult", chance.uniform(0, 0.08)))


def table(server, client, chance):
    qx = np.minimum(1, chance.uniform(1e-4, 2e-4) * 1.1 ** np.arange(101))
    built = client.build_life_table({"age": range(101), "qx": qx})
    client.quote(Contract("whole_life", 40), Basis(built, 0.03))


def chain(server, client, chance):
    history = client.get_demo_data("mexico_conapo_male").data.replace(name=str(chance.random()))
    forecast = client.forecast(client.fit_model(history, "lee_carter"), 20)
    client.quote(Contract("annuity", 65), Basis(forecast, 0.03, year=2026))


def portfolio(server, client, chance):
    ages = np.arange(20_000) % 50 + 30.0
    book = {"product": ["annuity"] * ages.size, "age": ages, "amount": ages * chance.random()}
    assert client.value_portfolio(book, Basis("sult", 0.04)).ok.all()


def example(server, client, chance):
    call = chance.choice(list(CALLS.values()))
    request = example_request(call.method.name)
    server.post(call.path.removeprefix("/lifecalc.v1."), request).raise_for_status()


def wrong(server, client, chance):
    assert server.post(QUOTE, {"contract": {"amount": -1}}).status_code == 400
    with contextlib.suppress(lifecalc.InvalidArgumentError):
        client.quote(Contract("annuity", -1), Basis("sult", 0.05))
        raise AssertionError("a negative age was priced")


def given_up(server, client, chance):
    assert server.post(FIT, new_fit(), {"Connect-Timeout-Ms": "1"}).status_code in (200, 504)


SHARES = {quote: 200, table: 20, example: 10, wrong: 10, chain: 2, portfolio: 2, given_up: 1}


def keep_calling(server, client, seed, end):
    chance, errors = random.Random(seed), Counter()
    while time.monotonic() < end:
        (work,) = chance.choices(list(SHARES), SHARES.values())
        try:
            work(server, client, chance)
        except Exception as error:
            errors[f"{work.__name__}: {error!r:.200}"] += 1
    return errors


def resident_mib(process_id):
    with contextlib.suppress(OSError, TypeError):
        status = Path(f"/proc/{process_id}/status").read_text()
        return int(re.search(r"VmRSS:\s+(\d+)", status)[1]) / 1024
    return 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=600)
    seconds = parser.parse_args().seconds
    with (
        redis_server("--maxmemory", "32mb", "--maxmemory-policy", "allkeys-lru") as (_, url),
        serve(
            *("--redis-url", url, "--workers", "2", "--cache-bytes", str(16 * 2**20)),
            stderr=subprocess.DEVNULL,
        ) as server,
        lifecalc.Client(server.address, retries=0) as client,
        ThreadPoolExecutor(CALLERS) as threads,
    ):
        end = time.monotonic() + seconds
        callers = [threads.submit(keep_calling, server, client, n, end) for n in range(CALLERS)]
        memory = {"server": [], "largest worker": []}
        while time.monotonic() < end:
            memory["server"].append(resident_mib(server.process.pid))
            memory["largest worker"].append(max(map(resident_mib, server.worker_ids()), default=0))
            time.sleep(seconds / 200)
        errors = sum((caller.result() for caller in callers), Counter())
        count = server.metric("lifecalc_calls_total")
        restarts = server.metric("lifecalc_worker_restarts_total")

    print(f"{count:.0f} calls in {seconds} s; {errors.total()} errors (target: 0)")
    print(f"{restarts:.0f} workers replaced", *errors, sep="\n")
    growths = []
    for name, samples in memory.items():
        quarters = [statistics.median(part) for part in np.array_split(samples, 4)]
        growths.append(quarters[3] / quarters[1] - 1)
        print(
            f"Memory of the {name} by quarter: {', '.join(f'{mib:.0f}' for mib in quarters)} MiB; "
            f"{growths[-1]:+.1%} after warm-up (target: at most {MOST_GROWTH:+.0%})"
        )
    sys.exit(1 if errors or max(growths) > MOST_GROWTH else 0)


if __name__ == "__main__":
    main()
