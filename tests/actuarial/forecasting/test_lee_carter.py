import numpy as np
import pytest
from numpy.testing import assert_allclose

from lifecalc import Basis, Contract, InvalidArgumentError, MortalityData
from tests.support.histories import rows
from tests.support.reference import national, reference

SVD = {"kind": "lee_carter", "estimator": "svd"}
SECOND_STAGES = {
    "none": "none",
    "dt": "total_deaths",
    "dxt": "deaths_by_age",
    "e0": "life_expectancy",
}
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
@pytest.mark.parametrize("adjust", SECOND_STAGES)
def test_svd_and_second_stages_against_r_demography(client, adjust, jump_off):
    spec = SVD | {"second_stage": SECOND_STAGES[adjust]}
    if adjust == "e0":
        spec["infant_rule"] = "coale_demeny"
    data = MortalityData.from_frame(national("england_wales_male"), open_age=100)
    reply = client.fit_model(data, spec)
    # The package finds the roots of these two stages to 4e-5.
    k_tolerance, tolerance = (1e-4, 1e-5) if adjust in ("dt", "e0") else (1e-7, 1e-8)
    expected = reference("peers/expected/lca_parameters.csv").query("adjust in ('all', @adjust)")
    for label, values in zip(("ax", "bx", "kt"), parameters(reply), strict=True):
        atol = k_tolerance if label == "kt" else 1e-8
        assert_allclose(values, expected.value[expected.parameter == label], rtol=0, atol=atol)

    expected = reference("peers/expected/lca_forecast.csv").query(
        f"adjust == '{adjust}' and jump_off == '{JUMP_OFFS[jump_off]}'"
    )
    forecast = client.forecast(reply, 50, jump_off=jump_off, infant_rule="coale_demeny")
    both = expected.merge(forecast.to_frame(), on=["year", "age"], suffixes=("_r", "")).merge(
        forecast.populations[0].life_expectancy.to_frame(), on="year"
    )
    assert len(both) == 18
    assert_allclose(
        both[["mx", "mx_lower", "mx_upper", "ex"]],
        both[["mx_r", "mx_at_kt_lower95", "mx_at_kt_upper95", "e0"]],
        rtol=tolerance,
    )
    summary = reference("peers/expected/lca_summary.csv").set_index("adjust").loc[adjust]
    (index,), (explanation,) = forecast.indices, reply.explanations
    assert_allclose(
        [explanation.explained_share, index.constant, index.error_variance**0.5],
        summary[["variance_explained", "drift", "sigma"]].astype(float),
        rtol=tolerance,
    )


@pytest.mark.parametrize("sex", ["male", "female"])
def test_romero_derived_lee_carter(client, sex):
    def derived(name):
        return reference(f"romero-2012/{name}.csv").query(f"sex == '{sex}'")

    counts = derived("conapo_projection_2011_2025").rename(columns={"population": "exposure"})
    data = MortalityData.from_frame(counts.drop(columns="is_corrected"), open_age=99)
    by_age, by_year = derived("derived_lee_carter_age"), derived("derived_lee_carter_period")
    for options, loading, index in (
        ({}, "bx", "kt_svd"),
        ({"estimator": "least_squares"}, "bx", "kt_svd"),
        ({"estimator": "sums"}, "bx_sum_method", "kt_sum_method"),
        ({"second_stage": "total_deaths"}, "bx", "kt_deaths_matched"),
    ):
        reply = client.fit_model(data, SVD | options)
        expected = by_age.ax, by_age[loading], by_year[index]
        for values, column in zip(parameters(reply), expected, strict=True):
            assert_allclose(values, column, rtol=1e-6)

    forecast = client.forecast(
        reply, 25, level=0.8, infant_rule="coale_demeny", constant_force_from=75
    )
    (k,), e = forecast.indices, forecast.populations[0].life_expectancy
    assert_allclose(
        np.transpose([k.value, k.value_lower, k.value_upper, e.ex, e.ex_lower, e.ex_upper]),
        derived("derived_lee_carter_forecast").iloc[:, 2:],
        rtol=1e-6,
    )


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


def written(a, b, k, years, **measures):
    """A model written by hand."""
    data = rows(60 + np.arange(len(a)), years, **(measures or {"mx": 0.01}))
    population = {"data": data, "age_effect": a, "period_terms": [{"loading": b, "index": k}]}
    return {"inline": {"spec": "lee_carter", "populations": [population]}}


def test_p13_jump_off_and_drift(client):
    model = written([-5, -3], [0.6, 0.4], [2, 0, -2], [2000, 2001, 2002], mx=0.0022)
    fitted, observed = (client.forecast(model, 1, jump_off=start) for start in JUMP_OFFS)
    assert fitted.indices[0].value == pytest.approx([-4])
    assert fitted.populations[0].mx[0] == pytest.approx(0.00061125, abs=1e-8)
    assert observed.populations[0].mx[0] == pytest.approx(0.00066263, abs=1e-8)
    (index,) = client.forecast(written([-5], [1], [10, 0, -5], [1990, 2000, 2005]), 2).indices
    assert (index.constant, *index.year, *index.value) == pytest.approx((-1, 2006, 2007, -6, -7))


def test_p15_a_negative_loading_swaps_the_ends(client):
    """Differences of -1 +- s give k in -4 +- 1.96 sqrt(2) s, which this s makes [-6, -2]."""
    s = 2 / 1.959963984540054 / np.sqrt(2)
    model = written([-5, -5], [-0.2, 1.2], [-1, -2 + s, -3], [2000, 2001, 2002])
    (population,) = client.forecast(model, 1, include_drift_error=False).populations
    bounds = population.mx_lower[0], population.mx_upper[0]
    assert bounds == pytest.approx((0.010052, 0.022371), abs=1e-6)
