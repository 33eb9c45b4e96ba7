"""Simulated paths and the bootstrap."""

from itertools import islice

import numpy as np
import pytest
from numpy.testing import assert_allclose

from lifecalc import InvalidArgumentError, ResourceExhaustedError
from lifecalc_service.actuarial.forecasting.bootstrap import Bootstrap, refits
from lifecalc_service.actuarial.forecasting.fitting import fit_model
from lifecalc_service.actuarial.forecasting.model import ProjectionOptions
from lifecalc_service.actuarial.forecasting.simulation import Sampling, Simulation
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import from_rows
from tests.support.histories import AGES, YEARS, data_for, history, matrix, rows


def fitted_model(kind):
    columns = history()
    counts = {name: columns[name] for name in ("deaths", "exposure")}
    data = from_rows(columns["age"], counts, year=columns["year"])
    return fit_model([data], ModelSpec(kind)).model


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("lee_carter", {}),
        ("lee_carter", {"include_drift_error": False, "jump_off": "observed"}),
        (
            "cbd",
            {
                "index_model": {
                    "method": "arima",
                    "ar_order": 1,
                    "difference_order": 1,
                    "ma_order": 0,
                }
            },
        ),
        ("apc", {}),
        ("m7", {}),
        ("li_lee", {}),
        ("structural", {}),
    ],
)
def test_quantiles_agree_with_the_closed_form_bounds(client, kind, options):
    """A 10% quantile of 4,000 paths has a standard error of 1% of the width between the bounds."""
    fit = client.fit_model(data_for(kind, ages=AGES[-12:]), kind)
    options = options | {"level": 0.8, "closure": {"method": "kannisto", "last_age": 100}}
    closed = client.forecast(fit, 8, **options).populations[-1]
    drawn = client.simulate_paths(fit, 8, path_count=4000, **options).populations[-1]
    assert_allclose(drawn.mx, closed.mx, rtol=1e-12)
    for exact, found, name in (
        (closed, drawn, "mx"),
        (closed.life_expectancy, drawn.life_expectancy, "ex"),
    ):
        lower, upper = (f"{name}_{side}" for side in ("lower", "upper"))
        width = getattr(exact, upper) - getattr(exact, lower)
        for side in (lower, upper):
            assert (np.abs(getattr(found, side) - getattr(exact, side)) < 0.04 * width).all()


def test_bounds_are_quantiles_of_the_paths_and_cohorts_follow_diagonals(client):
    fit = client.fit_model(history(np.arange(80, 90)), "apc")
    options = {"path_count": 700, "closure": "terminate", "level": 0.9}
    (fan,) = client.simulate_paths(fit, 12, returned_path_count=700, **options).populations
    paths = fan.paths.mx.reshape(700, 12, 10)
    assert_allclose(
        [fan.mx_lower, fan.mx_upper], np.quantile(paths, [0.05, 0.95], 0).reshape(2, -1)
    )
    assert_allclose(fan.mx_mean, paths.mean(axis=0).ravel())
    for expectancy, mx in (
        (fan.life_expectancy, paths[:, 0]),
        (fan.cohort_life_expectancy, paths.diagonal(axis1=1, axis2=2)),
    ):
        years = 0.5 + np.exp(-mx.cumsum(axis=1)).sum(axis=1)
        bounds = expectancy.ex_lower[0], expectancy.ex_upper[0]
        assert_allclose(bounds, np.quantile(years, [0.05, 0.95]))


def test_p15_paths_are_repeatable_from_the_random_state(client):
    fit = client.fit_model(history(), "plat")

    def first_paths(horizon, **options):
        reply = client.simulate_paths(fit, horizon, returned_path_count=3, **options)
        return reply.populations[0].paths.to_frame().query("year < 2022").mx.to_numpy()

    assert_allclose(first_paths(2, path_count=3), first_paths(9, path_count=200), rtol=1e-13)
    assert (first_paths(2, path_count=3) != first_paths(2, path_count=3, random_state=1)).all()


@pytest.mark.parametrize("bootstrap", [None, Bootstrap("residual", 3)])
def test_paths_do_not_depend_on_how_the_work_is_split(bootstrap):
    simulation = Simulation(fitted_model("m6"), 4, ProjectionOptions(), Sampling(300, 7, bootstrap))
    whole, split = (np.concatenate([b[0] for b in simulation.batches(size)]) for size in (300, 7))
    assert whole.shape == (300, 4, 30)
    assert_allclose(split, whole, rtol=1e-13)


@pytest.mark.parametrize("link", ["log", "logit"])
@pytest.mark.parametrize("method", ["semiparametric", "residual"])
def test_the_bootstrap_adds_the_sampling_error_of_the_fit(client, method, link):
    """A straight trend leaves only the error of a regression on time, with 1 / D for each cell."""
    time = np.arange(30) - 14.5
    expected = 3e4 * np.exp(-6 + 0.002 * AGES[:, None] - 0.05 * time)
    data = rows(AGES, YEARS, deaths=np.random.default_rng(0).poisson(expected), exposure=3e4)
    fit = client.fit_model(data, {"kind": "lee_carter", "link": link})
    options = {"level": 0.6827, "path_count": 400, "include_drift_error": False}
    variances = []
    for bootstrap in (None, {"method": method, "refit_count": 100}):
        (fan,) = client.simulate_paths(fit, 1, bootstrap=bootstrap, **options).populations
        variances.append(np.mean((np.log(fan.mx_upper / fan.mx_lower) / 2) ** 2))
    design = np.column_stack([np.ones(30), time])
    by_age = np.linalg.inv(design.T * expected.mean(axis=0) @ design) @ [1, 15.5] @ [1, 15.5]
    # Resampling also adds the last index's own error, and noise to its yearly differences.
    by_year = 1 / expected.sum(axis=0)
    added = by_age + by_year[-1] + 2 * by_year.mean()
    assert variances[1] - variances[0] == pytest.approx(added, rel=0.2)


@pytest.mark.parametrize(
    "kind", ["renshaw_haberman", "m8", "li_lee", "common_index", "reduction_factor", "structural"]
)
def test_every_kind_can_be_bootstrapped(client, kind):
    fit = client.fit_model(data_for(kind, years=YEARS[-12:]), kind)
    bootstrap = {"method": "semiparametric", "refit_count": 2}
    reply = client.simulate_paths({"inline": fit.model}, 1, path_count=100, bootstrap=bootstrap)
    assert reply.bootstrap.refit_count == 2
    assert_allclose(matrix(reply.populations[0], "mx_mean"), matrix(reply.populations[0]), rtol=0.1)


@pytest.mark.parametrize("kind", ["lee_carter", "m7"])
def test_a_refit_is_the_fit_of_its_own_sample(kind):
    model = fitted_model(kind)
    for refit in islice(refits(model, "semiparametric", 0), 3):
        afresh = fit_model(refit.data, ModelSpec(kind)).model
        assert_allclose(refit.fitted(), afresh.fitted(), atol=2e-5)


def test_sizes_and_bad_options_are_refused(client):
    fit = client.fit_model(history(), "lee_carter")
    for options in ({"path_count": 10**6}, {"path_count": 5000, "returned_path_count": 5000}):
        with pytest.raises(ResourceExhaustedError, match="path_count: "):
            client.simulate_paths(fit, 50, **options)
    with pytest.raises(InvalidArgumentError, match=r"^bootstrap\.refit_count: is 20, for 10 paths"):
        client.simulate_paths(
            fit, 1, path_count=10, bootstrap={"method": "residual", "refit_count": 20}
        )
    rates = client.fit_model(rows(AGES, YEARS, mx=0.01), {"kind": "lee_carter", "estimator": "svd"})
    with pytest.raises(InvalidArgumentError, match=r"^bootstrap: needs a model fitted on counts"):
        client.simulate_paths(rates, 1, bootstrap="residual")
