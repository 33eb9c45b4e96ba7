"""Every kind of contract, against a slow direct sum; and the portfolio against the quote."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifecalc import Basis, Contract
from tests.actuarial.pricing import by_hand
from tests.actuarial.pricing.by_hand import Policy

LIVING = {"all": (True, True), "first": (True, False), "second": (False, True)}


def any_policy(draw, rule):
    """A policy, a duration at which it is in force, and who is then alive."""
    pick = draw.choice
    product = pick(["whole_life", "term", "endowment", "pure_endowment", *["annuity"] * 3])
    statuses = ["single", "single", "joint", "last_survivor"]
    statuses += ["reversionary", "joint_and_survivor"] * (product == "annuity")
    status = pick(statuses)
    ages = [pick([60, 61, 60.25, 62 + draw.random()]) for _ in range(1 + (status != "single"))]
    policy = Policy(product, ages, status, rule=rule, frequency=pick([1, 1, 2, 12]))
    policy.deferral = pick([0, 0, 2, 1.3])
    if product != "whole_life":
        policy.term = pick([3, 5, 13, 3.5 if policy.frequency > 1 else 4])
    if product == "annuity":
        policy.term, policy.timing = pick([None, policy.term]), pick(["due", "immediate"])
        if status != "reversionary":
            policy.guarantee = pick([0, 0, 3, 1.5 if policy.frequency > 1 else 1])
    if status == "joint_and_survivor":
        policy.reversion = pick([0.6, 1])
    if status in ("joint_and_survivor", "last_survivor"):
        policy.premium_status = pick([None, "single"])
    growths = [{}, {}, {"rate": 0.03}, {"kind": "increasing"}]
    policy.growth = pick(growths + [{"kind": "decreasing"}] * (policy.term in (3, 5, 13)))
    policy.premium_term = pick([None, None, 3, 2.5, 0.5])
    if policy.premium_term or policy.deferral or product != "annuity":
        policy.premium_frequency = pick([1, 4, 12])
        policy.premium_growth = pick(
            growths + [{"kind": "decreasing"}] * (policy.premium_term == 3)
        )
    duration = pick([0, 1, 2, 3, 0.25, 1.3, 3 * draw.random()])
    may_be_widowed = duration and status in ("last_survivor", "joint_and_survivor")
    return policy, duration, pick(list(LIVING)) if may_be_widowed else "all"


def book_of(cases):
    return pd.DataFrame(
        [{**policy.row(), "duration": time, "survivors": alive} for policy, time, alive in cases]
    )


@pytest.mark.parametrize("rule", ["udd", "constant_force"])
def test_a_mixed_book_equals_the_direct_sums(client, rule):
    draw = random.Random(rule)
    cases = [any_policy(draw, rule) for _ in range(250)]
    book = book_of(cases).assign(policy_count=[draw.randrange(4) for _ in cases])
    result = client.value_frame(book, cases[0][0].basis(), include_cash_flows=True)
    assert list(result.error.dropna()) == []
    expected = pd.DataFrame(policy.figures(time, LIVING[alive]) for policy, time, alive in cases)
    np.testing.assert_allclose(result[expected.columns], expected, rtol=1e-10, atol=1e-8)
    reserve = expected.gross_policy_value @ book.policy_count
    assert result.attrs["totals"]["gross_policy_value"] == pytest.approx(reserve)
    assert sum(result.attrs["cash_flows"]["present_value"]) == pytest.approx(reserve)


def test_plain_yearly_policies_equal_the_direct_sums(client, monkeypatch):
    """These are read from commutation columns."""
    monkeypatch.setattr(by_hand, "LAPSES", [0])
    kinds = [("whole_life", None, None), ("annuity", None, "due"), ("annuity", 4, "immediate")]
    kinds += [(product, 4, None) for product in ("term", "endowment", "pure_endowment")]
    kinds += [("endowment", 13, None)]
    cases = [
        (
            Policy(product, [age], term=term, timing=timing, deferral=wait, premium_term=years),
            t,
            "all",
        )
        for product, term, timing in kinds
        for age, wait, years, t in itertools.product((60, 63), (0, 2), (None, 3), (0, 1, 4))
    ]
    basis = cases[0][0].basis().replace(lapse_rates=None)
    result = client.value_frame(book_of(cases), basis)
    expected = pd.DataFrame(policy.figures(time) for policy, time, _ in cases)
    np.testing.assert_allclose(result[expected.columns], expected, rtol=1e-10, atol=1e-8)

    new = [policy for policy, time, _ in cases if not time]
    new += [replace(policy, ages=[policy.ages[0] + 0.3]) for policy in new]
    quotes = pd.DataFrame(vars(client.quote(policy.contract(), basis)) for policy in new)
    at_issue = ["epv", "net_premium", "gross_premium"]
    expected = pd.DataFrame(policy.figures() for policy in new)
    np.testing.assert_allclose(quotes[at_issue], expected[at_issue], rtol=1e-10, atol=1e-8)


@pytest.mark.parametrize("timing", ["due", "immediate"])
@pytest.mark.parametrize(
    ("status", "survivors"),
    [
        *[(status, "all") for status in ("single", "joint", "last_survivor", "reversionary")],
        *[("joint_and_survivor", survivors) for survivors in LIVING],
    ],
)
def test_many_like_annuities_equal_the_direct_sums(client, status, survivors, timing):
    """So many are summed a year at a time, by another route than a few."""
    draw, cases = random.Random(status + survivors + timing), []
    kind = draw.choice([None, "increasing"])
    for _ in range(24):
        ages = [draw.choice([60, 61 + draw.random()]) for _ in range(1 + (status != "single"))]
        policy = Policy("annuity", ages, status, timing=timing, frequency=4)
        policy.term, policy.deferral = draw.choice([None, 4]), draw.choice([0, 0, 2, 1.3])
        policy.guarantee = 0 if status == "reversionary" else draw.choice([0, 3])
        policy.reversion = draw.choice([0.5, 1]) if status == "joint_and_survivor" else None
        policy.growth = {"kind": kind} if kind else {"rate": draw.choice([0, 0.02])}
        cases.append((policy, draw.choice([1, 0.25, 3.9, 3 * draw.random()]), survivors))
    result = client.value_frame(book_of(cases), cases[0][0].basis())
    expected = pd.DataFrame(policy.figures(time, LIVING[alive]) for policy, time, alive in cases)
    np.testing.assert_allclose(result[expected.columns], expected, rtol=1e-10, atol=1e-8)


@pytest.mark.parametrize("rule", ["udd", "constant_force"])
def test_a_quote_and_its_schedule_equal_the_direct_sums(client, rule):
    draw = random.Random(f"quote {rule}")
    for policy, *_ in (any_policy(draw, rule) for _ in range(50)):
        measures = ["policy_values", "cash_flows"]
        quote = client.quote(policy.contract(), policy.basis(), measures=measures)
        found = {
            **vars(quote),
            "net_policy_value": quote.net_policy_values[2],
            "gross_policy_value": quote.gross_policy_values[2],
        }
        expected = policy.figures(2)
        assert {name: found[name] for name in expected} == pytest.approx(expected, 1e-10, 1e-8)
        flows = quote.cash_flows.to_frame()
        values = flows.groupby("kind").expected_present_value.sum()
        assert values.drop(["premium", "expense"]).sum() == pytest.approx(expected["epv"])
        assert values.drop("premium").sum() == pytest.approx(values["premium"])


@given(
    st.randoms(use_true_random=True),
    st.sampled_from(["udd", "constant_force", "exact", "woolhouse_2", "woolhouse_3"]),
)
def test_a_portfolio_equals_its_quotes(client, draw, rule):
    basis = Basis("sult", 0.04, fractional=rule, expenses={"initial": 50, "renewal": 9})
    policy, *_ = any_policy(draw, rule)
    if rule.startswith("woolhouse") and policy.product != "annuity":
        policy.frequency, policy.term = 1, policy.term and round(policy.term)
    contract, row = policy.contract(), policy.row()
    if draw.random() < 0.4 and (policy.product == "annuity" or not rule.startswith("woolhouse")):
        contract = contract.replace(timing="continuous", frequency=None)
        row |= {"timing": "continuous", "frequency": None}
    ages = [policy.ages[0], 45, 83.6]
    book = pd.DataFrame({**row, "age": age, "duration": t} for age in ages for t in range(3))
    result = client.value_frame(book, basis)
    for age, start in zip(ages, (0, 3, 6), strict=True):
        lives = [age, *policy.ages[1:]]
        quote = client.quote(contract.replace(lives=lives), basis, measures="policy_values")
        rows = result[start : start + 3]
        assert list(rows.epv) == pytest.approx([quote.epv] * 3, 1e-10)
        assert list(rows.gross_premium) == pytest.approx([quote.gross_premium] * 3, 1e-10)
        assert list(rows.gross_policy_value) == pytest.approx(
            quote.gross_policy_values[:3], 1e-10, 1e-8
        )


@given(st.floats(20, 100), st.floats(20, 100), st.sampled_from([1, 4, None]), st.booleans())
def test_joint_and_last_survivor_add_up_to_the_two_lives(client, x, y, frequency, insured):
    terms = {"frequency": frequency} if frequency else {"timing": "continuous"}

    def epv(lives, status=None):
        contract = Contract("whole_life" if insured else "annuity", lives, status=status, **terms)
        return client.quote(contract, Basis("sult", 0.03)).epv

    both = epv([x, y], "joint") + epv([x, y], "last_survivor")
    assert both == pytest.approx(epv(x) + epv(y), rel=1e-11)


@given(
    st.floats(20, 110),
    st.floats(-0.02, 0.15),
    st.sampled_from([1, 2, 12, None]),
    st.sampled_from(["udd", "constant_force", "exact"]),
)
def test_insurance_plus_discounted_annuity_is_one(client, age, rate, frequency, rule):
    terms = {"frequency": frequency} if frequency else {"timing": "continuous"}
    cover, annuity = (
        client.quote(Contract(product, age, **terms), Basis("sult", rate, fractional=rule)).epv
        for product in ("whole_life", "annuity")
    )
    discount = frequency * (1 - (1 + rate) ** (-1 / frequency)) if frequency else np.log1p(rate)
    assert cover + discount * annuity == pytest.approx(1, abs=1e-11)


@given(st.integers(20, 80), st.integers(1, 40), st.floats(-0.01, 0.1))
def test_the_reserve_recursion(client, age, term, rate):
    contract = Contract("endowment", age, term=term, amount=1000)
    quote = client.quote(contract, Basis("sssm", rate), measures="policy_values")
    q = client.compute_survival("sssm", age, 1, duration=np.arange(term)).death
    values = quote.net_policy_values
    assert (values[:-1] + quote.net_premium) * (1 + rate) == pytest.approx(
        q * 1000 + (1 - q) * values[1:]
    )
    assert (values[0], values[-1]) == pytest.approx((0, 1000), abs=1e-9)
