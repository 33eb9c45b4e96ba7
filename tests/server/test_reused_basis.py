"""A basis that is sent again is validated once, which must never show in an answer."""

import asyncio
import json

import pytest

from lifecalc import InvalidArgumentError
from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.limits import Limits
from lifecalc_service.catalog import Catalog
from lifecalc_service.server.cache import MemoryCache
from lifecalc_service.server.codecs import JSON, PROTOBUF
from lifecalc_service.server.dispatch import Dispatcher
from tests.support.load import BASIS, CONTRACT, PENSION, QUOTE

CALL = CALLS[f"/lifecalc.v1.{QUOTE}"]


def quote(dispatcher, request):
    return json.loads(asyncio.run(dispatcher.dispatch(CALL, json.dumps(request).encode(), JSON)))


def new_dispatcher(**limits):
    return Dispatcher(Catalog(), MemoryCache(), limits=Limits(**limits))


def test_each_quote_is_priced_on_its_own_table_and_interest():
    dispatcher, contract = new_dispatcher(), CONTRACT | {"term": 2}
    for qx, rate in [(0.1, 0.05), (0.1, 0.05), (0.2, 0.05), (0.2, 0.03), (0.1, 0.05)]:
        table = {"first_age": 65, "qx": [qx, 0.5, 1]}
        basis = {"mortality": {"inline": table}, "interest": {"rate": rate}}
        reply = quote(dispatcher, {"contract": contract, "basis": basis})
        assert reply["epv"] == pytest.approx(1 + (1 - qx) / (1 + rate), rel=1e-12)


def test_a_basis_that_passed_under_other_limits_is_checked_again():
    improvement = {"age": [99, 100], "rate": [0.01, 0.01], "base_year": 2020}
    request = PENSION | {"basis": BASIS | {"improvement": improvement, "year": 2020}}
    request["contract"] = CONTRACT | {"lives": [{"age": 99}], "term": 1}
    assert quote(new_dispatcher(), request)["epv"] == 1
    with pytest.raises(InvalidArgumentError, match=r"basis\.improvement\.age.*max_age"):
        quote(new_dispatcher(max_age=99), request)


def test_faults_are_found_in_and_beside_a_known_basis():
    dispatcher = new_dispatcher()
    quote(dispatcher, PENSION)
    with pytest.raises(InvalidArgumentError, match=r"contract\.amount"):
        quote(dispatcher, PENSION | {"contract": CONTRACT | {"amount": -1}})
    with pytest.raises(InvalidArgumentError, match="basis: is required"):
        quote(dispatcher, {"contract": CONTRACT})

    newer = JSON.parse(json.dumps(PENSION).encode(), CALL, Limits())
    newer.basis.MergeFromString(b"\xf8\x06\x01")
    with pytest.raises(InvalidArgumentError, match="basis: has field number 111"):
        asyncio.run(dispatcher.dispatch(CALL, newer.SerializeToString(), PROTOBUF))
