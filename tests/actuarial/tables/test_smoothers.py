"""Every method of GraduateRates but Whittaker-Henderson, and what all of them share."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import interpolate, stats

from lifecalc import InvalidArgumentError, MortalityData
from lifecalc_service.actuarial.tables.graduation import SMOOTHERS
from tests.support.mortality import counts, true_mx
from tests.support.reference import reference
from tests.support.replies import codes

ROMERO = {
    "moving_average_k2": {"moving_average": 2},
    "nearest_5": {"nearest_neighbour": 5},
    "local_linear_k2": {"local_regression": {"bandwidth": 2, "shape": "uniform"}},
    "smoothing_spline_lambda10": {"smoothing_spline": 10},
}
KERNELS = {
    "gaussian": stats.norm.pdf,
    "epanechnikov": lambda u: 0.75 * (1 - u**2) * (abs(u) < 1),
    "tricube": lambda u: 70 / 81 * (1 - abs(u) ** 3) ** 3 * (abs(u) < 1),
}


def log_rates(rows):
    return np.log(rows.deaths / rows.exposure).to_numpy()


@pytest.mark.parametrize("case", ROMERO)
def test_romero_smoothers(client, case):
    expected = reference("romero-2012/derived_checks.csv").query("case == @case")
    rows = client.get_demo_data("mexico_conapo_male").data.to_frame().query("year == 2011")
    reply = client.graduate_rates(
        rows, first_age=30, last_age=90, scale="qx", weighting="equal", **ROMERO[case]
    )
    found = {f"q_{age}": reply.qx[age] for age in (30, 60, 90)}
    found["cross_validation"] = reply.cross_validation
    expected = dict(zip(expected.quantity, expected.value, strict=True))
    if case == "smoothing_spline_lambda10":
        # The listed score continues the end cubics, where a natural spline is straight.
        x = np.arange(30.0, 91)
        y = (rows.deaths / (rows.exposure + rows.deaths / 2)).to_numpy()[30:91]
        cubic, straight = np.empty((2, 61))
        for i in range(61):
            spline = interpolate.make_smoothing_spline(np.delete(x, i), np.delete(y, i), lam=10)
            end = x[i].clip(*np.delete(x, i)[[0, -1]])
            cubic[i], straight[i] = spline(x[i]), spline(end) + spline(end, 1) * (x[i] - end)
        assert np.mean((y - cubic) ** 2) == pytest.approx(expected["cross_validation"], 1e-8, 0)
        expected["cross_validation"] = np.mean((y - straight) ** 2)
    assert found == pytest.approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize("shape", KERNELS)
@pytest.mark.parametrize("degree", [0, 1, 2])
def test_kernel_surfaces_against_a_regression_at_each_cell(client, shape, degree):
    rows = counts(9, 6).drop(index=20)
    method = {"bandwidth": 4.5, "year_bandwidth": 3.5, "shape": shape}
    method = {"local_regression": method | {"degree": degree}} if degree else {"kernel": method}
    reply = client.graduate_rates(rows, weighting="inverse_variance", **method)
    for row in (0, 20, 31, 53):
        x, t = (rows.age - reply.age[row]).to_numpy(), (rows.year - reply.year[row]).to_numpy()
        terms = [x**p * t**q for p in range(degree + 1) for q in range(degree + 1 - p)]
        root = np.sqrt(KERNELS[shape](x / 4.5) * KERNELS[shape](t / 3.5) * rows.deaths.to_numpy())
        shares = np.linalg.pinv(np.transpose(terms) * root[:, None])[0] * root
        assert np.log(reply.mx[row]) == pytest.approx(shares @ log_rates(rows), rel=1e-9)
        assert reply.standard_error[row] ** 2 == pytest.approx((shares**2 / rows.deaths).sum())


def test_smoothing_spline_against_scipy(client):
    rows = counts(25).drop(index=7)
    reply = client.graduate_rates(
        rows, smoothing_spline={"smoothing": 900, "likelihood": "gaussian"}
    )
    spline = interpolate.make_smoothing_spline(rows.age, log_rates(rows), rows.deaths, lam=900)
    assert_allclose(np.log(reply.mx), spline(reply.age), rtol=1e-9)


def test_regression_spline_against_scipy(client):
    rows = counts(25)
    method = {"knots": [57, 66.5], "likelihood": "gaussian"}
    reply = client.graduate_rates(rows, regression_spline=method)
    knots = [50] * 4 + [57, 66.5] + [74] * 4
    spline = interpolate.make_lsq_spline(rows.age, log_rates(rows), knots, w=rows.deaths**0.5)
    assert_allclose(np.log(reply.mx), spline(reply.age), rtol=1e-10)
    assert (reply.effective_df, reply.smoothing) == pytest.approx((6, 2))


def test_regression_surface_against_scipy(client):
    rows = counts(14, 9)
    reply = client.graduate_rates(
        rows, regression_spline={"knots": [55, 59], "year_knots": [2004]}, weighting="equal"
    )
    spline = interpolate.LSQBivariateSpline(
        rows.age, rows.year, log_rates(rows), [55, 59], [2004], bbox=[50, 63, 2000, 2008]
    )
    assert_allclose(np.log(reply.mx), spline.ev(reply.age, reply.year), rtol=1e-9)


def test_thin_plate_on_count_surfaces_against_scipy(client):
    rows = counts(12, 7)
    rows["exposure"] -= 30 * (rows.age - 50) ** 2
    reply = client.graduate_rates(rows, thin_plate=0.7, scale="counts")
    points = rows[["age", "year"]].to_numpy()
    for name in ("deaths", "exposure"):
        # scipy's kernel r² ln r is 8 pi times the one whose norm is the bending energy.
        spline = interpolate.RBFInterpolator(points, rows[name], smoothing=0.7 * 8 * np.pi)
        assert_allclose(getattr(reply.data, name), spline(points), rtol=1e-8)
    assert_allclose(reply.mx, reply.data.deaths / reply.data.exposure)


@pytest.mark.parametrize("method", ["moving_average", "kernel", "smoothing_spline"])
def test_cross_validation_is_the_error_at_each_cell_left_out(client, method):
    rows = counts(12, exposure=3000)
    reply = client.graduate_rates(rows, weighting="equal", **{method: {}})
    given = {method: round(reply.smoothing) if method == "moving_average" else reply.smoothing}
    left_out = [
        client.graduate_rates(rows, weights=1 - np.eye(12)[row], **given).mx[row]
        for row in range(12)
    ]
    errors = log_rates(rows) - np.log(left_out)
    assert reply.cross_validation == pytest.approx(np.mean(errors**2))
    for other in (1, 2, 4):
        rival = client.graduate_rates(rows, weighting="equal", **{method: other})
        assert reply.cross_validation <= rival.cross_validation * 1.02


@pytest.mark.parametrize("method", SMOOTHERS)
@pytest.mark.parametrize("year_count", [1, 6])
def test_every_method_nears_the_truth_on_thin_data(client, method, year_count):
    rows = counts(45, year_count, first_age=35, exposure=900).drop(index=[9, 30])
    rows.loc[12, ["deaths", "exposure"]] = 0
    assert (rows.deaths[rows.exposure > 0] == 0).any()
    reply = client.graduate_rates(rows, **{method: {}})
    truth = true_mx(reply.age, reply.year)
    crude_error = np.abs(reply.crude_mx / truth - 1)[reply.observed].mean()
    assert np.abs(reply.mx / truth - 1).mean() < 0.6 * crude_error
    assert (reply.method, len(reply.table.qx)) == (method, 45 * year_count)
    again = client.graduate_rates(rows, **{method: getattr(reply, method)})
    assert_allclose(again.mx, reply.mx, rtol=1e-6)
    assert ("zero_deaths_replaced" in codes(reply)) == (reply.likelihood == "gaussian")


def test_ages_outside_the_range_and_the_open_group_are_kept(client):
    data = client.get_demo_data("mexico_2010_female").data
    reply = client.graduate_rates(data, whittaker_henderson=1e4, first_age=1)
    crude = data.deaths / data.exposure
    assert reply.graduated.tolist() == [False] + [True] * 99 + [False]
    assert (reply.mx[0], reply.mx[100], reply.qx[100]) == (crude[0], crude[100], 1)
    assert (reply.table.open_ended, reply.table.open_mx[0]) == (True, crude[100])
    assert (reply.data.open_age, reply.data.sex, codes(reply)) == (100, "female", [])
    assert codes(client.graduate_rates(data, whittaker_henderson=1e4)) == ["age_zero_graduated"]


def test_guessed_and_unsmoothed_rates_are_flagged(client):
    rows = counts(20, exposure=1e7)
    rows["deaths"] *= 1 + 0.5 * (rows.age % 5 == 0)
    rows.loc[19, ["deaths", "exposure"]] = 0
    assert codes(client.graduate_rates(rows)) == ["rates_extrapolated", "barely_smoothed"]


def test_a_closing_q_of_one_is_kept(client):
    reply = client.graduate_rates({"age": range(60, 65), "lx": [100, 90, 70, 40, 0]})
    assert (reply.graduated.tolist(), reply.table.qx[-1]) == ([True, True, True, False], 1)


def test_age_groups_of_one_width(client):
    mx = np.append([0.02, 0.001], 0.001 * 1.5 ** np.arange(6))
    data = {"age": [0, 1, *range(5, 35, 5)], "age_width": [1, 4] + [5] * 6, "mx": mx}
    reply = client.graduate_rates(data, first_age=5, rate_conversion="udd")
    assert_allclose(reply.qx[2:], 5 * mx[2:] / (1 + 2.5 * mx[2:]), rtol=1e-9)
    assert reply.table is None


@pytest.mark.parametrize("scale", ["mx", "qx", "logit_qx"])
def test_inverse_variance_weights_on_each_scale(client, scale):
    rows = counts(15)
    initial = rows.exposure + rows.deaths / 2
    q = rows.deaths / initial
    weights = {
        "mx": rows.exposure**2 / rows.deaths,
        "qx": initial / (q * (1 - q)),
        "logit_qx": initial * q * (1 - q),
    }[scale]
    options = {"scale": scale, "whittaker_henderson": weights.mean()}
    given = client.graduate_rates(rows, weights=weights, **options)
    assert_allclose(client.graduate_rates(rows, **options).qx, given.qx, rtol=1e-10)


def test_the_tests_of_a_graduation(client):
    rows = counts(40)
    reply = client.graduate_rates(rows, whittaker_henderson=1e5)
    tests, expected = reply.tests, rows.exposure * reply.mx
    z = ((rows.deaths - expected) / np.sqrt(expected)).to_numpy()
    assert_allclose(tests.standardised_deviation, z)
    assert tests.chi_square_p_value == pytest.approx(stats.chi2.sf(z @ z, 40 - reply.effective_df))
    assert tests.signs_p_value == pytest.approx(stats.binomtest(int((z > 0).sum()), 40).pvalue)
    assert tests.run_count == 1 + (z[1:] * z[:-1] < 0).sum()
    groups = (z[0] > 0) + ((z[1:] > 0) & (z[:-1] < 0)).sum()
    positive, negative = tests.positive_count, tests.negative_count
    assert tests.runs_p_value == pytest.approx(
        stats.hypergeom.cdf(groups, 40, negative + 1, positive)
    )
    edges = [-np.inf, -3, -2, -1, 0, 1, 2, 3, np.inf]
    assert tests.deviation_counts.tolist() == np.histogram(z, edges)[0].tolist()
    wide = [-np.inf, -1, 0, 1, np.inf]
    normal = stats.chisquare(np.histogram(z, wide)[0], 40 * np.diff(stats.norm.cdf(wide)))
    assert tests.deviations_p_value == pytest.approx(normal.pvalue)
    assert tests.smoothness == pytest.approx((np.diff(reply.mx, 3) ** 2).sum())


def test_p1_a_rate_of_zero_has_a_stated_remedy(client):
    reply = client.graduate_rates({"age": range(5, 10), "mx": [0.01, 0.02, 0, 0.08, 0.16]})
    assert reply.mx[2] == pytest.approx(0.04)
    assert (codes(reply), "age 7" in reply.warnings[0].message) == (["zero_rates_left_out"], True)


FALLING = {"age": range(6), "mx": [0.5, 0.01, 0.001, 0.001, 0.001, 0.001]}


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (FALLING, {"scale": "mx", "whittaker_henderson": 1e3}, r"scale: .* negative at age 4"),
        (FALLING, {"whittaker_henderson": {"likelihood": "poisson"}}, r"\w+\.likelihood: "),
        (FALLING, {"scale": "counts"}, "scale: counts needs deaths"),
        (FALLING, {"weighting": "exposure"}, "weighting: exposure needs deaths"),
        (FALLING, {"weights": [1, 2]}, "weights: has 2 rows"),
        (FALLING, {"first_age": 9}, "first_age: leaves no age"),
        (FALLING, {"nearest_neighbour": 7}, "nearest_neighbour: needs 7 ages"),
        (FALLING, {"regression_spline": {"knots": [9]}}, r"regression_spline\.knots: must rise"),
        (FALLING, {"regression_spline": 5}, "regression_spline: is undefined at age 0"),
        (FALLING, {"moving_average": 1, "kernel": 1}, ".*moving_average"),
        ({"age": [1, 2, 6], "mx": [0.1] * 3}, {"moving_average": 1}, r"\w+: is undefined at age 4"),
        (MortalityData.from_frame(counts(5).assign(deaths=0)), {}, "data: has no deaths"),
    ],
)
def test_what_is_undefined_is_refused(client, data, options, message):
    with pytest.raises(InvalidArgumentError, match=f"^{message}"):
        client.graduate_rates(data, **options)
