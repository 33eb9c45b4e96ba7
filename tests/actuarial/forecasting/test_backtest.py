"""Back-tests."""

import numpy as np
import pandas as pd
import pytest

from lifecalc import InvalidArgumentError
from lifecalc_service.actuarial.forecasting.scores import count_wins
from tests.support.histories import both_sexes, history
from tests.support.reference import national, reference
from tests.support.replies import codes


@pytest.mark.parametrize(
    ("country", "sex", "origins", "error", "coverage", "interval_score"),
    [
        ("england_wales_male", "male", 6, 0.009496, 0.730, 0.5527),
        ("france", "female", 8, 0.004625, 0.984, 0.3651),
        ("norway", "male", 9, 0.014428, 0.758, 0.8676),
    ],
)
def test_lee_carter_on_rolling_origins_against_an_independent_computation(
    client, country, sex, origins, error, coverage, interval_score
):
    data = national(country, sex, years=(0, 2019))
    reply = client.backtest_models(
        data, "lee_carter", 10, origin_step=3, window=25, first_age=55, last_age=89
    )
    (score,) = reply.scores
    assert len(reply.origins) == origins
    assert score.log_mse == pytest.approx(error, abs=5e-7)
    assert score.coverage == pytest.approx(coverage, abs=5e-4)
    assert score.interval_score == pytest.approx(interval_score, abs=5e-5)


def test_allauca_win_counts():
    """The thesis prints 2, 11 and 7, which its own tables 3.13 and 3.14 contradict."""
    scores = reference("allauca-2021/backtest_scores.csv")
    errors = scores.pivot(index="model", columns=["sex", "year", "measure"], values="value")
    wins, ties = count_wins(errors.to_numpy())
    assert dict(zip(errors.index, wins, strict=True)) == {
        "lee_carter_poisson": 0,
        "li_lee": 12,
        "cbd": 8,
    }
    assert ties == 0


@pytest.mark.parametrize("rate", ["mx", "qx"])
def test_scores_are_those_of_a_forecast_that_never_saw_the_held_out_years(client, rate):
    frame = pd.DataFrame(history())
    reply = client.backtest_models(frame, {"spec": "apc", "jump_off": "observed"}, 5, rate=rate)
    fit = client.fit_model(frame[frame.year <= 2014], "apc")
    cells = client.forecast(fit, 5, jump_off="observed", include_sampling_noise=True).to_frame()
    cells = cells.merge(frame)
    crude = cells.deaths / cells.exposure
    observed, forecast = (m if rate == "mx" else m / (1 + m / 2) for m in (crude, cells.mx))
    e, (score,) = observed - forecast, reply.scores
    expected = {
        "mse": (e**2).mean(),
        "rmse": (e**2).mean() ** 0.5,
        "mae": e.abs().mean(),
        "me": e.mean(),
        "mape": (e / observed).abs().mean(),
        "mpe": (e / observed).mean(),
        "log_rmse": (np.log(observed / forecast) ** 2).mean() ** 0.5,
        "coverage": crude.between(cells.mx_lower, cells.mx_upper).mean(),
    }
    assert {name: getattr(score, name) for name in expected} == pytest.approx(expected, rel=1e-9)
    assert reply.by_year.rmse == pytest.approx((e**2).groupby(cells.year).mean().to_numpy() ** 0.5)


def test_models_are_ranked_and_a_failure_stops_nothing(client):
    failing = {"spec": {"kind": "m7", "first_age": 70}, "name": "old ages"}
    reply = client.backtest_models(
        both_sexes(), ["cbd", failing, "li_lee", "plat"], 3, origin_count=2
    )
    scores = reply.to_frame().set_index("name")
    assert list(reply.origins) == [2015, 2016]
    assert "does not fit age 60" in scores.error["old ages"]
    assert "model_failed" in codes(reply)
    scores = scores.drop("old ages")
    assert list(scores["rank"]) == list(scores.log_rmse.rank())
    assert reply.best == scores.log_rmse.idxmin()
    contests = reply.by_year.to_frame().set_index("model").groupby(["population", "origin", "year"])
    winners = contests[["rmse", "mape"]].idxmin().stack().value_counts()
    assert dict(scores.wins[scores.wins > 0]) == dict(winners)


def test_equal_models_share_their_wins(client):
    reply = client.backtest_models(history(), ["cbd", "cbd"], 2, rank_by="wins")
    found = [(score.name, score.rank, score.wins) for score in reply.scores]
    assert (found, codes(reply)) == ([("cbd[0]", 1, 4), ("cbd[1]", 1, 4)], ["wins_shared"])


def test_zero_deaths_and_excluded_years(client):
    data = history(exposure=100)
    reply = client.backtest_models(data, "cbd", 4, excluded_years=[2015, 2017])
    assert list(reply.by_year.year) == [2016, 2018, 2019]
    assert codes(reply) == ["zero_rates_left_out"]


def test_too_short_a_history_is_named(client):
    with pytest.raises(InvalidArgumentError, match=r"^horizon: 28 of the years 1990-2019"):
        client.backtest_models(history(), "cbd", 28)
    with pytest.raises(InvalidArgumentError, match=r"^origin_count: is 9, and the data allow 6"):
        client.backtest_models(history(), "cbd", 5, window=20, origin_count=9)
