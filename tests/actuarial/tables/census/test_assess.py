import numpy as np
import pytest

from lifecalc import InvalidArgumentError
from tests.support.reference import national, reference
from tests.support.replies import codes

AGES = np.arange(100)
HEAPED = np.where(AGES % 5 == 0, 2.0, 1.0)


def index(result, kind, sex="total"):
    (found,) = (i for i in result.indices if (i.kind, i.sex) == (kind, sex))
    return found


def two_sexes(age, male, female, **fields):
    sex = ["male"] * len(age) + ["female"] * len(age)
    return {"age": [*age, *age], "sex": sex, "population": [*male, *female], **fields}


@pytest.mark.parametrize(
    ("population", "whipple", "same_end", "equal_length", "bands"),
    [
        (np.ones(100), 100, 2.9240, 0, ("very accurate", "low")),
        (100 - AGES, 100, 0.1729, 0, ("very accurate", "low")),
        (HEAPED, 166.6667, 25.3620, 26.6667, ("deficient", "high")),
        (1.0 * (AGES % 10 == 0), 500, 180, 180, ("very deficient", "very high")),
    ],
)
def test_whipple_and_myers_of_known_shapes(
    client, population, whipple, same_end, equal_length, bands
):
    census = {"age": AGES, "population": population}
    result = client.assess_census(census)
    assert index(result, "whipple").value == pytest.approx(whipple, abs=5e-5)
    assert index(result, "myers").value == pytest.approx(same_end, abs=5e-5)
    assert (index(result, "whipple").band, index(result, "myers").band) == bands
    assert (result.convention, result.myers_windows, result.myers_last_age) == (
        "soriano",
        "same_end",
        99,
    )
    equal = client.assess_census(census, myers_windows="equal_length")
    assert index(equal, "myers").value == pytest.approx(equal_length, abs=5e-5)


def test_digits_that_attract_are_positive(client):
    result = client.assess_census({"age": AGES, "population": HEAPED}, myers_windows="equal_length")
    expected = 100 * HEAPED[:10] / 12 - 10
    np.testing.assert_allclose(result.digit_preferences[0].deviation, expected)


def test_a_band_starts_at_its_limit(client):
    population = np.where(AGES % 5 == 0, 4.0, 3.0)
    whipple = index(client.assess_census({"age": AGES, "population": population}), "whipple")
    assert (whipple.value, whipple.band) == (125, "deficient")


def test_avoided_digits_are_flagged(client):
    assert "digits_avoided" in codes(client.assess_census({"age": AGES, "population": 3 - HEAPED}))


def test_india_1971_against_demotools(client):
    census = {**reference("peers/data/india_1971_male_census.csv"), "open_age": 100}
    expected = reference("peers/expected/age_quality.csv").value[:4]
    usual = client.assess_census(census, convention="demotools")
    pasex = client.assess_census(census, convention="demotools", myers_windows="same_end")
    found = [index(usual, kind) for kind in ("whipple", "whipple_zero", "myers")]
    found.append(index(pasex, "myers"))
    np.testing.assert_allclose([i.value for i in found], expected, rtol=1e-8)
    assert (found[0].band, found[2].band) == ("very deficient", "very high")


@pytest.mark.parametrize(("country", "year"), [("mexico", 1990), ("france", 1970)])
def test_united_nations_index_against_demotools(client, country, year):
    male, female = (national(country, sex, years=(year, year)) for sex in ("male", "female"))
    census = two_sexes(male.age, male.exposure, female.exposure)
    result = client.assess_census(census, convention="demotools")
    rows = reference("peers/expected/age_quality.csv")
    found = [
        index(result, "age_ratio", "male"),
        index(result, "age_ratio", "female"),
        index(result, "sex_ratio"),
        index(result, "united_nations"),
    ]
    expected = rows[rows.input == f"{country}_{year}_exposure"].value
    np.testing.assert_allclose([i.value for i in found], expected, rtol=1e-8)


@pytest.mark.parametrize(("year", "expected"), [(1990, 13.5415), (2000, 12.9048)])
def test_united_nations_index_of_soriano_table_2_2(client, year, expected):
    rows = reference("soriano-2005/pyramid_baja_california.csv").query("year == @year")
    census = two_sexes(
        rows.age, rows.male_percent, rows.female_percent, age_width=[5] * 2 * len(rows)
    )
    found = index(client.assess_census(census), "united_nations")
    assert found.value == pytest.approx(expected, abs=5e-5)
    assert found.band == "satisfactory"


def test_united_nations_index_by_hand(client):
    male, female = np.full(15, 100.0), np.full(15, 100.0)
    male[7] = 120
    census = two_sexes(range(0, 75, 5), male, female, age_width=[5] * 30)
    age_ratio = (20 + 2 * 100 / 11) / 13
    result = client.assess_census(census)
    assert index(result, "united_nations").value == pytest.approx(age_ratio + 3 * 40 / 13)
    result = client.assess_census(census, convention="demotools")
    assert index(result, "united_nations").value == pytest.approx(age_ratio + 3 * 40 / 14)


def test_pyramid_leaves_out_the_unknown(client):
    census = {
        "age": [0, 1, 2, 0, 0, 1, 2, 1],
        "age_kind": ["closed", "closed", "open", "unknown", "closed", "closed", "open", "closed"],
        "sex": ["male"] * 4 + ["female"] * 3 + ["unknown"],
        "year": 2020,
        "population": [10, 20, 5, 15, 15, 25, 25, 10],
    }
    (pyramid,) = client.assess_census(census, pyramid_width=2).pyramids
    assert (pyramid.year, list(pyramid.age), list(pyramid.age_width)) == (2020, [0, 2], [2, 0])
    np.testing.assert_allclose(pyramid.male_share, [0.3, 0.05])
    np.testing.assert_allclose(pyramid.female_share, [0.4, 0.25])
    np.testing.assert_allclose(pyramid.total, [70, 30])
    assert (pyramid.unknown_age_share, pyramid.unknown_sex_share) == (0.12, 0.08)


def test_each_year_is_assessed(client):
    census = {
        "age": [*AGES, *AGES],
        "year": [2010] * 100 + [2000] * 100,
        "deaths": [*np.ones(100), *HEAPED],
    }
    result = client.assess_census(census, indices="whipple")
    frame = result.to_frame()
    assert (result.measure, list(frame.year)) == ("deaths", [2000, 2010])
    np.testing.assert_allclose(frame.value, [500 / 3, 100])


def test_myers_stops_before_the_open_group(client):
    result = client.assess_census({"age": AGES, "population": 100 - AGES, "open_age": 85})
    assert result.myers_last_age == 79


def test_an_undefined_index_is_a_warning_unless_asked_for(client):
    census = {"age": range(0, 80, 5), "age_width": [5] * 16, "population": [9] * 16}
    result = client.assess_census(census)
    assert [i.kind for i in result.indices] == ["age_ratio"]
    assert set(codes(result)) == {"index_undefined"}
    with pytest.raises(InvalidArgumentError, match=r"whipple needs .* lacks ages 23-62"):
        client.assess_census(census, indices=["whipple"])


def test_zero_denominators_name_the_ages(client):
    female = np.where((AGES >= 40) & (AGES < 45), 0, 1)
    with pytest.raises(InvalidArgumentError, match=r"group at age 40 \(female\)"):
        client.assess_census(two_sexes(AGES, HEAPED, female), indices="united_nations")
    with pytest.raises(InvalidArgumentError, match="0 at ages 23-62"):
        client.assess_census({"age": AGES, "population": 1.0 * (AGES < 20)}, indices="whipple")
