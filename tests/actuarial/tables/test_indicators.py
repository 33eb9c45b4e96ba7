"""Survival ratios, the modal age and Chiang's bounds."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from lifecalc import InvalidArgumentError, MortalityData
from tests.support.mortality import counts
from tests.support.replies import codes


def test_survival_ratios_of_an_abridged_table(client):
    data = {"age": [0, 1, 5, 10, 15], "age_width": [1, 4, 5, 5, 5], "open_age": 15}
    (table,) = client.build_life_table(data | {"mx": [0.05, 0.01, 0.02, 0.03, 0.1]}).life_tables
    lived, above = table.person_years, table.person_years_above
    under_five, last = lived[0] + lived[1], above[4] / above[3]
    expected = [lived[2] / under_five] * 2 + [lived[3] / lived[2], last, last]
    assert_allclose(table.survival_ratio, expected)
    assert table.birth_survival_ratio == pytest.approx(under_five / 500_000)


def test_survival_ratios_of_single_and_of_uneven_ages(client):
    (table,) = client.build_life_table({"age": [60, 61, 62], "qx": [0.1, 0.2, 1]}).life_tables
    assert_allclose(table.survival_ratio, [0.81 / 0.95, 0.36 / 0.81, 0])
    assert (table.birth_survival_ratio, table.modal_age) == (None, None)
    uneven = {"age": [60, 63], "age_width": [3, 5], "qx": [0.1, 1]}
    assert len(client.build_life_table(uneven).life_tables[0].survival_ratio) == 0


def test_the_modal_age_of_gompertz(client):
    b, growth = 3e-5, 0.095
    ages = np.arange(116)
    lx = np.exp(-b / growth * np.expm1(growth * ages) - 0.1 * (ages > 0))
    (table,) = client.build_life_table({"age": ages, "lx": lx}).life_tables
    assert table.modal_age == pytest.approx(np.log(growth / b) / growth, abs=0.02)


@pytest.mark.parametrize("width", [1, 5])
def test_chiang_errors_against_the_delta_method(client, width):
    rows = counts(30, first_age=65, exposure=3000)[::width].assign(age_width=width)
    data = MortalityData.from_frame(rows, open_age=90)
    (table,) = client.build_life_table(data, level=0.9).life_tables
    deaths = np.append(rows.deaths[rows.age < 90], rows.deaths[rows.age >= 90].sum())
    entrants = deaths / table.qx
    variance = np.append(
        (table.qx * (1 - table.qx) / entrants)[:-1], table.mx[-1] ** 2 / deaths[-1]
    )

    def expectancy(rates):
        lx = np.append(1, np.cumprod(1 - rates[:-1]))
        return width * (lx[1:] + lx[:-1]).sum() / 2 + lx[-1] / rates[-1]

    rates = np.append(table.qx[:-1], table.mx[-1])
    slopes = (
        np.array([expectancy(rates + 1e-20j * unit).imag for unit in np.eye(rates.size)]) / 1e-20
    )
    error = np.sqrt(slopes**2 @ variance)
    assert table.ex_standard_error[0] == pytest.approx(error)
    assert table.ex_upper[0] == pytest.approx(table.ex[0] + 1.644854 * error)
    assert_allclose(table.qx_lower[:-1], (table.qx - 1.644854 * np.sqrt(variance))[:-1], rtol=1e-6)


def test_bounds_on_few_deaths_are_flagged(client):
    data = {"age": [5, 6, 7], "deaths": [0, 1, 30], "exposure": [500, 500, 100], "open_age": 7}
    reply = client.build_life_table(data, level=0.95)
    assert (reply.life_tables[0].qx_lower.tolist(), codes(reply)) == ([0, 0, 1], ["few_deaths"])


def test_bounds_need_counts(client):
    with pytest.raises(InvalidArgumentError, match=r"^level: .* need deaths"):
        client.build_life_table({"age": [5], "mx": [0.1]}, level=0.95)
