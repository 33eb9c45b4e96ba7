import numpy as np
import pytest
from numpy.testing import assert_allclose

from lifecalc import InvalidArgumentError, ResourceExhaustedError
from tests.support.mortality import counts, grid
from tests.support.reference import national, reference
from tests.support.replies import codes

WH_CASES = [
    "gauss_fixed", "gauss_fixed_order3", "gauss_reml", "poisson_fixed", "poisson_reml",
    "poisson_reml_zeros", "poisson_2d_fixed", "poisson_2d_reml",
]  # fmt: skip


def dense_penalty(shape, smoothing, orders):
    """For cells in the reply's order: a year's ages after another's."""
    by_age, by_year = (np.diff(np.eye(n), z, axis=0) for n, z in zip(shape, orders, strict=True))
    return smoothing[0] * np.kron(np.eye(shape[1]), by_age.T @ by_age) + smoothing[1] * np.kron(
        by_year.T @ by_year, np.eye(shape[0])
    )


@pytest.mark.parametrize("name", WH_CASES)
def test_against_r_wh(client, name):
    case = reference("peers/expected/wh_summary.csv").set_index("case").loc[name]
    data = national(
        case.data, case.sex, (case.age_min, case.age_max), (case.year_min, case.year_max)
    )
    method = {"order": int(case.order), "likelihood": case.framework}
    listed = {"smoothing": case.lambda_age}
    if case.year_min < case.year_max:
        listed["year_smoothing"] = case.lambda_year
    if case.selection == "reml":
        chosen = client.graduate_rates(data, whittaker_henderson=method)
        assert {key: getattr(chosen, key) for key in listed} == pytest.approx(listed, rel=1e-3)
    reply = client.graduate_rates(data, whittaker_henderson=method | listed)
    assert (reply.effective_df, reply.deviance) == pytest.approx(
        (case.edf, case.deviance), rel=1e-7
    )
    expected = reference("peers/expected/wh_values.csv").query("case == @name")
    both = expected.merge(reply.to_frame(), on=["year", "age"])
    assert len(both) == len(expected)
    assert_allclose(np.log(both.mx), both.log_rate, rtol=0, atol=1e-8)
    assert_allclose(both.standard_error, both.std_error, rtol=1e-7)
    assert_allclose(both.qx, 1 - np.exp(-both.mx), rtol=1e-10)


@pytest.mark.parametrize("sex", ["male", "female", "total"])
@pytest.mark.parametrize("setting", "abcd")
def test_aparicio_graduations(client, sex, setting):
    expected = reference("aparicio/mexico_2010_graduation.csv")
    expected = expected[(expected.sex == sex) & (expected.setting == setting)]
    method = {"order": int(expected.order.iloc[0]), "smoothing": expected.smoothing.iloc[0]}
    if setting in "ab":
        data = {"age": expected.age, "qx": expected.observed}
        reply = client.graduate_rates(
            data, whittaker_henderson=method, scale="qx", weights=expected.weight
        )
        assert_allclose(reply.qx, expected.graduated, rtol=1e-8)
    else:
        rows = reference("aparicio/mexico_2010_inputs.csv")
        rows = rows[(rows.sex == sex) | (sex == "total")].groupby("age").sum(numeric_only=True)
        data = {"age": rows.index, "deaths": rows.deaths, "exposure": rows.population}
        reply = client.graduate_rates(
            data | {"open_age": 100},
            whittaker_henderson=method | {"likelihood": "gaussian"},
            first_age=1,
        )
        assert_allclose(np.log(reply.mx[1:100]), expected.graduated, rtol=1e-8)
        table = client.build_life_table(reply, ax=[0.3] + [0.4] * 4 + [0.5] * 96).life_tables[0]
        assert_allclose(table.qx[1:100], expected.graduated_qx, rtol=1e-8)
    if sex == "female":
        freedom = {"a": 18.439, "b": 27.177, "c": 25.048, "d": 18.588}[setting]
        assert reply.effective_df == pytest.approx(freedom, abs=5e-4)


@pytest.mark.parametrize(
    ("data", "weights"),
    [
        ({"age": [1, 2, 4, 5], "mx": [1, 2, 4, 5]}, None),
        ({"age": [1, 2, 3, 4, 5], "mx": [1, 2, 99, 4, 5]}, [1, 1, 0, 1, 1]),
    ],
)
def test_p11_a_missing_value_is_filled(client, data, weights):
    reply = client.graduate_rates(data, whittaker_henderson=7, scale="mx", weights=weights)
    assert_allclose(reply.mx, [1, 2, 3, 4, 5], rtol=1e-12)


def test_p11_a_huge_penalty_gives_the_straight_line(client):
    data = {"age": range(5), "mx": [1, 3, 2, 5, 4]}
    reply = client.graduate_rates(data, whittaker_henderson=1e16, scale="mx")
    assert_allclose(reply.mx, [1.4, 2.2, 3, 3.8, 4.6], rtol=1e-12)
    assert reply.effective_df == pytest.approx(2)


@pytest.mark.parametrize(
    ("deaths", "message"),
    [([1, 2], r"\.order: 2 needs 3 ages; got 2"), ([0, 0, 4], ": needs 2 ages with deaths; got 1")],
)
def test_p11_too_few_points(client, deaths, message):
    data = {"age": range(len(deaths)), "deaths": deaths, "exposure": [100] * len(deaths)}
    with pytest.raises(InvalidArgumentError, match=f"^whittaker_henderson{message}"):
        client.graduate_rates(data)


@pytest.mark.parametrize(
    ("shape", "orders", "smoothing"),
    [
        ((13, 7), (2, 2), (30, 5)),
        ((5, 11), (3, 1), (2, 400)),
        ((9, 2), (2, 2), (10, 3)),
        ((8, 5), (1, 3), (10, 0)),
        ((6, 6), (2, 2), (0, 8)),
        ((40, 1), (6, 2), (1e4, 0)),
    ],
)
def test_against_a_dense_solve(client, shape, orders, smoothing):
    data = counts(*shape).drop(index=3)
    method = dict(
        zip(("order", "year_order", "smoothing", "year_smoothing"), orders + smoothing, strict=True)
    )
    reply = client.graduate_rates(data, whittaker_henderson=method | {"likelihood": "gaussian"})
    cells = data.reindex(range(shape[0] * shape[1]))
    weights, values = cells.deaths.fillna(0), np.log(cells.deaths / cells.exposure).fillna(0)
    inverse = np.linalg.inv(np.diag(weights) + dense_penalty(shape, smoothing, orders))
    assert_allclose(np.log(reply.mx), inverse @ (weights * values), rtol=1e-9)
    assert_allclose(reply.standard_error, np.sqrt(inverse.diagonal()), rtol=1e-8)
    assert reply.effective_df == pytest.approx(inverse.diagonal() @ weights)
    assert_allclose(reply.mx_upper / reply.mx, np.exp(1.959964 * reply.standard_error), rtol=1e-6)
    assert reply.observed.sum() == len(data)


def test_poisson_keeps_the_deaths_and_their_mean_age_despite_zeros(client):
    data = counts(40, 6, exposure=150)
    assert (data.deaths == 0).sum() > 10
    reply = client.graduate_rates(data)
    excess = data.deaths - data.exposure * reply.mx
    assert_allclose([excess.sum(), excess @ data.age, excess @ (data.year - 2000)], 0, atol=1e-5)
    assert (reply.likelihood, reply.weighting, codes(reply)) == ("poisson", "inverse_variance", [])


def test_reml_with_equal_weights_does_not_depend_on_the_unit(client):
    rows = counts(30)
    mx = rows.deaths / rows.exposure
    chosen = [
        client.graduate_rates({"age": rows.age, "mx": mx * unit}, scale="mx").smoothing
        for unit in (1, 1e-3)
    ]
    assert chosen[0] == pytest.approx(chosen[1], rel=1e-3)


def test_years_that_are_absent_are_filled(client):
    rows = counts(10, 5)
    rows["deaths"] = rows.exposure * np.exp(-9 + 0.08 * rows.age - 0.02 * (rows.year - 2000))
    reply = client.graduate_rates(rows[rows.year != 2002], whittaker_henderson=10)
    assert_allclose(grid(reply.mx, 10), grid(rows.deaths / rows.exposure, 10), rtol=1e-7)
    assert (reply.table.first_year, reply.table.age_count) == (2000, 10)


def test_a_penalty_too_heavy_for_a_surface_is_a_range_error(client):
    with pytest.raises(InvalidArgumentError, match=r"^whittaker_henderson\.smoothing: must be at"):
        client.graduate_rates(counts(8, 8), whittaker_henderson=1e18)


def test_a_surface_too_large_is_refused_at_once(client):
    data = {"age": [0, 100, 0], "year": [1000, 1000, 3000], "mx": [0.1] * 3}
    with pytest.raises(ResourceExhaustedError, match=r"^data: "):
        client.graduate_rates(data)


def test_few_ages_over_thousands_of_years_are_refused_at_once(client):
    data = {"age": [60, 64, 60], "year": [1, 1, 9990], "mx": [0.1] * 3}
    with pytest.raises(ResourceExhaustedError, match=r"^data: .*whittaker_henderson"):
        client.graduate_rates(data)


@pytest.mark.parametrize("open_exposure", [0, 3])
def test_an_open_group_without_deaths_takes_the_last_rate(client, open_exposure):
    data = {
        "age": [100, 101, 102, 103, 104],
        "deaths": [10, 20, 40, 0, 0],
        "exposure": [100, 100, 100, 0, open_exposure],
        "open_age": 104,
    }
    reply = client.graduate_rates(data, whittaker_henderson=1)
    assert_allclose(reply.mx, [0.1, 0.2, 0.4, 0.8, 0.8])
    assert "open_rate_assumed" in codes(reply)
    assert_allclose(reply.table.open_mx, [0.8])
    assert client.build_life_table(reply).life_tables[0].ex[-1] == pytest.approx(1.25)


def test_an_abridged_table_keeps_its_childhood_groups(client):
    mx = [0.02, 0.003, 0.001, 0.002, 0.004, 0.008]
    data = {"age": [0, 1, 5, 10, 15, 20], "age_width": [1, 4, 5, 5, 5, 5], "mx": mx}
    reply = client.graduate_rates(data, whittaker_henderson=1e6)
    assert_allclose(reply.mx, mx)
    assert reply.graduated.tolist() == [False] * 2 + [True] * 4
    assert codes(reply) == ["childhood_kept"]
    with pytest.raises(InvalidArgumentError, match=r"^first_age: the group at age 1 is not as"):
        client.graduate_rates(data, first_age=0)
