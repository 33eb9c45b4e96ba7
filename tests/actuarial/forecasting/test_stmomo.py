"""The model family against R's StMoMo."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz
from scipy.signal import lfilter

from tests.support.reference import national, reference

KINDS = {"lc": "lee_carter", "rh": "renshaw_haberman"}
CASES = ["ew_lc_0_100", "no_lc_zeros", "mx_lc"] + [
    f"ew_{model}" for model in ("lc", "cbd", "apc", "rh", "m6", "m7", "plat")
]
VIGNETTE = [f"jss_{model}" for model in ("lc", "cbd", "apc", "rh", "m7", "plat")]


def expected(file, name):
    rows = reference(f"peers/expected/gapc_{file}.csv")
    return rows[rows.case == name]


def dense_log_likelihood(errors, ar):
    """Of a stationary autoregression, from its full covariance matrix."""
    response = lfilter([1], np.append(1, -ar), np.eye(1, 5000)[0])
    covariance = toeplitz([response[lag:] @ response[: 5000 - lag] for lag in range(errors.size)])
    variance = errors @ np.linalg.solve(covariance, errors) / errors.size
    determinant = np.linalg.slogdet(2 * np.pi * variance * covariance)[1]
    return -(determinant + errors.size) / 2


def fit_case(client, name):
    case = expected("fits", name).iloc[0]
    data = national(
        case.data, case.sex, (case.age_min, case.age_max), (case.year_min, case.year_max)
    )
    spec = {"kind": KINDS.get(case.model, case.model)}
    if name in VIGNETTE:
        spec |= {"link": "logit", "cohort_clip": 3}
    return case, client.fit_model(data, spec)


@pytest.mark.parametrize("name", CASES + VIGNETTE)
def test_statistics(client, name):
    case, reply = fit_case(client, name)
    fit = reply.fit
    assert fit.converged
    assert (fit.parameter_count, fit.observation_count) == (case.npar, case.nobs)
    assert_allclose(
        [fit.log_likelihood, fit.deviance, fit.aic, fit.bic],
        [case.loglik, case.deviance, case.aic, case.bic],
        rtol=1e-9,
    )
    assert (reply.residuals[0].residual ** 2).sum() == pytest.approx(case.deviance, rel=1e-9)


@pytest.mark.parametrize("name", CASES)
def test_parameters(client, name):
    (population,) = fit_case(client, name)[1].model.populations
    ours = {f"kt{i + 1}": term.index for i, term in enumerate(population.period_terms)}
    ours |= {"ax": population.age_effect, "bx": population.period_terms[0].loading}
    for label, rows in expected("parameters", name).groupby("parameter"):
        if label == "gc":
            assert_allclose(population.cohort_term.birth_year, rows["index"])
            ours[label] = population.cohort_term.effect
        assert_allclose(ours[label], rows.value, rtol=1e-6, atol=1e-6, err_msg=label)


@pytest.mark.parametrize("name", CASES)
def test_fitted_and_forecast_rates(client, name):
    case, reply = fit_case(client, name)
    fitted = reply.residuals[0].to_frame().rename(columns={"fitted_mx": "mx"})
    ours = {
        "fitted": fitted,
        "forecast_from_fit": client.forecast(reply, 50).to_frame(),
    }
    if name != "no_lc_zeros":
        ours["forecast_from_actual"] = client.forecast(reply, 50, jump_off="observed").to_frame()
    for kind, frame in ours.items():
        rows = expected("rates", name).query("kind == @kind")
        both = rows.merge(frame, on=["year", "age"])
        assert len(both) == len(rows) > 0
        rate = both.mx if case.link == "log" else both.mx / (1 + both.mx / 2)
        tolerance = np.where(both.projected_cohort, 1e-2, 1e-6)
        assert (np.abs(rate / both.rate - 1) < tolerance).all(), kind


@pytest.mark.parametrize("name", CASES)
def test_index_models(client, name):
    indices = client.forecast(fit_case(client, name)[1], 50, include_drift_error=False).indices
    periods = [index for index in indices if index.name != "cohort"]
    ours = {"kt1_h50_lower95": periods[0].value_lower[-1]}
    ours["kt1_h50_upper95"] = periods[0].value_upper[-1]
    for i, index in enumerate(periods):
        ours[f"drift_kt{i + 1}"] = index.constant
        ours |= {f"cov_kt{i + 1}_kt{j + 1}": v for j, v in enumerate(index.error_covariance)}
    for row in expected("time_series", name).itertuples():
        if not row.quantity.startswith("gc"):
            assert ours[row.quantity] == pytest.approx(row.value, rel=1e-5), row.quantity


@pytest.mark.parametrize("name", ["ew_apc", "ew_rh", "ew_m6", "ew_m7", "ew_plat"])
def test_cohort_index_is_at_least_as_likely_as_in_r(client, name):
    """The likelihood is nearly flat in the mean, where R's optimiser stops early."""
    reply = fit_case(client, name)[1]
    index, effect = client.forecast(reply, 1).indices[-1], reply.model.populations[0].cohort_term
    r = expected("time_series", name).set_index("quantity").value
    ar = r.filter(like="gc_ar").to_numpy()
    values, constant = (
        (np.diff(effect.effect), r.gc_drift) if "gc_drift" in r else (effect.effect, r.gc_mean)
    )
    ours = dense_log_likelihood(values - index.constant, index.ar)
    assert index.log_likelihood == pytest.approx(ours, abs=1e-6)
    assert 0 <= ours - dense_log_likelihood(values - constant, ar) + 1e-7 < 1e-3
    assert_allclose(index.ar, ar, atol=1e-3)
    assert index.error_variance == pytest.approx(r.gc_sigma2, rel=1e-3)
