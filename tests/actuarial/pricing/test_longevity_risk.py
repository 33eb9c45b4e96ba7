"""The value of contracts and books over simulated futures."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from lifecalc import InvalidArgumentError, ResourceExhaustedError
from tests.support.histories import both_sexes, history, matrix
from tests.support.replies import codes

BASIS = {"interest": 0.03, "year": 2020}
ANNUITY = {"product": "annuity", "lives": [65], "amount": 1000}
EXPENSES = {"initial": 50, "renewal": 9, "renewal_premium_share": 0.05, "claim": 30, "annuity": 7}
BOOK = {
    "product": ["annuity", "annuity", "annuity", "term", "whole_life", "endowment", "annuity"] * 2,
    "age": [65, 60.3, 58.5, 61.7, 70, 62, 66] * 2,
    "issue_date": ["2015-03-01", "2019-07-20", "2012-01-01", "2018-11-11"] * 3 + ["2022-01-01"] * 2,
    "term": [0, 20, 0, 15, 0, 12.5, 0] * 2,
    "deferral": [0, 5, 0, 0, 0, 0, 0] * 2,
    "guarantee": [10, 5, 0, 0, 0, 0, 0] * 2,
    "timing": [
        "due",
        "immediate",
        "continuous",
        "end_of_period",
        "continuous",
        "end_of_period",
        "due",
    ]
    * 2,
    "frequency": [12, 4, 0, 2, 0, 2, 1] * 2,
    "status": ["single"] * 6 + ["last_survivor"] + ["single"] * 6 + ["joint"],
    "second_age": [0, 0, 0, 0, 0, 0, 63] * 2,
    "amount": [1000, 2000, 500, 9e4, 5e4, 3e4, 800] * 2,
    "premium_amount": [15000, 6000, 9000, 1500, 2500, 2200, 14000] * 2,
    "policy_count": [1, 2, 3, 1, 1, 2, 1] * 2,
}


@pytest.fixture(scope="module")
def fit(client):
    return client.fit_model(history(), "apc")


def path_tables(client, fit, count):
    """For each population, each path as an unclosed table."""
    tables = []
    for fan in client.simulate_paths(
        fit, 70, path_count=count, returned_path_count=count
    ).populations:
        qx = 1 - np.exp(-fan.paths.mx.reshape(count, -1))
        tables.append(
            [
                {"inline": {"first_age": 60, "first_year": 2020, "age_count": 30, "qx": q}}
                for q in qx
            ]
        )
    return tables


def test_p15_each_value_is_the_quote_on_that_path(client, fit):
    reply = client.assess_longevity_risk(
        fit, BASIS, contract=ANNUITY, path_count=4, include_path_values=True
    )
    central = client.quote(ANNUITY, BASIS | {"mortality": client.forecast(fit, 1)})
    assert reply.central_value == central.epv
    basis = BASIS | {"closure": "kannisto"}
    quotes = [
        client.quote(ANNUITY, basis | {"mortality": t}) for t in path_tables(client, fit, 4)[0]
    ]
    assert_allclose(reply.path_values.value, [quote.epv for quote in quotes], rtol=1e-12)
    assert codes(reply) == ["few_tail_paths"]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"fractional": "constant_force"},
        {"multiplier": 1.7, "age_shift": 2, "lapse_rates": [0.1, 0.03], "expenses": EXPENSES},
        {"interest": {"curve": {"spot_rate": [0.01, 0.04], "maturity": [1, 20]}}},
    ],
)
def test_a_book_in_force_is_worth_its_valuation_on_each_path(client, fit, options):
    basis = {"interest": 0.03, "valuation_date": "2020-06-30"} | options
    book = BOOK | {"age": np.add(BOOK["age"], 2)}
    reply = client.assess_longevity_risk(
        fit,
        basis,
        policies=book,
        path_count=3,
        liability="gross_policy_value",
        include_path_values=True,
    )
    tables = [client.forecast(fit, 1), *path_tables(client, fit, 3)[0]]
    totals = [
        client.value_portfolio(book, basis | {"mortality": table, "closure": "kannisto"}).totals
        for table in tables
    ]
    assert not reply.partial
    found = [reply.central_value, *reply.path_values.value]
    assert_allclose(found, [total.gross_policy_value for total in totals], rtol=1e-10)


def test_the_net_premium_stays_that_of_the_central_forecast(client, fit):
    contract = {"product": "annuity", "lives": [60], "deferral": 5, "frequency": 12}
    basis = BASIS | {"fractional": "woolhouse_3"}
    reply = client.assess_longevity_risk(
        fit,
        basis,
        contract=contract,
        path_count=2,
        liability="net_policy_value",
        include_path_values=True,
    )
    premium = client.quote(contract, basis | {"mortality": client.forecast(fit, 1)}).net_premium
    assert reply.central_value == pytest.approx(0, abs=1e-12)
    for table, value in zip(path_tables(client, fit, 2)[0], reply.path_values.value, strict=True):
        quote = client.quote(contract, basis | {"mortality": table, "closure": "kannisto"})
        assert value == pytest.approx(quote.epv * (1 - premium / quote.net_premium), abs=1e-10)


def test_populations_are_risk_classes_and_other_tables_stay_fixed(client):
    fit = client.fit_model(both_sexes(), "li_lee")
    book = {
        "product": ["annuity"] * 4,
        "age": [65, 70, 65, 66],
        "risk_class": ["male", "women", "other", "other"],
        "status": ["joint_and_survivor", "single", "single", "last_survivor"],
        "reversion": [0.5, 0, 0, 0],
        "second_age": [62, 0, 0, 64],
        "second_risk_class": ["women", "", "", "male"],
    }
    basis = BASIS | {"risk_classes": {"other": "sult"}}
    reply = client.assess_longevity_risk(
        fit, basis, policies=book, path_count=2, include_path_values=True
    )
    for men, women, value in zip(
        *path_tables(client, fit, 2), reply.path_values.value, strict=True
    ):
        classes = {"male": men, "women": women, "other": "sult"}
        totals = client.value_portfolio(
            book, basis | {"risk_classes": classes, "closure": "kannisto"}
        ).totals
        assert value == pytest.approx(totals.epv, rel=1e-11)


def test_measures_of_a_one_year_endowment_agree_with_the_closed_form(client, fit):
    contract = {"product": "pure_endowment", "lives": [80], "term": 1}
    reply = client.assess_longevity_risk(
        fit, BASIS, contract=contract, level=0.95, path_count=8000, include_path_values=True
    )
    (forecast,) = client.forecast(fit, 1, level=0.9).populations
    central, low = (np.exp(-matrix(forecast, name)[20, 0]) / 1.03 for name in ("mx", "mx_lower"))
    assert reply.loading == pytest.approx(low / central - 1, rel=0.05)
    values = np.sort(reply.path_values.value)
    assert reply.expected_shortfall == pytest.approx(values[-400:].mean(), rel=1e-12)
    assert (reply.mean, reply.standard_deviation) == pytest.approx(
        (values.mean(), values.std(ddof=1))
    )
    assert_allclose(reply.quantiles.value, np.quantile(values, reply.quantiles.probability))


def test_a_bad_row_is_reported_and_left_out(client, fit):
    book = {"product": ["annuity"] * 3, "age": [65, 30, 65], "amount": [400, 5, 600]}
    options = {"path_count": 50, "bootstrap": {"method": "residual", "refit_count": 2}}
    reply = client.assess_longevity_risk(fit, BASIS, policies=book, **options)
    single = client.assess_longevity_risk(fit, BASIS, contract=ANNUITY, **options)
    assert (reply.partial, [error.row for error in reply.errors]) == (True, [1])
    assert reply.value_at_risk == pytest.approx(single.value_at_risk, rel=1e-12)


@pytest.mark.parametrize(
    ("basis", "message"),
    [
        (BASIS | {"mortality": "sult"}, r"basis\.mortality: must be left out"),
        (BASIS | {"improvement": {"rate": [0.01]}}, r"basis\.improvement: does not apply"),
        (BASIS | {"year": 2010}, r"basis\.year: the cover needs age 65 in 2010"),
        ({"interest": 0.03}, r"basis\.year: is required"),
    ],
)
def test_a_bad_basis_is_named(client, fit, basis, message):
    with pytest.raises(InvalidArgumentError, match=f"^{message}"):
        client.assess_longevity_risk(fit, basis, contract=ANNUITY)


def test_a_missing_subject_and_too_many_paths_are_refused(client, fit):
    with pytest.raises(InvalidArgumentError, match=r"^contract: is required, or else policies"):
        client.assess_longevity_risk(fit, BASIS)
    with pytest.raises(ResourceExhaustedError, match=r"^path_count"):
        client.assess_longevity_risk(fit, BASIS, contract=ANNUITY, path_count=10**6)


def test_paths_keep_what_the_closure_chose_on_the_central_forecast(client):
    fit = client.fit_model(history(np.arange(60, 100)), "apc")
    options = {"contract": ANNUITY, "path_count": 40, "include_path_values": True}
    chosen = client.assess_longevity_risk(fit, BASIS, closure="denuit_goderniaux", **options)
    forecast = client.forecast(fit, 1, closure="denuit_goderniaux")
    stated = BASIS | {"closure": forecast.populations[0].closure}
    assert chosen.path_values == client.assess_longevity_risk(fit, stated, **options).path_values
    assert chosen.central_value == client.quote(ANNUITY, BASIS | {"mortality": forecast}).epv
