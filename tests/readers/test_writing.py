"""What is written is read back."""

import io
import json
import zipfile

import pytest

from lifecalc import InvalidArgumentError, MortalityTable
from lifecalc._files import render
from tests.support.replies import codes
from tests.support.tidy import LAYOUTS, expected, read, rows_of

SELECT = {"issue_age": [59, 60, 60], "policy_year": [2, 1, 2], "qx": [0.04, 0.05, 0.15]}
TABLES = {
    "static": {"qx": [0.1, 0.2], "sex": "female"},
    "open": {"qx": [1 / 30, 0.2, 1], "open_ended": True, "open_mx": [0.25]},
    "by year": {
        "qx": [0.1, 1, 0.09, 1],
        "first_year": 2030,
        "age_count": 2,
        "open_ended": True,
        "open_mx": [0.3, 0.28],
    },
    "select": {
        "qx": [0.1, 0.2, 1],
        "select": SELECT,
        "sex": "male",
        "open_ended": True,
        "open_mx": [0.4],
    },
}


@pytest.mark.parametrize("file_format", ["csv", "xlsx", "json"])
@pytest.mark.parametrize("kind", TABLES)
def test_a_table_comes_back_whole(client, kind, file_format):
    table = client.get_table(MortalityTable(60, **TABLES[kind])).table
    back = read(client, client.write_file(file_format, table=table).content).groups[0].table
    # A workbook keeps 16 digits.
    assert back.qx == pytest.approx(table.qx, rel=1e-15 * (file_format == "xlsx"), abs=0)
    assert back.replace(qx=table.qx, age_count=table.age_count) == table


def test_json_keeps_a_law_and_the_id_and_csv_says_that_it_does_not(client):
    saved = client.write_file("json", table="sssm").content
    assert read(client, saved).groups[0].table_id == client.get_table("sssm").table_id
    assert codes(client.write_file("csv", table="sssm")) == ["law_left_out"]


@pytest.mark.parametrize("file_format", ["csv", "xlsx", "json"])
@pytest.mark.parametrize(
    "layout", ["hmd_population", "inegi_death_records", "policies_es", "soa_select_xml"]
)
def test_tidy_rows_come_back(client, layout, file_format):
    written = client.write_file(file_format, sheet=client.read_file(LAYOUTS[layout]).rows)
    assert rows_of(read(client, written.content)) == expected(layout)


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_a_saved_life_table_prices_as_it_did(client, tmp_path, ending):
    built = client.build_life_table(client.get_demo_data("mexico_2010_male").data)
    built.save(path := tmp_path / f"table.{ending}")
    contract = {"product": "annuity", "lives": 65}
    before, after = (
        client.quote(contract, {"mortality": table, "interest": 0.035}).epv
        for table in (built, client.read_file(path))
    )
    assert after == pytest.approx(before, rel=1e-14)


def test_a_saved_model_forecasts_as_it_did(client, tmp_path):
    spec = {"kind": "lee_carter", "first_age": 60, "last_age": 70}
    fit = client.fit_model(client.get_demo_data("mexico_conapo_male").data, spec)
    for value in (fit, fit.model):
        value.save(path := tmp_path / "model.json")
        assert client.read_file(path).model_id == fit.model_id
    assert client.forecast(client.read_file(path), 3) == client.forecast(fit, 3)


def test_a_reply_in_json_is_written_with_its_other_parts(client):
    quote = client.quote(
        {"product": "term", "lives": 40, "term": 2},
        {"mortality": "sult", "interest": 0.05},
        measures=["policy_values", "cash_flows"],
    )
    result = {"call": "Quote", "reply": render(quote, "json").decode()}
    assert client.write_file("csv", result=result).content.startswith(b"duration,net_policy_value")
    assert json.loads(client.write_file("json", result=result).content)["epv"] == quote.epv
    book = zipfile.ZipFile(io.BytesIO(client.write_file("xlsx", result=result).content))
    assert b'name="cash_flows"' in book.read("xl/workbook.xml")
    assert quote.provenance.table_ids[0].encode() in book.read("xl/sharedStrings.xml")


def test_text_stays_text_in_a_spreadsheet(client):
    ids = ["=1+1", "+1", "-1", "@A1", "'=2", "007"]
    columns = [{"name": "policy_id", "texts": ids}]
    columns += [{"name": name, "numbers": [40] * 6} for name in ("age", "amount")]
    csv, xlsx = (client.write_file(f, sheet={"columns": columns}).content for f in ("csv", "xlsx"))
    assert not any(line.startswith((b"=", b"+", b"-", b"@")) for line in csv.splitlines())
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(xlsx)).read("xl/worksheets/sheet1.xml")
    assert read(client, csv).policies.policy_id == ids
    assert read(client, xlsx).policies.policy_id[:4] == ids[:4]


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({}, "needs one of"),
        ({"result": {"call": "Qoute", "reply": "{}"}}, "result.call: is not a call"),
        ({"result": {"call": "Quote", "reply": '{"x": 1}'}}, "result.reply: is not a reply"),
        ({"result": {"call": "GetTable", "reply": "{}"}}, "is not a whole reply"),
        ({"sheet": {"columns": [{"name": "a", "numbers": [1]}, {"name": "b"}]}}, "of one length"),
    ],
)
def test_bad_request(client, request_, message):
    with pytest.raises(InvalidArgumentError, match=message):
        client.write_file("csv", **request_)
