import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit, logit

from lifecalc import InvalidArgumentError
from tests.support.mortality import grid
from tests.support.reference import reference
from tests.support.replies import codes

AGES = np.arange(60, 95)
NOISE = np.exp(np.random.default_rng(3).normal(0, 0.05, AGES.size))


def table(mx, **fields):
    """An inline table from forces at AGES, with a row for each year."""
    years = {"first_year": 2020, "age_count": AGES.size} if np.ndim(mx) > 1 else {}
    return {"inline": {"first_age": 60, "qx": -np.expm1(-np.ravel(mx)), **years, **fields}}


def force(reply):
    return -np.log1p(-grid(reply.table.qx, reply.table.age_count)[:-1].T)


def test_kannisto_continues_from_the_oldest_age_at_the_fitted_slope(client):
    mx = expit(-11 + 0.11 * AGES) * NOISE
    reply = client.close_table(table(mx))
    slope = np.polyfit(AGES[-15:], logit(mx[-15:]), 1)[0]
    tail = expit(logit(mx[-1]) + slope * np.arange(1, 26))
    assert_allclose(force(reply)[0], np.append(mx, tail), rtol=1e-10)
    a, b = (reply.curves[0].parameters[name] for name in "ab")
    assert expit(np.log(a) + b * 119) == pytest.approx(tail[-1])
    assert (reply.closure.fit_from, reply.closure.join_age, reply.closure.last_age) == (80, 95, 120)
    assert client.build_life_table(reply).warnings == []


def test_a_blended_join_replaces_the_oldest_ages(client):
    mx = expit(-11 + 0.11 * AGES) * NOISE
    closure = {"method": "kannisto", "join_age": 90, "fit_from": 70, "blend_width": 3}
    qx = client.close_table(table(mx), closure=closure).table.qx
    line = np.polyfit(AGES[10:30], logit(mx[10:30]), 1)
    curve = -np.expm1(-expit(np.polyval(line, np.arange(60, 120))))
    share = np.clip((np.arange(60, 120) - 86) / 4, 0, 1)
    observed = np.append(-np.expm1(-mx), np.zeros(25))
    assert_allclose(qx[:-1], (1 - share) * observed + share * curve, rtol=1e-10)


@pytest.mark.parametrize(
    ("law", "curve"),
    [
        ("gompertz", lambda x, k: 3e-5 * k * (1.09 + k / 100) ** x),
        ("makeham", lambda x, k: 2e-3 * k + 3e-5 * (1.09 + k / 100) ** x),
        ("weibull", lambda x, k: 1e-14 * x ** (6.5 + k / 10)),
        ("de_moivre", lambda x, k: -np.log1p(-1 / (130 + 9 * k - x))),
        ("logit_linear", lambda x, k: np.log1p(np.exp(-10 + (0.09 + k / 100) * x))),
    ],
)
def test_a_law_continues_its_own_rates_in_every_year(client, law, curve):
    k = np.array([[0.6], [1], [1.3]])
    reply = client.close_table(table(curve(AGES, k)), closure={"method": "law", "law": law})
    assert_allclose(force(reply), curve(np.arange(60.0, 120), k), rtol=1e-6)
    assert [fitted.year for fitted in reply.curves] == [2020, 2021, 2022]


@pytest.mark.parametrize("law", ["second_makeham", "siler", "heligman_pollard"])
def test_a_closing_law_is_the_one_that_fit_law_finds(client, law):
    qx = client.get_table("mexico_2010_male").table.qx[:90]
    closure = {"method": "law", "law": law, "blend_width": 1}
    reply = client.close_table({"inline": {"first_age": 0, "qx": qx}}, closure=closure)
    data = {"age": range(90), "mx": -np.log1p(-qx)}
    fitted = client.fit_law(data, law, first_age=reply.closure.fit_from)
    assert_allclose(reply.table.qx[90:120], fitted.table.qx[90 - fitted.age[0] :][:30], rtol=1e-4)


def test_a_law_passes_through_the_last_rate(client):
    mx = 3e-5 * 1.1**AGES * NOISE
    reply = client.close_table(table(mx), closure={"method": "law", "law": "gompertz"})
    slope = np.polyfit(AGES[-15:], np.log(mx[-15:]), 1)[0]
    assert_allclose(force(reply)[0, 35:], mx[-1] * np.exp(slope * np.arange(1, 26)), rtol=1e-7)


def test_denuit_goderniaux_starts_where_it_fits_best(client):
    qx = np.exp(-0.0011 * (130 - AGES) ** 2) * np.where(AGES < 80, 0.8, 1) * NOISE**0.01
    reply = client.close_table(table(-np.log1p(-qx)), closure="denuit_goderniaux")
    fits = {
        first: np.linalg.lstsq((130.0 - AGES[first - 60 :, None]) ** 2, np.log(qx[first - 60 :]))
        for first in (70, 75, 80, 85, 90)
    }
    r_squared = {x: 1 - fit[1][0] / (np.log(qx[x - 60 :]) ** 2).sum() for x, fit in fits.items()}
    first = max(r_squared, key=r_squared.get)
    c = fits[first][0][0]
    assert reply.curves[0].parameters == pytest.approx({"c": c, "r_squared": r_squared[first]})
    assert (reply.closure.join_age, reply.closure.blend_width) == (first, 5)
    assert_allclose(reply.table.qx[first - 60 :], np.exp(c * (130 - np.arange(first, 131)) ** 2))
    assert_allclose(reply.table.qx[: first - 65], qx[: first - 65])


@pytest.mark.parametrize(
    ("sex", "c", "tolerance"), [("male", -0.0062116, 6e-5), ("female", -0.0066618, 4e-4)]
)
def test_allauca_closure_constants(client, sex, c, tolerance):
    rows = reference("allauca-2021/li_lee_px_2020_2060.csv").query("sex == @sex and year == 2020")
    qx = 1 - rows.px.to_numpy()
    closure = {"method": "denuit_goderniaux", "fit_from": 77, "last_age": 100}
    reply = client.close_table({"inline": {"first_age": 0, "qx": qx}}, closure=closure)
    assert reply.curves[0].parameters["c"] == pytest.approx(c, abs=5e-8)
    assert_allclose(reply.table.qx[77:], qx[77:], rtol=0, atol=tolerance)


def test_an_open_group_keeps_its_rate_under_a_constant_force(client):
    reply = client.close_table("mexico_2010_female", closure="constant_force")
    assert_allclose(force(reply)[0, 100:], 1 / 4.0502, rtol=2e-5)


def test_a_table_that_ends_is_left_alone_unless_told_where_to_join(client):
    same = client.close_table("sult")
    assert (same.table_id, codes(same)) == (client.get_table("sult").table_id, ["already_closed"])
    cut = client.close_table("sult", closure={"method": "terminate", "join_age": 100}).table
    assert (cut.qx.tolist(), cut.law) == ([*same.table.qx[:80], 1], None)


def test_falling_rates_are_held(client):
    reply = client.close_table(table(0.3 * 0.99**AGES))
    assert_allclose(force(reply)[0, 34:], 0.3 * 0.99**94)
    assert codes(reply) == ["closure_held_constant"]


def test_a_basis_closes_as_close_table_does(client):
    closure = {"method": "denuit_goderniaux", "last_age": 125}
    annuity, open_table = {"product": "annuity", "lives": 65}, "mexico_2010_male"
    closed = client.close_table(open_table, closure=closure)
    direct = client.quote(annuity, {"mortality": open_table, "interest": 0, "closure": closure})
    assert direct.epv == pytest.approx(1 + np.cumprod(1 - closed.table.qx[65:]).sum())


@pytest.mark.parametrize(
    ("closure", "message"),
    [
        ({"method": "law"}, "law: goes with the method law"),
        ({"method": "kannisto", "law": "gompertz"}, "law: goes with the method law"),
        ({"method": "terminate", "blend_width": 2}, "blend_width: is not used by terminate"),
        ({"method": "kannisto", "join_age": 99}, "join_age: is 99, and must be from 61 to 95"),
        ({"method": "kannisto", "last_age": 90}, "last_age: is 90, and must be 95 or more"),
        ({"method": "kannisto", "fit_from": 94}, "fit_from: kannisto needs two single ages"),
        ({"method": "kannisto", "blend_width": 40}, "blend_width: is 40"),
        ({"method": "denuit_goderniaux", "last_age": 50}, "last_age: is 50"),
        ({"method": "law", "law": "siler", "fit_from": 92}, "method: siler needs 5 ages from 92"),
    ],
)
def test_a_rule_that_cannot_apply_is_refused(client, closure, message):
    with pytest.raises(InvalidArgumentError, match=rf"^closure\.{message}"):
        client.close_table(table(3e-5 * 1.1**AGES), closure=closure)


def test_kannisto_holds_the_last_rate_when_all_others_pass_a_force_of_one(client):
    closed = client.close_table({"inline": {"first_age": 100, "qx": [0.7, 0.8, 0.5]}})
    assert closed.table.qx[3:-1] == pytest.approx([0.5] * 17)
    assert [warning.code for warning in closed.warnings] == ["closure_held_constant"]
