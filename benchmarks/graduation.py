"""Whittaker-Henderson on 101 ages by 51 years against a dense solve, and life tables in bulk."""

import resource
import sys

import numpy as np
import scipy.linalg

import lifecalc
from benchmarks.timing import best_seconds, report

AGES, YEARS = 101, 51
SMOOTHING = {"smoothing": 1000, "year_smoothing": 200}


def invented_counts():
    year, age = np.divmod(np.arange(AGES * YEARS), AGES)
    mx = (0.01 * np.exp(-age) + 4e-4 + 4e-5 * 1.1**age) * 0.985**year
    exposure = 4e5 * np.exp(-((age / 80) ** 7))
    deaths = np.random.default_rng(1).poisson(mx * exposure).astype(float)
    return {"age": age, "year": 1961 + year, "deaths": deaths, "exposure": exposure}


def dense_system(data):
    by_age, by_year = (np.diff(np.eye(count), 2, axis=0) for count in (AGES, YEARS))
    matrix = np.kron(np.eye(YEARS), SMOOTHING["smoothing"] * by_age.T @ by_age)
    matrix += np.kron(SMOOTHING["year_smoothing"] * by_year.T @ by_year, np.eye(AGES))
    matrix[np.diag_indices_from(matrix)] += data["deaths"]
    return matrix, data["deaths"] * np.log(data["deaths"] / data["exposure"])


def peak_megabytes():
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def main():
    client, data = lifecalc.Client(), invented_counts()
    # Each request has a name of its own, so that none is answered from the cache.
    names = map(str, range(1000))

    def graduate(**method):
        return client.graduate_rates(data | {"name": next(names)}, whittaker_henderson=method)

    ours, reply = best_seconds(lambda: graduate(likelihood="gaussian", **SMOOTHING))
    for work, method in (("Poisson, given smoothing", SMOOTHING), ("Poisson, REML", {})):
        seconds, _ = best_seconds(lambda method=method: graduate(**method), repeats=2)
        print(f"{work}: {seconds:.4g} s")
    print(f"Peak memory of the process so far: {peak_megabytes():.0f} MB (target: under 300)")

    # The peer only solves; the call also gives standard errors, tests and a table.
    matrix, right = dense_system(data)
    for peer, solve in (
        ("numpy.linalg.solve", np.linalg.solve),
        ("dense Cholesky", lambda a, b: scipy.linalg.cho_solve(scipy.linalg.cho_factor(a), b)),
    ):
        seconds, dense = best_seconds(lambda solve=solve: solve(matrix, right), repeats=2)
        np.testing.assert_allclose(np.log(reply.mx), dense, rtol=1e-9)
        report(f"GraduateRates, {AGES} x {YEARS}", ours, peer, seconds, "20x")

    data["open_age"] = AGES - 1
    by_year = [
        data | {name: data[name][rows] for name in ("age", "year", "deaths", "exposure")}
        for rows in np.arange(AGES * YEARS).reshape(YEARS, AGES)
    ]
    together, _ = best_seconds(lambda: client.build_life_table(data))
    apart, _ = best_seconds(lambda: [client.build_life_table(year) for year in by_year])
    report(f"BuildLifeTable, {YEARS} years at once", together, "a call a year", apart, "faster")


if __name__ == "__main__":
    main()
