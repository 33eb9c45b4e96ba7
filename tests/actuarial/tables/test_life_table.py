import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from lifecalc import InvalidArgumentError, MortalityData
from tests.support.reference import national, reference
from tests.support.replies import codes

COLUMNS = ("mx", "qx", "ax", "lx", "dx", "person_years", "person_years_above", "ex")
ROMERO = {"radix": 1, "infant_rule": "coale_demeny", "constant_force_from": 75}


def only(client, data, **options):
    (table,) = client.build_life_table(data, **options).life_tables
    return table


@pytest.mark.parametrize("sex", ["male", "female"])
def test_romero_annex_tables(client, sex):
    printed = reference("romero-2012/life_tables_published.csv").query("sex == @sex")
    exact = reference("romero-2012/life_tables_recomputed.csv").query("sex == @sex")
    data = MortalityData.from_frame(printed[["sex", "year", "age", "mx"]], open_age=99)
    built = client.build_life_table(data, **ROMERO).to_frame()
    built = built.rename(
        columns={"person_years_above": "total_person_years", "ax": "separation_factor"}
    )
    assert len(built) == 1500
    for column in ("person_years", "total_person_years", "ex"):
        assert_allclose(built[column], printed[column], rtol=0, atol=0.0051)
    for column in ("qx", "lx", "dx", "person_years", "total_person_years", "ex"):
        assert_allclose(built[column], exact[column], rtol=1e-8)


@pytest.mark.parametrize(("sex", "e0"), [("male", 71.9748), ("female", 77.6041)])
def test_aparicio_life_expectancy(client, sex, e0):
    ax = [0.3] + [0.4] * 4 + [0.5] * 96
    table = only(client, client.get_demo_data(f"mexico_2010_{sex}"), ax=ax)
    assert table.ex[0] == pytest.approx(e0, abs=5e-5)
    expected = reference("aparicio/mexico_2010_life_table.csv").query("sex == @sex")
    for column in ("mx", "qx", "lx", "dx", "person_years", "ex"):
        assert_allclose(getattr(table, column), expected[column], rtol=1e-9)


def test_aparicio_both_sexes(client):
    male, female = (client.get_demo_data(f"mexico_2010_{sex}").data for sex in ("male", "female"))
    both = male.replace(
        deaths=male.deaths + female.deaths, exposure=male.exposure + female.exposure
    )
    table = only(client, both, ax=[0.3] + [0.4] * 4 + [0.5] * 96)
    expected = reference("aparicio/mexico_2010_life_table.csv").query("sex == 'total'")
    assert_allclose(table.ex, expected.ex, rtol=1e-9)


@pytest.mark.parametrize("sex", ["male", "female"])
def test_allauca_life_expectancies(client, sex):
    rows = reference("allauca-2021/li_lee_px_2020_2060.csv").query("sex == @sex")
    data = {"age": rows.age, "year": rows.year, "qx": 1 - rows.px}
    built = client.build_life_table(data, infant_rule="uniform").to_frame()
    printed = reference("allauca-2021/life_expectancy.csv").query("sex == @sex")
    both = printed.merge(built, on=["year", "age"])
    assert len(both) == len(printed)
    assert_allclose(both.ex_y, both.ex_x, rtol=0, atol=0.01)
    if sex == "male":
        assert_allclose(built.ex[97:101], [0.556, 0.525, 0.506, 0.5], rtol=0, atol=5e-4)


def test_pooled_top_ages_against_r_demography(client):
    for (country, sex, year), expected in reference("peers/expected/life_tables.csv").groupby(
        ["data", "sex", "year"]
    ):
        data = MortalityData.from_frame(national(country, sex, years=(year, year)), open_age=100)
        table = only(client, data, radix=1, infant_rule="coale_demeny")
        for column in ("mx", "qx", "lx", "person_years", "ex"):
            assert_allclose(getattr(table, column), expected[column], rtol=1e-8)


def test_p1_no_deaths_is_a_rate_of_zero(client):
    table = only(client, {"age": [5, 6], "deaths": [0, 3], "exposure": [500, 10], "open_age": 6})
    assert (table.mx[0], table.qx[0], table.person_years[0]) == (0, 0, 100_000)


@pytest.mark.parametrize("deaths", [0, 2])
def test_p1_no_exposure_has_no_rate(client, deaths):
    data = {"age": [5, 6], "year": [2001] * 2, "deaths": [deaths, 3], "exposure": [0, 10]}
    with pytest.raises(InvalidArgumentError, match=r"^data\.exposure: is 0 at age 5 in 2001"):
        client.build_life_table(data)


def test_p2_q_above_one_falls_back_to_constant_force(client):
    reply = client.build_life_table(
        {"age": [90, 95], "age_width": [5, 5], "mx": [0.6, 0.7], "open_age": 95}
    )
    table = reply.life_tables[0]
    assert (table.qx[0], table.ax[0]) == pytest.approx((0.950213, 1.404688), abs=1e-6)
    assert codes(reply) == ["constant_force_used"]
    assert reply.table is None


@pytest.mark.parametrize("mx", [1e-9, 0])
def test_p3_constant_force_at_tiny_rates(client, mx):
    table = only(client, {"age": [20], "age_width": [5], "mx": [mx]}, constant_force_from=0)
    assert table.ax[0] == pytest.approx(2.5, abs=1e-6)


def test_p4_open_group(client):
    reply = client.build_life_table({"age": [85], "mx": [0.25], "open_age": 85}, radix=20_000)
    table = reply.life_tables[0]
    assert (table.qx[0], table.person_years[0], table.ex[0], table.mx[0]) == (1, 80_000, 4, 0.25)
    assert reply.table.open_ended
    assert reply.table.open_mx.tolist() == [0.25]


@pytest.mark.parametrize("given_a", [{"infant_ax": 0.15}, {"ax": [0.5, 0.15]}])
def test_p5_given_infant_separation_factor(client, given_a):
    table = only(client, {"age": [1, 0], "mx": [0.01, 0.05]}, **given_a)
    assert table.qx[0] == pytest.approx(0.047962, abs=1e-6)


@pytest.mark.parametrize(
    ("sex", "m0", "a0"),
    [
        ("male", 0.01, 0.14929 - 1.99545 * 0.01),
        ("male", 0.05, 0.02832 + 3.26021 * 0.05),
        ("male", 0.09, 0.29915),
        ("female", 0.01, 0.14903 - 2.05527 * 0.01),
        ("female", 0.05, 0.04667 + 3.88089 * 0.05),
        ("female", 0.07, 0.31411),
        (None, 0.09, (0.29915 + 0.31411) / 2),
    ],
)
def test_p5_andreev_kingkade_is_the_default(client, sex, m0, a0):
    reply = client.build_life_table({"age": [0], "mx": [m0], "sex": sex})
    assert reply.life_tables[0].ax[0] == pytest.approx(a0, abs=1e-12)
    assert reply.infant_rule == "andreev_kingkade"


def test_coale_demeny_on_q0(client):
    data = {"age": [0, 1, 5], "age_width": [1, 4, 5], "mx": [0.02, 0.001, 0.0005], "sex": "male"}
    table = only(client, data, infant_rule="coale_demeny_q0")
    q0 = table.qx[0]
    assert_allclose(table.ax, [0.0425 + 2.875 * q0, 1.653 - 3.013 * q0, 2.5], rtol=1e-12)


@given(
    st.lists(st.floats(1e-4, 0.3), min_size=3, max_size=12),
    st.sampled_from(["qx", "lx"]),
    st.sampled_from([1, 5]),
    st.sampled_from([None, 2]),
)
@example([0.023, 0.25, 0.25], "qx", 1, None)
def test_p7_round_trip(client, mx, column, width, switch):
    grid = {
        "age": width * np.arange(len(mx)),
        "age_width": [width] * len(mx),
        "open_age": width * (len(mx) - 1),
    }
    first = only(client, {**grid, "mx": mx}, constant_force_from=switch)
    given = {"age": first.age, "age_width": first.age_width, column: getattr(first, column)}
    second = only(client, given, open_mx=mx[-1], ax=first.ax)
    for name in COLUMNS:
        assert_allclose(getattr(second, name), getattr(first, name), rtol=1e-10)


@pytest.mark.parametrize("switch", [None, 2])
@pytest.mark.parametrize("m0", [0.001, 0.02, 0.05, 0.075, 0.2])
def test_the_same_rules_rebuild_a_table_from_q(client, m0, switch):
    grid = {"age": [0, 1, 5, 10], "age_width": [1, 4, 5, 0], "open_age": 10}
    first = only(client, {**grid, "mx": [m0, 0.01, 0.1, 0.3]}, constant_force_from=switch)
    second = only(client, {**grid, "qx": first.qx}, open_mx=0.3, constant_force_from=switch)
    for name in COLUMNS:
        assert_allclose(getattr(second, name), getattr(first, name), rtol=1e-10)


@pytest.mark.parametrize("sex", ["male", "female", None])
def test_the_joints_of_the_infant_rule_stay_within_the_documented_bounds(client, sex):
    m0 = np.add.outer([0.01724, 0.023, 0.06891, 0.08307], np.arange(-20, 21) * 5e-9).ravel()
    grid = {"age": [0] * m0.size, "year": 1800 + np.arange(m0.size), "sex": sex}
    first = client.build_life_table({**grid, "mx": m0}).to_frame()
    second = client.build_life_table({**grid, "qx": first.qx}).to_frame()
    assert_allclose(second.ax, first.ax, rtol=0, atol=1e-4)
    assert_allclose(second.mx, m0, rtol=0, atol=1e-7)


def test_empty_top_ages_name_the_oldest_open_age_that_serves(client):
    data = {"age": [103, 104, 105, 106], "deaths": [4, 2, 0, 0], "exposure": [9, 3, 1, 0]}
    with pytest.raises(InvalidArgumentError, match=r"open_age, at most 104$"):
        client.build_life_table(data)
    assert only(client, {**data, "open_age": 104}).ex[-1] == 2


def test_initial_exposure_gives_q_directly(client):
    data = {
        "age": [0, 1],
        "deaths": [5, 20],
        "exposure": [100, 50],
        "exposure_kind": "initial",
        "open_age": 1,
    }
    table = only(client, data)
    assert (table.qx[0], table.mx[1]) == (0.05, 0.5)


def test_a_table_without_an_end_says_so(client):
    reply = client.build_life_table({"age": [60, 61], "qx": [0.1, 0.2]})
    assert reply.life_tables[0].ex[0] == pytest.approx(0.95 + 0.9 * 0.9)
    assert codes(reply) == ["table_not_closed"]


def test_survivors_that_reach_zero_close_the_table(client):
    reply = client.build_life_table({"age": [60, 61, 62], "lx": [100, 80, 0]})
    assert (reply.table.qx.tolist(), codes(reply)) == ([0.2, 1], [])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"age": [1, 3], "mx": [0.1, 0.1]}, r"data\.age: .*gap before age 3"),
        ({"age": [0, 3], "age_width": [5, 5], "mx": [0.1, 0.1]}, r"data\.age: .*overlaps age 3"),
        ({"age": [1, 1], "mx": [0.1, 0.1]}, r"data\.age: age 1 has more than one row"),
        ({"age": [1, 2], "mx": [0.1]}, r"data\.mx: has 1 rows, and age has 2"),
        ({"age": [1, 2], "qx": [0.1, 4.3]}, r"data\.qx: 4.3 in row 1 \(age 2\)"),
        ({"age": [1, 2], "mx": [0.1, np.nan]}, r"data\.mx: nan in row 1 \(age 2\)"),
        ({"age": [1, 2], "lx": [5, 6]}, r"data\.lx: rises at age 2"),
        ({"age": [1], "mx": [0.1], "qx": [0.1]}, r"data: needs one of .* got mx and qx"),
        ({"age": [151], "mx": [0.1]}, r"data\.age: 151 in row 0"),
        ({"age": [1, 2], "mx": [0.1, 0], "open_age": 2}, r"data\.mx: is 0 in the open group"),
        ({"age": [1, 2], "qx": [0.1, 1], "open_age": 2}, r"open_mx: is needed"),
        ({"age": [1, 2], "mx": [0.1, 0.2], "open_age": 1}, r"data\.open_age: rates above 1"),
        (
            {"age": [1, 2, 1], "year": [1, 1, 2], "mx": [0.1] * 3},
            r"data\.age: age 2 in 2 has no row",
        ),
    ],
)
def test_bad_data_name_the_field_and_place(client, data, message):
    with pytest.raises(InvalidArgumentError, match=f"^{message}"):
        client.build_life_table(data)
