"""Abridged life tables, and the way between them and single ages."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from lifecalc import InvalidArgumentError
from tests.support.reference import reference
from tests.support.replies import codes

STARTS = [0, 1, *range(5, 101, 5)]


def demotools(ax_method, a0_rule):
    rows = reference("peers/expected/abridged_life_table.csv")
    rows = rows[(rows.ax_method == ax_method) & (rows.a0_rule == a0_rule)]
    data = {name: rows[name] for name in ("age", "deaths", "exposure")}
    return rows, data | {"age_width": np.diff(STARTS, append=105), "open_age": 100, "sex": "male"}


@pytest.mark.parametrize("case", [("pas", "cd"), ("pas", "ak"), ("un", "cd")])
def test_abridged_tables_against_r_demotools(client, case):
    expected, data = demotools(*case)
    (table,) = client.build_life_table(data, ax=expected.nax).life_tables
    for ours, theirs in (("qx", "nqx"), ("lx", "lx"), ("ex", "ex_constant_tail")):
        assert_allclose(getattr(table, ours), expected[theirs], rtol=1e-8)
    assert_allclose(table.person_years[:-1], expected.person_years[:-1], rtol=1e-8)


def test_greville_against_r_demotools_up_to_the_last_closed_group(client):
    expected, data = demotools("un", "cd")
    (table,) = client.build_life_table(data, ax_rule="greville").life_tables
    assert_allclose(table.ax[2:-2], expected.nax[2:-2], rtol=1e-8)


def test_greville_is_near_the_true_separation_and_survives_a_round_trip(client):
    single = {"age": range(40, 95), "mx": 4e-5 * 1.095 ** np.arange(40, 95)}
    abridged = client.abridge_life_table(single, constant_force_from=0)
    (table,) = client.build_life_table(abridged, ax_rule="greville").life_tables
    assert_allclose(table.ax, abridged.life_tables[0].ax, atol=0.025)
    as_qx = abridged.data.replace(mx=None, qx=table.qx)
    (again,) = client.build_life_table(as_qx, ax_rule="greville").life_tables
    assert_allclose(again.mx, table.mx, rtol=1e-10)


def test_abridging_keeps_survivors_and_years_lived(client):
    data = client.get_demo_data("mexico_conapo_female")
    single, abridged = client.build_life_table(data), client.abridge_life_table(data)
    for detailed, table in zip(single.life_tables, abridged.life_tables, strict=True):
        assert (table.age.tolist(), table.age_width[-2:].tolist()) == (STARTS[:-1], [5, 0])
        assert_allclose(table.lx, detailed.lx[table.age], rtol=1e-12)
        assert_allclose(table.person_years, np.add.reduceat(detailed.person_years, table.age))
    rebuilt = client.build_life_table(abridged, ax=abridged.to_frame().ax)
    assert_allclose(rebuilt.to_frame().ex, abridged.to_frame().ex, rtol=1e-12)


def test_abridging_to_given_groups(client):
    data = {"age": range(60, 65), "lx": [100, 90, 70, 40, 0]}
    (table,) = client.abridge_life_table(data, group_ages=[60], open_age=62, radix=100).life_tables
    assert (table.qx.tolist(), table.age_width.tolist()) == (pytest.approx([0.3, 1]), [2, 0])
    assert_allclose(table.person_years, [95 + 80, 55 + 20])


@pytest.mark.parametrize("method", ["spline", "constant_force", "uniform"])
def test_expanding_keeps_the_survivors_of_every_group(client, method):
    abridged = client.abridge_life_table(client.get_demo_data("mexico_conapo_male"), open_age=85)
    reply = client.expand_life_table(abridged, method=method, ax=abridged.to_frame().ax)
    for grouped, table in zip(abridged.life_tables, reply.life_tables, strict=True):
        assert_allclose(table.lx[grouped.age], grouped.lx, rtol=1e-12)
        assert table.ex[85] == pytest.approx(grouped.ex[-1])
    if method != "spline":
        assert np.ptp((table.dx if method == "uniform" else table.qx)[80:85]) < 1e-9
    assert (reply.table.first_year, reply.table.age_count, reply.data.open_age) == (2011, 86, 85)


def test_the_spline_recovers_gompertz_rates(client):
    qx = -np.expm1(-4e-5 * 1.1 ** np.arange(30, 95))
    grouped = 1 - (1 - qx).reshape(-1, 5).prod(axis=1)
    data = {"age": range(30, 95, 5), "age_width": [5] * 13, "qx": grouped}
    assert_allclose(client.expand_life_table(data).table.qx, qx, rtol=1e-9)


def test_the_spline_recovers_a_national_table(client):
    data = client.get_demo_data("mexico_conapo_female")
    single, abridged = client.build_life_table(data).life_tables[0], client.abridge_life_table(data)
    table = client.expand_life_table(abridged, ax=abridged.to_frame().ax).life_tables[0]
    assert_allclose(table.qx[20:95], single.qx[20:95], rtol=0.03)
    assert_allclose(table.qx[:20], single.qx[:20], rtol=0.3)
    assert table.ex[0] == pytest.approx(single.ex[0], abs=0.01)


def test_expanding_groups_without_deaths_or_survivors(client):
    reply = client.expand_life_table({"age": [0, 5, 10], "age_width": [5] * 3, "qx": [0.1, 0, 1]})
    assert_allclose(reply.table.qx[5:], [0] * 5 + [1 / 5, 1 / 4, 1 / 3, 1 / 2, 1])
    assert codes(reply) == ["infants_grouped"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"open_age": 62}, "open_age: needs data that reach the end of life"),
        ({"group_ages": [61, 62]}, "group_ages: must rise from the first age of the data, 60"),
        ({"group_ages": [60, 70]}, "group_ages: a group starts at age 70"),
        ({"group_ages": [60], "group_width": 2}, "group_width: cannot be given together"),
    ],
)
def test_groups_that_the_data_cannot_give_are_refused(client, options, message):
    with pytest.raises(InvalidArgumentError, match=f"^{message}"):
        client.abridge_life_table({"age": range(60, 64), "qx": [0.1] * 4}, **options)
