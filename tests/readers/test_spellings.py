"""The same table, saved or typed another way, gives the same rows."""

import csv
import gzip
import io
import re
import unicodedata

import pytest

from tests.support.mixes import Mix
from tests.support.replies import codes
from tests.support.tidy import LAYOUTS, expected, parse, read, rows_of, zipped


def text_of(layout):
    content = LAYOUTS[layout].read_bytes()
    try:
        return content.decode("utf-8-sig").replace("\r\n", "\n")
    except UnicodeDecodeError:
        return content.decode("cp1252").replace("\r\n", "\n")


def rewritten(text, separator, cell=str):
    out = io.StringIO()
    rows = ([cell(each.strip()) for each in row] for row in csv.reader(io.StringIO(text)))
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue()


def continental(cell):
    is_number = re.fullmatch(r"\$?[\d,.]+", cell)
    return cell.translate(str.maketrans(",.", ".,")) if is_number else cell


SAVED_AS = {
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "empty rows": lambda text: text.replace("\n", "\n\n"),
    "notes above": lambda text: "# Exported: 2024-01-31\nMonthly report\n\n" + text,
    "gzip": lambda text: gzip.compress(text.encode()),
    "zip": lambda text: zipped(table=text),
    "tabs": lambda text: rewritten(text, "\t"),
    "declared bars": lambda text: "sep=|\n" + rewritten(text, "|"),
    "semicolons and decimal commas": lambda text: rewritten(text, ";", continental),
}
WITH_COMMAS = [
    *("inegi_deaths", "inegi_death_records", "conapo_deaths", "wpp_population"),
    *("sheet_commutation", "soa_select_csv", "policies_es"),
]


@pytest.mark.parametrize("form", SAVED_AS)
def test_saved_another_way(client, form):
    for layout in WITH_COMMAS:
        assert rows_of(read(client, SAVED_AS[form](text_of(layout)))) == expected(layout), layout


@pytest.mark.parametrize("layout", ["hmd_life_table_1x1", "sheet_commutation", "wpp_life_table"])
def test_symbols_that_lost_their_case(client, layout):
    text = re.sub(r"\b[a-zA-Z]x\b", lambda symbol: symbol[0].upper(), text_of(layout))
    assert rows_of(read(client, text)) == expected(layout)


def test_random_mixes_of_layouts(client):
    for seed in range(60):
        mix = Mix(seed)
        reply = client.read_file({"content": mix.content()}, output="rows")
        assert rows_of(reply) == parse(mix.expected()), seed
        assert "total_differs" not in codes(reply), seed


KEYS = "area,year,sex,age,age_width,age_kind,"
CASES = {
    "pooled HMD": (
        "Deaths (period 1x1), \tLast modified: 01 Mar 2024\n\nPopName  Year  Age  Female  Male"
        "  Total\nAUS  2019  0  1.50  2.00  3.50\nCHL  2019  1+  1.00  .  .\n",
        "deaths\nAUS,2019,female,0,1,closed,1.5\nAUS,2019,male,0,1,closed,2\n"
        "CHL,2019,female,1,,open,1\nCHL,2019,male,1,,open,",
    ),
    "older Eurostat, whose groups differ by year": (
        "Deaths\nunit,age,sex,geo\\time\t2020 \t2019 \nNR,Y_LT5,M,XA\t4\t3 p\nNR,Y5-9,M,XA\t5\t:\n"
        "NR,Y_GE10,M,XA\t1\t:\nNR,Y_GE5,M,XA\t:\t6\nNR,UNK,M,XA\t:\t:\n",
        "deaths,flag\nXA,2020,male,0,5,closed,4,\nXA,2020,male,5,5,closed,5,\n"
        "XA,2020,male,10,,open,1,\nXA,2019,male,0,5,closed,3,p\nXA,2019,male,5,,open,6,",
    ),
    "years of registration across": (
        "Sexo : Mujer\nConsulta de: Defunciones  Por: Edad  Según: Año de registro\n"
        " , Total, 2018, 2019\nMenores de 1 año, 10, 10, -\n",
        "deaths,flag\n,2018,female,0,1,closed,10,registration_year\n"
        ",2019,female,0,1,closed,0,registration_year",
    ),
    "the nation beside its states": (
        "Consulta de: Población Por: Entidad y municipio Según: Edad\n,,De 0 a 4 años,5 y más\n"
        "00,Estados Unidos Mexicanos,9,20\n15,México,6,12\nFUENTE: Censo de Población 2020.\n",
        "population,flag\nEstados Unidos Mexicanos,2020,total,0,5,closed,9,aggregate\n"
        "Estados Unidos Mexicanos,2020,total,5,,open,20,aggregate\n"
        "México,2020,total,0,5,closed,6,\nMéxico,2020,total,5,,open,12,",
    ),
    "areas across, and a title that its comma splits": (
        "Defunciones 2019, hombres\nEdad,Total,Colima,Jalisco\n0,3,1,2\n",
        "deaths\nColima,2019,male,0,1,closed,1\nJalisco,2019,male,0,1,closed,2",
    ),
    "tables side by side": (
        "Hombres,,,Mujeres,\nEdad,1000qx,,Edad,qx (%)\n60,14.5,,60,0.8\n",
        "qx\n,,male,60,1,closed,0.0145\n,,female,60,1,closed,0.008",
    ),
    "M is mujer beside H": (
        ",Defunciones,,Población,\nEdad,H,M,H,M\n60,1,2,100,200\n",
        "deaths,population\n,,male,60,1,closed,1,100\n,,female,60,1,closed,2,200",
    ),
    "Dx and Ex are counts": (
        "Year,Age,Dx,Ex\n2000,60,10,1000.5\n",
        "deaths,exposure\n,2000,total,60,1,closed,10,1000.5",
    ),
    "counts that look like years": (
        "Deaths, males\nAge,2018,2019,2020\n60,2010,2011,2012\nTotal,2010,2011,2012\n",
        "deaths\n,2018,male,60,1,closed,2010\n,2019,male,60,1,closed,2011\n"
        ",2020,male,60,1,closed,2012",
    ),
    "thousands of persons": (
        "Población en miles, mujeres\nEdad;2019\n0-4;12,345\n",
        "population\n,2019,female,0,5,closed,12345",
    ),
    "subtotals as headings": (
        "Colima: defunciones\nEdad,2010\nHombres,3\n60,1\n61,2\nMujeres,4\n60,4\n",
        "deaths\nColima,2010,male,60,1,closed,1\nColima,2010,male,61,1,closed,2\n"
        "Colima,2010,female,60,1,closed,4",
    ),
    "a column of measures": (
        "sex,age,indicator,value\nF,60,deaths,3\nF,60,population,300\n",
        "deaths,population\n,,female,60,1,closed,3,300",
    ),
    "bare ages in steps": (
        "x,nqx\n0,0.01\n1,0.002\n5,0.001\n10,0.001\n15,1\n",
        "qx\n,,,0,1,closed,0.01\n,,,1,4,closed,0.002\n,,,5,5,closed,0.001\n"
        ",,,10,5,closed,0.001\n,,,15,,open,1",
    ),
    "a gap is no group": (
        "age,qx\n60,0.1\n62,0.2\n",
        "qx\n,,,60,1,closed,0.1\n,,,62,1,closed,0.2",
    ),
    "groups that a spreadsheet took for dates": (
        "Age,Deaths\n1-Apr,4\n5-Sep,2\nOct-14,1\n",
        "deaths\n,,total,1,4,closed,4\n,,total,5,5,closed,2\n,,total,10,5,closed,1",
    ),
    "a blank is missing, unless a total shows that it is 0": (
        "Deaths\nAge,Total,Male,Female\n60,3,3,\n61,5,3,\n",
        "deaths\n,,male,60,1,closed,3\n,,female,60,1,closed,0\n,,male,61,1,closed,3\n"
        ",,female,61,1,closed,",
    ),
    "spans in HTML": (
        "<table><caption>Deaths, 2019</caption><tr><th rowspan=2>Sex<th rowspan=2>Age"
        "<th colspan=2>Area<tr><th>A<th>B<tr><td rowspan=2>Males<td>&lt;1<td>1<td>2"
        "<tr><td>1+<td>3<td>1 234</table>",
        "deaths\nA,2019,male,0,1,closed,1\nB,2019,male,0,1,closed,2\nA,2019,male,1,,open,3\n"
        "B,2019,male,1,,open,1234",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_layout(client, case):
    text, rows = CASES[case]
    assert rows_of(read(client, text)) == parse(KEYS + rows)


def test_the_reply_says_what_was_detected(client):
    (file,) = client.read_file(LAYOUTS["wide_qx_per_mille"]).files
    found = (file.kind, file.format, file.encoding, file.separator, file.decimal_mark)
    assert found == ("by_age", "text", "windows-1252", ";", "comma")
    assert file.summary.startswith("qx; 2018 to 2020; male; ages 60 to 70+")
    (file,) = client.read_file(LAYOUTS["sheet_commutation"]).files
    assert file.ignored_columns == ["px", "Lx", "Dx", "Nx", "Cx", "Mx"]
