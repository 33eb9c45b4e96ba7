"""The penalised model, against the same formulas worked cell by cell, and against known truths."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit
from scipy.stats import norm

from lifecalc import InvalidArgumentError
from tests.actuarial.forecasting.invented import history, log_rates, true_log_rate


def smooth(points, length):
    distance = np.sqrt(3) * np.abs(points[:, None] - points) / length
    return (1 + distance) * np.exp(-distance)


class CellByCell:
    """The methods page as one Gaussian process over all cells, with no parameters at all."""

    def __init__(self, rows, fit, horizon):
        (saved,) = fit.model.populations
        self.priors, self.deviations = saved.apci.priors, vars(saved.apci.deviations)
        self.ages, last = np.unique(rows.age), rows.year.max()
        loadings = np.column_stack([term.loading for term in saved.period_terms])
        self.onto_factors = loadings @ loadings.T
        year, age = np.mgrid[1 : horizon + 1, self.ages[0] : self.ages[-1] + 1].reshape(2, -1)
        self.age, self.time = np.append(rows.age, age), np.append(rows.year - last, year)
        self.in_pandemic = np.isin(self.time + last, range(2020, 2024)) & (self.time <= 0)
        self.mean = -4 - self.priors.improvement * expit((97.5 - self.age) / 6) * self.time
        fitted = fit.residuals[0].fitted_mx
        self.expected = fitted * rows.exposure.to_numpy()
        working = np.log(fitted) + rows.deaths.to_numpy() / self.expected - 1
        self.past, self.future = slice(len(rows)), slice(len(rows), None)
        self.response = working - self.mean[self.past]

    def covariance(self, deviations):
        v = {name: value**2 for name, value in deviations.items()}
        x, t, cell = self.ages, self.time, np.ix_(*[self.age - self.ages[0]] * 2)
        u, z = x + 8 * np.log1p(x), (x - x.mean()) / 30
        near, young = smooth(u, self.priors.age_range), expit((40 - x) / 6)
        volatile = np.outer((120 - x) / 50, (120 - x) / 50)

        def period(over_ages):
            return (self.onto_factors @ over_ages @ self.onto_factors)[cell]

        # Each year's change, summed from the last year forwards or backwards.
        steps = np.arange(t.min() + 1, t.max() + 1)
        summed = 1.0 * (steps <= t[:, None]) - (steps <= 0)
        wandering = self.priors.persistence ** np.abs(steps[:, None] - steps)
        same_year, born = t[:, None] == t, t - self.age
        level = 25 * (1 + np.outer(z, z)) + v["age_curve"] * smooth(u, 100)
        level += v["young_age_curve"] * np.outer(young, young) * smooth(u, 10)
        trend = self.priors.improvement_deviation**2 + v["improvement_by_age"] * volatile * near
        wander = volatile * (v["common_wander"] + v["wander_by_age"] * near)
        cohort = v["cohort_curve"] * smooth(born, self.priors.cohort_range)
        cohort += v["single_cohort"] * (born[:, None] == born)
        total = (
            (level + v["single_age"] * np.eye(x.size))[cell]
            + trend[cell] * np.outer(t, t)
            + period(v["common_walk"] + v["walk_by_age"] * near) * (summed @ summed.T)
            + period(v["common_shock"] + v["shock_by_age"] * near) * same_year
            + period(0.2**2 * (1 + near)) * same_year * self.in_pandemic
            + period(wander) * (summed @ wandering @ summed.T)
            + cohort * np.outer(*[expit((self.age - 20) / 4)] * 2)
        )
        noise = (v["count_noise"] + 0.05) / self.expected + v["cell_noise"] + 0.005**2
        total[self.past, self.past] += np.diag(noise)
        return total

    def forecast(self):
        joint = self.covariance(self.deviations)
        gain = np.linalg.solve(joint[self.past, self.past], joint[self.past, self.future]).T
        error = joint[self.future, self.future] - gain @ joint[self.past, self.future]
        return self.mean[self.future] + gain @ self.response, np.sqrt(error.diagonal())

    def log_likelihood(self, name, factor):
        changed = self.deviations | {name: factor * self.deviations[name]}
        covariance = self.covariance(changed)[self.past, self.past]
        misfit = self.response @ np.linalg.solve(covariance, self.response)
        return -(misfit + np.linalg.slogdet(covariance)[1]) / 2


def bumpy(age, year):
    return 0.05 * np.sin(year) + 0.05 * np.cos((year - age) / 4) + 0.1 * (year == 2021)


@pytest.mark.parametrize(
    ("ages", "years"), [((60, 74), (2000, 2014)), ((8, 27), (2010, 2022))], ids=["old", "young"]
)
def test_forecast_and_bounds_equal_a_gaussian_process_over_all_cells(client, ages, years):
    rows = history(ages, years, exposure=1e6, excess=bumpy)
    rows = rows[(rows.year != years[0] + 3) & (rows.index % 17 != 5)]
    fit = client.fit_model(rows, "apci")
    mean, deviation = CellByCell(rows, fit, horizon=12).forecast()
    reply = client.forecast(fit.model, 12)
    assert_allclose(log_rates(reply).ravel(), mean, atol=1e-4)
    margin = log_rates(reply, "mx_upper") - log_rates(reply)
    assert_allclose(margin.ravel(), norm.ppf(0.975) * deviation, rtol=1e-4)


@pytest.mark.parametrize(
    ("name", "typical", "spread"),
    [("common_shock", 0.01, 2), ("cohort_curve", 0.03, 2), ("count_noise", 1, 1)],
)
def test_deviations_maximise_the_marginal_likelihood_times_their_prior(
    client, name, typical, spread
):
    rows = history((60, 74), (2000, 2014), excess=bumpy)
    fit = client.fit_model(rows, "apci")
    direct = CellByCell(rows, fit, horizon=1)
    lower, found, higher = (
        direct.log_likelihood(name, factor)
        + norm.logpdf(np.log(factor * direct.deviations[name] / typical), scale=spread)
        for factor in (0.8, 1, 1.25)
    )
    assert fit.fit.converged
    assert found > max(lower, higher)


@pytest.mark.parametrize("improvement", [-0.01, 0, 0.035])
def test_recovers_a_trend_far_from_the_expected_one(client, improvement):
    fit = client.fit_model(history(exposure=1e6, improvement=improvement), "apci")
    truth = true_log_rate(np.arange(60, 90), 2029, improvement)
    assert_allclose(log_rates(client.forecast(fit.model, 10))[-1], truth, atol=0.04)


def test_recovers_a_cohort_effect_and_carries_it_on(client):
    rows = history(exposure=1e6, excess=lambda age, year: 0.08 * (year - age == 1946))
    rates = log_rates(client.forecast(client.fit_model(rows, "apci").model, 10))[-1]
    excess = rates - true_log_rate(np.arange(60, 90), 2029)
    place = 2029 - 1946 - 60
    assert excess[place] - excess[[place - 1, place + 1]].mean() == pytest.approx(0.08, abs=0.01)


def test_parameter_count_is_effective_and_the_deviance_is_that_of_poisson_noise(client):
    fit = client.fit_model(history(), "apci").fit
    assert 4 < fit.parameter_count < 30 + 25
    assert fit.deviance / (fit.observation_count - fit.parameter_count) == pytest.approx(
        1, abs=0.15
    )


def test_a_cell_of_weight_0_is_a_missing_cell(client):
    rows = history()
    odd = (rows.age == 70) & (rows.year == 2010)
    spec = {"kind": "apci", "cell_weights": {"age": [70], "year": [2010], "weight": [0]}}
    weighted = client.fit_model(rows.assign(deaths=rows.deaths * (1 + 9 * odd)), spec)
    missing = client.fit_model(rows[~odd], "apci")
    assert_allclose(*(log_rates(client.forecast(f.model, 5)) for f in (weighted, missing)))


def test_a_long_history_is_cut_to_70_years_with_a_warning(client):
    fit = client.fit_model(history((60, 64), (1920, 2019)), "apci")
    assert fit.grids[0].year[0] == 1950
    assert [warning.code for warning in fit.warnings] == ["history_shortened"]


def test_warns_where_adult_rates_are_made_to_rise_against_the_data(client):
    rows = history(excess=lambda age, year: -0.12 * (age - 60))
    reply = client.forecast(client.fit_model(rows, "apci").model, 5)
    assert "rates_made_to_rise" in [warning.code for warning in reply.warnings]


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda rows: rows.assign(deaths=0.0), "deaths: there are none"),
        (lambda rows: rows.assign(deaths=rows.deaths * (rows.year < 2019)), "deaths: none in 2019"),
        (lambda rows: rows[["age", "year"]].assign(qx=rows.age / 89), "qx: is 1 at age 89"),
    ],
)
def test_refuses_what_has_no_log_rate(client, spoil, complaint):
    with pytest.raises(InvalidArgumentError, match=rf"data\[0\].{complaint}"):
        client.fit_model(spoil(history()), "apci")
