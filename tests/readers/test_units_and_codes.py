"""Units and codes that change what a number means."""

import pytest

from lifecalc import InvalidArgumentError
from tests.support.replies import codes
from tests.support.tidy import read


@pytest.mark.parametrize(
    ("title", "measure", "value"),
    [
        ("Population ('000)", "population", 500),
        ("Population (000)", "population", 500),
        ("Population in 1,000s", "population", 500),
        ("Population (x 1 000)", "population", 500),
        ("Population\nUnit: 1000 persons", "population", 500),
        ("Death rates x 1,000 population", "mx", 5e-4),
        ("Death rates per million", "mx", 5e-7),
        ("Death rates per 1,000,000", "mx", 5e-7),
        ("Death rates per hundred thousand", "mx", 5e-6),
        ("Death rates per 100k", "mx", 5e-6),
        ("Tasa de mortalidad por cada 1.000 habitantes", "mx", 5e-4),
        ("qx x 10^5", "qx", 5e-6),
        ("100,000 qx", "qx", 5e-6),
    ],
)
def test_a_unit_in_the_title_scales_the_numbers(client, title, measure, value):
    frame = read(client, f"{title}\nAge;2019\n60;0.5\n61;0.75\n").to_frame()
    assert list(frame[measure]) == pytest.approx([value, 1.5 * value], rel=1e-12)


@pytest.mark.parametrize("corner", ["age", "unit,age\\geo"])
def test_codes_of_countries_across_are_not_taken_for_words(client, corner):
    unit = "NR," * ("," in corner)
    text = f"{corner}\tBE\tNO\tAT\tMX\n{unit}60\t1\t2\t3\t4\n{unit}61\t5\t6\t7\t8\n"
    frame = read(client, text, measure="deaths").to_frame()
    assert list(frame.area) == ["BE", "NO", "AT", "MX"] * 2
    assert list(frame.deaths) == [1, 2, 3, 4, 5, 6, 7, 8]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Term (months)", "240"),
        ("Plazo en meses", "240"),
        ("Term", "240 months"),
        ("Term [months]", "20 years"),
        ("Term in years", "20"),
    ],
)
def test_a_term_is_read_in_its_own_unit(client, heading, cell):
    frame = read(client, f"Age,{heading},Sum assured\n40,{cell},1000\n").to_frame()
    assert list(frame.term_years) == [20]


def test_a_comma_in_the_title_does_not_outvote_rows_parted_by_one_space(client):
    text = "Chile, Deaths (period 1x1)\n\nYear Age Female Male\n2019 0 1.5 2.5\n2019 1+ 3.5 4.5\n"
    assert list(read(client, text).to_frame().deaths) == [1.5, 2.5, 3.5, 4.5]


@pytest.mark.parametrize(
    ("measure", "note", "value"),
    [
        ("population", "In thousands.", 500),
        ("population", "Nota: en miles de personas.", 500),
        ("population", "En 2010 se estimaron miles de personas.", 0.5),
        ("qx", "Note: qx per 1,000.", 5e-4),
    ],
)
def test_a_note_below_may_give_the_unit(client, measure, note, value):
    assert read(client, f"Age;{measure}\n60;0.5\n61;0.75\n{note}\n").to_frame()[measure][0] == value


@pytest.mark.parametrize(
    "header",
    [
        "Age,Number,%",
        "Age,Deaths,Deaths (%)",
        "Age,Males,%",
        "Edad,Frecuencia,Porcentaje",
        "Age,Number,Rate per 1000",
        "Age,Males,\n,Number,%",
    ],
)
def test_percentages_beside_counts_are_not_read(client, header):
    frame = read(client, f"Deaths\n{header}\n60,1,25\n61,3,75\n").to_frame()
    assert list(frame.deaths) == [1, 3]


def test_percentages_under_a_title_of_rates_are_the_rates(client):
    frame = read(client, "Death rates\nAge,Rate (%),Exposure\n60,1,25\n61,3,75\n").to_frame()
    assert list(frame.mx) == [0.01, 0.03]


def test_a_lone_total_is_of_the_sex_in_the_title(client):
    assert set(read(client, "Male deaths\nAge,Total\n60,1\n61,3\n").to_frame().sex) == {"male"}


def test_percentages_alone_are_a_warning(client):
    assert "shares_as_counts" in codes(read(client, "Population (%)\nAge,2019\n60,25\n61,75\n"))


@pytest.mark.parametrize(
    ("labels", "widths"),
    [
        (["0-1", "1-5", "5-10", "10+"], [1, 4, 5]),
        (["0-1", "1-2", "2-3", "3 and over"], [1, 1, 1]),
        (["Under 1", "1-5", "5-10", "10+"], [1, 4, 5]),
        (["[0,1)", "[1,5)", "[5,10)", "10+"], [1, 4, 5]),
        (["0-1", "2-4", "5-9", "10+"], [2, 3, 5]),
    ],
)
def test_groups_that_end_where_the_next_begins_are_between_exact_ages(client, labels, widths):
    text = "Age;Deaths\n" + "".join(f"{label};7\n" for label in labels)
    assert list(read(client, text).to_frame().age_width[:3]) == widths


def test_a_title_may_give_the_unit_of_sums_assured(client):
    reply = read(client, "Cifras en miles de pesos\nEdad,Plazo,Suma asegurada\n40,20,250\n")
    assert list(reply.to_frame().sum_assured) == [250_000]
    assert "scale_from_title" in codes(reply)


def test_sex_0_is_unknown_only_beside_1_and_2(client):
    text = "SEXO,EDAD,ANIO_OCUR\n0,4060,2020\n1,4061,2020\n"
    frame = read(client, text + "2,4062,2020\n").to_frame()
    assert list(frame.sex) == ["unknown", "male", "female"]
    with pytest.raises(InvalidArgumentError, match="is not a sex"):
        read(client, text)
