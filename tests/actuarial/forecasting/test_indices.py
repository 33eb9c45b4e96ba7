"""The time-series models of the indices."""

import subprocess
import sys
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

from lifecalc import InvalidArgumentError
from tests.support.histories import history, rows

# Romero Rangel (2012), tables 4.1 and 4.3: drift, sigma, and the rows for 2011, 2018 and 2025.
ROMERO = [
    (-1.79267, 0.90098, [[-1.79, -3.06, -0.53], [-14.34, -19.61, -9.08], [-26.89, -35.83, -17.95]]),
    (
        -2.27576,
        0.79152,
        [[-2.28, -3.39, -1.16], [-18.21, -22.83, -13.58], [-34.14, -41.99, -26.28]],
    ),
]
# Allauca Taipe (2021), tables 3.5, 3.6, 3.11 and 3.12: drift, variance, its error, AIC and BIC.
ALLAUCA = [
    (-1.678, 3.389, 0.368, 100.38, 102.73),
    (-2.109, 5.061, 0.449, 110, 112.4),
    (-0.036, 0.000751, 0.0055, -101.6, -99.2),
    (0.001, 0.00000334, 0.0004, -231.49, -229.13),
    (-0.056, 0.00178, 0.0084, -80.81, -78.46),
    (-0.002, 0.00000401, 0.0004, -227.1, -224.75),
]


def project(client, index, horizon=1, years=None, **options):
    years = 1900 + np.arange(len(index)) if years is None else years
    term = {"loading": [1e-3], "index": index}
    population = {"data": rows([60], years, mx=0.01), "age_effect": [-5], "period_terms": [term]}
    model = {"inline": {"spec": "lee_carter", "populations": [population]}}
    return client.forecast(model, horizon, **options).indices[0]


def walk_ending_at_0(count, drift, sigma):
    errors = np.sin(np.arange(count - 1.0))
    steps = drift + sigma * (errors - errors.mean()) / errors.std(ddof=1)
    return np.append(0, steps.cumsum()) - steps.sum()


def arima(p, d, q):
    return {"method": "arima", "ar_order": p, "difference_order": d, "ma_order": q}


def series(ar=(), ma=(), d=0, count=80, seed=3):
    errors = np.random.default_rng(seed).normal(size=count)
    values = -0.7 + lfilter([1, *ma], [1, *(-np.array(ar))], errors)
    return values.cumsum() if d else values


@pytest.mark.parametrize(("drift", "sigma", "printed"), ROMERO)
def test_romero_index_forecasts(client, drift, sigma, printed):
    k = project(client, walk_ending_at_0(6, drift, sigma), 15, level=0.8)
    found = np.transpose([k.value, k.value_lower, k.value_upper])[[0, 7, 14]]
    assert_allclose(found, printed, rtol=0, atol=0.005)


@pytest.mark.parametrize(("drift", "variance", "error", "aic", "bic"), ALLAUCA)
def test_allauca_random_walk_summaries(client, drift, variance, error, aic, bic):
    k = project(client, walk_ending_at_0(25, drift, variance**0.5))
    assert (k.constant, k.error_variance) == pytest.approx((drift, variance))
    assert k.constant_standard_error == pytest.approx(error, abs=0.001)
    assert (k.aic, k.bic) == pytest.approx((aic, bic), abs=0.1)


@pytest.mark.parametrize("gaps", [[], [20, 21, 50, 75]], ids=["complete", "gaps"])
@pytest.mark.parametrize(
    "order", [(1, 0, 0), (2, 0, 0), (1, 1, 0), (2, 1, 0), (0, 1, 2), (1, 1, 1)]
)
def test_forecasts_agree_with_statsmodels(client, order, gaps):
    from statsmodels.tsa.arima.model import ARIMA

    p, d, q = order
    values = series([0.6, -0.3][:p], [0.5, 0.3][:q], d)
    values[gaps] = np.nan
    kept = np.isfinite(values)
    years = 1900 + np.flatnonzero(kept)
    k = project(
        client, values[kept], 10, years, index_model=arima(*order), include_drift_error=False
    )
    with warnings.catch_warnings(action="ignore"):
        peer = ARIMA(values, order=order, trend="t" if d else "c").fit()
    assert_allclose([k.constant, *k.ar, *k.ma], peer.params[:-1], atol=2e-3)
    assert k.log_likelihood == pytest.approx(peer.llf, abs=1e-3)
    ahead, count = peer.get_forecast(10), kept.sum() - d
    assert_allclose(k.value, ahead.predicted_mean, atol=0.01)
    deviation = ahead.se_mean * np.sqrt(count / (count - p - q - 1))
    assert_allclose(k.value_upper - k.value, 1.959964 * deviation, rtol=5e-3)


def test_the_correlogram_agrees_with_statsmodels(client):
    from statsmodels.stats.diagnostic import acorr_ljungbox
    from statsmodels.tsa.stattools import acf, pacf

    values = series([0.6], d=1)
    found, steps = project(client, values).correlogram, np.diff(values)
    assert_allclose(found.autocorrelation, acf(steps, nlags=10)[1:], atol=1e-12)
    assert_allclose(found.partial_autocorrelation, pacf(steps, 10, "ldb")[1:], atol=1e-12)
    test = acorr_ljungbox(steps, [10]).iloc[0]
    assert_allclose([found.ljung_box, found.ljung_box_p_value], test, rtol=1e-9)


@pytest.mark.parametrize(("ar", "ma", "d"), [([], [0.8], 1), ([0.3, -0.6], [], 0)])
def test_the_automatic_order_has_the_lowest_aicc_in_statsmodels(client, ar, ma, d):
    from statsmodels.tsa.arima.model import ARIMA

    values = series(ar, ma, d, count=60)
    chosen = project(client, values, index_model="arima").index_model
    with warnings.catch_warnings(action="ignore"):
        fits = {
            (p, d, q): ARIMA(np.diff(values, d), order=(p, 0, q), trend="c").fit(cov_type="none")
            for p, q in np.ndindex(3, 3)
        }
    stable = [k for k, fit in fits.items() if np.abs([9, *fit.arroots, *fit.maroots]).min() > 1.01]
    best = min(stable, key=lambda order: fits[order].aicc)
    assert (chosen.ar_order, chosen.difference_order, chosen.ma_order) == best


def test_a_walk_without_drift_stays_where_it_is(client):
    k = project(
        client, [0, 1, 3], 2, index_model={"method": "random_walk", "include_constant": False}
    )
    assert (k.constant, *k.value, k.error_variance) == (None, 3, 3, 2.5)


def test_an_index_model_that_cannot_be_followed_is_named(client):
    with pytest.raises(InvalidArgumentError, match=r"^index_model: needs 7 values of k"):
        project(client, [0, 1, 3, 2], index_model=arima(2, 1, 2))
    with pytest.raises(InvalidArgumentError, match=r"^cohort_index_model: does not apply to cbd"):
        client.forecast(client.fit_model(history(), "cbd"), 1, cohort_index_model="ar1")


def test_default_forecasts_do_not_import_statsmodels():
    script = (
        "import sys, lifecalc; from tests.support.histories import history; c = lifecalc.Client()\n"
        "for kind in ('apc', 'm7', 'm8'): c.forecast(c.fit_model(history(), kind), 5)\n"
        "assert 'statsmodels' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
