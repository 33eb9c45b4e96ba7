"""A file that is wrong or truly ambiguous gets the cause, the line and the option."""

import gzip
import io
import zipfile

import pytest

from lifecalc import InvalidArgumentError, ResourceExhaustedError
from lifecalc._files import workbook
from lifecalc_service import readers
from lifecalc_service.readers.source import FileLimits, Source, TooLargeError
from tests.support.replies import codes
from tests.support.tidy import LAYOUTS, read, zipped

CITY = "Ижевск"
POLICY = "id,sex,birth date,issue date,sum assured\n1,F,03/04/1975,05/06/2020,100\n"
AMBIGUOUS = {
    "measure": ("Age,2019\n60,5\n", "line 2: .*does not say", {"measure": "deaths"}, "deaths", 5),
    "decimal_mark": (
        "Edad;Población\n60;1,572\n",
        'line 2: "1,572" may be 1572 or 1.572',
        {"decimal_mark": "point"},
        "population",
        1572,
    ),
    "scale": ("age,qx\n60,4.3\n", "line 2: qx of 4.3 is above 1", {"scale": 0.001}, "qx", 0.0043),
    "sex": (
        "Sexo,Edad,qx\nM,60,0.1\n",
        'line 2: "M" .*male or mujer',
        {"sex": "female"},
        "sex",
        "female",
    ),
    "date_order": (
        POLICY,
        'line 2: "03/04/1975"',
        {"date_order": "month_first"},
        "birth_date",
        "1975-03-04",
    ),
    "encoding": (
        f"area,age,deaths\n{CITY},60,5\n".encode("cp1251"),
        "line 2: the text is neither",
        {"encoding": "cp1251"},
        "area",
        CITY,
    ),
    "where": (
        "Variant,Age,Deaths\nLow,60,4\nHigh,60,6\n",
        'line 2 and line 3: .*twice; they differ under "Variant"',
        {"where": {"variant": "high"}},
        "deaths",
        6,
    ),
    "sheet": (
        zipped(a="age,qx\n1,0.1", b="age,qx\n1,0.2"),
        'holds "a", "b"',
        {"sheet": "b"},
        "qx",
        0.2,
    ),
}


@pytest.mark.parametrize("option", AMBIGUOUS)
def test_the_message_names_the_option_that_settles_it(client, option):
    content, cause, options, column, value = AMBIGUOUS[option]
    with pytest.raises(InvalidArgumentError, match=rf"^files\[0\]\.content: .*{cause}.*`{option}`"):
        read(client, content)
    assert read(client, content, **options).to_frame()[column].tolist() == [value]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" \n", "the file is empty"),
        ("age,qx\n", "no rows of figures"),
        ("name,price\ntea,3\n", "found no"),
        ("age,qx\n60,0.1\n61,about 0.2\n62,0.3\n", 'line 3: "about 0.2" is not a number'),
        ("age,qx\n60,0.1\n61.5,0.2\n", 'line 3: "61.5" under "age" is not a whole age'),
        ("age,qx\n60,0.1\n60,0.2\n", "line 2 and line 3: qx of age 60 is given twice"),
        ("age,deaths\n60,1,572\n", "line 2 has more cells"),
        ("age,deaths\n60,-3\n", "line 2: deaths is negative"),
        ("age;qx\n60;0,1\n61;0,2\n62;0.3\n", 'line 4: "0.3" is not a number with a decimal comma'),
        ('age,qx\n60,"0.1\n61,0.2\n62,0.3\n63,0.4\n', "line 2: a quotation mark is left open"),
        ("x,q[x],q[x]+1\n60,0.1,0.2\n", "give select rates as XTbML"),
        ("Chile, Deaths (cohort 1x1)\nYear  Age  Male\n1900  0  5\n", "by year of birth"),
        ('{"qx": [0.1], "first_age": 60, "format_version": 99}', "needs a newer lifecalc"),
        ('{"qx": [1.1], "first_age": 60}', "qx: 1.1 in row 0"),
        (b"%PDF-1.7", "this is a PDF"),
        (b"PK\x03\x04 cut short", "the archive is damaged"),
        (
            '<!DOCTYPE XTbML [<!ENTITY a "b">]><XTbML>&a;</XTbML>',
            "entities, which are not expanded",
        ),
    ],
)
def test_bad_file(client, content, message):
    with pytest.raises(InvalidArgumentError, match=message):
        read(client, content)


def test_a_wrong_total_is_reported_and_its_parts_are_kept(client):
    reply = read(client, "Edad,Defunciones\nTotal,31\n0,10\n1+,20\n")
    assert codes(reply) == ["total_differs"]
    assert "line 2: the total of deaths over ages is 31" in reply.warnings[0].message
    assert reply.to_frame().deaths.tolist() == [10, 20]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LAYOUTS["soa_improvement"].read_bytes(), "is an improvement scale"),
        ("Mortality improvement scale\nAge,2021\n65,0.01\n", "is an improvement scale"),
        ("Lapse rates\nAge,2021\n65,0.01\n", "is a lapse table"),
        (
            LAYOUTS["soa_select_xml"]
            .read_bytes()
            .replace(b"Insured Lives Mortality", b"Termination Voluntary"),
            "is a lapse table",
        ),
        ("age,lx\n60,1000\n61,900\n", "the file holds lx"),
        ("age,qx\n60,1000\n61,900\n62,700\n", "like survivors"),
    ],
)
def test_p27_another_kind_of_table_offered_as_q_is_refused_by_name(client, content, message):
    with pytest.raises(InvalidArgumentError, match=message):
        read(client, content, measure="qx")


def test_p27_a_q_above_1_needs_per_mille_declared(client):
    with pytest.raises(InvalidArgumentError, match="per mille"):
        read(client, "age,qx\n60,4.3\n")
    assert read(client, "age,qx per mille\n60,4.3\n").groups[0].table.qx.tolist() == [0.0043]


def test_p29_a_login_page_is_not_an_hmd_table(client):
    page = (
        "<!DOCTYPE html><html><body><h1>Log in</h1><form><table><tr><td>Email<td><input>"
        "<tr><td>Password<td><input></table></form><p>2024</p></body></html>"
    )
    with pytest.raises(InvalidArgumentError, match="this is a web page, not an HMD table"):
        read(client, page, name="Deaths_1x1.txt")


ROWS = b"age,qx\n" + b"60,0.1\n" * 500


@pytest.mark.parametrize(
    ("content", "limits", "limit"),
    [
        (ROWS, FileLimits(file_bytes=1000), "1,000 file bytes"),
        (gzip.compress(ROWS), FileLimits(unpacked_bytes=1000), "1,000 unpacked bytes"),
        (zipped(rows=ROWS), FileLimits(unpacked_bytes=1000), "1,000 unpacked bytes"),
        (ROWS, FileLimits(cells=500), "500 cells"),
        (ROWS, FileLimits(numbers_by_age=400), "400 numbers by age"),
        (b"<table>" + b"<tr><td colspan=900>1" * 2, FileLimits(cells=1000), "1,000 cells"),
    ],
    ids=["size", "gzip", "zip", "cells", "numbers", "spans"],
)
def test_limit(content, limits, limit):
    with pytest.raises(TooLargeError, match=limit):
        readers.read(Source(content), limits)


def test_one_far_cell_of_a_workbook_is_refused_before_the_sheet_is_opened(client):
    book = zipfile.ZipFile(io.BytesIO(workbook({"a": {"age": [60], "qx": [0.1]}})))
    parts = {name: book.read(name).replace(b'"B2"', b'"XFD1048576"') for name in book.namelist()}
    with pytest.raises(ResourceExhaustedError, match=r"files\[0\].content: .*cells"):
        read(client, zipped(**parts))


def test_an_option_that_has_no_effect_is_reported(client):
    reply = read(client, '{"first_age": 60, "qx": [0.1]}', scale=0.001)
    assert (codes(reply), reply.groups[0].table.qx.tolist()) == (["option_not_used"], [0.1])
