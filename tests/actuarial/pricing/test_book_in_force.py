"""Portfolios with bad rows, dates, and a basis that starts at the valuation date."""

import numpy as np
import pandas as pd
import pytest

from lifecalc import Basis, Contract, InvalidArgumentError, Life, MortalityTable
from lifecalc_service.actuarial.pricing.dates import years_between

T = MortalityTable(60, [0.1, 0.2, 1])
FROM_2025 = MortalityTable(
    60,
    [0.1, 0.2, 0.3, 1, 0.09, 0.18, 0.27, 1] + [0.5, 0.5, 0.25, 1] * 4,
    first_year=2025,
    age_count=4,
)
CURVE = {"curve": [0.02, 0.03]}
TODAY = "2025-01-01"


def test_p28_a_bad_row_stops_nothing(server):
    policies = {
        "policy_id": ["a", "b", "c"],
        "product": ["term", "PRODUCT_TERM", 2],
        "age": [18, 17, 19],
        "term": [1, 1, 1],
        "amount": [100, 100, 100],
    }
    table = {"inline": {"first_age": 18, "qx": [0.1, 0.2, 0.3]}}
    body = {"policies": policies, "basis": {"mortality": table, "interest": {"rate": 0}}}
    reply = server.post("PricingService/ValuePortfolio", body).json()
    assert (reply["ok"], reply["epv"]) == ([True, False, True], pytest.approx([10, 0, 20]))
    message = "age: 17 is outside the table's ages, 18 to 20"
    assert reply["errors"] == [{"row": 1, "policyId": "b", "message": message}]
    assert (reply["totals"]["partial"], reply["totals"]["epv"]) == (True, pytest.approx(30))


def test_p28_a_future_policy_needs_no_rate_before_its_issue(client):
    policies = {"product": "term", "age": 20, "term": 1, "amount": 100, "premium_amount": 25}
    basis = Basis(MortalityTable(20, [0.3]), CURVE, valuation_date=TODAY)
    reply = client.value_portfolio(
        {**policies, "issue_date": "2028-01-01"}, basis, include_cash_flows=True
    )
    assert reply.epv == pytest.approx([30 / 1.03])
    assert reply.gross_policy_value == pytest.approx([30 / 1.03**4 - 25 / 1.03**3])
    assert list(reply.cash_flows.premiums) == [0, 0, 0, 25]
    assert reply.cash_flows.benefits == pytest.approx([0, 0, 0, 30])


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf, -2, 1e300])
def test_a_bad_number_in_any_column_fails_its_row_alone(client, bad):
    good = {"age": 60, "term": 2, "duration": 1, "amount": 1, "policy_count": 1, "deferral": 0}
    good |= {"guarantee": 0, "frequency": 1, "growth_rate": 0, "second_age": 60, "reversion": 0}
    good |= {
        "premium_term": 1,
        "premium_frequency": 1,
        "premium_growth_rate": 0,
        "premium_amount": 1,
    }
    if bad == 1e300:
        good = {name: good[name] for name in good if not name.endswith(("amount", "count", "rate"))}
    columns = {name: np.full(len(good) + 1, float(value)) for name, value in good.items()}
    for row, name in enumerate(good):
        columns[name][row] = bad
    kinds = {"product": ["annuity"] * (len(good) + 1), "status": ["joint"] * (len(good) + 1)}
    reply = client.value_portfolio(columns | kinds, Basis(T, 0.05), include_cash_flows=True)
    assert [error.message.split(":")[0] for error in reply.errors] == list(good)
    assert reply.totals.net_policy_value == reply.net_policy_value[-1] == pytest.approx(1)
    assert reply.cash_flows.benefits == pytest.approx([1])


def test_expired_unknown_and_overflowing_rows(client):
    policies = {
        "product": [2, 3, 9, 0, 5],
        "age": [60] * 5,
        "term": [1, 1, 1, 1, 0],
        "duration": [1.5, 1, 0, 0, 0],
        "amount": [1, 7, 1, 1, 1e308],
    }
    reply = client.value_portfolio(policies, Basis(T, 0.05))
    assert [error.message.split(":")[0] for error in reply.errors] == [
        "term",
        "product",
        "product",
        "amount",
    ]
    assert "expired" in reply.errors[0].message
    assert list(reply.net_policy_value) == [0, 7, 0, 0, 0]


@pytest.mark.parametrize(
    ("born", "issued", "rule", "age"),
    [
        ("1960-03-10", "2020-09-10", "exact", 60.5),
        ("1960-03-10", "2020-09-25", None, 60.5 + 15 / 30 / 12),
        ("1960-03-10", "2020-09-09", "nearest_birthday", 60),
        ("1960-03-10", "2020-09-10", "nearest_birthday", 61),
        ("1960-03-10", "2021-03-09", "last_birthday", 60),
        ("1960-02-29", "2021-02-27", "last_birthday", 60),
        ("1960-02-29", "2021-02-28", "exact", 61),
        ("1960-02-29", "2024-02-28", "last_birthday", 63),
    ],
)
def test_ages_from_dates(client, born, issued, rule, age):
    contract = Contract("annuity", Life(birth_date=born, age_rule=rule), issue_date=issued)
    quote = client.quote(contract, Basis("sult", 0.05))
    assert quote.conventions.ages == pytest.approx([age])
    policies = {"product": "annuity", "birth_date": born, "issue_date": issued, "age_rule": rule}
    assert client.value_portfolio(policies, Basis("sult", 0.05)).epv == pytest.approx([quote.epv])


def test_single_dates_give_the_years_that_columns_of_dates_give():
    days = np.arange("2023-12-25", "2024-05-05", dtype="datetime64[D]")
    ends = np.array(["0001-01-01", "1900-02-28", "2025-02-28", "9999-12-31"], "datetime64[D]")
    start, end = (grid.ravel() for grid in np.meshgrid(*[np.append(days, ends)] * 2))
    assert list(map(years_between, start, end)) == years_between(start, end).tolist()


@pytest.mark.parametrize(
    ("issued", "valued", "left"),
    [
        ("2024-01-15", "2024-03-15", 10),
        ("2024-01-15", "2024-03-16", 9),
        ("2024-07-01", "2024-09-01", 10),
        ("2024-01-31", "2024-02-29", 11),
        ("2024-01-31", "2024-03-01", 10),
    ],
)
def test_a_monthly_payment_is_owed_until_its_day_has_passed(client, issued, valued, left):
    contract = Contract(
        "annuity", 60, amount=12, term=1, guarantee=1, frequency=12, issue_date=issued
    )
    quote = client.quote(contract, Basis(T, 0, valuation_date=valued))
    assert quote.net_policy_value == pytest.approx(left)


def test_a_given_premium_needs_no_rate_from_before_the_valuation_date(client):
    book = pd.DataFrame(
        {
            "product": ["term", "term", "term", "annuity", "annuity"],
            "age": [50, 50, 50, 51, 50],
            "term": [12, 12, 12, 0, 0],
            "amount": 1000,
            "issue_date": ["2015-01-01"] * 4 + ["2014-07-01"],
            "premium_amount": [120, 0, None, None, None],
        }
    )
    result = client.value_frame(book, Basis(FROM_2025, CURVE, valuation_date=TODAY))
    claims = 100 / 1.02 + 900 * 0.18 / 1.03**2
    assert list(result.gross_policy_value[:2]) == pytest.approx(
        [claims - 120 * (1 + 0.9 / 1.02), claims]
    )
    assert result.error[2].startswith("premium_amount: is required")
    assert result.net_policy_value[3] == pytest.approx(1000 + 800 / 1.02 + 800 * 0.73 / 1.03**2)
    # Aged 60.5: the running year of age and the next both take the rates of 2025.
    discount = np.array([1.02**-0.5, (1.02 * 1.03**2) ** -0.5, 1.03**-2.5])
    assert result.net_policy_value[4] == pytest.approx(900 / 0.95 * discount @ [1, 0.8, 0.8 * 0.73])
    assert result.epv.isna().all()
    assert result.gross_premium[0] == 120
    assert result.attrs["totals"]["epv"] is None
    assert [each["code"] for each in result.attrs["warnings"]] == ["issue_figures_left_out"]

    contract = Contract(
        "term", 50, term=12, amount=1000, issue_date="2015-01-01", premium={"amount": 120}
    )
    quote = client.quote(contract, Basis(FROM_2025, CURVE, valuation_date=TODAY))
    assert (quote.epv, quote.gross_policy_value) == (
        None,
        pytest.approx(result.gross_policy_value[0]),
    )
    with pytest.raises(InvalidArgumentError, match=r"^contract\.premium\.amount: is required"):
        client.quote(contract.replace(premium=None), Basis(FROM_2025, CURVE, valuation_date=TODAY))


def test_a_shock_moves_the_reserve_and_not_a_given_premium(client):
    policies = {"product": "term", "age": 60, "term": 2, "duration": 1, "premium_amount": 0.15}
    replies = [client.value_portfolio(policies, Basis(T, 0, multiplier=each)) for each in (1, 1.5)]
    assert [reply.gross_premium[0] for reply in replies] == [0.15, 0.15]
    assert [reply.gross_policy_value[0] for reply in replies] == pytest.approx([0.05, 0.15])


def test_a_premium_of_zero_is_solved_with_a_warning_unless_it_is_waived(client):
    policies = {"product": "term", "age": 60, "term": 2, "duration": 1, "premium_amount": 0}
    solved = client.value_portfolio(policies, Basis(T, 0))
    waived = client.value_portfolio({**policies, "premium_waived": True}, Basis(T, 0))
    assert [each.code for each in solved.warnings] == ["premium_solved"]
    assert solved.gross_policy_value == pytest.approx([0.2 - 0.28 / 1.9])
    assert (waived.gross_policy_value, waived.warnings) == (pytest.approx([0.2]), [])


def test_dates_give_the_same_values_as_a_year_and_durations(client):
    policies = {"product": ["endowment"] * 3, "age": [60, 60.5, 61], "term": [2] * 3}
    by_years = client.value_portfolio(
        {**policies, "duration": [0.75] * 3}, Basis(FROM_2025, 0.03, year=2025)
    )
    by_dates = client.value_portfolio(
        {**policies, "issue_date": ["2025-02-01"] * 3},
        Basis(FROM_2025, 0.03, valuation_date="2025-11-01"),
    )
    pd.testing.assert_frame_equal(by_dates.to_frame(), by_years.to_frame())


def test_who_survives(client):
    book = pd.DataFrame(
        {
            "status": ["joint_and_survivor"] * 4 + ["joint"],
            "survivors": ["first", "second", "none", "none", "first"],
            "guarantee": [0, 0, 4, 1, 0],
            "reversion": [0.5] * 4 + [0],
        }
    ).assign(product="annuity", age=60, second_age=60, duration=1)
    result = client.value_frame(book, Basis(T, 0, expenses={"annuity": 0.1}))
    assert list(result.net_policy_value[:3]) == pytest.approx([1.8, 0.9, 3])
    assert list(result.gross_policy_value[:3]) == pytest.approx([1.98, 1.08, 3.3])
    assert result.error[3:].str.startswith("survivors: the policy has ended").all()


def test_cash_flows_fall_in_their_years(client):
    policies = {
        "product": ["endowment", "annuity"],
        "age": [60, 60],
        "term": [2, 0],
        "timing": ["end_of_period", "immediate"],
        "amount": [100, 10],
        "policy_count": [2, 1],
        "premium_amount": [45, 15],
    }
    basis = Basis(T, 0.05, expenses={"initial": 3, "renewal": 1})
    flows = client.value_portfolio(policies, basis, include_cash_flows=True).cash_flows
    assert flows.premiums == pytest.approx([105, 81])
    assert flows.benefits == pytest.approx([20 + 9, 180 + 7.2])
    assert flows.expenses == pytest.approx([9, 1.8])


@pytest.mark.parametrize(
    ("columns", "basis", "field"),
    [
        ({"term": [1, 2]}, {}, "policies.term"),
        ({"age": None}, {}, "policies.age"),
        ({}, {"valuation_date": TODAY}, "policies.issue_date"),
        ({"duration": 1, "issue_date": TODAY}, {"valuation_date": TODAY}, "policies.duration"),
        ({"issue_date": TODAY}, {"valuation_date": TODAY, "year": 2025}, "basis.year"),
    ],
)
def test_a_fault_of_a_whole_column_fails_the_request(client, columns, basis, field):
    with pytest.raises(InvalidArgumentError) as caught:
        client.value_portfolio({"product": "annuity", "age": 60, **columns}, Basis(T, 0, **basis))
    assert caught.value.field == field


def test_sensitivities_of_a_policy_in_force_need_no_rate_from_before_the_valuation(client):
    term = Contract("term", 57, amount=100, term=5, premium={"amount": 12}, issue_date="2022-01-01")
    basis = Basis(T, CURVE, valuation_date=TODAY)
    found = client.quote(term, basis, measures=["sensitivities"], shocks=[{"multiplier": 2}])
    found, first, second = found.sensitivities, 10 / 1.02, 18 / 1.03**2
    duration = (first / 1.02 + 2 * second / 1.03) / (first + second)
    assert found.modified_duration == pytest.approx(duration)
    reserve = 20 / 1.02 + 32 / 1.03**2 - 12 * (1 + 0.8 / 1.02)
    assert found.to_frame().to_dict("records") == [
        {
            "interest_shift": 0,
            "multiplier": 2,
            "gross_premium": 12,
            "gross_policy_value": pytest.approx(reserve),
        }
    ]
    with pytest.raises(InvalidArgumentError, match="moments are taken from issue"):
        client.quote(term, basis, measures=["sensitivities", "moments"])


def test_a_continuous_row_may_hold_the_default_frequency(client):
    policies = {
        "product": ["annuity"] * 3,
        "age": [60] * 3,
        "timing": ["continuous"] * 3,
        "frequency": [0, 1, 12],
    }
    reply = client.value_portfolio(policies, Basis(T, 0))
    assert reply.epv == pytest.approx([0.95 + 0.81 + 0.36] * 2 + [0])
    assert [error.message for error in reply.errors] == [
        "frequency: must be omitted when continuous; got 12"
    ]
