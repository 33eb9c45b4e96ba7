"""Every kind of model on data as they come, and from its fit to a price."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from lifecalc import Basis, Contract, InvalidArgumentError
from lifecalc_service.actuarial.forecasting.registry import KINDS
from tests.support.histories import YEARS, data_for, history, log_rates, matrix, rows
from tests.support.reference import national
from tests.support.replies import codes

ENGINE_KINDS = ["lee_carter", "cbd", "apc", "renshaw_haberman", "m6", "m7", "m8", "plat"]
OWN_KINDS = [*ENGINE_KINDS, "li_lee", "common_index", "reduction_factor", "structural"]


@pytest.mark.parametrize("kind", KINDS)
def test_fit_forecast_and_quote_by_id_and_inline(client, kind):
    fit = client.fit_model(data_for(kind), kind)
    by_id, inline = (client.forecast(m, 5) for m in (str(fit.model_id), {"inline": fit.model}))
    assert by_id.populations == inline.populations
    for population, level in zip(by_id.populations, (1, 0.6), strict=False):
        assert_allclose(matrix(population)[:, 0], level * np.exp(log_rates()[:, -1]), rtol=0.2)
        assert (population.mx_lower < population.mx).all()
        q = population.table.to_frame().set_index(["age", "year"]).qx
        alive = np.cumprod([1, *(1 - q[65 + j, 2020 + j] for j in range(56))])
        for table in (str(population.table_id), {"inline": population.table}):
            quote = client.quote(Contract("annuity", 65), Basis(table, 0.03, year=2020))
            assert quote.epv == pytest.approx(alive @ 1.03 ** -np.arange(57), rel=1e-12)


@pytest.mark.parametrize("kind", OWN_KINDS)
@pytest.mark.parametrize("years", [YEARS[-15:], YEARS[4::5]], ids=["yearly", "every_five"])
def test_p6_groups_from_20_to_85_and_over(client, kind, years):
    ages = np.arange(20, 90, 5)
    data = data_for(kind, ages=ages, years=years, exposure=1e7, open_age=85)
    for own in data:
        own["age_width"] = np.full(own["age"].size, 5)
    fit = client.fit_model(data, kind)
    forecast = client.forecast(fit, 3)
    population = forecast.populations[0]
    assert fit.fit.converged or kind == "renshaw_haberman"
    assert (population.table, "no_table" in codes(forecast)) == (None, True)
    assert population.life_expectancy.age == 20
    closed = slice(-1)
    truth = np.exp(log_rates(ages, years)[closed, -1])
    assert_allclose(matrix(population)[closed, 0], truth, rtol=0.25)
    with pytest.raises(InvalidArgumentError, match=r"^life_expectancy_age: .* 0; .* 20 to 85"):
        client.forecast(fit, 3, life_expectancy_age=0)


@pytest.mark.parametrize("kind", ENGINE_KINDS)
def test_p6_ages_55_to_110_are_forecast_as_given(client, kind):
    ages = np.arange(55, 111)
    fit = client.fit_model(history(ages, level=0.5), {"kind": kind, "link": "log"})
    (population,) = client.forecast(fit, 1).populations
    assert_allclose(population.age, ages)
    assert_allclose(population.mx, 0.5 * np.exp(log_rates(ages)[:, -1]), rtol=0.25)


@pytest.mark.parametrize("kind", ENGINE_KINDS)
@pytest.mark.parametrize("country", ["france", "norway"])
def test_real_data_to_age_110_give_a_usable_price(client, kind, country):
    """Their top ages have no exposure, no deaths, or more deaths than lives."""
    data = national(country, "male", (60, 110), (1980, 2006))
    forecast = client.forecast(fit := client.fit_model(data, kind), 30)
    mx, last = matrix(forecast.populations[0]), data.query("year == 2006 and age < 90")
    assert np.abs(np.log(mx[:30, 0] * last.exposure / last.deaths)).mean() < 0.15
    assert mx.max() < 3 or "rates_implausible" in codes(forecast)
    price = client.quote(Contract("annuity", 65), Basis(forecast, 0.03, year=2007)).epv
    assert 11 < price < 20 or "trends_offset" in codes(fit)


@pytest.mark.parametrize("kind", ["lee_carter", "apc", "renshaw_haberman", "plat"])
def test_an_age_without_deaths_follows_its_neighbours(client, kind):
    data = history()
    empty = data["age"] == 70
    data["deaths"][empty], data["exposure"][empty] = 0, 0.01
    fit = client.fit_model(data, kind)
    assert (fit.fit.converged, codes(fit)) == (True, ["ages_without_deaths"])
    before, there, after = matrix(client.forecast(fit, 1).populations[0])[9:12, 0]
    assert before < there < after


def test_deaths_above_the_initial_exposure_count_as_all_dying(client):
    data = history()
    data["deaths"][-40], data["exposure"][-40] = 3, 1
    fit = client.fit_model(data, "cbd")
    assert (fit.fit.converged, codes(fit)) == (True, ["exposure_raised"])


def test_a_cohort_without_deaths_is_left_out(client):
    data = history()
    data["deaths"][data["year"] - data["age"] == 1905] = 0
    fit = client.fit_model(data, "apc")
    assert (fit.fit.converged, codes(fit)) == (True, ["cohorts_without_deaths"])
    assert 1905 not in fit.model.populations[0].cohort_term.birth_year
    assert client.forecast(fit, 1).indices[-1].error_variance > 0


@pytest.mark.parametrize("kind", ["lee_carter", "m7", "structural"])
def test_excluded_years_are_as_if_they_had_no_rows(client, kind):
    frame = pd.DataFrame(history(years=YEARS[-12:]))
    shocked = frame.year.isin([2015, 2016])
    frame.loc[shocked, "deaths"] *= 2
    left_out = client.fit_model(frame, {"kind": kind, "excluded_years": [2015, 2016]})
    absent = client.fit_model(frame[~shocked], kind)
    assert client.forecast(left_out, 5).populations == client.forecast(absent, 5).populations


def test_weights_are_repeats_and_zero_is_a_missing_cell(client):
    frame = pd.DataFrame(history())
    weights = frame[["age", "year"]].iloc[[40, 500]].assign(weight=[3, 0])
    weighted = client.fit_model(frame, {"kind": "apc", "cell_weights": weights})
    frame.loc[40, ["deaths", "exposure"]] *= 3
    plain = client.fit_model(frame.drop(500), "apc")
    assert_allclose(weighted.residuals[0].fitted_mx, plain.residuals[0].fitted_mx, rtol=1e-9)
    assert weighted.fit.deviance == pytest.approx(plain.fit.deviance, rel=1e-9)


def test_residuals_follow_their_formulas(client):
    data = history()
    cells = client.fit_model(data, "apc").residuals[0].to_frame().merge(pd.DataFrame(data))
    fitted = cells.exposure * cells.fitted_mx
    deviance = 2 * (cells.deaths * np.log(cells.deaths / fitted) - cells.deaths + fitted)
    assert len(cells) == 900 - 12
    assert_allclose(cells.pearson_residual, (cells.deaths - fitted) / np.sqrt(fitted), atol=1e-9)
    assert_allclose(cells.residual, np.sign(cells.deaths - fitted) * np.sqrt(deviance), atol=1e-6)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ({"kind": "cbd", "estimator": "svd"}, r"spec\.estimator: cbd takes likelihood or least"),
        ({"kind": "apc", "factor_count": 2}, r"spec\.factor_count: does not apply to apc"),
        ({"kind": "plat", "factor_count": 1}, r"spec\.factor_count: plat has 2 or 3"),
        ({"kind": "lee_carter", "second_stage": "total_deaths"}, r"spec\.second_stage: follows"),
        ({"kind": "li_lee"}, "data: li_lee takes two populations or more; got 1"),
        ({"kind": "apc", "first_age": 95}, r"data\[0\]: has no row"),
        ({"kind": "apc", "cohort_clip": 40}, "data: year 1990 has too few cells"),
        (
            {"kind": "apc", "cell_weights": {"age": [5], "year": [2000], "weight": [0]}},
            r"spec\.cell_weights: row 0 is for age 5 in 2000",
        ),
    ],
)
def test_a_bad_spec_is_named(client, spec, message):
    with pytest.raises(InvalidArgumentError, match=f"^{message}"):
        client.fit_model(history(), spec)


def test_rates_need_an_estimator_for_rates(client):
    data = rows(np.arange(60, 90), YEARS, mx=np.exp(log_rates()))
    with pytest.raises(InvalidArgumentError, match=r"^data\[0\]\.mx: likelihood needs deaths"):
        client.fit_model(data, "apc")
    fit = client.fit_model(data, {"kind": "apc", "estimator": "least_squares"}).fit
    assert (fit.converged, fit.log_likelihood, fit.aic) == (True, None, None)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cohort_term": None}, "cohort_term: is required"),
        ({"age_effect": None}, "age_effect: is required"),
        ({"age_effect": [1, 2]}, "age_effect: has 2 values, and the data have 30 ages"),
        ({"period_terms": []}, "period_terms: this spec has 1 of them; got 0"),
        ({"law_parameters": [{"name": "b", "value": [1]}]}, "law_parameters: is no part of"),
        (
            {"cohort_term": {"loading": [1] * 30, "birth_year": [1, 2], "effect": [0, 0]}},
            r"cohort_term\.birth_year: must lie within the data's 1901-1959",
        ),
    ],
)
def test_a_faulty_inline_model_is_named(client, change, message):
    model = client.fit_model(history(), "apc").model
    edited = model.replace(populations=[model.populations[0].replace(**change)])
    with pytest.raises(InvalidArgumentError, match=rf"^model\.inline\.populations\[0\]\.{message}"):
        client.forecast({"inline": edited}, 1)


def test_a_faulty_inline_law_is_named(client):
    model = client.fit_model(history(years=YEARS[:3]), "structural").model
    b, c = model.populations[0].law_parameters
    for parts, message in (
        ([b], "gompertz takes b, c, each once"),
        ([b, c.replace(value=[1.1, 0.9, 1.1])], "in 1991, gompertz needs"),
    ):
        edited = model.replace(populations=[model.populations[0].replace(law_parameters=parts)])
        with pytest.raises(InvalidArgumentError, match=f"law_parameters: {message}"):
            client.forecast({"inline": edited}, 1)


def test_an_old_cohort_with_a_few_deaths_does_not_widen_the_bounds(client):
    data = history()
    usual = client.forecast(client.fit_model(data, "apc"), 1).indices[-1]
    oldest = data["year"] - data["age"] == 1904
    data["deaths"][oldest], data["exposure"][oldest] = 1, 1
    forecast = client.forecast(client.fit_model(data, "apc"), 1)
    assert codes(forecast) == ["thin_cohorts_ignored"]
    assert forecast.indices[-1].error_variance == pytest.approx(usual.error_variance, rel=0.1)
