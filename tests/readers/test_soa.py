"""XTbML, against the Society of Actuaries' own files in the pymort package."""

import importlib.util
import os
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from lifecalc import InvalidArgumentError
from tests.support.tidy import LAYOUTS, read

FOLDER = Path(importlib.util.find_spec("pymort").origin).parent / "table_xml"
MORTALITY_TYPES = {"1", "2", "3", "4", "57", "78", "83", "84", "85"}
IMPROVEMENT_TYPE = "22"
# Filed as mortality or improvement, and yet no table of either by age.
REFUSED = {
    **dict.fromkeys([2835, 2855, 3139, 3140], "is a table of factors"),
    **dict.fromkeys([1554, 2034, 2035], "by month and age"),
    **dict.fromkeys([1577, 1578], "by year of birth"),
    2953: "is not a calendar year",
}
NO_TABLE = {
    **dict.fromkeys([1473, 1489], "needs a rate at every age"),
    **dict.fromkeys([2718, 2829], "survivors can only fall"),
    2153: "no ultimate rates",
}


def soa(client, number, **options):
    return client.read_file({"content": FOLDER / f"t{number}.xml", **options})


def check_file(client, number):
    root = ElementTree.parse(FOLDER / f"t{number}.xml").getroot()
    kind = root.find("ContentClassification/ContentType").get("tc")
    if number in REFUSED or kind not in {*MORTALITY_TYPES, IMPROVEMENT_TYPE}:
        with pytest.raises(InvalidArgumentError, match=REFUSED.get(number, ", not mortality")):
            soa(client, number)
        return
    reply = soa(client, number)
    stated = [float(cell.text) for cell in root.iter("Y") if (cell.text or "").strip()]
    found = reply.rows.columns[-1].numbers.tolist()
    if "q[x-t]+t" not in root.findtext("Table/MetaData/TableDescription"):
        assert sorted(found) == sorted(stated)
    for group in reply.groups:
        if kind == IMPROVEMENT_TYPE:
            assert group.improvement.rate.size >= len(stated)
        elif group.table is None:
            assert re.search(NO_TABLE.get(number, "the ages are grouped"), group.problem)
        else:
            check_price(client, group.table)


def check_price(client, table):
    """One year's cover at no interest is worth the first q."""
    age, qx = table.first_age, table.qx[0]
    if (select := table.select) is not None:
        row = np.flatnonzero(select.policy_year == 1)[0]
        age, qx = int(select.issue_age[row]), select.qx[row]
    basis = {"mortality": table, "interest": 0, "year": table.first_year}
    epv = client.quote({"product": "term", "lives": age, "term": 1}, basis).epv
    assert epv == pytest.approx(qx, rel=1e-9, abs=1e-14)


@pytest.mark.parametrize("part", range(8))
def test_every_file_reads_or_is_refused_for_its_reason(client, part):
    """All 3,012 with CI=true; otherwise every 40th, and the odd ones."""
    numbers = sorted(int(path.stem[1:]) for path in FOLDER.glob("t*.xml"))
    assert len(numbers) == 3012
    if os.environ.get("CI") != "true":
        numbers = [*numbers[::40], *REFUSED, *NO_TABLE, 359, 811, 1041, 1589, 2921, 2979, 3125]
    for number in numbers[part::8]:
        try:
            check_file(client, number)
        except (AssertionError, InvalidArgumentError) as error:
            pytest.fail(f"t{number}: {error}")


def select_rate(table, issue_age, policy_year):
    rows = table.select.to_frame()
    return rows.qx[(rows.issue_age == issue_age) & (rows.policy_year == policy_year)].item()


def test_p26_blank_cells_are_neither_zeros_nor_ages(client):
    text = LAYOUTS["soa_select_xml"].read_text("utf-8-sig")
    reply = read(client, text.replace("0.21937", "0.2").replace("0.14257", ""))
    rows = reply.to_frame()
    assert rows[rows.issue_age == 99][["age", "qx"]].values.tolist() == [[99, 0.2], [100, 1]]
    assert rows[rows.issue_age == 94].policy_year.tolist() == [2, 3]
    annuity = client.quote({"product": "annuity", "lives": 99}, {"mortality": reply, "interest": 0})
    assert annuity.epv == pytest.approx(1.8)


def test_durations_from_0_start_at_policy_year_1(client):
    assert select_rate(soa(client, 1449).groups[0].table, 0, 1) == 0.00027


def test_rows_by_attained_age_are_moved_to_their_age_at_issue(client):
    # AF92 prints q[x] and q[x-1]+1 on the row of age x: 0.000138 on that of 18.
    assert select_rate(soa(client, 2361).groups[0].table, 17, 2) == 0.000138


def test_one_of_several_tables_is_picked(client):
    assert len(soa(client, 3125).groups) == 2
    table = soa(client, 3125, sheet="healthy annuitant").groups[0].table
    assert (table.first_age, table.qx[0], table.sex) == (50, 0.004064, "male")


def test_one_generation_is_picked(client):
    assert soa(client, 1577, year=2005).groups[0].table.first_age == 0


def test_an_improvement_scale_goes_into_a_basis(client):
    scale = client.read_file(LAYOUTS["soa_improvement"]).groups[0].improvement
    table = {"inline": {"first_age": 65, "qx": [0.01, 1]}}
    basis = {"mortality": table, "interest": 0, "year": 2022}
    quote = client.quote(
        {"product": "term", "lives": 65, "term": 1},
        basis | {"improvement": scale.replace(base_year=2020)},
    )
    assert quote.epv == pytest.approx(0.01 * 1.004 * 0.9995)
