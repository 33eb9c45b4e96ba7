"""Fitting speed beside pystmomo and statsmodels, on England and Wales males.

Both sides go from arrays in memory to an optimum; the peer's design matrix is built beforehand.
"""

import warnings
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


def ours(data, kind):
    """Seconds, and the model with its log-likelihood."""

    def work():
        estimate = fit_model([data], ModelSpec(kind))
        statistics = fit_statistics(estimate)
        assert statistics.converged
        return estimate.model, statistics.log_likelihood

    return best_seconds(work, repeats=100)


def compare_likelihoods(height, peer_height):
    print(f"  log-likelihood {height:.4f}; the peer's {peer_height:.4f}")
    assert height >= peer_height - 1e-5


def lee_carter():
    data = england_and_wales(0, 100)
    weights = np.ones_like(data.deaths)
    peer_seconds, peer = best_seconds(
        lambda: pystmomo.lc().fit(data.deaths, data.exposure, data.ages, data.years, wxt=weights)
    )
    seconds, (model, height) = ours(data, "lee_carter")
    report("Poisson Lee-Carter, ages 0-100", seconds, "pystmomo", peer_seconds, "20x")
    peer_height = LINKS["log"].log_likelihood(data.deaths, data.exposure, peer.fitted_rates).sum()
    compare_likelihoods(height, peer_height)

    seconds, models = best_seconds(
        lambda: list(islice(refits(model, "semiparametric", 0), REFITS)), repeats=3
    )
    assert all(models)
    peer_seconds, _ = best_seconds(
        lambda: pystmomo.semiparametric_bootstrap(peer, REFITS, seed=0), repeats=1
    )
    report(f"{REFITS} bootstrap refits", seconds, "pystmomo", peer_seconds, "20x")


def glm(data, kind):
    """Seconds and log-likelihood of statsmodels, on a design of full rank without 3 + 3 cohorts."""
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

    seconds, fit = best_seconds(work)
    rate = LINKS[link].rate(design @ fit.params)
    return seconds, LINKS[link].log_likelihood(deaths, exposure, rate).sum()


def cohort_models():
    data = england_and_wales(55, 89)
    peers = {kind: glm(data, kind) for kind in ("apc", "m7")}
    for kind, (peer_seconds, peer_height) in peers.items():
        seconds, (_, height) = ours(data, kind)
        report(f"{kind.upper()}, ages 55-89", seconds, "statsmodels", peer_seconds, "20x")
        compare_likelihoods(height, peer_height)
    seconds, (_, height) = ours(data, "renshaw_haberman")
    report("Renshaw-Haberman, ages 55-89", seconds, "statsmodels' APC", peers["apc"][0], "5x")
    print(f"  log-likelihood {height:.4f}")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    lee_carter()
    cohort_models()
