import numpy as np
import pytest
from numpy.testing import assert_allclose

from lifecalc import InvalidArgumentError, MortalityData
from tests.support.mortality import counts
from tests.support.reference import reference
from tests.support.replies import codes

FIRST = {"data": {"age": [60, 61, 62], "qx": [0.1, 0.2, 1]}, "name": "first"}
SECOND = {"data": {"age": [59, 60, 61, 62], "qx": [0.5, 0.2, 0.15, 1]}}


def test_errors_gaps_and_ranks_by_hand(client):
    reply = client.compare_tables([FIRST, SECOND], thresholds={"mae": 0.1})
    first, second = reply.comparisons
    errors = (second.mse, second.mae, second.me, second.mape, second.mpe)
    assert errors == pytest.approx((0.00625, 0.075, -0.025, 0.625, -0.375))
    assert (second.failed_measures, first.within_thresholds) == (["mape", "mpe"], True)
    assert_allclose(second.ex_gap, [0.9 + 0.72 - 0.8 - 0.68, -0.05, 0], atol=1e-12)
    summary = reply.to_frame()
    assert (summary.name.tolist(), summary["rank"].tolist()) == (["first", "tables[1]"], [1, 2])
    assert (reply.life_expectancy_age, first.life_expectancy) == (60, pytest.approx(2.12))
    older = client.compare_tables([FIRST, SECOND, FIRST], life_expectancy_age=61).to_frame()
    assert older["rank"].tolist() == [2, 1, 2]


@pytest.mark.parametrize(("denominator", "over"), [("reference", "observed"), ("table", "fitted")])
def test_romero_fit_measures(client, denominator, over):
    checks = reference("romero-2012/derived_checks.csv").query("case == 'fit_measures'")
    expected = dict(zip(checks.quantity, checks.value, strict=True))
    rows = reference("romero-2012/life_tables_recomputed.csv").query("sex == 'male'")
    model = {"data": rows[["year", "age", "qx"]], "year": 2011}
    found = client.compare_tables(["mexico_official_male", model], denominator=denominator)
    found = found.comparisons[1]
    names = ["mse", "mae", "me", f"mape_percent_over_{over}", f"mpe_percent_over_{over}"]
    measures = [found.mse, found.mae, found.me, 100 * found.mape, 100 * found.mpe]
    assert_allclose(measures, [expected[name] for name in names], rtol=1e-7)


def chavez_observed(year, sex, convention):
    rows = reference("chavez-2008/observed_tables.csv").query("year == @year and sex == @sex")
    lx = 1 / (1 + np.exp(2 * rows.logit.fillna(-np.inf).to_numpy()))
    if convention == "midpoint":
        return {"data": {"age": range(102), "lx": [*lx, 0]}, "infant_rule": "uniform"}
    ax = [0.0425 + 2.875 * (1 - lx[1]), 0.44, 0.47, 0.49] + [0.5] * 97
    return {"data": {"age": range(101), "lx": lx}, "ax": ax, "open_mx": rows.open_mx.iloc[-1]}


def test_chavez_gaps_in_life_expectancy(client):
    gaps = reference("chavez-2008/ex_gaps.csv")
    logits = reference("chavez-2008/observed_tables.csv").query("age > 0").groupby(["year", "sex"])
    for (year, sex, model, convention), expected in gaps.groupby(
        ["year", "sex", "model", "observed_convention"]
    ):
        standard, observed = (logits.get_group((when, sex)).logit for when in (2025, year))
        fitted = np.polyval(np.polyfit(standard, observed, int(model[-1])), standard)
        lx = [1, *(1 / (1 + np.exp(2 * fitted))), 0]
        table = {"data": {"age": range(102), "lx": lx}, "infant_rule": "uniform"}
        reply = client.compare_tables([chavez_observed(year, sex, convention), table])
        assert_allclose(reply.comparisons[1].ex_gap[expected.age], expected.gap, rtol=0, atol=1e-4)


def test_chavez_gains_and_the_gap_between_the_sexes(client):
    tables = [
        chavez_observed(year, sex, "separation")
        for sex in ("female", "male")
        for year in (2024, 2005)
    ]
    females, males = (client.compare_tables(tables, reference=i).comparisons for i in (0, 2))
    gaps = [females[1].ex_gap[0], males[3].ex_gap[0], females[2].ex_gap[0]]
    assert_allclose(gaps, [3.01, 3.37, 4.47], rtol=0, atol=0.01)


def test_years_meet_the_same_years_of_the_reference(client):
    reply = client.compare_tables(["mexico_conapo_female", "mexico_conapo_male"])
    frame = reply.to_frame().set_index(["sex", "year"])
    published = {("male", 2011): 73.25, ("male", 2025): 75.78, ("female", 2025): 80.24}
    assert_allclose(frame.life_expectancy[list(published)], list(published.values()), atol=0.03)
    last = reply.comparisons[-1]
    assert (last.ex_gain[0], last.ex_gap[0]) == pytest.approx((2.53, 4.46), abs=0.02)
    assert frame["rank"]["female", 2025] == 1


@pytest.mark.parametrize("order", [1, -1])
def test_actual_against_expected_deaths_of_thin_experience(client, order):
    rows = counts(20, 2, exposure=60).drop(index=5)
    experience = MortalityData.from_frame(rows, exposure_kind="initial")
    reply = client.compare_tables(["sult", experience][::order], rank_by="actual_to_expected")
    qx = client.get_table("sult").table.qx[rows.age - 20]
    totals = rows.assign(expected=rows.exposure * qx).groupby("year").sum()
    found = reply.to_frame().query("index == 1")
    assert_allclose(found.actual_to_expected, totals.deaths / totals.expected)
    assert "no_life_expectancy" in codes(reply)


def test_results_of_other_calls_are_compared_as_they_are(client):
    counted = client.get_demo_data("mexico_2010_male")
    graduated = client.graduate_rates(counted, first_age=1)
    reply = client.compare_tables([counted, graduated.data, client.close_table(graduated)])
    assert reply.comparisons[1].actual_to_expected == pytest.approx(1)
    assert all(abs(row.ex_gap[0]) < 0.1 for row in reply.comparisons)


def test_a_table_that_stops_early_has_no_life_expectancy(client):
    reply = client.compare_tables([FIRST, {"data": {"age": [60, 61], "qx": [0.1, 0.2]}}])
    short = reply.comparisons[1]
    assert (short.life_expectancy, short.rank, short.mse) == (None, None, 0)
    assert codes(reply) == ["no_life_expectancy"]


@pytest.mark.parametrize(
    ("other", "options", "message"),
    [
        ({"name": "empty"}, {}, r"tables\[1\]: needs one of table, data"),
        (SECOND, {"reference": 2}, "reference: is 2"),
        (SECOND, {"life_expectancy_age": 59}, "life_expectancy_age: not every table has age 59"),
        ({"data": {"age": [5], "qx": [0.1]}}, {}, r"tables\[1\]: shares no age"),
        ({"data": {"age": [60], "age_width": [5], "qx": [0.1]}}, {}, r"tables\[1\]: its group"),
        ({"data": {"age": [60], "qx": [0.1]}}, {"quantity": "ex"}, r"tables\[1\]: has no life"),
        ({"table": "mexico_conapo_male", "year": 1990}, {}, r"tables\[1\]\.year: 1990 is not"),
    ],
)
def test_what_cannot_be_compared_is_refused(client, other, options, message):
    with pytest.raises(InvalidArgumentError, match=f"^{message}"):
        client.compare_tables([FIRST, other], **options)
