import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifecalc import InvalidArgumentError
from tests.support.reference import reference
from tests.support.replies import codes

WORKING_AGES = [12, *range(15, 80, 5)]


def fives(population, first=0, **fields):
    age = first + 5 * np.arange(len(population))
    return {"age": age, "age_width": [5] * len(age), "population": population, **fields}


def test_unknown_age_of_soriano_example(client):
    census = {
        "age": [0, 1, 0],
        "age_kind": ["closed", "open", "unknown"],
        "population": [54930, 456533 - 54930 - 3365, 3365],
        "active_population": [0, 200_000, 0],
    }
    result = client.correct_census(census)
    assert round(result.census.population[0]) == 55338
    assert result.census.active_population[1] == pytest.approx(200_000 * 456533 / (456533 - 3365))
    assert set(codes(result)) == {"unknown_spread"}


def test_unknown_activity_of_soriano_example(client):
    census = {
        "age": 12,
        "population": 4909648,
        "active_population": 2290305,
        "unknown_activity": 30817,
    }
    assert round(client.correct_census(census).census.active_population[0]) == 2304772


def test_unknown_sex_follows_its_age_and_unknown_age_its_sex(client):
    deaths = {
        "age": [0, 1, 0, 1, 0, 0],
        "age_kind": ["closed"] * 5 + ["unknown"],
        "sex": ["male", "male", "female", "female", "unknown", "female"],
        "deaths": [30, 10, 10, 28, 8, 20],
    }
    result = client.correct_census(deaths).census
    assert result.sex == ["male", "male", "female", "female"]
    np.testing.assert_allclose(result.deaths, [36, 10, 18, 42])


def test_sparse_records_with_unknown_year_and_sex(client):
    deaths = {
        "age": [1, 1, 1, 3, 2],
        "sex": ["male", "male", "male", "female", "unknown"],
        "year": [2019, 2020, 0, 2020, 2020],
        "deaths": [1, 3, 4, 2, 5],
        "sparse": True,
    }
    result = client.correct_census(deaths).census.deaths.reshape(2, 2, 4)
    np.testing.assert_allclose(result[0], [[0, 2, 0, 0], [0, 6, 4, 0]])
    np.testing.assert_allclose(result[1], [[0, 0, 0, 0], [0, 0, 1, 2]])


def test_a_sparse_year_with_no_stated_age_follows_the_other_years(client):
    deaths = {
        "age": [0, 1, 0],
        "age_kind": ["closed", "closed", "unknown"],
        "year": [2020, 2020, 1987],
        "deaths": [10, 30, 1],
        "sparse": True,
    }
    np.testing.assert_allclose(client.correct_census(deaths).census.deaths, [0.25, 0.75, 10, 30])


def test_two_tables_become_data_on_their_shared_groups(client):
    census = {"age": range(12), "population": [100] * 12, "sex": "female", "year": 2010}
    deaths = {
        "age": [0, 1, 5, 10, 0],
        "age_width": [1, 4, 5, 0, 0],
        "age_kind": ["closed", "closed", "closed", "open", "unknown"],
        "sex": "female",
        "deaths": [4, 2, 1, 13, 10],
    }
    result = client.correct_census({**census, "open_age": 11, "area": "Colima"}, deaths=deaths)
    (table,) = client.build_life_table(result).life_tables
    assert (table.year, list(table.age_width)) == (2010, [1, 4, 5, 0])
    np.testing.assert_allclose(table.mx, [6 / 100, 3 / 400, 1.5 / 500, 19.5 / 200])
    assert (result.data[0].name, result.data[0].sex) == ("Colima", "female")
    assert client.correct_census(result).census == result.census


def test_sparse_deaths_are_carried_to_the_end_of_the_census(client):
    census = {"age": range(4), "population": [9] * 4, "open_age": 3}
    result = client.correct_census(census, deaths={"age": 1, "deaths": 2, "sparse": True})
    assert (list(result.data[0].deaths), result.data[0].open_age) == ([0, 2, 0, 0], 3)
    result = client.correct_census(census, deaths={"age": 1, "deaths": 2})
    assert (list(result.data[0].age), set(codes(result))) == ([1], {"ages_left_out"})


def test_years_with_different_groups_are_pooled(client):
    census = {
        "age": [0, 1, 2, 0, 1],
        "age_kind": ["closed", "closed", "open", "closed", "open"],
        "year": [2000, 2000, 2000, 2010, 2010],
        "population": [1, 2, 3, 4, 5],
    }
    result = client.correct_census(census)
    assert list(result.census.population) == [1, 5, 4, 5]
    assert set(codes(result)) == {"age_groups_pooled"}


def test_sexes_are_chosen_or_added(client):
    census = {"age": [0, 0], "sex": ["female", "male"], "population": [3, 4]}
    assert list(client.correct_census(census, sex="female").census.population) == [3]
    assert list(client.correct_census(census, sex="total").census.population) == [7]


def test_one_sixteenth_keeps_a_cubic_and_removes_an_alternating_error(client):
    group = np.arange(10)
    cubic = 2000 - 30 * group - 2 * group**2 - group**3
    counted = cubic + 50 * (-1) ** group
    census = fives([*counted, 777], open_age=50)
    result = client.correct_census(census, one_sixteenth=True).census.population
    np.testing.assert_allclose(result, [*counted[:2], *cubic[2:8], *counted[8:], 777])


def soriano_census(rows):
    """The counts of 12-64, with other ages set to what the annex's graduated groups imply."""
    counted = dict(zip(rows.age, rows.population, strict=True))
    factor = rows.age_proration_factor.iloc[0]
    smooth = dict(zip(rows.age, 16 * rows.adjusted_population / factor, strict=True))

    def outer(age, step):
        inner = [counted[age + k * step] for k in (-2, -1, 0, 1)]
        return np.dot([-1, 4, 10, 4], inner) - smooth[age]

    counted[65], counted[10] = outer(55, 5), outer(20, -5)
    counted[70], counted[5] = outer(60, 5), outer(15, -5)
    single = {age + i: counted[age] / 5 for age in range(5, 75, 5) for i in range(5)}
    single |= dict.fromkeys([12, 13, 14], counted[12] / 3)
    single |= dict.fromkeys([10, 11], (counted[10] - counted[12]) / 2)
    threes = [sum(single[age + i] for i in range(3)) for age in (9, 12, 15, 18)]
    single |= dict.fromkeys([6, 7, 8], (np.dot([4, 10, 4, -1], threes) - smooth[12]) / 3)
    single[5] = 0
    age = np.arange(5, 76)
    population = np.array([single.get(x, 1000) for x in age])
    population[0] = counted[5] - population[1:5].sum()
    group = np.searchsorted([*rows.age, 65], age, side="right")

    def spread(column):
        return np.append(np.append(0, column / rows.population), 0)[group] * population

    return {
        "age": [*age, 0],
        "age_kind": ["closed"] * 70 + ["open", "unknown"],
        "population": [*population, (factor - 1) * population.sum()],
        "active_population": [*spread(rows.active), 0],
        "unknown_activity": [*spread(rows.status_unspecified), 0],
    }


@pytest.mark.parametrize("case", ["a80", "a90", "a122"])
def test_adjusted_counts_of_soriano(client, case):
    rows = reference("soriano-2005/census_adjustment.csv").query("case_id == @case")
    census, factor = soriano_census(rows), rows.age_proration_factor.iloc[0]
    spread = client.correct_census(census, group_ages=WORKING_AGES).census
    # The annex leaves the factor for unknown age off the active persons.
    np.testing.assert_allclose(
        spread.active_population[:11] / factor, rows.active_prorated, rtol=0, atol=0.005
    )
    result = client.correct_census(census, group_ages=WORKING_AGES, one_sixteenth=True).census
    np.testing.assert_allclose(result.population[:11], rows.adjusted_population, rtol=0, atol=1)
    error = np.abs(result.active_population[:11] / factor - rows.adjusted_active)
    assert (error <= np.where(rows.active_rule == "ratio", 1.2, 1)).all()


@pytest.mark.parametrize("method", ["sprague", "beers_ordinary", "beers_modified"])
def test_splitting_india_1971_against_demotools(client, method):
    census = {**reference("peers/data/india_1971_male_census.csv"), "open_age": 100}
    expected = reference("peers/expected/age_splitting.csv")[method]
    result = client.correct_census(census, group_width=5, split=method, allow_negative=True)
    np.testing.assert_allclose(result.census.population, expected, rtol=0, atol=1e-4)
    assert ("negative_counts" in codes(result)) == (expected < 0).any()


@pytest.mark.parametrize("method", ["sprague", "beers_ordinary", "beers_modified"])
def test_multipliers_recover_a_parabola(client, method):
    age = np.arange(40)
    smooth = 5000 - 20 * age - age**2
    result = client.correct_census({"age": age, "population": smooth}, group_width=5, split=method)
    np.testing.assert_allclose(result.census.population, smooth)


@given(st.lists(st.tuples(st.integers(2, 10), st.integers(0, 10**7)), min_size=1, max_size=12))
def test_monotone_keeps_totals_and_is_never_negative(client, groups):
    width, population = np.array(groups).T
    age = width.cumsum() - width
    census = {"age": age, "age_width": width, "population": population}
    single = client.correct_census(census, split="monotone").census.population
    assert (single >= 0).all()
    np.testing.assert_allclose(np.add.reduceat(single, age), population, rtol=0, atol=1e-6)


def test_infant_deaths_are_kept_or_warned_of(client):
    census = {"age": range(30), "deaths": [90, 8, 5, 4, 3, *[2] * 25]}
    kept = client.correct_census(census, group_width=5, split="sprague", keep_below=5)
    np.testing.assert_allclose(kept.census.deaths, census["deaths"])
    assert not kept.warnings
    lost = client.correct_census(census, group_width=5, split="monotone")
    assert set(codes(lost)) == {"infant_deaths_smoothed"}


def test_the_group_1_to_4_is_split_apart_from_the_multipliers(client):
    census = {"age": [0, 1, *range(5, 30, 5)], "age_width": [1, 4, *[5] * 5]}
    result = client.correct_census({**census, "population": [7, 28, *[35] * 5]}, split="sprague")
    np.testing.assert_allclose(result.census.population, np.full(30, 7))
    assert set(codes(result)) == {"split_by_monotone"}


@pytest.mark.parametrize(
    ("census", "options", "message"),
    [
        (fives([900, 800, 500, 60, 1]), {"split": "sprague"}, "negative at ages 18-22"),
        (fives([900, 1, 1, 1, 900]), {"one_sixteenth": True}, "negative at age 10"),
        (fives([9] * 4), {"split": "sprague"}, "five closed five-year groups"),
        (fives([9] * 5, open_age=20), {"one_sixteenth": True}, "five closed groups"),
        (fives([9] * 5), {"group_ages": [0, 12]}, "boundary between groups at age 12"),
        (fives([9] * 5), {"keep_below": 3}, "no group starts at age 3"),
        (fives([9, -1]), {}, r"census.population: -1 in row 1"),
        (fives([9], active_population=[10]), {}, "exceeds the population at age 0"),
        (fives([9], sex="male"), {"sex": "female"}, "only of male"),
        ({"age": [0, 1, 4], "population": [9] * 3}, {}, "no row for ages 2-3"),
        ({"age": [0, 1, 1], "population": [9] * 3}, {}, "more than one row for age 1"),
        ({"age": [0, 0], "sex": ["male", "total"], "deaths": [1, 2]}, {}, "total in row 1"),
        ({"age": [0, 0], "age_kind": ["open", "unknown"], "deaths": [0, 2]}, {}, "none of known"),
        (fives([9], year=2010), {"deaths": fives([9], deaths=[1], year=2011)}, "no year of"),
    ],
)
def test_refusals_name_the_place(client, census, options, message):
    with pytest.raises(InvalidArgumentError, match=message):
        client.correct_census(census, **options)
