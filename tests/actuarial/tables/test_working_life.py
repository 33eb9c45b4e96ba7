import numpy as np
import pytest

from lifecalc import InvalidArgumentError
from tests.support.reference import reference

# The thesis's name, the API's, and the tolerance that the print's rounding allows.
COLUMNS = [
    ("npx", "px", 1e-4),
    ("nlx", "person_years", 0.51),
    ("tx", "person_years_above", 0.51),
    ("ex", "ex", 0.51),
    ("central_rate", "activity_rate", 1e-4),
    ("alpha", "exact_activity_rate", 1e-4),
    ("l_a", "active_survivors", 0.51),
    ("l_i", "inactive_survivors", 0.51),
    ("l_ai", "would_retire", 2),
    ("l_aa", "would_stay_active", 2),
    ("l_ia", "would_enter", 2),
    ("l_ii", "would_stay_inactive", 2),
    ("h_ia", "entries", 2),
    ("h_ai", "retirements", 2),
    ("nl_a", "active_person_years", 3),
    ("nl_i", "inactive_person_years", 3),
    ("t_a", "active_person_years_above", 12),
    ("e_aa", "active_years_if_active", 0.01),
    ("e_ai", "inactive_years_if_active", 0.01),
    ("e_ia_averaged", "averaged_active_years_if_inactive", 0.01),
    ("e_ii_averaged", "averaged_inactive_years_if_inactive", 0.01),
    ("m_ia", "entry_rate", 1e-4),
    ("m_ai", "retirement_rate", 1e-4),
    ("d_aa", "deaths_staying_active", 2),
    ("d_ia", "deaths_after_entry", 2),
    ("d_ai", "deaths_before_retirement", 2),
    ("d_a", "active_deaths", 2),
    ("m_ad", "active_death_rate", 1e-4),
    ("e_ia", "active_years_if_inactive", 1e-4),
    ("e_ii", "inactive_years_if_inactive", 1e-4),
]

AGE = np.array([12, *range(15, 85, 5)])
POPULATION = np.linspace(9000, 1000, 15)
LX = 97_000 * np.exp(-0.0004 * (1.1**AGE - 1.1**12))
ONE_HUMP = np.array([0.05, 0.4, 0.75, 0.9, 0.95, 0.95, 0.94, 0.92, 0.87, 0.78, 0.6])
TWO_HUMPS = np.array([0.08, 0.3, 0.48, 0.5, 0.4, 0.38, 0.45, 0.47, 0.38, 0.27, 0.15])


def build(client, rate=ONE_HUMP, lx=LX, **options):
    active = rate * POPULATION[: len(rate)]
    return client.build_working_life_table(AGE, POPULATION, active, lx, **options)


def soriano(client, case, **options):
    rows = reference("soriano-2005/working_life_inputs.csv").query("case_id == @case")
    options = {"lx": rows.lx, **options}
    return client.build_working_life_table(
        rows.age, rows.population, rows.active_population.dropna(), **options
    )


def test_the_24_tables_of_soriano(client):
    cases = reference("soriano-2005/working_life_cases.csv")
    expected = reference("soriano-2005/working_life_expected.csv")
    assert len(cases) == 24
    for case in cases.itertuples():
        table = soriano(client, case.case_id, open_expectancy=2.5)
        rows, totals = expected[expected.case_id == case.case_id], table.yearly_totals
        for theirs, ours, tolerance in COLUMNS:
            np.testing.assert_allclose(
                getattr(table, ours), rows[theirs], 0, tolerance, err_msg=f"{case.case_id} {ours}"
            )
        assert table.peak_age == case.peak_age
        for found, printed, digits in (
            (table.exact_activity_rate.max(), case.peak_alpha, 4),
            (table.gross_active_years[0], case.gross_years_12, 4),
            (table.net_active_years[0], case.net_years_12, 4),
            (totals.entries, case.entries, 2),
            (totals.retirements, case.retirements, 2),
            (totals.active_deaths, case.active_deaths, 2),
            (totals.replacement_ratio, case.replacement_ratio, 4),
            (totals.growth_rate, case.growth_rate, 6),
        ):
            assert found == pytest.approx(printed, abs=0.5 * 10**-digits)


def test_closing_with_the_life_tables_own_expectancy(client):
    life = reference("soriano-2005/abridged_life_table.csv").set_index("age")
    table = soriano(client, "a122", open_expectancy=464739 / life.lx[80])
    found = table.ex[0], table.active_years_if_active[0], table.inactive_years_if_active[0]
    assert found == pytest.approx((69.397, 43.183, 26.214), abs=5e-4)


def test_flows_and_expectancies_balance(client):
    t = build(client, open_expectancy=7)
    following = t.active_survivors + t.entries - t.retirements - t.active_deaths
    np.testing.assert_allclose(following[:-1], t.active_survivors[1:], atol=1e-9)
    years = t.active_survivors * t.active_years_if_active
    years += t.inactive_survivors * t.active_years_if_inactive
    np.testing.assert_allclose(years, t.active_person_years_above)
    np.testing.assert_allclose(t.activity_rate[-4:], [0.45, 0.3, 0.15, 0])
    assert (t.ex[-1], t.peak_age, t.warnings) == (7, 35, [])


def test_survivors_at_12_from_an_abridged_table(client):
    lx = {"lx": [94862, 94714, *(LX[2:] * 0.9)], "lx_age": [10, *AGE[1:]]}
    assert round(build(client, **lx).lx[0]) == 94803
    exponential = build(client, **lx, lx_interpolation="exponential")
    assert exponential.lx[0] == pytest.approx(94862**0.6 * 94714**0.4, rel=1e-12)


def test_two_humps_are_refused_until_smoothed(client):
    with pytest.raises(InvalidArgumentError, match=r"peak at age 25.*ages 35, 40"):
        build(client, TWO_HUMPS)
    table = build(client, TWO_HUMPS, smoothing_degree=2)
    middle = (AGE[:11] + AGE[1:12]) / 2
    parabola = np.polyval(np.polyfit(middle, TWO_HUMPS, 2), middle)
    np.testing.assert_allclose(table.activity_rate[:11], parabola)
    assert min(table.entries.min(), table.retirements.min()) == 0
    with pytest.raises(InvalidArgumentError, match="two humps"):
        build(client, TWO_HUMPS, smoothing_degree=8)


def test_a_flat_top_peaks_at_its_youngest_age(client):
    assert build(client, np.array([0.1, 0.4, *[0.7] * 9])).peak_age == 25


def test_nobody_or_everybody_works(client):
    idle = build(client, np.zeros(11))
    assert not idle.active_years_if_active.any()
    assert idle.yearly_totals.replacement_ratio is None
    assert build(client, np.ones(11)).active_years_if_inactive[1] == 0


def test_assumptions_are_warned_of(client):
    table = build(client, np.append(ONE_HUMP, [0.5, 0.3, 0.2, 0.1]))
    assert [w.code for w in table.warnings] == ["open_expectancy_assumed", "open_group_inactive"]
    assert (table.open_expectancy, table.activity_rate[-1]) == (2.5, 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rate": np.array([0.1, 1.2])}, "exceeds all persons at age 15"),
        ({"lx": LX[::-1]}, "lx: rises at ages 15, 20"),
        ({"lx": np.append(LX[:-1], 0)}, "lx: must be above 0 at age 80"),
        ({"lx": LX[1:], "lx_age": AGE[1:]}, "does not reach age 12"),
        ({"smoothing_degree": 11}, "too high for 11 groups"),
        ({"smoothing_degree": 2}, "outside 0 to 1 at age 40"),
    ],
)
def test_refusals_name_the_ages(client, options, message):
    with pytest.raises(InvalidArgumentError, match=message):
        build(client, **options)
