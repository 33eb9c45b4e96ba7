"""The workbench, used in a browser as a person would use it."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from google.protobuf import json_format
from playwright.sync_api import expect

from lifecalc import Record
from lifecalc._record import to_record
from lifecalc_service.api.calls import CALLS
from lifecalc_service.catalog.demo_data import shipped_rows
from tests.support import processes
from tests.workbench.shown_code import run_curl, run_python

REPLY_CLASSES = {call.method.output_type.name: call.reply_class for call in CALLS.values()}
MARKUP = "<img src=x> O'Higgins $HOME"


def settle(page):
    expect(page.locator("#price")).to_be_attached()
    expect(page.locator("[aria-busy=true]")).to_have_count(0)
    # These are what a reply's field becomes if the page misnames it.
    assert not re.search(r".{0,80}(undefined|NaN)", page.locator("main").inner_html())


def enter(page, step, entries):
    for label, value in entries.items():
        field = page.locator(f"#{step}").get_by_label(label, exact=True)
        if field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(label=value)
        else:
            field.fill(value)
    settle(page)


def cells(page, table):
    rows = page.get_by_role("region", name=table, exact=True).locator("tbody tr").all_inner_texts()
    return [row.split("\t") for row in rows]


def capitals(page):
    return [float(cell.replace(",", "")) for cell in cells(page, "Prices")[0][1:]]


def download(page, what, form):
    with page.expect_download() as saved:
        page.get_by_label(f"Download the {what} as {form}").click()
    return saved.value.path()


def problem(field):
    expect(field).to_have_attribute("aria-invalid", "true")
    return field.page.locator(f"#{field.get_attribute('aria-describedby')}").inner_text()


def repeat(page, step, folder):
    """Runs a step's Python and curl, holds their replies equal, and returns them by name."""
    section = page.locator(f"#{step}")
    section.get_by_text("Repeat this").click()
    variables = run_python(section, folder)
    printed = run_curl(section, folder)
    replies = {name: value for name, value in variables.items() if isinstance(value, Record)}
    for name, reply in replies.items():
        text = printed or (folder / f"{name}.reply.json").read_text("utf-8")
        assert to_record(json_format.Parse(text, REPLY_CLASSES[type(reply).__name__]())) == reply
    return replies


def inegi_file(path, subject, measure):
    """Mexico's counts of 2010, laid out as INEGI's site exports them."""
    counts = pd.DataFrame(shipped_rows("mexico_2010")).pivot(index="age", columns="sex")[measure]
    ages = [
        "Menores de 1 año",
        "1 año",
        *(f"{age} años" for age in range(2, 100)),
        "100 años y más",
    ]
    rows = [("Total", counts.sum()), *zip(ages, (row for _, row in counts.iterrows()), strict=True)]
    lines = [
        subject,
        ",Año de registro : 2010",
        f"Consulta de: {subject}   Por: Edad   Según: Sexo",
        " , Total, Hombre, Mujer",
        *(f'{age},"{row.sum():,.0f}","{row.male:,.0f}","{row.female:,.0f}"' for age, row in rows),
        "",
        "Fuente: INEGI.",
    ]
    path.write_bytes("\r\n".join(lines).encode("cp1252"))
    return path


def test_from_inegi_files_to_a_table_a_chart_and_an_annuity_capital(page, server, tmp_path):
    page.goto(server.url)
    deaths = inegi_file(tmp_path / "defunciones.csv", "Defunciones registradas", "deaths")
    census = inegi_file(tmp_path / f"censo {MARKUP}.csv", "Población total", "exposure")
    page.get_by_label("Your files").set_input_files([deaths, census])
    settle(page)
    expect(page.get_by_role("group", name=census.name)).to_be_visible()
    enter(page, "population", {"Sex": "Female"})

    # Expected values: Aparicio González, Table 2, with its open group corrected.
    assert cells(page, "Life table")[65][-1] == "18.39"
    life_table = pd.read_csv(download(page, "life table", "csv"))
    assert life_table.ex[65] == pytest.approx(18.3897, abs=5e-5)

    page.get_by_role("img", name="Crude and graduated rates").press("Home")
    infants = shipped_rows("mexico_2010")
    (girls,) = infants[(infants["sex"] == "female") & (infants["age"] == 0)]
    crude = f"Age 0 · Crude {girls['deaths'] / girls['exposure']:.5g}"
    expect(page.locator("#graduation .readout")).to_have_text(crude)

    terms = {"Amount a year": "96000", "Paid": "In arrears", "Interest, % a year": "7.96"}
    enter(page, "price", {**terms, "Closing rule": "None"})
    assert capitals(page) == [819_839.85]
    assert pd.read_csv(download(page, "static price", "csv")).epv.round(2).item() == 819_839.85
    expect(page.locator("#price .warnings")).to_contain_text("open group")

    assert repeat(page, "price", tmp_path)["static"].epv == pytest.approx(819_839.85, abs=0.01)
    for step in ("data", "pyramid", "graduation"):
        repeat(page, step, tmp_path)


def test_from_demo_data_to_a_forecast_price_although_every_id_is_lost(page, server, tmp_path):
    lost = []

    def lose_ids(route):
        body = route.request.post_data
        for kind in ("table", "model"):
            if (start := body.find(f'"id":"{kind}-')) >= 0:
                lost.append(kind)
                body = body.replace(body[start : start + 44], f'"id":"{kind}-{"0" * 32}')
        route.continue_(post_data=body)

    page.route("**/lifecalc.v1.*/*", lose_ids)
    page.goto(server.url)
    enter(page, "data", {"Or demo data": "mexico_conapo_female"})
    enter(page, "model", {"Model": "Cairns-Blake-Dowd", "First age": "60"})
    for chart in ("Period index k2(t)", "Residuals", "Death rate at age 65", "Period life exp"):
        expect(page.get_by_role("img", name=chart)).to_be_visible()
    figures = page.locator("#graduation dt, #life-table dt, #model dt, #forecast dt")
    assert figures.count() == 5 + 2 + 6 + 2, "a figure that the reply lacks is left out"
    assert set(lost) == {"table", "model"}

    table = json.loads(download(page, "forecast table", "json").read_bytes())
    by_year = np.reshape(table["qx"], (-1, table["ageCount"]))
    alive = np.cumprod([1, *(1 - by_year.diagonal(65 - table["firstAge"]))])
    expected = 12_000 * sum(alive / 1.035 ** np.arange(alive.size))
    static, forecast = capitals(page)
    assert forecast == pytest.approx(expected, abs=0.005)
    assert static < forecast

    replies = repeat(page, "price", tmp_path)
    assert [replies["static"].epv, replies["dynamic"].epv] == pytest.approx(
        capitals(page), abs=0.005
    )


def test_a_downloaded_model_is_dropped_back_and_prices_the_same(page, server):
    page.goto(server.url)
    enter(page, "data", {"Or demo data": "mexico_conapo_male"})
    enter(page, "model", {"First age": "60", "Model": "APCI"})
    _, before = capitals(page)
    page.get_by_label("Your files").set_input_files(download(page, "model", "json"))
    enter(page, "price", {"Static table": "sult"})
    expect(page.locator("#population")).to_contain_text("saved model")
    expect(page.get_by_role("img", name="Yearly improvement")).to_be_visible()
    assert capitals(page)[1] == before


def test_a_published_life_table_keeps_its_own_separation_factors(page, server, tmp_path):
    (path := tmp_path / "table.csv").write_text("age,mx,ax\n0,0.2,0.9\n1,0.1,0.5\n2+,0.5,2\n")
    page.goto(server.url)
    page.get_by_label("Your files").set_input_files(path)
    expect(page.get_by_role("region", name="Life table", exact=True).last).to_contain_text("2+")
    settle(page)
    (table,) = repeat(page, "life-table", tmp_path)["life"].life_tables
    assert table.qx[0] == pytest.approx(0.2 / (1 + 0.1 * 0.2))


def test_every_state_of_dropped_files_in_age_groups(page, server, tmp_path):
    groups = [f"De {age} a {age + 4} años" for age in range(0, 85, 5)] + ["85 años y más"]
    # Under a constant death rate m, the expectation of life is 1 / m.
    deaths = {"Coahuila": 200, MARKUP: 250, "Yucatán": 125}
    files = {"a.csv": deaths, "b.csv": dict.fromkeys(deaths, 10_000)}
    for name, counts in files.items():
        rows = [[state, *[str(count)] * len(groups)] for state, count in counts.items()]
        (tmp_path / name).write_text(
            "\n".join(map(",".join, [["Estado", *groups], *rows])), "utf-8"
        )
    page.goto(server.url)
    settle(page)
    dropped = page.evaluate_handle(
        """files => {
          const transfer = new DataTransfer();
          for (const [name, text] of files) transfer.items.add(new File([text], name));
          return transfer;
        }""",
        [[name, (tmp_path / name).read_text("utf-8")] for name in files],
    )
    page.locator(".drop").dispatch_event("drop", {"dataTransfer": dropped})
    for name, measure in {"a.csv": "Deaths", "b.csv": "Population"}.items():
        settle(page)
        field = page.get_by_role("group", name=name).get_by_label("Measure")
        assert problem(field)
        field.select_option(label=measure)
    page.get_by_role("button", name="Compare every area").press("Enter")
    settle(page)

    assert cells(page, "Areas") == [
        ["Yucatán", "1", "80.00", "62.5%"],
        ["Coahuila", "2", "50.00", "100.0%"],
        [MARKUP, "3", "40.00", "125.0%"],
    ]
    assert page.locator("img").count() == 0
    assert len(repeat(page, "areas", tmp_path)["compared"].comparisons) == 3
    assert repeat(page, "price", tmp_path)["static"].epv == pytest.approx(
        capitals(page)[0], abs=0.005
    )

    page.get_by_role("button", name="Remove a.csv").click()
    settle(page)
    expect(page.locator("#life-table table")).to_have_count(0)


def test_a_server_with_a_key_that_only_prices(page, tmp_path):
    key = "a-key-for-this-test-only"
    with processes.serve("--services", "pricing", env={"LIFECALC_API_KEYS": key}) as server:
        page.goto(server.url)
        expect(page.locator("#data")).to_contain_text("does not run the table-builder service")
        page.get_by_label("Static table").select_option("sult")
        for question, answer in [("asks for a key", "wrong"), ("does not know that key", key)]:
            page.get_by_role("dialog").filter(has_text=question).get_by_label("API key").fill(
                answer
            )
            page.keyboard.press("Enter")

        # Dickson, Hardy and Waters print 13.5498 for this annuity.
        enter(page, "price", {"Amount a year": "", "Interest, % a year": "5"})
        assert capitals(page) == [13.5498]
        section = page.locator("#price")
        section.get_by_text("Repeat this").click()
        run_curl(section, tmp_path, prelude=f"LIFECALC_API_KEY={key}")
        saved = json.loads((tmp_path / "static.reply.json").read_bytes())
        assert saved["epv"] == pytest.approx(13.5498, abs=5e-5)
        assert key not in section.inner_text()

        for label, typed, words in [
            ("Age", "-3", "got -3"),
            ("Interest, % a year", "3,5", "like 1234.5"),
        ]:
            enter(page, "price", {label: typed})
            assert words in problem(section.get_by_label(label, exact=True))
            expect(section.locator("table")).to_have_count(0)
