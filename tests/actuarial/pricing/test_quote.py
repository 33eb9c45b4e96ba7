"""The corners of a quote, against figures worked by hand on a table of three ages."""

import itertools
import math

import numpy as np
import pytest
from scipy.integrate import quad

from lifecalc import Basis, Contract, InvalidArgumentError, Law, Life, MortalityTable

T = MortalityTable(60, [0.1, 0.2, 1])
SELECT = MortalityTable(
    60,
    [0.1, 0.2, 0.3, 1],
    select={
        "issue_age": [60, 60, 61, 61],
        "policy_year": [1, 2] * 2,
        "qx": [0.05, 0.15, 0.07, 0.2],
    },
)
V = 1 / 1.05


@pytest.fixture
def epv(client):
    def value(contract, table=T, interest=0.05, **basis):
        return client.quote(contract, Basis(table, interest, **basis)).epv

    return value


def near(value):
    return pytest.approx(value, abs=1e-6)


def test_p16_improvement_scales(client):
    table = MortalityTable(65, [0.01, 1])
    scale = {"base_year": 2014, "year": [2015, 2016], "rate": [0.02, 0.01]}
    assert client.compute_survival(table, 65, 1, year=2018, improvement=scale).death == near(
        0.009509
    )
    rising = {"base_year": 2014, "rate": -0.1}
    assert client.compute_survival(table, 65, 1, year=2016, improvement=rising).death == near(
        0.0121
    )


def test_an_improvement_scale_by_age_follows_the_cohort(epv):
    scale = {"base_year": 2020, "age": [60, 61] * 3, "year": np.repeat([2020, 2021, 2022], 2)}
    scale["rate"] = [0.9, 0.9, 0.1, 0.2, 0.3, 0.4]
    survival = epv(Contract("pure_endowment", 60, term=2), T, 0, year=2021, improvement=scale)
    assert survival == pytest.approx((1 - 0.1 * 0.9) * (1 - 0.2 * 0.8 * 0.6))


def test_an_improvement_scale_continues_a_table_past_its_last_year(epv):
    table = MortalityTable(60, [0.1, 0.2], first_year=2030, age_count=2)
    contract = Contract("pure_endowment", 60, term=2)
    assert epv(contract, table, 0, year=2030, improvement=0.5) == pytest.approx(0.9 * 0.9)


@pytest.mark.parametrize("rule", ["udd", "constant_force"])
@pytest.mark.parametrize("terms", [{}, {"frequency": 12}, {"timing": "continuous"}])
def test_p17_the_last_age_is_covered(epv, rule, terms):
    assert epv(Contract("whole_life", 60)) == near(0.880466)
    assert epv(Contract("whole_life", 60, **terms), T, 0, fractional=rule) == pytest.approx(
        1, 1e-14
    )


def test_p18_an_unclosed_table_needs_a_rule(epv):
    table = MortalityTable(60, [0.1, 0.2])
    assert epv(Contract("term", 60, term=2), table) == near(0.258503)
    assert epv(Contract("annuity", 60, term=3), table) == near(2.510204)
    assert epv(Contract("whole_life", 60), table, closure="terminate") == near(0.880466)
    for contract in (
        Contract("whole_life", 60),
        Contract("term", 60.5, term=2),
        Contract("annuity", 60, term=3, frequency=2),
        Contract("annuity", 60, term=3, timing="immediate"),
    ):
        with pytest.raises(InvalidArgumentError, match=r"^basis\.closure: is required"):
            epv(contract, table)


@pytest.mark.parametrize(
    ("rule", "deferral", "expected"),
    [
        ("udd", 0, 2.044191),
        ("woolhouse_2", 0, 2.051871),
        ("udd", 2, 0.348532),
        ("woolhouse_2", 2, 0.353741),
    ],
)
def test_p20_p21_monthly_methods(client, rule, deferral, expected):
    contract = Contract("annuity", 60, frequency=12, deferral=deferral)
    quote = client.quote(contract, Basis(T, 0.05, fractional=rule))
    assert (quote.epv, quote.conventions.fractional) == (near(expected), rule)


def test_p21_deferred_deaths(client):
    assert client.compute_survival(T, 60, [2, 1], deferral=[1, 2]).death == near([0.9, 0.72])


def test_p22_two_lives(epv):
    assert epv(Contract("annuity", [60, 61], status="joint")) == near(1.685714)
    assert epv(Contract("annuity", [60, 61], status="last_survivor")) == near(2.586395)


@pytest.mark.parametrize(("amount", "variance"), [(1, 0.00084327), (1000, 843.27), (0, 0)])
def test_p23_variance_scales_with_the_square(client, amount, variance):
    quote = client.quote(
        Contract("whole_life", 60, amount=amount), Basis(T, 0.05), measures="moments"
    )
    assert quote.variance == pytest.approx(variance, abs=1e-8 * amount**2)


def test_p24_a_multiplier_carries_through(epv):
    assert epv(Contract("annuity", 60), multiplier=0.75) == near(2.594104)
    assert epv(Contract("annuity", 60, growth=0), multiplier=0.75) == near(2.594104)
    assert epv(Contract("annuity", 60, growth=0.05), multiplier=0.75) == near(2.71125)
    assert epv(Contract("annuity", 60)) == near(2.510204)


@pytest.mark.parametrize("frequency", [1, 4, 12])
def test_p25_a_select_life_keeps_its_own_rates(client, frequency):
    assert client.compute_survival(SELECT, 60, 3).survival == near(0.56525)
    contract = Contract("term", 60, term=2, frequency=frequency, premium={"term": 1})
    quote = client.quote(contract, Basis(SELECT, 0), measures="policy_values")
    assert quote.net_policy_values == near([0, 0.15, 0])
    assert client.get_table(T).table.select is None


def test_risk_classes_have_their_own_tables_and_adjustments(client):
    basis = Basis(
        T,
        0,
        risk_classes={"select": SELECT},
        risk_class_adjustments={"rated": {"age_shift": 1}, "select": 2},
    )
    lives = [Life(60, risk_class="rated"), Life(60, risk_class="select")]
    assert client.quote(
        Contract("pure_endowment", lives, term=1, status="joint"), basis
    ).epv == near(0.8 * 0.9)


def test_a_capped_rate_is_reported(client):
    quote = client.quote(Contract("annuity", 60), Basis(T, 0, multiplier=6))
    assert (quote.epv, [each.code for each in quote.warnings]) == (near(1.4), ["mortality_capped"])


@pytest.mark.parametrize(
    ("law", "survival", "end"),
    [
        (Law("de_moivre", {"omega": 100.6}), lambda x: 1 - x / 100.6, 100.6),
        (
            Law("gompertz", {"b": 1e-4, "c": 1.1}),
            lambda x: math.exp(-1e-4 * 1.1**x / math.log(1.1)),
            140,
        ),
        (Law("weibull", {"k": 1e-11, "n": 5}), lambda x: math.exp(-1e-11 * x**6 / 6), 80.3),
    ],
)
def test_a_law_is_integrated_exactly(epv, law, survival, end):
    contract = Contract("annuity", 40.3, timing="continuous", term=40 if end == 80.3 else None)
    expected = quad(lambda t: V**t * survival(40.3 + t) / survival(40.3), 0, end - 40.3)[0]
    assert epv(contract, law, fractional="exact") == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("age", [70, 70.4])
def test_the_select_law_is_integrated_exactly(client, epv, age):
    def survival(time):
        def force(s):
            return 0.9 ** max(2 - s, 0) * (0.00022 + 2.7e-6 * 1.124 ** (age + s))

        return math.exp(-quad(force, 0, min(time, 2))[0] - quad(force, min(time, 2), time)[0])

    found = client.compute_survival("sssm", age, 2.25, duration=0.5, fractional="exact")
    assert found.survival == pytest.approx([survival(2.75) / survival(0.5)], rel=1e-12)
    contract = Contract("annuity", age, timing="continuous", deferral=0.3, term=4)
    expected = quad(lambda t: V**t * survival(t), 0.3, 4.3, points=[2])[0]
    assert epv(contract, "sssm", fractional="exact") == pytest.approx(expected, rel=1e-11)


def test_woolhouse_estimates_the_force_of_a_table_without_a_law(client, epv):
    qx = client.get_table("sult").table.qx
    plain = MortalityTable(20, qx)
    force = -np.log((1 - qx[44]) * (1 - qx[45])) / 2
    expected = epv(Contract("annuity", 65), plain) - 11 / 24 - 143 / 1728 * (math.log(1.05) + force)
    monthly = Contract("annuity", 65, frequency=12)
    assert epv(monthly, plain, fractional="woolhouse_3") == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    "contract",
    [
        Contract("annuity", 65, frequency=12, timing="immediate", guarantee=5.5, growth=0.03),
        Contract(
            "annuity", 55, timing="continuous", deferral=10, term=20, premium={"frequency": 4}
        ),
        Contract("annuity", [65, 60], frequency=4, status="joint_and_survivor", reversion=0.6),
    ],
)
def test_three_woolhouse_terms_are_close_to_the_law(client, contract):
    exact, woolhouse = (
        client.quote(contract, Basis("sssm", 0.05, fractional=rule))
        for rule in ("exact", "woolhouse_3")
    )
    assert (woolhouse.epv, woolhouse.net_premium) == pytest.approx(
        (exact.epv, exact.net_premium), 2e-5
    )


@pytest.mark.parametrize(
    ("status", "guarantee", "deferral"),
    [
        ("joint", 2, 0),
        ("last_survivor", 0, 1),
        ("reversionary", 0, 0),
        ("joint_and_survivor", 2, 1),
    ],
)
def test_an_annuity_variance_by_listing_every_pair_of_lifetimes(
    client, status, guarantee, deferral
):
    table, mean, square = MortalityTable(60, [0.1, 0.2, 0.5, 0.6, 1]), 0, 0
    firsts, seconds = [0.1, 0.18, 0.36, 0.216, 0.144], [0.2, 0.4, 0.24, 0.16]
    for (x, first), (y, second) in itertools.product(enumerate(firsts), enumerate(seconds)):
        last = {"joint": min(x, y), "last_survivor": max(x, y)}.get(status, x)
        last = max(last, deferral + guarantee - 1) if last >= deferral else last
        full, after = {"reversionary": (0, 1), "joint_and_survivor": (1, 0.6)}.get(status, (1, 0))
        paid = sum(V**t * (full if t <= last else after * (t <= y)) for t in range(deferral, 9))
        mean, square = mean + first * second * paid, square + first * second * paid**2
    reversion = 0.6 if status == "joint_and_survivor" else None
    contract = Contract(
        "annuity",
        [60, 61],
        status=status,
        guarantee=guarantee,
        deferral=deferral,
        reversion=reversion,
    )
    quote = client.quote(contract, Basis(table, 0.05), measures="moments")
    assert (quote.epv, quote.second_moment) == pytest.approx((mean, square), rel=1e-12)


def test_a_continuous_annuity_has_the_variance_of_its_insurance(client):
    annuity, cover = (
        client.quote(
            Contract(product, 60.4, timing="continuous"), Basis("sult", 0.05), measures="moments"
        )
        for product in ("annuity", "whole_life")
    )
    assert annuity.variance == pytest.approx(cover.variance / math.log(1.05) ** 2, rel=1e-10)


def test_a_continuous_schedule_has_a_row_a_year(client):
    contract = Contract(
        "whole_life", 60, timing="continuous", premium={"continuous": True, "amount": 1}
    )
    flows = client.quote(contract, Basis(T, 0), measures="cash_flows").to_frame()
    premiums, deaths = (flows[flows.kind == kind] for kind in ("premium", "death"))
    assert list(premiums.time) == list(deaths.time) == near([0.5, 1.5, 2.5])
    assert list(premiums.expected) == near([0.95, 0.81, 0.36])
    assert (list(deaths.nominal), list(deaths.expected)) == (near([1] * 3), near([0.1, 0.18, 0.72]))


def test_duration_convexity_and_shocks(client):
    shocks = [{"interest_shift": -0.05}, {"multiplier": 0.75}]
    quote = client.quote(
        Contract("annuity", 60), Basis(T, 0.05), measures="sensitivities", shocks=shocks
    )
    found = quote.sensitivities
    assert found.modified_duration == pytest.approx(
        (0.9 * V**2 + 2 * 0.72 * V**3) / quote.epv, 1e-9
    )
    assert found.convexity == pytest.approx((2 * 0.9 * V**3 + 6 * 0.72 * V**4) / quote.epv, 1e-6)
    assert found.epv == near([2.62, 2.594104])
    assert found.gross_policy_value == near(found.epv - quote.epv)


def test_commutation_columns(client):
    columns = client.tabulate_commutation(T, 0.05, radix=1000)
    living = np.array([1000, 900, 720]) * V ** np.arange(60, 63)
    dying = np.array([100, 180, 720]) * V ** np.arange(61, 64)
    assert list(columns.age) == [60, 61, 62]
    assert (columns.commutation_d, columns.commutation_c) == (near(living), near(dying))
    assert (columns.commutation_n[0], columns.commutation_m[1]) == near(
        (living.sum(), dying[1:].sum())
    )
    assert (columns.commutation_s[0], columns.commutation_r[0]) == near(
        (living @ [1, 2, 3], dying @ [1, 2, 3])
    )
    assert client.tabulate_commutation(SELECT, 0, first_age=61).qx == near([0.07, 0.2, 1])
    with pytest.raises(InvalidArgumentError, match=r"^closure: is required"):
        client.tabulate_commutation(MortalityTable(60, [0.1, 0.2]), 0.05)


def test_survival_between_whole_ages(client):
    assert client.compute_survival(T, 60.5, [1, 0, 9]).survival == near([0.81 / 0.95, 1, 0])
    steady = client.compute_survival(T, 60.5, 1, fractional="constant_force")
    assert steady.survival == near([math.sqrt(0.72)])
    with pytest.raises(InvalidArgumentError, match=r"^age: 59 is outside .*\(row 1\)"):
        client.compute_survival(T, [60, 59], 1)


COUPLE = {"lives": [60, 61], "status": "joint"}


@pytest.mark.parametrize(
    ("terms", "basis", "field"),
    [
        ({"lives": [60, 61]}, {}, "contract.status"),
        ({"status": "joint"}, {}, "contract.status"),
        ({**COUPLE, "product": "whole_life", "status": "reversionary"}, {}, "contract.status"),
        ({**COUPLE, "status": "joint_and_survivor"}, {}, "contract.reversion"),
        ({**COUPLE, "reversion": 0.5}, {}, "contract.reversion"),
        ({**COUPLE, "status": "reversionary", "guarantee": 1}, {}, "contract.guarantee"),
        ({**COUPLE, "premium": {"status": "single"}}, {}, "contract.premium.status"),
        ({"product": "whole_life", "guarantee": 1}, {}, "contract.guarantee"),
        ({"term": 1, "guarantee": 2}, {}, "contract.guarantee"),
        ({"term": 1.5}, {}, "contract.term"),
        ({"timing": "continuous", "frequency": 12}, {}, "contract.frequency"),
        ({"frequency": 366}, {}, "contract.frequency"),
        ({"growth": {"kind": "decreasing"}}, {}, "contract.growth.kind"),
        ({"growth": {"kind": "level", "rate": 0.02}}, {}, "contract.growth.rate"),
        ({"growth": {"kind": "geometric"}}, {}, "contract.growth.rate"),
        ({"premium": {"frequency": 12}}, {}, "contract.premium.term"),
        ({"survivors": "none"}, {}, "contract.survivors"),
        ({"lives": {"age": 60, "risk_class": "smoker"}}, {}, "contract.lives[0].risk_class"),
        ({"lives": {"birth_date": "1960-01-01"}}, {}, "contract.issue_date"),
        ({"lives": {"birth_date": "1960-02-30"}}, {}, "contract.lives[0].birth_date"),
        ({"lives": 63}, {}, "contract.lives[0].age"),
        ({"lives": 62.5}, {"fractional": "constant_force"}, "contract.lives[0].age"),
        ({"lives": 60.5}, {"mortality": SELECT}, "contract.lives[0].age"),
        ({"lives": 62}, {"mortality": SELECT}, "contract.lives[0].age"),
        ({}, {"fractional": "exact"}, "basis.fractional"),
        (
            {"product": "whole_life", "frequency": 12},
            {"fractional": "woolhouse_2"},
            "basis.fractional",
        ),
        ({"frequency": 12}, {"fractional": "woolhouse_2"}, "basis.fractional"),
        ({}, {"mortality": None}, "basis.mortality"),
        ({}, {"interest": {}}, "basis.interest.rate"),
        (
            {},
            {"interest": {"curve": {"spot_rate": [0, 0], "maturity": [2, 1]}}},
            "basis.interest.curve.maturity",
        ),
        ({}, {"improvement": 0.01, "year": 2020}, "basis.improvement.base_year"),
        ({}, {"improvement": {"rate": 0.01, "base_year": 2021}, "year": 2020}, "basis.year"),
        ({}, {"expenses": {"initial_premium_share": 1}}, "basis.expenses"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(client, terms, basis, field):
    with pytest.raises(InvalidArgumentError) as caught:
        client.quote(
            {"product": "annuity", "lives": 60, **terms},
            {"mortality": T, "interest": 0.05, **basis},
            measures="moments",
        )
    assert caught.value.field == field
