import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special

from lifecalc import InvalidArgumentError
from lifecalc_service.actuarial.tables.laws import FORMULAS, Law
from tests.support.mortality import counts, true_mx
from tests.support.reference import national, reference
from tests.support.replies import codes

HELIGMAN_POLLARD = dict(zip("abcdefgh", [5e-4, 0.01, 0.1, 8e-4, 10, 21, 5e-5, 1.1], strict=True))


def heligman_pollard(x):
    hump = 8e-4 * np.exp(-10 * np.log(np.maximum(x, 1e-9) / 21) ** 2)
    odds = 5e-4 ** ((x + 0.01) ** 0.1) + hump + 5e-5 * 1.1**x
    return odds / (1 + odds)


LAWS = {
    "de_moivre": ({"omega": 105}, lambda x: 1 / (105 - x)),
    "gompertz": ({"b": 5e-5, "c": 1.1}, lambda x: 5e-5 * 1.1**x),
    "makeham": ({"a": 7e-4, "b": 5e-5, "c": 1.1}, lambda x: 7e-4 + 5e-5 * 1.1**x),
    "second_makeham": (
        {"a": 2e-3, "h": -3e-5, "b": 5e-5, "c": 1.1},
        lambda x: 2e-3 - 3e-5 * x + 5e-5 * 1.1**x,
    ),
    "weibull": ({"k": 2e-9, "n": 4}, lambda x: 2e-9 * x**4),
    "logit_linear": ({"a": -9, "b": 0.08}, lambda x: special.expit(-9 + 0.08 * x)),
    "kannisto": ({"a": 2e-5, "b": 0.1}, lambda x: 1 / (1 + np.exp(-0.1 * x) / 2e-5)),
    "siler": (
        {"a": 0.02, "b": 1.2, "c": 4e-4, "d": 3e-5, "e": 0.1},
        lambda x: 0.02 * np.exp(-1.2 * x) + 4e-4 + 3e-5 * np.exp(0.1 * x),
    ),
    "heligman_pollard": (HELIGMAN_POLLARD, heligman_pollard),
}


@pytest.mark.parametrize("kind", FORMULAS)
def test_each_law_is_its_formula_and_is_found_again(client, kind):
    parameters, curve = LAWS[kind]
    ages = np.arange(91.0)
    rate = FORMULAS[kind].rate
    qx = curve(ages)
    if rate == "force":
        qx = -np.expm1([-integrate.quad(curve, age, age + 1)[0] for age in ages])
    table = client.get_table({"law": {"kind": kind, "parameters": parameters}}).table
    assert_allclose(table.qx[:91], qx, rtol=1e-10)
    reply = client.fit_law({"age": ages, "qx": qx}, kind, rate=rate)
    assert reply.law.parameters == pytest.approx(parameters, rel=1e-6)
    assert (reply.fits[0].converged, codes(reply)) == (True, [])


@pytest.mark.parametrize("kind", FORMULAS)
@pytest.mark.parametrize("origin", [0, 5])
def test_p9_a_fitted_law_is_a_table_that_gives_its_curve(client, kind, origin):
    rows = counts(90, first_age=0).assign(deaths=lambda rows: 2e4 * heligman_pollard(rows.age))
    reply = client.fit_law(rows, kind, first_age=origin + 1, age_origin=origin)
    table = client.get_table({"law": reply.law}).table
    assert_allclose(table.qx[1 : 90 - origin], reply.qx, rtol=1e-12)
    assert_allclose(reply.table.qx[: 89 - origin], reply.qx, rtol=1e-12)
    cover = {"product": "pure_endowment", "lives": 60, "term": 20}
    basis = {"mortality": reply.law, "interest": 0, "fractional": "exact"}
    survival = np.prod(1 - reply.qx[(reply.age >= 60) & (reply.age < 80)])
    assert client.quote(cover, basis).epv == pytest.approx(survival)


def test_p9_gompertz_parameters_and_their_origin(client):
    ages = np.arange(60, 91)
    data = {"age": ages, "mx": 0.00005 * np.exp(0.1 * ages)}
    reply = client.fit_law(data, "gompertz")
    assert reply.law.parameters == pytest.approx({"b": 0.00005, "c": 1.105171}, rel=1e-6)
    assert reply.formula == "m(x) = b c^x, with x = age"
    shifted = client.fit_law(data, "gompertz", age_origin=60)
    assert shifted.law.parameters["b"] == pytest.approx(0.020171, abs=1e-6)
    assert shifted.formula == "m(x) = b c^x, with x = age - 60"


def test_p8_exact_kannisto_rates(client):
    ages = np.arange(80, 100)
    mx = special.expit(np.log(0.004) + 0.11 * (ages - 60))
    reply = client.fit_law({"age": ages, "mx": mx}, "kannisto", age_origin=60)
    assert reply.law.parameters == pytest.approx({"a": 0.004, "b": 0.11}, rel=1e-9)
    assert reply.fits[0].converged


@pytest.mark.parametrize(
    ("mx", "kind", "code"),
    [
        ([0.010, 0.0112, 0.0126, 0.0143], "makeham", "few_ages"),
        (0.05 * 0.9 ** np.arange(20), "gompertz", "parameter_at_bound"),
        (0.05 * 0.9 ** np.arange(20), "gompertz", "poor_fit"),
    ],
)
def test_p8_a_doubtful_fit_is_flagged(client, mx, kind, code):
    reply = client.fit_law({"age": 60 + np.arange(len(mx)), "mx": mx}, kind)
    assert (reply.law.kind, code in codes(reply)) == (kind, True)


def test_p10_heligman_pollard_at_age_zero(client):
    law = {"kind": "heligman_pollard", "parameters": HELIGMAN_POLLARD}
    assert client.get_table({"law": law}).table.qx[0] == pytest.approx(0.008245, abs=1e-6)


def test_a_law_of_q_has_a_constant_force_within_each_year():
    law = Law("logit_linear", {"a": -9, "b": 0.08}, age_origin=10)
    p = special.expit(9 - 0.08 * np.arange(50, 53))
    assert np.exp(-law.hazard(np.array(60.75), 1.5)) == pytest.approx(np.prod(p ** [0.25, 1, 0.25]))
    assert law.force(np.array(61.4)) == pytest.approx(-np.log(p[1]))


@pytest.mark.parametrize("kind", ["gompertz", "makeham", "kannisto", "heligman_pollard", "siler"])
def test_the_best_optimum_of_r_mortality_laws(client, kind):
    case = reference("peers/expected/laws_summary.csv").set_index("law").loc[kind]
    data = national(case.data, case.sex, (case.age_min, case.age_max), (case.year, case.year))
    reply = client.fit_law(data, kind, rate="mx", age_origin=int(case.age_shift))
    assert reply.fits[0].log_likelihood == pytest.approx(case.loglik_best, abs=1e-6)
    rates = reference("peers/expected/laws_rates.csv").query("law == @kind")
    assert_allclose(reply.mx[rates.age - case.age_min], rates.rate_best, rtol=2e-5)
    best = reference("peers/expected/laws_parameters.csv").query("law == @kind")
    expected = dict(zip(best.parameter, best.best, strict=True))
    if kind in ("gompertz", "makeham"):  # written there as a exp(b x) + c
        constant = {"a": expected["c"]} if kind == "makeham" else {}
        expected = {"b": expected["a"], "c": np.exp(expected["b"]), **constant}
    assert reply.law.parameters == pytest.approx(expected, rel=2e-5)


@pytest.mark.parametrize(
    ("case", "estimator"),
    [
        ("max_likelihood", "likelihood"),
        ("min_chi_square", "minimum_chi_square"),
        ("least_squares", "least_squares"),
        ("weighted_least_squares", "weighted_least_squares"),
    ],
)
def test_romero_estimators(client, case, estimator):
    checks = reference("romero-2012/derived_checks.csv")
    rows = client.get_demo_data("mexico_conapo_male").data.to_frame().query("year == 2011")
    reply = client.fit_law(rows, "logit_linear", estimator=estimator, first_age=30, last_age=90)
    found = [reply.law.parameters["a"], reply.law.parameters["b"], reply.fits[0].tests.chi_square]
    assert_allclose(found, checks.value[checks.case == f"graduation_{case}"], rtol=1e-6)
    assert reply.fits[0].tests.degrees_of_freedom == 59


def test_likelihood_equations_and_standard_errors_with_zeros_and_gaps(client):
    rows = counts(50, first_age=30, exposure=400).drop(index=[4, 20])
    assert (rows.deaths == 0).any()
    reply = client.fit_law(rows, "gompertz")
    b, c = reply.law.parameters["b"], reply.law.parameters["c"]
    expected = (rows.exposure * b * c**rows.age).to_numpy()
    design = np.vander(rows.age, 2, increasing=True)
    assert_allclose(design.T @ expected, design.T @ rows.deaths, rtol=1e-8)
    errors = np.sqrt(np.linalg.inv(design.T * expected @ design).diagonal()) * [b, c]
    assert reply.fits[0].standard_errors == pytest.approx({"b": errors[0], "c": errors[1]}, 1e-5)


def test_age_groups_give_the_law_of_the_single_ages(client):
    hazard = 5e-5 * 1.1 ** np.arange(40, 90)
    lx = np.exp(-np.append(0, hazard.cumsum()))
    lived = (-np.diff(lx) / hazard).reshape(-1, 5).sum(axis=1)
    grid = {"age": range(40, 90, 5), "age_width": [5] * 10}
    for measures in (
        {"deaths": -1e5 * np.diff(lx[::5]), "exposure": 1e5 * lived},
        {"qx": 1 - lx[5::5] / lx[:-5:5]},
    ):
        reply = client.fit_law(grid | measures, "gompertz")
        assert reply.law.parameters == pytest.approx({"b": 5e-5, "c": 1.1}, rel=1e-7)


def test_each_year_gets_its_own_law_and_a_weight_of_zero_drops_a_row(client):
    rows = counts(30, 3)
    rows["deaths"] = rows.exposure * true_mx(rows.age, rows.year) * np.where(rows.index == 40, 9, 1)
    reply = client.fit_law(rows, "makeham", weights=1 - np.eye(90)[40])
    assert [fit.year for fit in reply.fits] == [2000, 2001, 2002]
    assert_allclose(reply.mx, true_mx(rows.age, rows.year), rtol=1e-7)
    assert (reply.law, reply.table.first_year, reply.table.first_age) == (None, 2000, 50)


def test_years_whose_tables_close_at_different_ages(client):
    qx = special.expit(-9 + 0.08 * np.arange(95, 101))
    data = {"age": [*range(95, 101)] * 2, "year": [1] * 6 + [2] * 6, "qx": [*qx[:4], 1, 1, *qx]}
    assert_allclose(client.fit_law(data, "logit_linear").qx, np.tile(qx, 2))


RATES = {"age": range(4), "mx": [0.01, 0, 0.02, 0.03]}


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("gompertz", {}, "estimator: log_least_squares is undefined at age 1"),
        ("gompertz", {"estimator": "likelihood"}, "estimator: likelihood needs deaths"),
        ("siler", {"estimator": "least_squares"}, "data: siler needs 5 ages .* have 3"),
        (
            "weibull",
            {"estimator": "least_squares"},
            "first_age: weibull gives a rate of 0 at age 0",
        ),
        ("gompertz", {"age_origin": 2}, "age_origin: is 2, past the first age"),
        ("heligman_pollard", {"rate": "force"}, "rate: heligman_pollard gives qx or mx"),
    ],
)
def test_what_cannot_be_fitted_is_refused(client, kind, options, message):
    with pytest.raises(InvalidArgumentError, match=f"^{message}"):
        client.fit_law(RATES, kind, **options)
