import numpy as np
import pytest

from lifecalc import InvalidArgumentError, NotFoundError


def test_sult_survivors_against_the_textbook(client):
    table = client.get_table("sult").table
    survivors = 100_000 * np.cumprod(1 - table.qx)
    assert survivors[[64 - 20, 99 - 20]] == pytest.approx([94_579.734, 6_248.174], abs=5e-4)
    assert (table.qx.size, table.qx[-1]) == (111, 1)


def test_sssm_select_rates_against_the_textbook(client):
    select = client.get_table("sssm").table.select.to_frame().query("issue_age == 40")
    assert select.qx.tolist() == pytest.approx([0.000450643541, 0.000536894330], abs=1e-12)


def test_conapo_table_against_romero(client):
    table = client.get_table("mexico_conapo_male").table.to_frame()
    assert table.query("year == 2011 and age == 98").qx.item() == pytest.approx(0.25781, abs=1e-5)


def test_every_table_has_a_source_and_keeps_its_id(client):
    tables = client.list_tables().tables
    assert len(tables) == 7
    for summary in tables:
        assert summary.source
        inline = client.get_table(summary.name).table
        assert (
            client.get_table(inline).table_id
            == client.get_table(summary.table_id).table_id
            == summary.table_id
        )


def test_a_table_edited_away_from_its_law_is_refused(client):
    table = client.get_table("sult").table
    with pytest.raises(InvalidArgumentError, match=r"^table\.inline\.law"):
        client.get_table(table.replace(qx=table.qx * 0.9))


def test_an_unknown_name_suggests_the_nearest(client):
    with pytest.raises(NotFoundError, match='did you mean "sult"'):
        client.get_table("sutl")
