"""Fitting speed beside pystmomo and statsmodels, on England and Wales males.

Both sides go from arrays in memory to an optimum; the peer's design matrix is built beforehand.
"""

import warnings
from functools import partial
from itertools import islice

import numpy as np
import pystmomo
import statsmodels.api as sm
from scipy.linalg import qr

from benchmarks.timing import best_seconds, report
from lifecalc_service.actuarial.forecasting.bootstrap import refits
from lifecalc_service.actuarial.forecasting.fitting import fit_model
from lifecalc_service.actuarial.forecasting.goodness import fit_statistics
from lifecalc_service.actuarial.forecasting.links import LINKS
from lifecalc_service.actuarial.forecasting.observations import birth_years, link_counts
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import from_rows
from tests.support.reference import national

REFITS = 200


def england_and_wales(first_age, last_age):
    rows = national("england_wales_male", ages=(first_age, last_age))
    measures = {name: rows[name].to_numpy(float) for name in ("deaths", "exposure")}
    return from_rows(rows.age.to_numpy(), measures, year=rows.year.to_numpy())


def fit(data, kind):
    """The model and its log-likelihood."""
    estimate = fit_model([data], ModelSpec(kind))
    statistics = fit_statistics(estimate)
    assert statistics.converged
    return estimate.model, statistics.log_likelihood


def race(work, ours, peer_name, peer, target, rounds=8, repeats=15):
    """The two take turns, so that a busy spell slows both. Returns their results."""
    runs = [(best_seconds(ours, repeats), best_seconds(peer, 1)) for _ in range(rounds)]
    seconds, peer_seconds = (min(run[side][0] for run in runs) for side in (0, 1))
    report(work, seconds, peer_name, peer_seconds, target)
    return runs[0][0][1], runs[0][1][1]


def compare_likelihoods(height, peer_height):
    print(f"  log-likelihood {height:.4f}; the peer's {peer_height:.4f}")
    assert height >= peer_height - 1e-5


def lee_carter():
    data = england_and_wales(0, 100)
    counts, weights = (data.deaths, data.exposure), np.ones_like(data.deaths)
    (model, height), peer = race(
        "Poisson Lee-Carter, ages 0-100",
        lambda: fit(data, "lee_carter"),
        "pystmomo",
        lambda: pystmomo.lc().fit(*counts, data.ages, data.years, wxt=weights),
        "20x",
        rounds=30,
    )
    compare_likelihoods(height, LINKS["log"].log_likelihood(*counts, peer.fitted_rates).sum())
    models, _ = race(
        f"{REFITS} bootstrap refits",
        lambda: list(islice(refits(model, "semiparametric", 0), REFITS)),
        "pystmomo",
        lambda: pystmomo.semiparametric_bootstrap(peer, REFITS, seed=0),
        "20x",
        rounds=2,
        repeats=3,
    )
    assert all(models)


def glm(data, kind):
    """A fit by statsmodels on a design of full rank, and the log-likelihood of its result."""
    link, born = "log" if kind == "apc" else "logit", birth_years(data)
    age, year = np.nonzero((born >= born.min() + 3) & (born <= born.max() - 3))
    deaths, exposure = (counts[age, year] for counts in link_counts(data, link))
    by_age, by_year, by_cohort = (
        (labels[:, None] == np.unique(labels)).astype(float) for labels in (age, year, year - age)
    )
    z = (age - age.mean())[:, None] / age.std()
    blocks = [by_age] if kind == "apc" else [by_year * z, by_year * z**2]
    design = np.hstack([*blocks, by_year, by_cohort])
    triangle, order = qr(design, mode="r", pivoting=True)
    design = design[:, order[np.abs(triangle.diagonal()) > 1e-8]]

    def work():
        if link == "log":
            return sm.GLM(deaths, design, sm.families.Poisson(), exposure=exposure).fit()
        outcomes = np.column_stack([deaths, exposure - deaths])
        return sm.GLM(outcomes, design, sm.families.Binomial()).fit()

    def height(result):
        rate = LINKS[link].rate(design @ result.params)
        return LINKS[link].log_likelihood(deaths, exposure, rate).sum()

    return work, height


def cohort_models():
    data = england_and_wales(55, 89)
    for kind, peer_kind, target in (
        ("apc", "apc", "20x"),
        ("m7", "m7", "20x"),
        ("renshaw_haberman", "apc", "5x"),
    ):
        peer, peer_height = glm(data, peer_kind)
        (_, height), result = race(
            f"{kind}, ages 55-89",
            partial(fit, data, kind),
            f"statsmodels' {peer_kind}",
            peer,
            target,
        )
        compare_likelihoods(height, peer_height(result))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    lee_carter()
    cohort_models()
