import pickle
import shutil
import time

import pytest

from lifecalc import Client, InvalidArgumentError, NotFoundError
from lifecalc_service.api.tables_folder import open_catalog
from lifecalc_service.catalog.folder import TableNotLoaded
from tests.support import processes
from tests.support.replies import codes
from tests.support.tidy import LAYOUTS

COVER = {"product": "whole_life", "lives": 60}


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "tables").mkdir()
    (folder / "own.csv").write_text("age,qx\n60,0.1\n61,0.2\n62,1\n")
    return folder


def quote(client, name):
    return client.quote(COVER, {"mortality": name, "interest": 0.05})


def test_p30_a_corrected_rate_changes_the_id_and_the_price(folder):
    client = Client(tables_dir=folder)
    before = quote(client, "own")
    assert before.epv == pytest.approx(0.880466, abs=1e-6)
    (folder / "own.csv").write_text("age,qx\n60,0.1\n61,0.3\n62,1\n")
    after = quote(client, "own")
    assert after.epv == pytest.approx(0.1 / 1.05 + 0.27 / 1.05**2 + 0.63 / 1.05**3)
    assert after.provenance.table_ids != before.provenance.table_ids


def test_files_come_and_go(folder):
    client = Client(tables_dir=folder)
    shutil.copy(LAYOUTS["soa_select_xml"], folder / "select.xml")
    assert client.get_table("select").table.select is not None
    (folder / "select.xml").unlink()
    with pytest.raises(NotFoundError):
        client.get_table("select")


def test_a_name_is_never_a_path(folder):
    outside = shutil.copy(folder / "own.csv", folder.parent / "outside.csv")
    (folder / "link.csv").symlink_to(outside)
    client = Client(tables_dir=folder)
    for name in ("../outside", str(folder.parent / "outside"), "own.csv", "./own", "own\0"):
        with pytest.raises(NotFoundError):
            client.get_table(name)
    with pytest.raises(InvalidArgumentError, match="no file inside the folder"):
        client.get_table("link")


def test_links_of_a_config_map_are_followed(folder):
    (folder / "..data").mkdir()
    (folder / "own.csv").rename(folder / "..data" / "own.csv")
    (folder / "own.csv").symlink_to("..data/own.csv")
    assert not Client(tables_dir=folder).list_tables().warnings
    assert Client(tables_dir=folder).get_table("own").table.first_age == 60


def test_an_unreadable_file_stops_nothing_else(folder):
    (folder / "bad.csv").write_text("age,qx\n60,4.3\n")
    shutil.copy(LAYOUTS["soa_improvement"], folder / "scale.xml")
    client = Client(tables_dir=folder)
    listed = client.list_tables()
    assert {"own", "sult"} <= {table.name for table in listed.tables}
    assert codes(listed) == ["unreadable_table"] * 2
    with pytest.raises(InvalidArgumentError, match=r"^basis.mortality.name: .*bad.csv: line 2"):
        quote(client, "bad")
    with pytest.raises(InvalidArgumentError, match="this is an improvement scale"):
        quote(client, "scale")


def test_each_of_a_file_s_tables_has_a_name(folder):
    (folder / "both.csv").write_text("age,qx male,qx female\n60,0.2,0.1\n")
    client = Client(tables_dir=folder)
    assert client.get_table("both:female").table.qx.tolist() == [0.1]
    with pytest.raises(InvalidArgumentError, match="holds both:male, both:female"):
        client.get_table("both")


def test_a_file_takes_the_place_of_a_built_in_table_and_two_of_one_stem_clash(folder):
    shutil.copy(folder / "own.csv", folder / "sult.csv")
    shutil.copy(folder / "own.csv", folder / "own.txt")
    client = Client(tables_dir=folder)
    assert client.get_table("sult").table.first_age == 60
    assert codes(client.list_tables()) == ["unreadable_table", "built_in_table_hidden"]


def test_an_unchanged_file_is_read_once(folder):
    catalog = open_catalog(folder)
    time.sleep(0.06)
    with pytest.raises(TableNotLoaded):
        catalog.table("own", may_read=False)
    table = catalog.table("own")
    assert catalog.table("own", may_read=False) is table
    assert pickle.loads(pickle.dumps(catalog)).table("own") is table


def test_a_server_prices_on_its_folder(folder):
    with processes.serve("--tables-dir", str(folder)) as server, Client(server.address) as client:
        assert quote(client, "own").epv == pytest.approx(0.880466, abs=1e-6)
