import numpy as np
import pytest

from lifecalc import InvalidArgumentError
from tests.support.replies import codes
from tests.support.tidy import LAYOUTS, read

DEATHS = """Defunciones 2020
Entidad,Edad,Hombres,Mujeres,No especificado
Michoacán,0,8,2,5
Michoacán,1-4,2,2,0
Michoacán,5 y más,30,16,0
Michoacán,No especificado,11,0,0
Colima,0,1,1,0
Colima,1-4,1,1,0
Colima,5 y más,9,7,0
"""
POPULATION = """Población
Estado,Sexo,0-4,5-9,10+
MICHOACAN DE OCAMPO,Hombres,500,400,1600
MICHOACAN DE OCAMPO,Mujeres,480,420,1700
Colima,Hombres,50,40,160
Colima,Mujeres,48,42,170
"""


def joined(client, *texts, **picks):
    return client.read_file([{"content": text.encode()} for text in texts], **picks)


def test_two_files_meet_on_their_common_age_groups(client):
    reply = joined(client, DEATHS, POPULATION)
    assert (reply.areas, reply.years.tolist()) == (["Michoacán", "Colima"], [2020])
    assert [(group.area, group.sex) for group in reply.groups] == [
        (area, sex) for area in reply.areas for sex in ("male", "female")
    ]
    data = reply.groups[0].data
    assert (data.age.tolist(), data.open_age) == ([0, 5], 5)
    assert (data.deaths.tolist(), data.exposure.tolist()) == ([10, 30], [500, 2000])
    assert codes(reply) == ["areas_matched", "year_assumed", "unknown_left_out"]
    assert "16 of unknown" in reply.warnings[-1].message


def test_unknowns_are_spread_on_request_before_a_sex_is_picked(client):
    reply = joined(client, DEATHS, POPULATION, areas="michoacan", sexes="male", spread_unknown=True)
    # 4 of the 5 of unknown sex are male; then 11 of unknown age join 44 known.
    assert reply.groups[0].data.deaths == pytest.approx(np.array([14, 30]) * 55 / 44)
    assert "unknown_spread" in codes(reply)
    assert client.build_life_table(reply).life_tables[0].mx[-1] == pytest.approx(37.5 / 2000)


def test_the_total_is_the_sum_of_the_sexes(client):
    reply = joined(client, DEATHS, POPULATION, areas="Colima", sexes="total")
    assert reply.groups[0].data.exposure.tolist() == [98, 412]
    assert reply.to_frame().population.sum() == 510


def test_years_and_ages_are_picked_and_counts_pooled(client):
    files = [LAYOUTS["hmd_deaths_1x1"], LAYOUTS["hmd_exposures_1x1"]]
    picks = {"sexes": "male", "years": [2019]}
    data = client.read_file(files, **picks, first_age=1, last_age=2).groups[0].data
    assert (data.deaths.tolist(), data.exposure.tolist()) == ([8.23, 5.93], [8668.82, 8633.41])
    assert data.open_age is None
    whole = client.read_file(files, **picks).groups[0].data
    pooled = client.read_file(files, **picks, open_age=90).groups[0].data
    assert (pooled.open_age, pooled.deaths[-1]) == (90, pytest.approx(whole.deaths[90:].sum()))


def test_a_january_population_is_averaged_within_the_same_borders(client):
    population = (
        "Land, Population size (1-year)\n\nYear  Age  Male\n"
        "1958  0+  100\n1959-  0+  110\n1959+  0+  200\n1960  0+  220\n"
    )
    deaths = "Deaths\nYear,Age,Male\n1958,0+,1\n1959,0+,2\n1960,0+,3\n"
    data = joined(client, deaths, population).groups[0].data
    assert (data.year.tolist(), data.exposure.tolist()) == ([1958, 1959], [105, 210])


def test_registers_of_two_years_add_up_and_an_age_without_a_record_is_0(client):
    header = "ENT_RESID,SEXO,EDAD,ANIO_OCUR,ANIO_REGIS\n"
    registers = [f"{header}06,1,4007,2020,{year}\n" for year in (2020, 2021)]
    population = "Población 2020\nEstado,Sexo,0-4,5-9,10+\nColima,Hombres,50,40,160\n"
    (group,) = joined(client, *registers, population).groups
    assert (group.area, group.data.deaths.tolist()) == ("Colima", [0, 2, 0])


def test_a_missing_cell_is_an_absent_row(client):
    text = "year,age,deaths,exposure\n2000,60,1,90\n2000,61,n.d.,80\n2001,60,2,95\n2001,61,3,85\n"
    reply = read(client, text)
    assert reply.groups[0].data.to_frame()[["year", "age"]].values.tolist() == [
        [2000, 60], [2001, 60], [2001, 61],
    ]  # fmt: skip
    deaths = next(column for column in reply.rows.columns if column.name == "deaths")
    assert deaths.missing_rows.tolist() == [1]


def test_other_years_are_paired_only_when_told(client):
    census = {"content": POPULATION.replace("Población", "Población 2010").encode()}
    reply = client.read_file([{"content": DEATHS.encode()}, census])
    assert "deaths are of 2020 and the population of 2010" in reply.groups[0].problem
    assert reply.groups[0].data is None
    reply = client.read_file([{"content": DEATHS.encode()}, census | {"year": 2020}])
    assert reply.groups[0].data is not None
    assert "year_overruled" in codes(reply)


def test_a_census_goes_straight_to_its_assessment(client):
    reply = client.read_file(LAYOUTS["inegi_census"])
    assert reply.censuses[0].population.sum() == 2_152_147
    assert len(client.assess_census(reply).to_frame())


@pytest.mark.parametrize(
    ("picks", "message"),
    [
        ({"areas": "Sonora"}, 'areas: "Sonora" is not in the files, which have "Michoacán"'),
        ({"years": [2019]}, "years: 2019 is not in the files"),
        ({"first_age": 50}, "no row is of the picked"),
    ],
)
def test_a_pick_that_is_not_there(client, picks, message):
    with pytest.raises(InvalidArgumentError, match=message):
        joined(client, DEATHS, POPULATION, **picks)


def test_the_same_file_twice_is_not_counted_twice(client):
    with pytest.raises(InvalidArgumentError, match=r"files\[1\].*also in an earlier file"):
        joined(client, DEATHS, DEATHS)


def test_a_table_comes_from_qx_or_from_survivors(client):
    table = client.read_file(LAYOUTS["hmd_life_table_1x1"]).groups[0].table
    assert (table.qx[0], table.open_ended, table.open_mx.tolist()) == (0.01543, True, [0.81609])
    reply = read(client, "age,lx\n60,1000\n61,900\n62,720\n63,0\n")
    assert reply.groups[0].table.qx == pytest.approx([0.1, 0.2, 1])
    assert codes(reply) == ["qx_from_lx"]
    (group,) = client.read_file(LAYOUTS["wide_qx_per_mille"]).groups
    assert (group.table, "age 64 in 2019" in group.problem) == (None, True)
