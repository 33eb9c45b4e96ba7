import pytest

from lifecalc import InvalidArgumentError


def test_one_year_of_demo_data_is_that_part_of_the_whole(client):
    whole = client.get_demo_data("mexico_conapo_male").to_frame().query("year == 2020")
    part = client.get_demo_data("mexico_conapo_male", year=2020)
    assert part.to_frame().equals(whole.reset_index(drop=True))
    assert set(part.census.year) == {2020}


def test_the_demo_census_has_both_sexes_and_the_published_population(client):
    (pyramid,) = client.assess_census(client.get_demo_data("mexico_2010_female")).pyramids
    # INEGI's census of 2010; the counts by age are printed rounded.
    assert pyramid.male.sum() == pytest.approx(54_855_231, abs=50)
    assert pyramid.female.sum() == pytest.approx(57_481_307, abs=50)


@pytest.mark.parametrize(
    ("name", "problem"),
    [("mexico_conapo_male", "from 2011 to 2025"), ("mexico_2010_male", "of one period")],
)
def test_a_year_that_the_demo_data_lack(client, name, problem):
    with pytest.raises(InvalidArgumentError, match=f"^year: .*{problem}"):
        client.get_demo_data(name, year=1999)
