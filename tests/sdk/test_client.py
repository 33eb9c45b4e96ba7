import pandas as pd
import pytest

import lifecalc
from lifecalc import Basis, Contract
from lifecalc.v1 import table_pb2
from tests.support.processes import free_port


def test_a_frame_is_mortality_data(client):
    frame = pd.DataFrame({"Age": [61.0, 60.0], "sex": "Male", "deaths": [2, 1], "exposure": 10})
    table = client.build_life_table(frame).to_frame()
    assert (table.age.tolist(), table.mx.tolist()) == ([60, 61], [0.1, 0.2])


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"exposures": 10}, 'data.exposures: .*did you mean "exposure"'),
        ({"exposure": 10, "sex": ["male", "female"]}, "sex: must be the same in every row"),
        ({"exposure": [10, "n/a"]}, r"data.exposure\[1\]: must be a number; got 'n/a'"),
        ({"exposure": 10, "year": [2000, 2000.5]}, r"data.year\[1\]: must be a whole number"),
    ],
)
def test_a_bad_frame_names_its_column(client, columns, message):
    with pytest.raises(lifecalc.InvalidArgumentError, match=message):
        client.build_life_table(pd.DataFrame({"age": [60, 61], "deaths": 1, **columns}))


def test_an_id_that_a_cache_lacks_is_resent(client):
    fit = client.fit_model(client.get_demo_data("mexico_conapo_male"), "lee_carter")
    forecast, pension = client.forecast(fit, 5), Contract("annuity", 65)
    with pytest.raises(lifecalc.NotFoundError, match=r"^model\.id"):
        lifecalc.Client().forecast(str(fit.model_id), 5)
    assert lifecalc.Client().forecast(fit.model_id, 5) == forecast
    basis = Basis(forecast, 0.03, year=2026)
    assert lifecalc.Client().quote(pension, basis) == client.quote(pension, basis)


def test_a_newer_format_is_refused(client):
    with pytest.raises(lifecalc.InvalidArgumentError, match=r"^table\.inline\.format_version"):
        client.get_table(lifecalc.MortalityTable(60, [1], format_version=99))


def test_the_server_refuses_a_newer_format_from_another_client(client):
    newer = table_pb2.MortalityTable(first_age=60, qx=[1], format_version=99)
    with pytest.raises(lifecalc.InvalidArgumentError, match="needs a newer lifecalc"):
        client.get_table({"inline": newer})


def test_an_absent_server_is_unavailable():
    with (
        lifecalc.Client(f"127.0.0.1:{free_port()}", retries=1) as absent,
        pytest.raises(lifecalc.UnavailableError),
    ):
        absent.list_tables()
