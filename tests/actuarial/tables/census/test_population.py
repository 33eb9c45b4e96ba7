import numpy as np
import pytest

from lifecalc import InvalidArgumentError, ResourceExhaustedError


def table(measure, by_year, **fields):
    """Single ages from 0, the last of them open."""
    count = len(next(iter(by_year.values())))
    return {
        "age": np.tile(np.arange(count), len(by_year)),
        "year": np.repeat(list(by_year), count),
        measure: np.concatenate(list(by_year.values())),
        "open_age": count - 1,
        **fields,
    }


def by_year(result):
    return result.population.population.reshape(len(set(result.population.year)), -1)


TWO_CENSUSES = table("population", {2000: [100, 400], 2010: [200, 100]})
CENSUS = table("population", {2000: [100, 90, 80, 200]})
DEATHS = table("deaths", {2000: [12, 4, 8, 40], 2001: [10, 2, 3, 50], 2002: [9, 1, 4, 45]})
BIRTHS = {"year": [2000, 2001, 2002], "births": [120, 110, 105]}


@pytest.mark.parametrize(
    ("curve", "expected"), [("linear", [150, 250]), ("exponential", [100 * 2**0.5, 200])]
)
def test_midway_between_two_censuses(client, curve, expected):
    result = client.estimate_population(TWO_CENSUSES, interpolation=curve)
    np.testing.assert_allclose(by_year(result)[[0, 5, 10]], [[100, 400], expected, [200, 100]])
    assert (result.curve, result.data, result.warnings) == (curve, [], [])


def test_natural_spline_is_straight_beyond_the_censuses(client):
    # Through (0, 0), (1, 1), (2, 0) it is 1.5 t - 0.5 t^3 on the first piece.
    census = table("population", {2000: [1000], 2010: [1100], 2020: [1000]})
    result = client.estimate_population(
        census,
        census_dates=["2000-01-01", "2010-01-01", "2020-01-01"],
        interpolation={"curve": "cubic_spline", "dates": ["2005-01-01", "2030-01-01"]},
    )
    np.testing.assert_allclose(by_year(result).ravel(), [1068.75, 850])
    assert [warning.code for warning in result.warnings] == ["extrapolated"]


def test_deaths_meet_the_mid_year_population(client):
    result = client.estimate_population(
        TWO_CENSUSES,
        census_dates=["2000-01-01", "2010-01-01"],
        deaths=table("deaths", {2004: [2, 10], 2005: [4, 20]}),
        exposure_kind="initial",
    )
    (data,) = result.data
    np.testing.assert_allclose(data.exposure, [145 + 1, 265 + 5, 155 + 2, 235 + 10])
    assert client.build_life_table(result).life_tables[0].qx[0] == pytest.approx(2 / 146)


def test_one_census_moves_at_a_given_rate(client):
    moved = client.estimate_population(
        CENSUS, census_dates="2000-03-01", interpolation={"growth_rate": 0.02}
    )
    assert by_year(moved)[0, 0] == pytest.approx(100 * 1.02 ** (0.5 - 60 / 366))
    with pytest.raises(InvalidArgumentError, match="growth_rate: is needed to reach 2001"):
        client.estimate_population(CENSUS, deaths=DEATHS)


def test_roll_forward_as_in_allauca_corrected(client):
    result = client.estimate_population(
        CENSUS,
        deaths=DEATHS,
        census_dates="2000-12-01",
        roll_forward={
            "births": BIRTHS,
            "births_after_census": {"year": 2000, "births": 11},
            "deaths_after_census": table("deaths", {2000: [1, 0, 1, 4]}),
            "keep_census_ages": True,
            "exposure": "opening",
        },
        exposure_kind="initial",
    )
    closing = [[110, 90, 79, 196], [100, 108, 87, 225], [96, 99, 104, 267]]
    np.testing.assert_allclose(by_year(result), closing)
    (data,) = result.data
    assert sorted(set(data.year)) == [2001, 2002]
    np.testing.assert_allclose(data.exposure, np.ravel(closing[:2]))


def test_a_mid_year_census_ages_by_half_a_year(client):
    result = client.estimate_population(CENSUS, deaths=DEATHS, roll_forward={"births": BIRTHS})
    closing = by_year(result)
    np.testing.assert_allclose(closing[0], [50 + 60 - 6, 95 - 2, 85 - 4, 240 - 20])
    np.testing.assert_allclose(np.diff(closing.sum(axis=1)), [110 - 65, 105 - 59])
    np.testing.assert_allclose(result.data[0].exposure, np.ravel(closing[:2] + closing[1:]) / 2)


def test_each_census_restarts_the_count(client):
    census = table("population", {2000: [100, 90, 80, 200], 2002: [50, 60, 70, 80]})
    result = client.estimate_population(
        census,
        deaths=DEATHS,
        census_dates=["2000-01-01", "2002-01-01"],
        roll_forward={"births": BIRTHS},
    )
    np.testing.assert_allclose(by_year(result)[[0, 2]], [[108, 96, 82, 240], [96, 49, 56, 105]])
    assert result.data[0].exposure[0] == (100 + 108) / 2


def test_both_sexes_roll_apart(client):
    def twice(rows, measure):
        size = len(rows["year"])
        doubled = {name: np.tile(rows[name], 2) for name in rows if name != "open_age"}
        doubled[measure] = doubled[measure] * np.repeat([1, 2], size)
        return {**rows, **doubled, "sex": np.repeat(["male", "female"], size)}

    one = client.estimate_population(CENSUS, deaths=DEATHS, roll_forward={"births": BIRTHS})
    two = client.estimate_population(
        twice(CENSUS, "population"),
        deaths=twice(DEATHS, "deaths"),
        roll_forward={"births": twice(BIRTHS, "births")},
        sex="female",
    )
    np.testing.assert_allclose(two.data[0].exposure, 2 * one.data[0].exposure)


@pytest.mark.parametrize(
    ("census", "options", "message"),
    [
        (TWO_CENSUSES, {"interpolation": {"dates": "2020-01-01"}}, r"negative at age 1 \(2020\)"),
        (TWO_CENSUSES, {"census_dates": "2000-01-01"}, "they differ in 2010"),
        (CENSUS, {"census_dates": "12/06/2000"}, "must be a date"),
        (CENSUS, {"roll_forward": {"births": BIRTHS}}, "deaths: is required"),
        (
            table("population", {2000: [0, 4], 2010: [2, 1]}),
            {"interpolation": "exponential"},
            r"is 0 at age 0 \(2000\)",
        ),
        (
            CENSUS,
            {"deaths": DEATHS, "roll_forward": {"births": {"year": 2000, "births": 120}}},
            "births.year: has no 2001",
        ),
        (
            table("population", {2000: [100, 2, 2, 200]}),
            {"deaths": DEATHS, "roll_forward": {"births": BIRTHS}},
            r"negative population at age 2 \(2000\)",
        ),
    ],
)
def test_refusals_name_the_place(client, census, options, message):
    with pytest.raises(InvalidArgumentError, match=message):
        client.estimate_population(census, **options)


def test_millennia_are_refused_before_they_are_computed(client):
    with pytest.raises(ResourceExhaustedError, match="max_cells"):
        client.estimate_population(table("population", {1: [5], 9000: [5]}))
