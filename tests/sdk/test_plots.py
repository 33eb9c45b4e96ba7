"""Plots draw the numbers of their result, on labelled axes."""

import io
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

from lifecalc import Basis, Contract, MortalityData, MortalityTable
from lifecalc_service.api.examples import example_request


def panels(result):
    """The drawn axes by title, colour bars left out."""
    figure = result.plot(Figure())
    figure.savefig(io.BytesIO(), format="svg")
    found = [axes for axes in figure.axes if axes.get_label() != "<colorbar>"]
    assert all(axes.get_xlabel() and axes.get_ylabel() for axes in found)
    return {axes.get_title(): axes for axes in found}


def lines(axes):
    return {line.get_label(): line.get_ydata() for line in axes.lines}


@pytest.fixture(scope="module")
def fit(client):
    return client.fit_model(
        client.get_demo_data("mexico_conapo_male"), {"kind": "apc", "first_age": 60}
    )


def test_crude_rates_in_any_order_with_gaps_at_zero_and_a_name_that_is_no_formula():
    name = r"US$ \nonsense C$"
    data = MortalityData(
        age=[62, 60, 61, 63], deaths=[3, 1, 0, 0], exposure=[100, 50, 80, 0], name=name
    )
    (line,) = panels(data)[name].lines
    assert line.get_xdata().tolist() == [60, 61, 62, 63]
    np.testing.assert_array_equal(line.get_ydata(), [0.02, np.nan, 0.03, np.nan])


def test_a_table_by_age_and_year_has_a_line_a_year():
    table = MortalityTable(60, [0.1, 0.2, 0.09, 0.18], first_year=2030, age_count=2)
    assert [line.get_ydata().tolist() for line in panels(table)[""].lines] == [
        [0.1, 0.2],
        [0.09, 0.18],
    ]


def test_a_reply_plots_its_select_table(client):
    (axes,) = panels(client.get_table("sssm")).values()
    select = next(line for line in axes.lines if line.get_label() == "First policy year")
    assert dict(select.get_xydata())[40] == pytest.approx(0.000450643541)


def test_a_file_plots_its_one_population(client):
    (axes,) = panels(client.read_file(b"age,mx\n60,0.01\n61,0.02\n")).values()
    assert axes.lines[0].get_xydata().tolist() == [[60, 0.01], [61, 0.02]]


def test_life_table(client):
    drawn = panels(client.build_life_table({"age": [0, 1, 2], "qx": [0.1, 0.5, 1]}, radix=1000))
    assert drawn["Survivors"].lines[0].get_ydata() == pytest.approx([1000, 900, 450])


def test_pyramid_has_males_on_the_left(client):
    counts = {
        "age": [0, 5, 0, 5],
        "age_width": [5] * 4,
        "open_age": 5,
        "sex": ["male"] * 2 + ["female"] * 2,
    }
    drawn = panels(client.assess_census({**counts, "population": [10, 30, 20, 40]}))
    bars = [(bar.get_y(), bar.get_height(), bar.get_width()) for bar in drawn[""].patches]
    assert bars == [(0, 5, -10), (5, 5, -30), (0, 5, 20), (5, 5, 40)]


def test_graduation(client):
    data = {"age": range(60, 66), "mx": [0.01, 0.03, 0.02, 0.04, 0.06, 0.05]}
    reply = client.graduate_rates(data, moving_average=1, scale="mx")
    drawn = lines(panels(reply)["Crude and graduated rates"])
    assert drawn["Crude"] == pytest.approx(data["mx"])
    assert drawn["Graduated"][1:-1] == pytest.approx([0.02, 0.03, 0.04, 0.05])


def test_fitted_law(client):
    mx = 0.01 * 1.1 ** np.arange(5)
    (axes,) = panels(client.fit_law({"age": range(60, 65), "mx": mx}, "gompertz")).values()
    assert [line.get_ydata() for line in axes.lines] == [pytest.approx(mx)] * 2


def test_comparison_ranks_by_life_expectancy(client):
    rates = {r"$\low$": 0.02, "high": 0.04}
    tables = [
        {"data": {"age": [0, 1], "mx": [m, m], "open_age": 1}, "name": name}
        for name, m in rates.items()
    ]
    ranking = panels(client.compare_tables(tables))["Life expectancy at 0"]
    assert [label.get_text() for label in ranking.get_yticklabels()] == ["high", r"$\low$"]
    assert ranking.lines[0].get_xdata() == pytest.approx([25, 50])


def test_parameters_and_residuals(fit):
    drawn = panels(fit)
    heat = drawn.pop("Residuals mexico_conapo_male").collections[0].get_array()
    assert list(drawn) == ["Age effect", "Period index", "Cohort effect"]
    assert drawn["Period index"].lines[0].get_xdata().tolist() == list(range(2011, 2026))
    cell = fit.residuals[0].to_frame().query("age == 70 and year == 2014")
    assert heat[70 - 60, 2014 - 2011] == cell.residual.item()
    assert heat.mask[0, -1], "the youngest cohort has no weight, and so no residual"


@pytest.mark.parametrize(
    ("kind", "symbols"),
    [
        ("apci", ["a(x)", "k1(t)", "b(x)", "g(c)"]),
        ("structural", ["b", "c"]),
        ("li_lee", ["a(x)", "b1(x)", "k1(t)", "b2(x)", "k2(t)"]),
    ],
)
def test_parameters_of_other_models_have_a_line_for_each_population(client, kind, symbols):
    sexes = ["male", "female"] if kind == "li_lee" else ["male"]
    data = [client.get_demo_data(f"mexico_conapo_{sex}") for sex in sexes]
    figure = client.fit_model(data, {"kind": kind, "first_age": 80}).model.plot(Figure())
    assert [axes.get_ylabel() for axes in figure.axes] == symbols
    assert {len(axes.lines) for axes in figure.axes} == {len(sexes)}


@pytest.mark.parametrize("method", ["forecast", "simulate_paths"])
def test_fan_chart(client, fit, method):
    forecast = getattr(client, method)(fit, 10, level=0.9)
    rates, expectancy = panels(forecast).values()
    future = forecast.to_frame().query("age == 60")
    assert lines(rates)["Age 60"].tolist() == future.mx.tolist()
    assert set(rates.collections[-1].get_paths()[0].vertices[:, 1]) == {
        *future.mx_lower,
        *future.mx_upper,
    }
    assert expectancy.get_title() == "Life expectancy at 60, with 90% bounds"


def test_quote(client):
    terms = Contract("whole_life", 60), Basis(MortalityTable(60, [0.1, 0.2, 1]), 0.05)
    drawn = panels(client.quote(*terms, measures=["policy_values", "cash_flows"]))
    assert lines(drawn["Expected payments"])["Death"] == pytest.approx([0.1, 0.18, 0.72])
    assert lines(drawn["Policy values"])["Net"][1] == pytest.approx(
        1 - 1.761905 / 2.510204, abs=1e-6
    )
    with pytest.raises(TypeError, match="ask for the measure"):
        client.quote(*terms).plot()


@pytest.mark.parametrize(
    ("method", "call", "options", "label"),
    [
        ("assess_longevity_risk", "AssessLongevityRisk", {}, "Quantiles"),
        ("backtest_models", "BacktestModels", {}, "lee_carter"),
        ("fit_brass", "FitBrass", {}, "Fitted"),
        ("build_working_life_table", "BuildWorkingLifeTable", {}, "Active"),
        ("value_portfolio", "ValuePortfolio", {"include_cash_flows": True}, "Benefits"),
    ],
)
def test_other_results(client, method, call, options, label):
    first, *_ = panels(getattr(client, method)(**example_request(call) | options)).values()
    assert np.ptp(lines(first)[label]) > 0


def test_a_result_without_a_plot_says_so(client):
    with pytest.raises(TypeError, match="ListTablesResponse holds no one thing to plot"):
        client.list_tables().plot()


def test_without_matplotlib_the_sdk_imports_and_names_the_extra():
    program = (
        "import sys; sys.modules['matplotlib'] = None\n"
        "import lifecalc; lifecalc.MortalityTable(0, [1]).plot()"
    )
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert 'ImportError: plots need matplotlib: install it, or the extra "plot"' in result.stderr
