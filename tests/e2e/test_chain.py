import numpy as np
import pytest

import lifecalc
from lifecalc import Basis, Contract
from tests.support.processes import serve
from tests.support.reference import national


def price(client, history):
    forecast = client.forecast(client.fit_model(history, "lee_carter"), 10)
    return forecast, client.quote(Contract("annuity", 65), Basis(forecast, 0.03, year=2012))


def test_england_and_wales_to_an_annuity_on_every_transport(client, remote, server):
    history = national("england_wales_male")
    forecast, embedded = price(client, history)
    assert price(remote, history)[1] == embedded

    data = {"sex": "male", **history.drop(columns="sex").to_dict("list")}
    fit = server.post(
        "ForecasterService/FitModel", {"data": [data], "spec": {"kind": "lee_carter"}}
    ).json()
    rates = server.post(
        "ForecasterService/Forecast", {"model": {"inline": fit["model"]}, "horizon": 10}
    ).json()
    assert rates["provenance"]["modelIds"] == [fit["modelId"]]
    basis = {
        "mortality": {"id": rates["populations"][0]["tableId"]},
        "interest": {"rate": 0.03},
        "year": 2012,
    }
    contract = {"product": "annuity", "lives": [{"age": 65}]}
    assert (
        server.post("PricingService/Quote", {"contract": contract, "basis": basis}).json()["epv"]
        == embedded.epv
    )

    table = forecast.populations[0].table.to_frame().query("year - age == 2012 - 65")
    by_hand = 1 + (np.cumprod(1 - table.qx) / 1.03 ** np.arange(1, len(table) + 1)).sum()
    assert embedded.epv == pytest.approx(by_hand, rel=1e-12)


def test_a_second_process_resolves_the_first_one_s_ids(remote, redis_url):
    built = remote.build_life_table({"age": [60, 61, 62], "qx": [0.1, 0.2, 1]})
    with (
        serve("--redis-url", redis_url, env={"LIFECALC_SERVICES": "pricing"}) as second,
        lifecalc.Client(second.address) as pricing,
    ):
        quote = pricing.quote(Contract("annuity", 60), Basis(str(built.table_id), 0.05))
        assert quote.epv == pytest.approx(2.510204, abs=1e-6)
        with pytest.raises(lifecalc.UnimplementedError):
            pricing.list_tables()
        assert second.post("TableBuilderService/ListTables", {}).status_code == 501
