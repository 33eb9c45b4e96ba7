import numpy as np
import pytest

from lifecalc import InvalidArgumentError
from tests.support.reference import reference

TABLES = [(year, sex) for year in (2005, 2015, 2024) for sex in ("male", "female")]
MODELS = {
    "two_group": ("group_means", 1),
    "grouped_2": ("group_means", 2),
    "grouped_3": ("group_means", 3),
    "ols_1": ("least_squares", 1),
    "ols_2": ("least_squares", 2),
    "ols_3": ("least_squares", 3),
}
MIDPOINT = {"infant_rule": "uniform", "open_mx": 2}

AGES = np.arange(101)
STANDARD_LX = np.exp(-0.02 * (AGES > 0) - 0.0005 * AGES - 0.0004 * (1.1**AGES - 1))
STANDARD = {"age": AGES, "lx": STANDARD_LX}


def chavez(name, year, sex, model=None):
    rows = reference(f"chavez-2008/{name}.csv")
    rows = rows[(rows.year == year) & (rows.sex == sex)]
    return rows if model is None else rows[rows.model == model]


def fit(client, year, sex, model, column="logit", **options):
    def data(rows):
        if column == "logit":
            return {"age": rows.age, "lx": (1 / (1 + np.exp(2 * rows.logit))).fillna(1)}
        return {"age": rows.age, column: rows[column], "open_age": 100}

    observed, standard = (chavez("observed_tables", y, sex) for y in (year, 2025))
    estimator, degree = MODELS[model]
    options = {"open_mx": observed.open_mx.iloc[-1], **options}
    return client.fit_brass(
        data(observed), data(standard), estimator=estimator, degree=degree, **options
    )


def close(found, expected, tolerance):
    """Compares where the source has a figure."""
    expected = np.asarray(expected, dtype=float)
    printed = ~np.isnan(expected)
    np.testing.assert_allclose(
        np.asarray(found)[printed], expected[printed], rtol=0, atol=tolerance
    )


def related(*coefficients):
    """Survivors whose logits are a polynomial in the standard's."""
    logit = 0.5 * np.log(1 / STANDARD_LX[1:] - 1)
    return np.append(1, 1 / (1 + np.exp(2 * np.polyval(coefficients[::-1], logit))))


@pytest.mark.parametrize(("year", "sex"), TABLES)
@pytest.mark.parametrize(
    ("column", "coefficient", "measure", "ex", "lx"),
    [
        ("logit", 1e-6, 1e-6, 1e-4, 0.1),
        ("lx", 3e-4, 2e-3, 3e-3, 7),
        ("qx", 2e-3, 1e-2, 0.02, 50),
    ],
)
def test_all_six_models_of_chavez(client, year, sex, column, coefficient, measure, ex, lx):
    for model in MODELS:
        result = fit(client, year, sex, model, column)
        (row,) = chavez("coefficients", year, sex, model).itertuples()
        expected = [row.a0, row.a1, row.a2, row.a3][: len(result.coefficients)]
        close(result.coefficients, expected, coefficient)
        found = [result.max_absolute_error, result.mae, result.rmse]
        close(found, [row.max_abs_error, row.mean_abs_error, row.rmse], measure)
        rows = chavez("computed_life_expectancy", year, sex, model)
        close(result.life_table.ex[rows.age], rows.ex, ex)
        close(result.ex_gap[rows.age], rows.gap, ex)
        close(result.life_table.lx[rows.age], rows.lx, lx)


@pytest.mark.parametrize(("year", "sex"), TABLES)
def test_published_coefficients_and_tables(client, year, sex):
    for model in MODELS:
        result = fit(client, year, sex, model, **(MIDPOINT if model.startswith("ols") else {}))
        published = chavez("coefficients", year, sex, model).filter(like="published").iloc[0]
        tolerance = 6e-5 if model.startswith("grouped") else 2e-5
        close(result.coefficients, published[: len(result.coefficients)], tolerance)
        rows, table = chavez("fitted_tables", year, sex, model), result.life_table
        close(np.append(0, result.logits.fitted)[rows.age], rows.logit, 2e-5)
        for name, tolerance in (("qx", 2e-5), ("lx", 1), ("person_years", 1), ("ex", 0.0051)):
            close(getattr(table, name)[rows.age], rows[name], tolerance)
        if len(gaps := chavez("ex_gaps", year, sex, model)):
            found = result.ex_gap
            if (gaps.observed_convention != "midpoint").any():
                usual = fit(client, year, sex, model)
                found = usual.ex_gap + usual.life_table.ex - table.ex
            close(found[gaps.age], gaps.gap, 1e-4)
        if len(means := chavez("group_means", year, sex, model)):
            close(result.group_means.standard, means.mean_standard_logit, 6e-5)
            close(result.group_means.observed, means.mean_observed_logit, 6e-5)


@pytest.mark.parametrize(("year", "sex"), [*TABLES, (2025, "male"), (2025, "female")])
def test_the_identity_gives_the_published_observed_table(client, year, sex):
    rows = chavez("observed_tables", year, sex)
    standard = {"age": rows.age, "lx": (1 / (1 + np.exp(2 * rows.logit))).fillna(1), "sex": sex}
    table = client.build_brass_table(standard, [0, 1], open_mx=rows.open_mx.iloc[-1]).life_table
    for name, tolerance in (
        ("qx", 2e-5), ("dx", 1), ("person_years", 1), ("person_years_above", 2), ("ex", 0.0051),
    ):  # fmt: skip
        close(getattr(table, name), rows[name], tolerance)


@pytest.mark.parametrize("sex", ["male", "female"])
def test_series_of_chavez(client, sex):
    rows = reference("chavez-2008/observed_tables.csv").query("sex == @sex")
    standard, observed = (
        part[["age", "year", "lx"]] for part in (rows[rows.year == 2025], rows[rows.year < 2025])
    )
    result = client.project_brass(standard, 2030, observed=observed, estimator="group_means")
    published = reference("chavez-2008/two_group_series.csv").query("sex == @sex")
    published = published.set_index("year").reindex(result.series.year)
    assert published.alpha.count() >= 2
    close(result.series.alpha, published.alpha, 3e-5)
    close(result.series.beta, published.beta, 3e-5)


@pytest.mark.parametrize(
    ("estimator", "coefficients"),
    [("group_means", (0.2, 0.9)), ("least_squares", (0.1, 1.1, 0.02, 0.005))],
)
def test_an_exact_relation_is_recovered(client, estimator, coefficients):
    lx = related(*coefficients)
    result = client.fit_brass(
        {"age": AGES, "lx": lx},
        STANDARD,
        estimator=estimator,
        degree=len(coefficients) - 1,
        open_mx=0.5,
    )
    np.testing.assert_allclose(result.coefficients, coefficients)
    np.testing.assert_allclose(result.to_frame().lx, 100_000 * lx)
    q0 = 1 - lx[1]
    np.testing.assert_allclose(
        result.life_table.ax[:5], [0.0425 + 2.875 * q0, 0.44, 0.47, 0.49, 0.5]
    )
    assert (result.life_table.ex[-1], result.infant_rule) == (pytest.approx(2), None)
    quote = client.quote(
        {"product": "pure_endowment", "lives": 40, "term": 25, "amount": 1},
        {"mortality": result, "interest": 0},
    )
    assert quote.epv == pytest.approx(lx[65] / lx[40])


def test_counts_fitted_to_themselves_give_their_own_life_table(client):
    data = client.get_demo_data("mexico_2010_female").data
    result = client.fit_brass(data, data, infant_rule="andreev_kingkade")
    np.testing.assert_allclose(result.coefficients, [0, 1], atol=1e-12)
    np.testing.assert_allclose(
        result.life_table.ex, client.build_life_table(data).life_tables[0].ex
    )
    np.testing.assert_allclose(result.data.mx, data.deaths / data.exposure)


@pytest.mark.parametrize(
    "options",
    [
        {"infant_rule": "coale_demeny", "ax_rule": "greville", "radix": 1},
        {"infant_rule": "uniform", "infant_ax": 0.2, "constant_force_from": 60},
        {"ax": [9, 10, 3, 1.5, 0.1]},
    ],
)
def test_life_table_options_are_those_of_build_life_table(client, options):
    data = {
        "age": [60, 40, 5, 1, 0],
        "age_width": [0, 20, 35, 4, 1],
        "open_age": 60,
        "mx": [0.06, 0.008, 0.002, 0.001, 0.03],
    }
    built, fitted = (
        client.build_life_table(data, **options),
        client.fit_brass(data, data, **options),
    )
    np.testing.assert_allclose(fitted.life_table.person_years, built.life_tables[0].person_years)
    for name in ("infant_rule", "ax_rule", "constant_force_from"):
        assert getattr(fitted, name) == getattr(built, name)


def test_the_end_of_the_table_follows_the_data(client):
    qx = 1 - STANDARD_LX[1:] / STANDARD_LX[:-1]
    unclosed = {"age": AGES[:-1], "qx": qx}
    result = client.fit_brass(unclosed, unclosed)
    assert (result.logits.age[-1], result.table.qx[-1]) == (100, pytest.approx(qx[-1]))
    closed = client.fit_brass({"age": AGES, "qx": [*qx, 1]}, STANDARD)
    assert (closed.life_table.ex[-1], closed.warnings) == (0.5, [])
    short = client.fit_brass(STANDARD, STANDARD)
    assert short.life_table.age[-1] == 99
    assert "last_row_dropped" in [warning.code for warning in short.warnings]
    no_rate = client.fit_brass({**STANDARD, "open_age": 100}, STANDARD)
    assert (no_rate.life_table, no_rate.table.open_ended) == (None, True)
    assert [warning.code for warning in no_rate.warnings] == ["no_life_table"]


def test_ages_without_a_logit_can_be_left_out_of_the_fit(client):
    observed = {"age": AGES, "lx": np.where(AGES < 99, related(0.2, 0.9), 0)}
    with pytest.raises(InvalidArgumentError, match="nobody survives to ages 99-100"):
        client.fit_brass(observed, STANDARD)
    np.testing.assert_allclose(
        client.fit_brass(observed, STANDARD, last_age=98).coefficients, [0.2, 0.9]
    )


def test_projection_follows_each_parameters_line(client):
    years = [1990, 2000, 2010, 2015]
    parameters = [(0.9, 0.5), (0.3, 0.9), (0.2, 0.95), (0.15, 0.975)]
    observed = {
        "age": np.tile(AGES, 4),
        "year": np.repeat(years, 101),
        "lx": np.concatenate([related(*pair) for pair in parameters]),
    }
    options = {"trend_from": 2000, "first_year": 2020, "open_mx": 0.5}
    result = client.project_brass(STANDARD, 2030, observed=observed, **options)
    assert (result.alpha_slope, result.beta_slope) == pytest.approx((-0.01, 0.005))
    assert (result.life_table.year, result.table.first_year) == (2030, 2020)
    np.testing.assert_allclose(result.life_table.lx, 100_000 * related(0, 1.05))
    np.testing.assert_allclose(np.cumprod(1 - result.table.qx[:100]), related(0.1, 1)[1:])
    again = client.project_brass(STANDARD, 2030, series=result.series, **options)
    np.testing.assert_allclose(again.table.qx, result.table.qx)


def test_refusals(client):
    with pytest.raises(InvalidArgumentError, match="only one of them has ages 91-100"):
        client.fit_brass({"age": AGES[:91], "lx": STANDARD_LX[:91]}, STANDARD)
    with pytest.raises(InvalidArgumentError, match="100 needs 101 ages"):
        client.fit_brass(STANDARD, STANDARD, degree=100)
    with pytest.raises(InvalidArgumentError, match="can determine"):
        client.fit_brass(STANDARD, {"age": AGES, "lx": np.where(AGES, 0.5, 1)})
    with pytest.raises(InvalidArgumentError, match="beta is 0"):
        client.build_brass_table(STANDARD, [0.1, 0])
    with pytest.raises(InvalidArgumentError, match=r"logits fall at ages 1-\d+"):
        client.build_brass_table(STANDARD, [0, 1, 0.4])
    falling = {"year": [2000, 2010], "alpha": [0, 0], "beta": [1, 0.6]}
    with pytest.raises(InvalidArgumentError, match=r"beta is -0\.2 in 2030"):
        client.project_brass(STANDARD, 2030, series=falling)


def test_the_columns_of_a_life_table_go_in_as_they_are(client):
    (table,) = client.build_life_table(client.get_demo_data("mexico_2010_male")).life_tables
    data = {"age": table.age, "age_width": table.age_width, "lx": table.lx}
    reply = client.fit_brass(data, data, open_mx=table.mx[-1], ax=table.ax)
    assert reply.life_table.ex == pytest.approx(table.ex, rel=1e-9)
