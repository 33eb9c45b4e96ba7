"""The ensemble: its members, weights, bounds, far future and saved form."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from benchmarks.forecast_protocol import Setting, compare, score, through_the_api
from lifecalc import InvalidArgumentError
from lifecalc._record import Record
from tests.actuarial.forecasting.invented import history, log_rates, true_log_rate
from tests.support.reference import national
from tests.support.replies import codes

KINDS = ["apci", "ensemble"]
ROWS = history(excess=lambda age, year: 0.03 * np.sin(year) - 4e-4 * (year - 2000) ** 2)


@pytest.fixture(scope="module")
def fit(client):
    return client.fit_model(ROWS, "ensemble")


def as_json(value):
    """A record as plain dicts, to be edited."""
    if isinstance(value, list):
        return list(map(as_json, value))
    return {k: as_json(v) for k, v in vars(value).items()} if isinstance(value, Record) else value


def test_meets_its_targets_on_national_data_against_the_published_baseline(client):
    baseline = score(through_the_api(client, "lee_carter"), Setting())
    assert_allclose(baseline.error, [0.009496, 0.004625, 0.006541, 0.006859, 0.014428], atol=1e-6)
    assert_allclose(baseline.coverage, [0.730, 0.984, 0.894, 0.952, 0.758], atol=5e-4)
    assert_allclose(baseline.winkler, [0.5527, 0.3651, 0.4484, 0.4251, 0.8676], atol=1e-4)
    table = compare(score(through_the_api(client, "ensemble"), Setting()), baseline)
    assert table.loc["All", "error ratio"] <= 0.6
    assert 0.9 <= table.loc["All", "coverage"] <= 0.98
    assert (table[["error ratio", "interval score"]] < 1).all(axis=None)


def test_no_year_after_the_origin_reaches_a_fit(client):
    spoiled = ROWS.assign(deaths=ROWS.deaths * np.where(ROWS.year > 2012, 3, 1))
    cut = client.fit_model(ROWS[ROWS.year <= 2012], "ensemble")
    chosen = client.fit_model(spoiled, {"kind": "ensemble", "last_year": 2012})
    expected = log_rates(client.forecast(cut.model, 7))
    assert_allclose(log_rates(client.forecast(chosen.model, 7)), expected, rtol=1e-12)
    later = spoiled[spoiled.year > 2012]
    misses = np.log(later.deaths / later.exposure) - expected.ravel()
    (scored,) = client.backtest_models(spoiled, ["ensemble"], horizon=7, origin_count=1).scores
    assert scored.log_mse == pytest.approx(np.mean(misses**2))


def test_standard_members_are_the_models_fitted_alone(client, fit):
    assert {(member.jump_off, member.first_year) for member in fit.members} == {
        ("fitted", 1995),
        ("observed", 1995),
        ("fitted", 2008),
    }
    for member, saved in zip(fit.members, fit.model.populations[0].member_forecasts, strict=True):
        if member.kind != "apci":
            alone = client.fit_model(ROWS[ROWS.year >= member.first_year], member.kind).model
            reply = client.forecast(alone, 20, jump_off=member.jump_off)
            assert_allclose(saved.log_mx, log_rates(reply).ravel(), atol=1e-9)


def test_backtest_error_is_that_of_forecasts_from_earlier_origins(client, fit):
    observed = np.log(ROWS.deaths / ROWS.exposure).to_numpy().reshape(25, -1)
    weights = 1 / (1 / ROWS.deaths.to_numpy().reshape(25, -1) + 0.05**2)
    squares = []
    for origin in (2009, 2011, 2013):
        model = client.fit_model(ROWS[ROWS.year <= origin], "lee_carter").model
        forecast = log_rates(client.forecast(model, 6, jump_off="observed"))[-1]
        row = origin + 6 - 1995
        squares.append(np.average((forecast - observed[row]) ** 2, weights=weights[row]))
    (member,) = (member for member in fit.members if member.name == "lee_carter_observed")
    assert list(member.backtest_horizon) == list(range(1, 11))
    # The service linearises the observed log rate.
    assert member.backtest_error[5] == pytest.approx(np.sqrt(np.mean(squares)), rel=0.01)


def test_weights_are_prior_weights_over_the_errors_at_nearby_horizons(fit):
    origin_counts, horizons = np.repeat([5, 4, 3, 2, 1], 2), np.arange(1, 11)
    for horizon in (1, 6, 15):
        nearness = origin_counts * np.exp(-((np.log(horizons / min(horizon, 10)) / 0.7) ** 2) / 2)
        expected = np.array(
            [
                (1 / 3 if member.kind == "apci" else 1 / 18) / (nearness @ member.backtest_error**2)
                for member in fit.members
            ]
        )
        weights = [member.weight[horizon - 1] for member in fit.members]
        assert_allclose(weights, expected / expected.sum())


def test_a_history_too_short_to_backtest_keeps_the_prior_weights(client):
    short = client.fit_model(ROWS[ROWS.year > 2012], "ensemble")
    assert set(codes(short)) == {"no_backtest"}
    assert_allclose([member.weight[0] for member in short.members], [1 / 3] * 2 + [1 / 18] * 6)


def test_a_member_that_fails_is_dropped_with_a_warning(client):
    empty = (ROWS.age == 60) & (ROWS.year == 2019)
    reply = client.fit_model(ROWS[~empty], "ensemble")
    assert [member.jump_off for member in reply.members] == ["fitted"] * 5
    assert set(codes(reply)) == {"member_dropped"}
    assert "lee_carter_observed is left out" in reply.warnings[0].message
    assert_allclose(sum(member.weight for member in reply.members), 1)


def test_a_saved_ensemble_is_the_mixture_of_whatever_members_it_holds(client, fit):
    alone = client.forecast(client.fit_model(ROWS, "apci").model, 20)
    model = as_json(fit.model)
    model["populations"][0]["member_forecasts"] = [
        {"name": name, "weight": [weight] * 20, "log_mx": log_rates(alone).ravel() + shift}
        for name, weight, shift in (("low", 0.75, -0.1), ("high", 0.25, 0.1))
    ]
    mixed = client.forecast({"inline": model}, 20)
    assert_allclose(log_rates(mixed), log_rates(alone) - 0.05)
    variance, own = (
        ((log_rates(reply, "mx_upper") - log_rates(reply)) / 1.959964) ** 2
        for reply in (mixed, alone)
    )
    assert_allclose(variance - own, 0.75 * 0.05**2 + 0.25 * 0.15**2, rtol=1e-5)


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        (("member_forecasts",), None, "member_forecasts: is required"),
        (("member_forecasts", 1, "weight"), [0.9] * 20, "weights at horizon 1 sum to"),
        (("member_forecasts", 1, "log_mx"), [-3], r"member_forecasts\[1\].log_mx: has 1 values"),
        (("apci",), None, "apci: is required"),
        (("apci", "improvement"), [0.01], "apci.improvement: has 1 values"),
        (("apci", "deviations", "common_walk"), 0, "common_walk: must be greater"),
        (("cohort_term", "loading"), [0.5] * 30, "cohort_term.loading: is fixed"),
    ],
)
def test_a_damaged_model_is_refused_by_field(client, fit, path, value, complaint):
    model = as_json(fit.model)
    part = model["populations"][0]
    for step in path[:-1]:
        part = part[step]
    part[path[-1]] = value
    with pytest.raises(InvalidArgumentError, match=complaint):
        client.forecast({"inline": model}, 5)


@pytest.mark.parametrize("include_drift_error", [True, False])
def test_simulated_quantiles_agree_with_the_closed_form(client, fit, include_drift_error):
    options = {"level": 0.8, "include_drift_error": include_drift_error}
    exact = client.forecast(fit.model, 40, **options)
    paths = client.simulate_paths(fit.model, 40, path_count=3000, **options)
    width = log_rates(exact, "mx_upper") - log_rates(exact, "mx_lower")
    for bound in ("mx_lower", "mx_upper"):
        # A standard error of these quantiles is 1.2% of the width.
        assert (np.abs(log_rates(paths, bound) - log_rates(exact, bound)) < 0.055 * width).all()
    simulated, closed = (reply.populations[0].life_expectancy for reply in (paths, exact))
    assert_allclose(
        simulated.ex_upper - simulated.ex_lower, closed.ex_upper - closed.ex_lower, rtol=0.08
    )


def test_a_longer_horizon_only_lengthens_a_path(client, fit):
    short, long = (
        client.simulate_paths(fit.model, horizon, path_count=100, returned_path_count=1)
        .populations[0]
        .paths.mx
        for horizon in (5, 90)
    )
    assert_allclose(short, long[: short.size], rtol=1e-7)


def test_drift_error_and_sampling_noise_widen_the_bounds(client, fit):
    narrow, usual, wide = (
        log_rates(client.forecast(fit.model, 10, **options), "mx_upper")[-1]
        for options in ({"include_drift_error": False}, {}, {"include_sampling_noise": True})
    )
    assert (narrow < usual).all()
    assert (usual < wide).all()


@pytest.mark.parametrize("kind", KINDS)
def test_observed_jump_off_scales_by_the_last_years_residual(client, kind):
    residuals = client.fit_model(ROWS, "apci").residuals[0]
    model = client.fit_model(ROWS, kind).model
    fitted, observed = (
        log_rates(client.forecast(model, 3, jump_off=name)) for name in ("fitted", "observed")
    )
    last = np.log(residuals.observed_mx / residuals.fitted_mx)[-30:]
    assert_allclose(observed - fitted, [last] * 3, atol=1e-12)


@pytest.mark.parametrize("kind", KINDS)
def test_prices_and_longevity_risk_by_id_and_inline(client, remote, kind):
    reply = client.fit_model(ROWS, kind)
    contract = {"product": "annuity", "lives": [{"age": 65}], "amount": 1}
    basis = {"interest": 0.03, "year": 2020}
    table = remote.forecast(reply.model, 10).populations[0].table
    qx = table.qx.reshape(-1, table.age_count)[:, 5:].diagonal()
    direct = np.append(1, np.cumprod(1 - qx)) @ 1.03 ** -np.arange(qx.size + 1.0)
    assert client.quote(contract, basis | {"mortality": table}).epv == pytest.approx(direct)
    risk = client.assess_longevity_risk(
        {"id": reply.model_id}, basis, contract=contract, path_count=300
    )
    assert risk.central_value == pytest.approx(direct)
    assert risk.mean == pytest.approx(direct, rel=0.01)
    assert 0.005 < risk.standard_deviation / direct < 0.05


@pytest.mark.parametrize("last_year", range(2020, 2024))
def test_a_pandemic_does_not_become_a_trend(client, last_year):
    def pandemic(age, year):
        return np.interp(year, range(2019, 2024), [0, 0.25, 0.35, 0.15, 0.05]) * (130 - age) / 60

    reply = client.fit_model(history(years=(2000, last_year), excess=pandemic), "ensemble")
    rates = log_rates(client.forecast(reply.model, 2035 - last_year))
    assert set(codes(reply)) == {"pandemic_years"}
    assert_allclose(rates[-1], true_log_rate(np.arange(60, 90), 2035), atol=0.05)


def assert_fit_to_price_on(client, rows):
    model = client.fit_model(rows, "ensemble").model
    reply = client.forecast(model, 60)
    rates, table = log_rates(reply), reply.populations[0].table
    qx = table.qx.reshape(-1, table.age_count)
    assert len(qx) >= 170
    assert (np.diff(qx[:, 30:]) > 0).all()
    assert np.abs(np.diff(np.log(qx[59:, 30:100]), 2)).max() < 0.03
    assert np.abs(np.diff(rates, axis=0)).max() < 0.15
    change = (rates[-1] - rates[0])[30:90] / 59
    assert ((change > -0.035) & (change < 0.005)).all()
    return reply


def test_a_small_population_from_age_0_with_zero_deaths(client):
    rows = history((0, 100), (2005, 2019), exposure=1500)
    assert (rows.deaths == 0).mean() > 0.2
    reply = assert_fit_to_price_on(client, rows)
    truth = true_log_rate(np.arange(101), 2024)
    centre, lower, upper = (log_rates(reply, name)[4] for name in ("mx", "mx_lower", "mx_upper"))
    assert ((lower < truth) & (truth < upper)).mean() > 0.9
    # Closer than each age's own deaths could come, even if the trend were known.
    poisson_variance = 1 / (15 * 1500 * np.exp(true_log_rate(np.arange(101), 2012)))
    assert np.mean((centre - truth) ** 2) < poisson_variance.mean()


@pytest.mark.parametrize(("country", "years"), [("norway", (2000, 2022)), ("mexico", (1995, 2015))])
def test_far_future_of_national_data_from_age_0(client, country, years):
    assert_fit_to_price_on(client, national(country, "male", (0, 100), years))


def test_rates_without_counts_grouped_ages_and_uneven_years(client):
    rows = history((50, 89), exposure=1e7)
    rows = rows[rows.year % 3 == 0].assign(age=rows.age // 5 * 5)
    groups = rows.groupby(["year", "age"], as_index=False).sum()
    rates = groups[["year", "age"]].assign(age_width=5, mx=groups.deaths / groups.exposure)
    reply = client.forecast(client.fit_model(rates, "ensemble").model, 10)
    truth = np.exp(true_log_rate(np.arange(50, 90), 2029)).reshape(-1, 5).mean(axis=1)
    assert_allclose(log_rates(reply)[-1], np.log(truth), atol=0.03)
