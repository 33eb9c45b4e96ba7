import numpy as np
import pytest
from numpy.testing import assert_allclose

from lifecalc import Basis, Contract, InvalidArgumentError, MortalityData
from tests.support.reference import national, reference

SVD = {"kind": "lee_carter", "estimator": "svd"}
JUMP_OFFS = {"fitted": "fit", "observed": "actual"}


def parameters(reply):
    (population,) = reply.model.populations
    (term,) = population.period_terms
    return population.age_effect, term.loading, term.index


def two_ages(**measures):
    return {"age": [60, 60, 60, 61, 61, 61], "year": [2000, 2001, 2002] * 2, **measures}


def gompertz_history(ages):
    age, year = (grid.ravel() for grid in np.meshgrid(ages, np.arange(2000, 2010)))
    mx = 5e-5 * np.exp(0.09 * age - 0.02 * (year - 2000) + 0.01 * np.sin(year))
    return {"age": age, "year": year, "deaths": 1e5 * mx, "exposure": np.full(age.size, 1e5)}


@pytest.mark.parametrize("jump_off", JUMP_OFFS)
def test_svd_fit_and_forecast_against_r_demography(client, jump_off):
    reply = client.fit_model(
        MortalityData.from_frame(national("england_wales_male"), open_age=100), SVD
    )
    expected = reference("peers/expected/lca_parameters.csv").query("adjust in ('all', 'none')")
    for label, values in zip(("ax", "bx", "kt"), parameters(reply), strict=True):
        assert_allclose(values, expected.value[expected.parameter == label], rtol=1e-8, atol=1e-8)

    expected = reference("peers/expected/lca_forecast.csv").query(
        f"adjust == 'none' and jump_off == '{JUMP_OFFS[jump_off]}'"
    )
    forecast = client.forecast(
        reply, int(expected.year.max() - 2011), jump_off=jump_off, infant_rule="coale_demeny"
    )
    both = expected.merge(forecast.to_frame(), on=["year", "age"], suffixes=("_r", "")).merge(
        forecast.populations[0].life_expectancy.to_frame(), on="year"
    )
    assert len(both) == 18
    ours, theirs = (
        ["mx", "mx_lower", "mx_upper", "ex"],
        ["mx_r", "mx_at_kt_lower95", "mx_at_kt_upper95", "e0"],
    )
    assert_allclose(both[ours], both[theirs], rtol=1e-8)


def test_p12_identification(client):
    reply = client.fit_model(two_ages(mx=np.exp([-3.8, -5, -6.2, -2.2, -3, -3.8])), SVD)
    for values, expected in zip(parameters(reply), ([-5, -3], [0.6, 0.4], [2, 0, -2]), strict=True):
        assert_allclose(values, expected, atol=1e-12)
    assert reply.constraints == ["sum of b(x) = 1", "sum of k(t) = 0"]
    assert client.forecast(reply, 1).populations[0].mx[0] == pytest.approx(0.00061125, abs=1e-8)


def test_p1_poisson_uses_a_cell_without_deaths_but_not_one_without_exposure(client):
    data = gompertz_history(np.arange(60, 70))
    data["deaths"][[3, 14]] = 0
    data["exposure"][[3, 14]] = 500, 0
    assert client.fit_model(data, "lee_carter").fit.observation_count == 99
    with pytest.raises(InvalidArgumentError, match=r"^data\[0\]\.deaths: svd .* age 63 in 2000"):
        client.fit_model(data, SVD)


@pytest.mark.parametrize("link", ["log", "logit"])
def test_an_exact_surface_is_recovered(client, link):
    a, b, k = np.array([-5, -3]), np.array([0.6, 0.4]), np.array([2, 0, -2])
    odds = np.exp(a[:, None] + np.outer(b, k)).ravel()
    rate, kind = (odds, "central") if link == "log" else (odds / (1 + odds), "initial")
    data = two_ages(deaths=1000 * rate, exposure=[1000] * 6, exposure_kind=kind)
    for values, expected in zip(
        parameters(client.fit_model(data, {"kind": "lee_carter", "link": link})),
        (a, b, k),
        strict=True,
    ):
        assert_allclose(values, expected, atol=1e-7)


def test_bounds_follow_the_textbook_variance(client):
    fit = client.fit_model(gompertz_history(np.arange(60, 90)), "lee_carter")
    _, b, k = parameters(fit)
    index_variance = b[0] ** 2 * np.diff(k).var(ddof=1)
    for drift_error, noise in ((False, False), (True, False), (True, True)):
        forecast = client.forecast(
            fit, 5, level=0.8, include_drift_error=drift_error, include_sampling_noise=noise
        )
        row = forecast.to_frame().query("age == 60 and year == 2014").iloc[0]
        variance = index_variance * (5 + drift_error * 25 / 9) + noise / (row.mx * 1e5)
        assert np.log(row.mx_upper / row.mx) == pytest.approx(
            1.2815516 * np.sqrt(variance), rel=1e-7
        )


def test_the_table_prices_any_cohort_whatever_the_horizon(client):
    fit = client.fit_model(gompertz_history(np.arange(60, 90)), "lee_carter")
    short, long = (client.forecast(fit, horizon) for horizon in (1, 120))
    table = short.populations[0].table.to_frame().query("year == 2010").set_index("age").qx
    assert_allclose(table.loc[60:89], 1 - np.exp(-short.populations[0].mx), rtol=1e-12)
    force = -np.log1p(-table.loc[89:119])
    steps = np.diff(np.log(force / (1 - force)))
    assert_allclose(steps, steps[0], rtol=1e-9)
    assert table.loc[120] == 1
    prices = [
        client.quote(Contract("annuity", 60), Basis(f, 0.03, year=2040)).epv for f in (short, long)
    ]
    assert prices[0] == pytest.approx(prices[1], rel=1e-12)


def test_young_ages_leave_the_table_unclosed(client):
    forecast = client.forecast(
        client.fit_model(gompertz_history(np.arange(50, 70)), "lee_carter"), 5
    )
    assert [warning.code for warning in forecast.warnings] == ["table_not_closed"]
    with pytest.raises(InvalidArgumentError, match=r"^basis\.closure"):
        client.quote(Contract("whole_life", 60), Basis(forecast, 0.03, year=2010))


def test_observed_jump_off_needs_deaths(client):
    data = gompertz_history(np.arange(60, 70))
    data["deaths"][-2] = 0
    with pytest.raises(InvalidArgumentError, match=r"^jump_off: .*age 68"):
        client.forecast(client.fit_model(data, "lee_carter"), 5, jump_off="observed")
