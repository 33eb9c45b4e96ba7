"""The longevity risk of a large book, beside the time of computing its paths' rates alone.

The risk is timed as a whole call of the embedded client. The rates are those that it values on: the
closed q of England and Wales males under Lee-Carter, for as many years as the youngest life needs.
"""

import resource
import sys
from itertools import count

import numpy as np

import lifecalc
from benchmarks.timing import best_seconds
from lifecalc_service.actuarial.forecasting.fitting import fit_model
from lifecalc_service.actuarial.forecasting.model import ProjectionOptions
from lifecalc_service.actuarial.forecasting.simulation import Sampling, Simulation
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.forecasting.tabulation import TableOptions, tabulate
from lifecalc_service.actuarial.tables.data import from_rows
from tests.support.reference import national

POLICIES, PATHS, YEARS = 100_000, 5_000, 66
HISTORY = national("england_wales_male", ages=(55, 89))


def rates_alone(closed):
    measures = {name: HISTORY[name].to_numpy(float) for name in ("deaths", "exposure")}
    data = from_rows(HISTORY.age.to_numpy(), measures, year=HISTORY.year.to_numpy())
    model = fit_model([data], ModelSpec("lee_carter")).model
    _, (rule,) = tabulate(model, 1, ProjectionOptions(), TableOptions())

    def work():
        for (mx,) in Simulation(model, YEARS, ProjectionOptions(), Sampling(PATHS)).batches():
            if closed:
                rule.table_qx(mx)

    return best_seconds(work, repeats=3)[0]


def books():
    generator = np.random.default_rng(0)
    whole = {
        "product": ["annuity"] * POLICIES,
        "age": generator.integers(55, 90, POLICIES).astype(float),
        "amount": generator.lognormal(9, 1, POLICIES),
        "guarantee": generator.choice([0.0, 5, 10], POLICIES),
        "frequency": generator.choice([1.0, 12], POLICIES),
    }
    yield "whole ages", whole
    yield (
        "ages to the month",
        whole | {"age": whole["age"] + generator.integers(0, 12, POLICIES) / 12},
    )


def main():
    client, seeds = lifecalc.Client(), count()
    fit, basis = client.fit_model(HISTORY, "lee_carter"), {"interest": 0.03, "year": 2012}
    rates, fitted_ages = rates_alone(closed=True), rates_alone(closed=False)
    print(
        f"Rates of {PATHS:,} paths: {rates:.3g} s; m at the fitted ages only: {fitted_ages:.3g} s"
    )
    for name, book in books():
        # A new seed each time keeps the reply out of the cache.
        seconds, reply = best_seconds(
            lambda book=book: client.assess_longevity_risk(
                fit, basis, policies=book, path_count=PATHS, random_state=next(seeds)
            ),
            repeats=3,
        )
        assert not reply.partial
        print(
            f"{POLICIES:,} annuities, {name}: {seconds:.3g} s; {seconds / rates:.2f}x the rates "
            f"(target: 5x at most); {seconds / fitted_ages:.1f}x m at the fitted ages"
        )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )
    print(f"Peak memory of the process: {peak / 1e6:.0f} MB (target: under 1,000)")


if __name__ == "__main__":
    main()
