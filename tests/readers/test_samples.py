import pytest

from tests.support.tidy import LAYOUTS, SAMPLES, expected, rows_of


@pytest.mark.parametrize("layout", LAYOUTS)
def test_sample_gives_its_expected_rows(client, layout):
    reply = client.read_file(LAYOUTS[layout])
    assert rows_of(reply) == expected(layout)
    assert "total_differs" not in [notice.code for notice in reply.warnings]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_tidy_rows_read_as_themselves(client, layout):
    assert rows_of(client.read_file(SAMPLES / f"{layout}.expected.csv")) == expected(layout)
