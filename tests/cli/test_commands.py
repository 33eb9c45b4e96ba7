import csv
import io
import json
import os
import shlex
import subprocess

import pytest

from lifecalc_service.cli import main
from tests.support.processes import LIFECALC
from tests.support.reference import ROOT
from tests.support.tidy import LAYOUTS, expected, parse

COUNTS = "examples/deaths.csv examples/population.csv"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command in a scratch folder, and returns what it printed."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")

    def run(line, status=0):
        try:
            ended = main(shlex.split(line))
        except SystemExit as exit_:
            ended = exit_.code
        printed = capsys.readouterr()
        assert ended == status, printed.err
        return printed

    return run


def rows(printed):
    return list(csv.DictReader(io.StringIO(printed.out)))


def epv(printed):
    return float(rows(printed)[0]["epv"])


def test_read_prints_utf8_from_a_pipe_whatever_the_locale():
    result = subprocess.run(
        [LIFECALC, "read", "-", "--measure", "population"],
        input=LAYOUTS["inegi_census_by_state"].read_bytes(),
        capture_output=True,
        env=os.environ | {"LC_ALL": "C", "PYTHONIOENCODING": "ascii"},
    )
    assert (result.returncode, result.stderr) == (0, b"")
    assert parse(result.stdout.decode()) == expected("inegi_census_by_state")


def test_read_ends_with_0_though_rows_are_bad(run):
    printed = run("read examples/policies.csv")
    assert parse(printed.out) == expected("policies_es")
    assert "warning: 2 of 5 policies are bad" in printed.err


def test_each_file_takes_its_own_option(run, tmp_path):
    (tmp_path / "a.csv").write_text("age,2020\n60,5\n")
    (tmp_path / "b.csv").write_text("age,2020\n60,400\n")
    (row,) = rows(run("read a.csv b.csv --measure deaths --measure exposure --file-area Z"))
    assert (row["area"], row["deaths"], row["exposure"]) == ("Z", "5", "400")


def test_quote_against_the_textbook(run):
    line = "quote term --age 40 --term 20 --amount 100000 --table sult --interest 5%"
    assert epv(run(line)) == pytest.approx(1463.3, abs=0.05)
    assert run(f"{line} --format text").out.startswith("epv            1,463.30")
    loaded = json.loads(
        run(f"{line} --set basis.expenses.initial_premium_share=0.5 --format json").out
    )
    assert loaded["grossPremium"] > loaded["netPremium"]


def test_one_command_ranks_every_state(run):
    ranking = rows(run(f"table {COUNTS} --compare --sex male"))
    # The examples were made with 0.95, 1.05 and 1.15 times one force of mortality.
    assert [(row["rank"], row["area"]) for row in ranking] == [
        ("1", "Jalisco"), ("2", "Colima"), ("3", "Michoacán"),
    ]  # fmt: skip


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_table_then_quote(run, ending):
    run(f"table {COUNTS} --area Colima --expand --closure kannisto -o colima.{ending}")
    table = rows(run(f"tables colima.{ending} --sex female"))
    alive, annuity = 1.0, 0.0
    for years, row in enumerate(table[65:]):
        annuity, alive = annuity + alive / 1.035**years, alive * (1 - float(row["qx"]))
    quoted = run(f"quote annuity --age 65 --table colima.{ending} --sex female --interest 0.035")
    assert (alive, epv(quoted)) == (0, pytest.approx(annuity, rel=1e-12))


def test_fit_then_forecast_then_quote(run):
    run("fit mexico_conapo_male --ages 50-90 --model lee_carter -o model.json")
    forecast = rows(run("forecast model.json --horizon 2"))
    run("forecast model.json --horizon 2 -o forecast.json")
    (qx,) = (row["qx"] for row in forecast if (row["age"], row["year"]) == ("65", "2027"))
    quoted = run("quote term --age 65 --term 1 --table forecast.json --year 2027 --interest 0")
    assert epv(quoted) == pytest.approx(float(qx))


def test_value_keeps_the_order_and_shows_failed_rows_as_missing(run, tmp_path):
    (tmp_path / "book.csv").write_text(
        "id,product,sex,age,term,duration,amount,annual premium\n=A1,term,M,40,20,0,100000,\n"
        "2,term,F,40,20,0,lots,\n3,term,M,17,20,0,1000,\n4,term,M,40,20,0,100000,0\n"
    )
    printed = run("value book.csv --table sult --interest 5%")
    first, unread, young, free = rows(printed)
    assert (first["policy_id"], float(first["epv"])) == ("'=A1", pytest.approx(1463.3, abs=0.05))
    assert float(first["gross_policy_value"]) == pytest.approx(0, abs=1e-9)
    assert float(free["gross_policy_value"]) == pytest.approx(1463.3, abs=0.05)
    assert (unread["epv"], unread["error"]) == ("", 'line 3: sum_assured "lots" is not a number')
    assert (young["ok"], "17" in young["error"]) == ("false", True)
    assert "partial, as 2 rows failed" in printed.err


def test_value_takes_a_table_for_each_sex(run, tmp_path):
    (tmp_path / "book.csv").write_text("sex,age,term,amount\nM,60,1,1\nF,60,1,1\n")
    (tmp_path / "both.csv").write_text("age,qx male,qx female\n60,0.2,0.1\n")
    for tables in ("both.csv", "male=both.csv --table female=both.csv"):
        valued = rows(run(f"value book.csv --interest 0 --table {tables}"))
        assert [float(row["epv"]) for row in valued] == pytest.approx([0.2, 0.1])


def test_call_runs_its_own_example(run, tmp_path):
    assert "WriteFile" in run("call").out.split()
    for name in ("Quote", "ReadFile", "ValuePortfolio"):
        (tmp_path / "request.json").write_text(run(f"call {name} --example").out)
        assert json.loads(run(f"call {name} request.json").out)["provenance"]["engineVersion"]


def test_a_server_gives_the_same(run, server):
    line = "quote whole_life --age 95 --table examples/select_table.xml --interest 4%"
    assert run(f"{line} --server {server.address}").out == run(line).out


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("read nowhere.csv", 1, "nowhere.csv: No such file"),
        ("read examples/deaths.csv --measure qx", 1, "deaths.csv: line 6: qx of"),
        ("read examples/deaths.csv --file-area X", 1, "--file-area is for a file of one area"),
        ("read examples/deaths.csv -o out.pdf", 1, "must end in .csv, .xlsx or .json"),
        ("table examples/deaths.csv", 1, "add a file of population"),
        ("quote term --age 40", 2, "required: --table, --interest"),
        ("quote term --age 40 --table sult --interest 5%", 1, "contract.term"),
        ("quote annuity --age 40 --table sult --interest 5% --set bases.x=1", 1, '"basis"?'),
        ("quote annuity --age 40 --table examples/policies.csv --interest 5%", 1, "no table"),
        ("forecast examples/deaths.csv --horizon 5", 1, "is no saved model"),
        ("value examples/deaths.csv --table sult --interest 5%", 1, "is no policy list"),
        ("call Quote '{\"contrct\": {}}'", 1, 'did you mean "contract"'),
        ("tables --tables-dir nowhere", 1, "is not a folder"),
    ],
)
def test_bad_input_is_one_line_and_a_status(run, line, status, message):
    printed = run(line, status)
    errors = [text for text in printed.err.splitlines() if "warning" not in text]
    assert (printed.out, len(errors)) == ("", 1)
    assert message in errors[0]


@pytest.mark.parametrize(
    "command", ["read", "table", "fit", "forecast", "quote", "value", "tables", "call"]
)
def test_help_has_examples(run, command):
    assert f"examples:\n  lifecalc {command}" in run(f"{command} --help").out


@pytest.mark.parametrize(
    ("layout", "tolerance"), [("wpp_life_table", 1e-4), ("hmd_life_table_1x1", 0.005)]
)
def test_a_published_life_table_gives_back_its_own_life_expectancy(run, layout, tolerance):
    printed, built = (
        [float(row["ex"]) for row in rows(run(line)) if row["age"] == "0"]
        for line in (f"read {LAYOUTS[layout]}", f"table {LAYOUTS[layout]}")
    )
    assert built == pytest.approx(printed, abs=tolerance)


def test_a_published_life_table_keeps_its_survivors_when_expanded(run):
    path = LAYOUTS["wpp_life_table"]
    printed, built = (
        [float(row["lx"]) for row in rows(run(line)) if row["age"] == "90"]
        for line in (f"read {path}", f"table {path} --expand")
    )
    # a(x) is printed to 5e-5, which moves l(90) by up to that times the sum of m q / p, 0.35.
    assert built == pytest.approx(printed, rel=2e-5)


def test_published_ax_follows_its_year_and_yields_to_a_named_rule(run, tmp_path):
    (tmp_path / "a.csv").write_text(
        "year,age,mx,ax\n2001,0,0.01,0.3\n2001,1-4,0.01,1.5\n2001,5+,0.1,\n"
        "2000,0,0.01,0.2\n2000,1-4,0.01,1.25\n2000,5+,0.1,\n"
    )
    assert [float(row["ax"]) for row in rows(run("table a.csv"))] == [0.2, 1.25, 10, 0.3, 1.5, 10]
    assert rows(run("table a.csv --set infant_ax=0.4"))[0]["ax"] == "0.4"


def test_the_open_group_s_ax_closes_a_table_of_qx(run, tmp_path):
    (tmp_path / "a.csv").write_text("age,qx,ax\n0,0.1,0.2\n1-4,0.5,1\n5+,1,20\n")
    # L = 0.9 + 0.1 * 0.2, then 0.45 * 4 + 0.45 * 1, then 0.45 * 20.
    assert float(rows(run("table a.csv"))[0]["ex"]) == pytest.approx(12.17)
