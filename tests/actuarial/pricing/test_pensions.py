"""Pensions and longevity gaps, against Allauca Taipe (2021) and sums by hand."""

import numpy as np
import pandas as pd
import pytest

from lifecalc import Basis, Contract, InvalidArgumentError, Life, MortalityTable, PensionPlan
from tests.support.reference import reference

T = MortalityTable(60, [0.1, 0.2, 1])
SEXES = ("male", "female")


@pytest.fixture(scope="module")
def bases():
    """The source's static and forecast bases, with a risk class for each sex."""
    static = reference("allauca-2021/iess_2002_qx_reconstructed.csv")
    files = "li_lee_px_2020_2060", "li_lee_px_2061_2095_extrapolated"
    forecast = pd.concat(reference(f"allauca-2021/{name}.csv") for name in files)
    forecast = forecast.sort_values(["year", "age"])
    fixed = {sex: MortalityTable(25, static.qx[static.sex == sex]) for sex in SEXES}
    moving = {
        sex: MortalityTable(0, 1 - forecast.px[forecast.sex == sex], first_year=2020, age_count=101)
        for sex in SEXES
    }
    return lambda rate: [
        Basis(risk_classes=tables, interest=rate, year=2020) for tables in (fixed, moving)
    ]


def endowment(sex, capital=20_000):
    life = Life(40, risk_class=sex)
    return Contract("pure_endowment", life, amount=capital, term=15, premium={"growth": 0.01})


def plan(sex="female", age=30, benefit_growth=0.01, retirement_age=60, **given):
    return PensionPlan(
        Life(age, risk_class=sex),
        retirement_age=retirement_age,
        contribution_growth=0.01,
        benefit_growth=benefit_growth,
        **(given or {"contribution": 720}),
    )


def plan_of(row):
    terms = row.sex, row.age, row.benefit_growth, row.retirement_age
    return plan(*terms, contribution=row.first_contribution)


def test_allauca_endowment_premiums_and_flows(client, bases):
    printed = reference("allauca-2021/endowment_flows.csv")
    for basis, name, premium in zip(bases(0.03), ("iess", "li_lee"), (902.83, 950.24), strict=True):
        quote = client.quote(endowment("male"), basis, measures="cash_flows")
        flows = quote.cash_flows.to_frame().query("kind == 'premium'")
        assert quote.net_premium == pytest.approx(premium, abs=0.005)
        assert list(flows.nominal) == pytest.approx(list(printed[f"{name}_premium"]), abs=0.02)
        assert list(flows.expected_present_value) == pytest.approx(
            list(printed[f"{name}_apv"]), abs=0.02
        )


def test_allauca_pension_and_flows(client, bases):
    static, forecast = bases(0.02)
    printed = reference("allauca-2021/pension_flows.csv").select_dtypes("number").abs()
    quote = client.quote_pension(plan(), static)
    assert quote.benefit == pytest.approx(2247.11, abs=0.005)
    flows = quote.cash_flows
    assert flows.time + 30 == pytest.approx(list(printed.age))
    assert flows.nominal == pytest.approx(list(printed.nominal), abs=0.05)
    assert flows.discounted == pytest.approx(list(printed.present_value), abs=0.05)
    assert flows.expected_present_value == pytest.approx(list(printed.iess_apv), abs=0.05)
    assert client.quote_pension(plan(benefit=2247.11), static).contribution == pytest.approx(
        720, abs=0.005
    )
    premium = {"growth": 0.01, "amount": 720}
    life = Life(30, risk_class="female")
    same = Contract(
        "annuity", life, amount=quote.benefit, deferral=30, growth=0.01, premium=premium
    )
    followed = client.quote(same, forecast, measures="cash_flows").cash_flows.expected_present_value
    assert np.pad(followed, (0, len(printed) - followed.size)) == pytest.approx(
        list(printed.li_lee_apv.fillna(0)), abs=0.05
    )


@pytest.mark.parametrize(("capital", "count"), [(20_000, 56), (30_000, 196)])
def test_allauca_endowment_gaps_on_a_grid(client, bases, capital, count):
    printed = reference("allauca-2021/endowment_longevity_gap.csv").query("capital == @capital")
    grid = {name: printed[name].unique() for name in ("age", "term", "interest")}
    gaps = client.compare_bases(
        *bases(0.5),
        contracts=[endowment(sex, capital) for sex in SEXES],
        ages=grid["age"],
        terms=grid["term"],
        interest_rates=grid["interest"],
    ).to_frame()
    gaps = gaps.assign(sex=np.take(SEXES, gaps["item"]), interest=gaps.interest_rate)
    both = printed.astype({"age": float, "term": float}).merge(gaps)
    assert len(both) == len(printed) == count
    assert list(both.price_gap) == pytest.approx(list(both.recomputed_gap), abs=0.01)
    assert list(both.price_gap) == pytest.approx(list(both.published_gap), abs=1)


def test_allauca_pension_gaps(client, bases):
    printed = reference("allauca-2021/pension_longevity_gap.csv")
    for rate, rows in printed.groupby("interest"):
        plans = [plan_of(row) for row in rows.itertuples()]
        gaps = client.compare_bases(*bases(rate), plans=plans)
        assert gaps.amount == pytest.approx(list(rows.recomputed_first_benefit), abs=0.01)
        assert gaps.funding_gap == pytest.approx(list(rows.recomputed_gap), abs=0.01)
        assert gaps.funding_gap == pytest.approx(list(rows.published_gap), rel=5e-4)


def test_allauca_provisions(client, bases):
    for row in reference("allauca-2021/portfolio_provision.csv").itertuples():
        held = reference(f"allauca-2021/{row.product}_longevity_gap.csv")
        held = held[(held.source_table == row.source_table) & (held.sex == row.sex)]
        assert len(held) == row.contracts
        if row.product == "pension":
            plans = [plan_of(each) for each in held.itertuples()]
            found = client.compare_bases(*bases(row.interest), plans=plans).provisions
            provision = found.funding_provision
        else:
            book = held[["age", "term"]].assign(
                product="pure_endowment", amount=held.capital, risk_class=row.sex
            )
            found = client.compare_bases(*bases(row.interest), policies=book).provisions
            provision = found.price_provision
        assert provision == pytest.approx([row.recomputed_provision], abs=0.01)
        assert provision == pytest.approx([row.published_provision], rel=5e-4)


def test_the_two_gaps_by_hand(client):
    contract = Contract("pure_endowment", 60, term=2, amount=1000)
    gaps = client.compare_bases(Basis(T, 0.05), Basis(T, 0.05, multiplier=0.5), contracts=contract)
    priced, followed = 720 / 1.05**2, 855 / 1.05**2
    premium = priced / (1 + 0.9 / 1.05)
    assert gaps.price_gap == pytest.approx([priced - followed])
    assert gaps.funding_gap == pytest.approx([premium * (1 + 0.95 / 1.05) - followed])
    assert gaps.provisions.price_provision == pytest.approx([followed - priced])


def test_a_portfolio_comparison_weights_by_count_and_survives_a_bad_row(client):
    book = {"product": ["annuity"] * 2, "age": [60, 17], "duration": [1, 0], "policy_count": [3, 1]}
    gaps = client.compare_bases(
        Basis(T, 0.05), Basis(T, 0.05, multiplier=0.5), policies=book, interest_rates=[0, 0.25]
    )
    assert gaps.provisions.funding_provision == pytest.approx([3 * 0.1, 3 * 0.1 / 1.25])
    assert (list(gaps.provisions.partial), [each.row for each in gaps.errors]) == ([True] * 2, [1])
    assert list(gaps.to_frame().price_gap.isna()) == [False, True, False, True]


def test_capital_and_income_with_a_guarantee_and_a_survivor(client):
    # Full payments at 0 and 1; at 2 the member is alive, or else the survivor of 60 draws half.
    factor = 1 + 1 / 1.05 + (0.72 + 0.28 * 0.5 * 0.72) / 1.05**2
    terms = {"guarantee": 2, "reversion": 0.5}
    basis = Basis(T, 0.05, expenses={"initial": 40})
    needs = client.quote_pension(PensionPlan([60, 60], benefit=1000, **terms), basis)
    buys = client.quote_pension(PensionPlan([60, 60], capital=5000, **terms), basis)
    assert (needs.capital, needs.contribution) == (pytest.approx(1000 * factor + 40), None)
    assert needs.capital_at_retirement == pytest.approx(1000 * factor)
    assert buys.benefit == pytest.approx(4960 / factor)


def test_contributions_go_on_after_the_survivor_has_died(client):
    couple = PensionPlan([60, 62], retirement_age=62, contribution=100, reversion=0.5)
    quote = client.quote_pension(couple, Basis(T, 0))
    assert (quote.benefit, quote.capital) == pytest.approx((190 / 0.72, 190))
    assert quote.capital_at_retirement is None


@pytest.mark.parametrize(
    ("terms", "field"),
    [
        ({"retirement_age": 64, "contribution": 1}, "plan.retirement_age"),
        ({"retirement_age": 59, "benefit": 1}, "plan.retirement_age"),
        ({"contribution": 1}, "plan.contribution"),
        (
            {"retirement_age": 62, "capital": 1, "contribution_growth": 1},
            "plan.contribution_growth",
        ),
        ({"benefit": 1, "reversion": 0.5}, "plan.reversion"),
        ({"benefit": 1, "benefit_term": 1.5}, "plan.benefit_term"),
        ({}, "plan"),
    ],
)
def test_bad_plans_name_the_field(client, terms, field):
    with pytest.raises(InvalidArgumentError) as caught:
        client.quote_pension(PensionPlan(60, **terms), Basis(T, 0.05))
    assert caught.value.field == field


def test_a_comparison_names_the_basis_and_the_case_at_fault(client):
    short = Basis(MortalityTable(60, [0.1, 0.2]), 0.05)
    with pytest.raises(InvalidArgumentError, match=r"^other_basis\.closure: .*age 60, term 3\)"):
        client.compare_bases(
            Basis(T, 0.05), short, contracts=Contract("term", 60, term=1), terms=[2, 3]
        )
