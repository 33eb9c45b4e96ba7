"""Models on data that do not suit them still reach their optimum, and say what is doubtful."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.support.histories import history, matrix
from tests.support.reference import national
from tests.support.replies import codes


@pytest.mark.parametrize(
    ("country", "sex", "kind"), [("france", "male", "m7"), ("mexico", "female", "m6")]
)
def test_thin_cohorts_far_from_the_start_are_not_overshot(client, country, sex, kind):
    """At the optimum each cohort's and each year's fitted deaths equal the observed."""
    data = national(country, sex)
    reply = client.fit_model(data, kind)
    cells = reply.residuals[0].to_frame().merge(data, on=["age", "year"])
    lives = np.maximum(cells.exposure + cells.deaths / 2, cells.deaths)
    gap = cells.deaths - lives * cells.fitted_mx / (1 + cells.fitted_mx / 2)
    for groups in (cells.year, cells.year - cells.age):
        assert gap.groupby(groups).sum().abs().max() < 1e-3
    assert reply.fit.converged


def test_renshaw_haberman_without_an_optimum_forecasts_without_a_cohort_trend(client):
    data = national("france", "male", (55, 89), (1980, 2004))
    reply = client.fit_model(data, "renshaw_haberman")
    assert not reply.fit.converged
    assert {"not_converged", "cohort_trend_held"} <= set(codes(reply))
    cohort = reply.model.populations[0].cohort_term
    assert np.polyfit(cohort.birth_year, cohort.effect, 1)[0] == pytest.approx(0, abs=1e-10)
    later = national("france", "male", (55, 89), (2006, 2006))
    forecast = matrix(client.forecast(reply, 2).populations[0])[:, 1]
    assert_allclose(forecast, later.deaths / later.exposure, rtol=0.15)


@pytest.mark.parametrize(
    ("kind", "first_age", "warned"), [("cbd", 20, True), ("cbd", 50, False), ("plat", 20, False)]
)
def test_a_line_in_age_is_doubted_at_young_ages(client, kind, first_age, warned):
    reply = client.fit_model(history(np.arange(first_age, 70)), kind)
    assert ("ages_too_young" in codes(reply)) == warned


@pytest.mark.parametrize(("kind", "warned"), [("m6", True), ("lee_carter", False)])
def test_a_forecast_that_turns_the_trend_round_is_doubted(client, kind, warned):
    data = national("france", "female", (50, 95), (1975, 2006))
    forecast = client.forecast(client.fit_model(data, kind), 20)
    ex = forecast.populations[0].life_expectancy.ex
    assert (ex[-1] < ex[0]) == warned
    assert ("trend_implausible" in codes(forecast)) == warned
