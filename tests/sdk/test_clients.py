"""What the two clients share: their methods, their options, and being pickled."""

import asyncio
import inspect
import pickle

import pytest

import lifecalc
from lifecalc import AsyncClient, Basis, Client, Contract
from tests.support.load import BASIS, CONTRACT, PENSION_EPV


def public_methods(kind):
    return {name: method for name, method in inspect.getmembers(kind) if not name.startswith("_")}


def test_the_twin_awaits_every_method_of_the_client():
    blocking, awaited = public_methods(Client), public_methods(AsyncClient)
    assert blocking.keys() == awaited.keys()
    for name, method in awaited.items():
        assert inspect.iscoroutinefunction(method), name
        assert inspect.signature(method) == inspect.signature(blocking[name]), name


@pytest.mark.parametrize("is_remote", [True, False])
def test_the_twin_gives_the_same_answers_and_resends_what_its_server_lacks(
    client, server, is_remote
):
    built = client.build_life_table({"name": "the twin's", "age": [60, 61], "qx": [0.25, 1]})
    twin = AsyncClient(server.address if is_remote else None)

    async def quotes():
        async with twin:
            with pytest.raises(lifecalc.InvalidArgumentError, match=r"^contract\.amount"):
                await twin.quote({**CONTRACT, "amount": -1}, BASIS)
            return await asyncio.gather(
                twin.quote(CONTRACT, BASIS), twin.quote(Contract("annuity", 60), Basis(built, 0.05))
            )

    for _ in range(2):
        pension, resent = asyncio.run(quotes())
        assert pension == client.quote(CONTRACT, BASIS)
        assert resent.epv == pytest.approx(1 + 0.75 / 1.05)


def test_a_client_that_has_been_used_can_be_pickled(client, remote):
    for original in (client, remote):
        original.quote(CONTRACT, BASIS)
        with pickle.loads(pickle.dumps(original)) as copy:
            assert round(copy.quote(CONTRACT, BASIS).epv, 4) == PENSION_EPV


def test_a_pickled_id_still_knows_its_value_and_an_error_its_reason(client):
    built = client.build_life_table({"age": [60, 61], "qx": [0.5, 1]})
    table_id = pickle.loads(pickle.dumps(built.table_id))
    assert Client().get_table(table_id).table == built.table
    error = pickle.loads(pickle.dumps(lifecalc.UnavailableError("gone", reason="WORKER_LOST")))
    assert (error.message, error.reason) == ("gone", "WORKER_LOST")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"address": {"prices": "127.0.0.1:1"}}, 'did you mean "pricing"'),
        ({"address": "http://127.0.0.1:8080"}, "host:port"),
        ({"address": ""}, "host:port"),
        ({"address": "127.0.0.1:1", "api_key": "key\n"}, "api_key"),
        ({"address": "127.0.0.1:1", "timeout": 0}, "timeout"),
        ({"api_key": "key"}, "need an address"),
    ],
)
def test_a_wrong_option_is_refused_at_once(options, message):
    with pytest.raises(ValueError, match=message):
        Client(**options)


def test_a_service_without_an_address_is_named(server):
    with Client({"pricing": server.address}) as client:
        assert client.quote(CONTRACT, BASIS).epv
        with pytest.raises(ValueError, match="none for 'table-builder'"):
            client.list_tables()
