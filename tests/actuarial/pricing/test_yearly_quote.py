import itertools
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifecalc import Basis, Contract, InvalidArgumentError, Law, MortalityTable
from tests.support.reference import reference
from tests.support.replies import codes

T = MortalityTable(60, [0.1, 0.2, 1])


def test_p19_timing_is_echoed(client):
    due = client.quote(Contract("annuity", 60), Basis(T, 0.05))
    arrears = client.quote(Contract("annuity", 60, timing="immediate"), Basis(T, 0.05))
    assert (due.epv, arrears.epv) == pytest.approx((2.510204, 1.510204), abs=1e-6)
    assert (due.conventions.timing, due.conventions.deferral) == ("due", 0)


def test_p14_cohort_and_period_survival(client):
    by_year = MortalityTable(60, [0.1, 0.2, 0.09, 0.18], first_year=2030, age_count=2)
    survival = Contract("pure_endowment", 60, term=2)
    assert client.quote(survival, Basis(by_year, 0, year=2030)).epv == pytest.approx(0.738)
    assert client.quote(survival, Basis(MortalityTable(60, [0.1, 0.2]), 0)).epv == pytest.approx(
        0.72
    )
    with pytest.raises(InvalidArgumentError, match=r"^basis\.year: .*age 61 in 2032"):
        client.quote(survival, Basis(by_year, 0, year=2031))
    with pytest.raises(InvalidArgumentError, match=r"^basis\.year: is required"):
        client.quote(survival, Basis(by_year, 0))


def test_p30_a_corrected_rate_changes_the_fingerprint(client):
    quotes = [
        client.quote(
            Contract("whole_life", 60), Basis(MortalityTable(60, [q, 1], name="ours"), 0.05)
        )
        for q in (0.1, 0.11)
    ]
    assert quotes[0].provenance.table_ids != quotes[1].provenance.table_ids
    assert [quote.epv for quote in quotes] == pytest.approx(
        [q / 1.05 + (1 - q) / 1.05**2 for q in (0.1, 0.11)]
    )


def test_p31_an_open_group_is_not_the_end_of_life(client):
    counts = client.get_demo_data("mexico_2010_female").data
    cut = client.build_life_table(counts.replace(open_age=85))
    pension = Contract("annuity", 65)
    with pytest.raises(InvalidArgumentError, match=r"^basis\.closure: .*85\+"):
        client.quote(pension, Basis(cut, 0.035))
    full = client.quote(pension, Basis("mexico_2010_female", 0.035))
    assert [warning.code for warning in full.warnings] == ["open_group_closed"]
    for rule in ("constant_force", "kannisto"):
        assert client.quote(pension, Basis(cut, 0.035, closure=rule)).epv == pytest.approx(
            full.epv, rel=0.02
        )
    inside = Contract("term", 65, term=20)
    assert client.quote(inside, Basis(cut, 0.035)).epv == pytest.approx(
        client.quote(inside, Basis("mexico_2010_female", 0.035)).epv
    )


@pytest.mark.parametrize(
    ("sex", "timing", "rate", "closure", "capital"),
    [
        ("female", "immediate", 0.0796, None, 819_839.85),
        ("male", "immediate", 0.0796, None, 770_281.71),
        ("female", "due", 0.0796, None, 915_839.85),
        ("female", "immediate", 0.0796, "constant_force", 820_351.01),
        ("male", "immediate", 0.035, None, 1_093_956.28),
    ],
)
def test_aparicio_capital(client, sex, timing, rate, closure, capital):
    pension = Contract("annuity", 65, amount=96_000, timing=timing)
    assert client.quote(
        pension, Basis(f"mexico_2010_{sex}", rate, closure=closure)
    ).epv == pytest.approx(capital, abs=0.01)


@pytest.mark.parametrize(
    ("basis", "single", "level"),
    [
        ("static", 47_736.08, 6_024.05),
        ("dynamic", 43_604.84, 5_493.54),
        ("dynamic_converted", 43_477.93, 5_477.25),
    ],
)
def test_romero_corrected_term_premiums(client, basis, single, level):
    rows = reference("romero-2012/term_insurance_example.csv").query("basis == @basis")
    grid = np.full((10, 10), 0.5)
    np.fill_diagonal(grid, rows.qx)
    table = MortalityTable(45, grid.ravel(), first_year=2011, age_count=10)
    quote = client.quote(Contract("term", 45, term=10, amount=1e6), Basis(table, 0.05, year=2011))
    assert (quote.epv, quote.net_premium) == pytest.approx((single, level), abs=0.005)


def test_dickson_hardy_waters_table_d3(client):
    makeham = Law("makeham", {"a": 0.00022, "b": 2.7e-6, "c": 1.124})
    for table in ("sult", makeham):
        assert client.quote(Contract("whole_life", 40), Basis(table, 0.05)).epv == pytest.approx(
            0.12106, abs=5e-6
        )


@given(
    st.integers(20, 110),
    st.integers(1, 60),
    st.floats(-0.02, 0.15),
    st.sampled_from(["sult", "sssm"]),
)
def test_endowment_plus_discounted_annuity_is_one(client, age, term, rate, table):
    cover, annuity = (
        client.quote(Contract(product, age, term=term), Basis(table, rate))
        for product in ("endowment", "annuity")
    )
    assert cover.epv + rate / (1 + rate) * annuity.epv == pytest.approx(1, abs=1e-12)
    assert cover.net_premium == pytest.approx(cover.epv / annuity.epv)


def test_a_deferred_annuity_is_bought_over_its_deferral(client):
    quote = client.quote(Contract("annuity", 60, deferral=2), Basis(T, 0.05))
    assert (quote.epv, quote.net_premium) == pytest.approx(
        (0.72 / 1.05**2, 0.72 / 1.05**2 / (1 + 0.9 / 1.05))
    )


@pytest.mark.parametrize(
    ("contract", "field"),
    [
        (Contract("term", 60), "contract.term"),
        (Contract("whole_life", 60, term=2), "contract.term"),
        (Contract("whole_life", 59), "contract.lives[0].age"),
        (Contract("annuity", 60, timing="end_of_period"), "contract.timing"),
        (Contract("term", 60, term=1, premium={"term": 2}), "contract.premium.term"),
        (Contract("annuity", 60, amount=np.inf), "contract.amount"),
    ],
)
def test_bad_contracts_name_the_field(client, contract, field):
    with pytest.raises(InvalidArgumentError) as caught:
        client.quote(contract, Basis(T, 0.05))
    assert caught.value.field == field


def test_a_result_that_overflows_is_refused(client):
    with pytest.raises(InvalidArgumentError, match="not finite"):
        client.quote(Contract("annuity", 60, amount=1e308), Basis(T, 0.05))


@pytest.mark.parametrize(
    "basis",
    [
        Basis(MortalityTable(60, [0.1, 0.2, 0.3, 1]), 0.05),
        Basis(MortalityTable(60, [0.1, 0.2, 0.3, 0.4]), 0.05),
        Basis(MortalityTable(60, [0.1, 0.2, 0.3, 1], open_ended=True), 0.05),
        Basis(MortalityTable(97, [0.1, 0.2, 0.3, 1], open_ended=True), 0.05, age_shift=37),
        Basis(MortalityTable(60, [0.1, 0.2, 0.6, 0.7, 1]), 0.05, multiplier=2),
        Basis(MortalityTable(60, [0.1, 0.2, 1] * 2, first_year=2030, age_count=3), 0, year=2030),
        Basis(MortalityTable(60, [0.1, 0.2, 0.3, 1]), -0.995),
        Basis(MortalityTable(60, [0.1, 0.2, 0.3, 1]), 0.05, fractional="exact"),
        Basis(MortalityTable(60, [0.1, 0.2, 0.3, 1]), 0.05, fractional="constant_force"),
        Basis(MortalityTable(60, [0.1, 0.2, 0.3, 1]), 0.05, fractional="woolhouse_3"),
        Basis("sssm", 0.05),
    ],
)
def test_near_the_end_of_a_table_a_quote_says_what_a_portfolio_says(client, basis):
    """A portfolio checks every policy, and a plain quote only those that may meet the end."""
    products = ["whole_life", "term", "endowment", "pure_endowment", "annuity"]
    ages = [*range(59, 65), 59.5, 60.25, 61.5, 62 - 1e-10, 63.5]
    for product, age, term, wait in itertools.product(products, ages, range(5), (0, 2)):
        terms = {"term": term or None, "deferral": wait}
        book = client.value_portfolio({"product": product, "age": age, **terms}, basis)
        contract = Contract(product, age, **terms)
        if book.errors:
            problem = book.errors[0].message.partition(": ")[2]
            with pytest.raises(InvalidArgumentError, match=re.escape(problem)):
                client.quote(contract, basis)
            continue
        quote = client.quote(contract, basis)
        assert (quote.epv, quote.net_premium) == pytest.approx((*book.epv, *book.net_premium))
        assert codes(quote) == codes(book)


def test_a_risk_class_has_a_short_name(client):
    basis = Basis(T, 0.05, risk_classes={"x" * 201: T})
    with pytest.raises(InvalidArgumentError, match=r"^basis\.risk_classes: .* over 200 characters"):
        client.quote(Contract("annuity", 60), basis)
