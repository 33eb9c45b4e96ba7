"""Models without a published reference recover the parameters that their data were made from."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit, logit

from lifecalc import InvalidArgumentError
from tests.support.histories import AGES, YEARS, both_sexes, history, matrix, rows
from tests.support.reference import national
from tests.support.replies import codes

X, Z, BORN = AGES[:, None], AGES - AGES.mean(), YEARS - AGES[:, None]
A = -10 + 0.095 * AGES


def index(seed, drift=0.0, size=1.0):
    walk = np.random.default_rng(seed).normal(drift, size, YEARS.size).cumsum()
    return walk - walk.mean()


def loading(values):
    return values / values.sum()


def cohort_effects(degree):
    """By birth year, without a polynomial trend."""
    c = np.arange(BORN.min(), BORN.max() + 1) - BORN.mean()
    wave = 0.05 * np.sin(c / 3)
    return wave - np.polyval(np.polyfit(c, wave, degree), c)


def exact(predictor, link="log", **fields):
    rate = expit(predictor) if link == "logit" else np.exp(predictor)
    kind = "central" if link == "log" else "initial"
    return rows(AGES, YEARS, deaths=1e5 * rate, exposure=1e5) | {"exposure_kind": kind} | fields


def terms(population):
    return [values for term in population.period_terms for values in (term.loading, term.index)]


def assert_all_close(found, expected, atol=1e-7):
    for values, truth in zip(found, expected, strict=True):
        assert_allclose(values, truth, rtol=0, atol=atol)


@pytest.mark.parametrize("estimator", ["likelihood", "least_squares"])
def test_m8(client, estimator):
    k1, k2, g = -3 + index(1, -0.02, 0.02), 0.1 + index(2, size=1e-3), cohort_effects(0) / 30
    data = exact(k1 + Z[:, None] * k2 + (100 - X) * g[BORN - BORN.min()], "logit")
    spec = {"kind": "m8", "estimator": estimator, "cohort_pivot_age": 100, "cohort_clip": 0}
    reply = client.fit_model(data, spec)
    (fitted,) = reply.model.populations
    assert_all_close([*terms(fitted), fitted.cohort_term.effect], [1, k1, Z, k2, g])
    assert (reply.fit.converged, reply.fit.parameter_count) == (True, 2 * 30 + 59 - 1)


def test_plat_with_three_factors(client):
    k = [index(1, -0.02, 0.02), index(2, size=1e-3), index(3, size=1e-3)]
    young, g = np.maximum(-Z, 0), cohort_effects(2)
    period = k[0] - np.outer(Z, k[1]) + np.outer(young, k[2])
    spec = {"kind": "plat", "factor_count": 3, "cohort_clip": 0}
    data = exact(A[:, None] + period + g[BORN - BORN.min()])
    (fitted,) = client.fit_model(data, spec).model.populations
    found = [fitted.age_effect, *terms(fitted), fitted.cohort_term.effect]
    assert_all_close(found, [A, 1, k[0], -Z, k[1], young, k[2], g])


@pytest.mark.parametrize("cohort_trend", [-0.05, 0, 0.05])
def test_renshaw_haberman_on_either_side_of_its_ridge(client, cohort_trend):
    b, k = loading(100.0 - AGES), index(1, -0.6, 0.5)
    g = cohort_effects(1) + cohort_trend * (np.arange(59) - 29)
    data = exact(A[:, None] + np.outer(b, k) + g[BORN - BORN.min()])
    reply = client.fit_model(data, {"kind": "renshaw_haberman", "cohort_clip": 0})
    (fitted,) = reply.model.populations
    assert reply.fit.converged
    found = [fitted.age_effect, *terms(fitted), fitted.cohort_term.effect]
    assert_all_close(found, [A, b, k, g], atol=1e-6)


@pytest.mark.parametrize(
    ("country", "sex"), [(c, s) for c in ("france", "norway", "mexico") for s in ("male", "female")]
)
def test_renshaw_haberman_reaches_an_optimum_on_national_data(client, country, sex):
    """At an optimum the residual deaths are orthogonal to every parameter's direction."""
    data = national(country, sex, (55, 89))
    reply = client.fit_model(data, "renshaw_haberman")
    cells = reply.residuals[0].to_frame().merge(data, on=["age", "year"])
    b, k = terms(reply.model.populations[0])
    gap = cells.deaths - cells.exposure * cells.fitted_mx
    for weight, groups in (
        (1, cells.age),
        (1, cells.year - cells.age),
        (k[cells.year - cells.year.min()], cells.age),
        (b[cells.age - 55], cells.year),
    ):
        assert (gap * weight).groupby(groups).sum().abs().max() < 1e-3
    assert reply.fit.converged


def test_a_ridge_that_rises_for_ever_is_not_converged(client):
    """Improvement that differs by age is Renshaw-Haberman's limit as its trend runs to infinity."""
    improvement = np.outer(0.01 * np.cos(Z / 5), YEARS - YEARS.mean())
    data = exact(A[:, None] + improvement + index(1, size=0.03) + 0.05 * np.sin(BORN / 3))
    reply = client.fit_model(data, "renshaw_haberman")
    assert not reply.fit.converged
    assert "not_converged" in codes(reply)


@pytest.mark.parametrize("estimator", ["likelihood", "svd", "least_squares"])
def test_lee_carter_with_two_factors(client, estimator):
    b = np.linalg.qr(np.column_stack([100.0 - AGES, np.ones(30)]))[0]
    k = np.linalg.qr(np.column_stack([index(1, -1), index(2)]))[0] * [8, 1]
    spec = {"kind": "lee_carter", "factor_count": 2, "estimator": estimator}
    reply = client.fit_model(exact(A[:, None] + b @ k.T), spec)
    b, k = (b / b.sum(axis=0)).T, (k * b.sum(axis=0)).T
    assert_all_close(terms(reply.model.populations[0]), [b[0], k[0], b[1], k[1]])
    assert (reply.fit.converged, reply.fit.parameter_count) == (True, 3 * 30 + 2 * 30 - 6)


def test_cbd_by_least_squares_is_a_line_through_each_year(client):
    data = history()
    q = data["deaths"] / (data["exposure"] + data["deaths"] / 2)
    slope, level = np.polyfit(Z, logit(q).reshape(30, 30), 1)
    reply = client.fit_model(data, {"kind": "cbd", "estimator": "least_squares"})
    assert_all_close(terms(reply.model.populations[0]), [1, level, Z, slope], atol=1e-10)


@pytest.mark.parametrize("estimator", ["likelihood", "svd"])
def test_common_index(client, estimator):
    b, k = loading(np.array([100.0 - AGES, 130.0 - AGES])), index(1, -1)
    data = [exact(A[:, None] - shift + np.outer(b[shift], k)) for shift in (0, 1)]
    reply = client.fit_model(data, {"kind": "common_index", "estimator": estimator})
    for shift, fitted in enumerate(reply.model.populations):
        assert_all_close([fitted.age_effect, *terms(fitted)], [A - shift, b[shift], k])


def test_li_lee_by_svd_follows_its_definition(client):
    def first_triple(centred):
        u, s, vt = np.linalg.svd(centred)
        return loading(u[:, 0]), s[0] * vt[0] * u[:, 0].sum()

    def centred_logs(deaths, exposure):
        logs = np.log(deaths / exposure).reshape(30, 30)
        return logs - logs.mean(axis=1, keepdims=True)

    data = both_sexes(exposure=1e4)
    reply = client.fit_model(data, {"kind": "li_lee", "estimator": "svd"})
    common = first_triple(centred_logs(data[0]["deaths"] + data[1]["deaths"], 2e4))
    for own, fitted, ratios in zip(data, reply.model.populations, reply.explanations, strict=True):
        centred = centred_logs(own["deaths"], 1e4)
        rest = centred - np.outer(*common)
        specific = first_triple(rest)
        assert_all_close(terms(fitted), [*common, *specific])
        left = [(each**2).sum() for each in (rest, rest - np.outer(*specific))]
        found = ratios.common_share, ratios.explained_share
        assert_allclose(found, 1 - left / (centred**2).sum(), rtol=1e-10)


def test_li_lee_by_likelihood_recovers_its_terms_and_stays_coherent(client):
    """Opposite departures of equal populations leave the pooled rates on the common trend."""
    common, own = (loading(100.0 - AGES), index(1, -0.6, 0.5)), loading(AGES - 40.0)
    k = 0.3 * np.sin(np.arange(30))
    k -= k.mean()
    trend = A[:, None] + np.outer(*common)
    reply = client.fit_model([exact(trend + sign * np.outer(own, k)) for sign in (1, -1)], "li_lee")
    for sign, fitted in zip((1, -1), reply.model.populations, strict=True):
        assert_all_close(terms(fitted), [*common, own, sign * k], atol=2e-3)
    first, second = map(matrix, client.forecast(reply, 100).populations)
    assert_allclose((first / second)[:, -1], (first / second)[:, -30], rtol=1e-6)
    assert first[0, -1] < first[0, -30] / 2


@pytest.mark.parametrize("link", ["log", "log_q"])
@pytest.mark.parametrize("estimator", ["likelihood", "svd"])
def test_reduction_factors_on_a_base_table(client, link, estimator):
    qx = client.get_table("sult").table.to_frame().set_index("age").qx[AGES].to_numpy()
    base = -np.log1p(-qx) if link == "log" else qx
    b, k = loading(100.0 - AGES), index(1, -0.6, 0.5)
    k -= k[10]
    spec = {"kind": "reduction_factor", "link": link, "estimator": estimator, "base_year": 2000}
    data = exact(np.log(base)[:, None] + np.outer(b, k), link)
    for table in ("sult", None):
        reply = client.fit_model(data, spec | {"base_table": table})
        (fitted,) = reply.model.populations
        assert_all_close([np.exp(fitted.age_effect), *terms(fitted)], [base, b, k])
    ahead = matrix(client.forecast(reply, 1).populations[0], "mx" if link == "log" else "qx")
    assert_allclose(ahead[:, 0], base * np.exp(b * (k[-1] + (k[-1] - k[0]) / 29)), rtol=1e-7)


def test_a_base_table_far_from_the_data_is_pointed_out(client):
    spec = {"kind": "reduction_factor", "base_table": "sult", "base_year": 1990}
    assert codes(client.fit_model(history(), spec)) == ["base_table_differs"]
    with pytest.raises(InvalidArgumentError, match=r"^spec\.base_year: 1980"):
        client.fit_model(history(), spec | {"base_year": 1980})


@pytest.mark.parametrize("estimator", ["likelihood", "least_squares"])
def test_structural_model(client, estimator):
    log_b, log_c = -10 + index(1, -0.03, 0.03), 0.095 + index(2, 1e-4, 2e-4)
    reply = client.fit_model(
        exact(log_b + X * log_c), {"kind": "structural", "estimator": estimator}
    )
    found = [np.log(part.value) for part in reply.model.populations[0].law_parameters]
    assert_all_close(found, [log_b, log_c])

    # Gompertz is linear in these logarithms, so its bounds are those of a bivariate walk.
    (population,) = client.forecast(reply, 10, include_drift_error=False).populations
    steps = np.diff(log_b + X * log_c)
    centre = log_b[-1] + AGES * log_c[-1] + 10 * steps.mean(axis=1)
    margin = 1.959964 * np.sqrt(10 * steps.var(axis=1, ddof=1))
    found = [np.log(matrix(population, name)[:, -1]) for name in ("mx", "mx_upper")]
    assert_all_close(found, [centre, centre + margin], atol=1e-6)


def test_a_structural_model_holds_parameters_that_would_leave_the_law(client):
    log_c = 0.05 - 1e-3 * np.arange(30) + index(2, size=1e-4)
    forecast = client.forecast(client.fit_model(exact(-6 + X * log_c), "structural"), 60)
    assert "law_parameters_held" in codes(forecast)
    assert (np.diff(matrix(forecast.populations[0]), axis=0) > 0).all()
