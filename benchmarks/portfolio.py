"""Portfolios beside pyliferisk and a per-policy NumPy projection, on checked equal results.

Pass the names of the parts to run: yearly, annuities, remote, scale. Default: all.
"""

import os
import subprocess
import sys
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pyliferisk

import lifecalc
from benchmarks.timing import best_seconds, report
from lifecalc._shorthand import RequestEncoder
from lifecalc._wire.fields import fields_of
from lifecalc.v1 import portfolio_pb2
from lifecalc_service.actuarial.pricing.portfolio import value_book
from lifecalc_service.api.context import Context
from lifecalc_service.api.limits import DEFAULT_LIMITS
from lifecalc_service.api.pricing.value_portfolio import Request
from lifecalc_service.api.schema import validate
from lifecalc_service.api.values import seal
from lifecalc_service.catalog import Catalog
from tests.support import processes

MILLION = 1_000_000
RATE, YEAR = 0.04, 2025
SAMPLE = 20_000
PRODUCTS = ["whole_life", "term", "endowment", "pure_endowment", "annuity"]

AGES = np.arange(121)
QX = np.append(-np.expm1(-0.0004 - 3e-5 * 1.1 ** AGES[:-1]), 1)
STATIC = lifecalc.Basis(lifecalc.MortalityTable(0, QX), RATE)
BY_YEAR = np.where(QX < 1, QX * 0.988 ** np.arange(-20, 110)[:, None].clip(0), 1)
SPOT_RATES = 0.035 - 0.02 * np.exp(-np.arange(1, 101) / 8)
COHORT = lifecalc.Basis(
    lifecalc.MortalityTable(0, BY_YEAR.ravel(), first_year=YEAR - 20, age_count=AGES.size),
    {"curve": SPOT_RATES},
    year=YEAR,
)


def yearly_book(count):
    random = np.random.default_rng(1)
    product, term = random.integers(0, 5, count), random.integers(5, 31, count)
    return pd.DataFrame(
        {
            "policy_id": np.arange(count),
            "product": pd.Categorical.from_codes(product, PRODUCTS),
            "age": random.integers(20, 66, count),
            "term": np.where(np.isin(product, (0, 4)), 0, term),
            "duration": random.integers(0, term),
            "amount": random.uniform(1e4, 5e5, count),
        }
    )


def with_pyliferisk(policies):
    """Net premium and reserve of each policy, from its commutation columns."""
    table = pyliferisk.Actuarial(nt=[0, *(QX * 1000)], i=RATE)
    whole, annuity, temporary = pyliferisk.Ax, pyliferisk.aax, pyliferisk.aaxn
    covers = {
        "term": pyliferisk.Axn,
        "endowment": pyliferisk.AExn,
        "pure_endowment": pyliferisk.nEx,
    }
    results = []
    for product, age, term, duration, amount in policies:
        if product == "annuity":
            premium = amount * annuity(table, age)
            reserve = amount * annuity(table, age + duration) if duration else 0.0
        elif product == "whole_life":
            premium = amount * whole(table, age) / annuity(table, age)
            now = age + duration
            reserve = amount * whole(table, now) - premium * annuity(table, now)
        else:
            cover, now, left = covers[product], age + duration, term - duration
            premium = amount * cover(table, age, term) / temporary(table, age, term)
            reserve = amount * cover(table, now, left) - premium * temporary(table, now, left)
        results.append((premium, reserve))
    return results


def time_pyliferisk(book):
    policies = list(book.drop(columns="policy_id").itertuples(index=False, name=None))
    seconds, results = best_seconds(lambda: with_pyliferisk(policies), repeats=3)
    return seconds, np.array(results)


def engine(book, basis):
    """The service's valuation of a decoded request, row checks included."""
    known = fields_of(portfolio_pb2.Policies.DESCRIPTOR)
    policies = {name: book[name] for name in book if known[name].kind != "string"}
    message = RequestEncoder().encode(
        {"policies": policies, "basis": basis}, portfolio_pb2.ValuePortfolioRequest.DESCRIPTOR
    )
    table = seal(message.basis.mortality.inline)
    message.basis.mortality.id = table.id
    request = validate(Request, message, Context({table.id: table.payload}, Catalog()))

    def run():
        policies = request.policies.to_domain(request.basis, DEFAULT_LIMITS)
        return value_book(policies, request.basis.to_domain().basis)

    return run


def check(result, expected):
    found = np.column_stack([result.net_premium, result.net_policy_value])
    np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-6)


def yearly():
    book = yearly_book(MILLION)
    peer, expected = time_pyliferisk(book)
    ours, result = best_seconds(engine(book, STATIC))
    check(result, expected)
    report("1M yearly policies, in process", ours, "pyliferisk", peer, "10x")
    ours, result = best_seconds(lambda: lifecalc.Client().value_frame(book, STATIC), repeats=3)
    check(result, expected)
    report("The same from and to a DataFrame, embedded", ours, "pyliferisk", peer, "none")


def annuity_book(count):
    random = np.random.default_rng(2)
    age, couple = random.uniform(55, 90, count), random.random(count) < 0.3
    return pd.DataFrame(
        {
            "product": pd.Categorical(["annuity"]).repeat(count),
            "age": age,
            "amount": random.uniform(3e3, 6e4, count),
            "frequency": 12,
            "status": pd.Categorical.from_codes(couple * 1, ["single", "joint_and_survivor"]),
            "second_age": couple * (age + random.uniform(-8, 5, count)),
            "reversion": couple * random.choice([0.5, 0.6, 1], count),
        }
    )


def projected(policies):
    """Each policy's monthly survival and discount as arrays; the curve is tabulated once."""
    times = np.arange(12 * AGES.size) / 12
    maturities = np.arange(SPOT_RATES.size + 1)
    discount = np.exp(np.interp(times, maturities, -maturities * np.log1p([0, *SPOT_RATES])))

    def survival(age, months):
        ages = AGES[int(age) :]
        lx = np.append(1, np.cumprod(1 - BY_YEAR[20 + ages - ages[0], ages]))
        alive = np.interp(age % 1 + times[:months], np.arange(lx.size), lx)
        return alive / alive[0]

    values = []
    for age, amount, second_age, reversion in policies:
        months = int((AGES.size - min(age, second_age or age)) * 12) + 1
        paid = survival(age, months)
        if second_age:
            paid = paid + reversion * (1 - paid) * survival(second_age, months)
        values.append(amount / 12 * (paid @ discount[:months]))
    return np.array(values)


def annuities():
    book = annuity_book(MILLION)
    sample = book[["age", "amount", "second_age", "reversion"]][:SAMPLE]
    policies = list(sample.itertuples(index=False, name=None))
    peer, expected = best_seconds(lambda: projected(policies), repeats=3)
    run = engine(book, COHORT)
    ours, result = best_seconds(run, repeats=2)
    np.testing.assert_allclose(result.epv[:SAMPLE], expected, rtol=1e-10)
    name = f"a NumPy projection of each (from {SAMPLE:,})"
    report("1M monthly annuities, in process", ours, name, peer * MILLION / SAMPLE, "10x")
    tracemalloc.start()
    run()
    print(f"Their peak memory: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB (target: 1000)")
    tracemalloc.stop()


def server_usage(server):
    """CPU seconds, and the most megabytes held, of a server and its workers. Linux only."""
    seconds = megabytes = 0
    for pid in (server.process.pid, *server.worker_ids()):
        ticks = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[11:13]
        seconds += sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")
        megabytes += (
            int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1e3
        )
    return seconds, megabytes


def by_grpc(server, book, repeats):
    """The least wall time, the least CPU time of client and server together, and the result."""
    walls, cpus = [], []
    with lifecalc.Client(server.address) as client:
        for _ in range(repeats):
            wall, cpu = time.perf_counter(), time.process_time() + server_usage(server)[0]
            result = client.value_frame(book, STATIC)
            walls.append(time.perf_counter() - wall)
            cpus.append(time.process_time() + server_usage(server)[0] - cpu)
    return min(walls), min(cpus), result


def remote():
    book = yearly_book(MILLION)
    peer, expected = time_pyliferisk(book)
    with processes.serve(stderr=subprocess.DEVNULL) as server:
        wall, cpu, result = by_grpc(server, book, repeats=4)
    check(result, expected)
    report("1M yearly policies by gRPC, wall clock", wall, "pyliferisk in process", peer, "1x")
    report("The same, CPU of client and server", cpu, "pyliferisk in process", peer, "none")


def scale():
    """1M is the mean of the book's ten parts: the best of short runs would catch a lucky moment."""
    book, rounds, peaks = yearly_book(10 * MILLION), [], []
    parts = [book[start : start + MILLION] for start in range(0, len(book), MILLION)]
    with processes.serve(stderr=subprocess.DEVNULL) as server:
        by_grpc(server, parts[0], repeats=2)
        peaks.append(server_usage(server)[1])
        for _ in range(3):
            small = np.mean([by_grpc(server, part, repeats=1)[:2] for part in parts], axis=0)
            *large, result = by_grpc(server, book, repeats=1)
            assert result.ok.all()
            rounds.append((small, large))
        peaks.append(server_usage(server)[1])
    times = np.median(rounds, axis=0)
    for count, (wall, cpu), peak in zip((MILLION, len(book)), times, peaks, strict=True):
        print(f"{count:,} by gRPC: {wall:.3g} s; CPU {cpu:.3g} s; server's peak {peak:.0f} MB")
    wall, cpu = times[1] / times[0]
    print(f"10M against 1M: {wall:.1f}x the time, {cpu:.1f}x the CPU (target: 12x at most)")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (yearly, annuities, remote, scale)}
    for name in sys.argv[1:] or parts:
        parts[name]()
