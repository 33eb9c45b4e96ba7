"""The limits that hold for every request. A call's own are tested with the call."""

import asyncio
import json
import tracemalloc

import pytest

from lifecalc import InvalidArgumentError, ResourceExhaustedError
from lifecalc._wire.encode import Encoder
from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.limits import DEFAULT_LIMITS, Limits
from lifecalc_service.catalog import Catalog
from lifecalc_service.server import sizes
from lifecalc_service.server.cache import MemoryCache
from lifecalc_service.server.codecs import JSON, MESSAGE, PROTOBUF
from lifecalc_service.server.dispatch import Dispatcher
from tests.support.load import FIT, PENSION, QUOTE, new_fit


def send(name, body, codec=JSON, **limits):
    call = CALLS[f"/lifecalc.v1.{name}"]
    if isinstance(body, dict):
        body = codec.render(Encoder().encode(body, call.method.input_type))
    dispatcher = Dispatcher(Catalog(), MemoryCache(), limits=Limits(**limits))
    return asyncio.run(dispatcher.dispatch(call, body, codec))


@pytest.mark.parametrize("codec", [JSON, PROTOBUF, MESSAGE], ids=type)
@pytest.mark.parametrize(("limit", "field"), [("max_rows", "data[0].age"), ("max_cells", "data")])
def test_a_size_passes_at_its_limit_and_is_named_beyond_it(codec, limit, field):
    assert send(FIT, new_fit(), codec, **{limit: 6})
    with pytest.raises(ResourceExhaustedError, match=rf": 6 .* limit of 5 \({limit}\)") as caught:
        send(FIT, new_fit(), codec, **{limit: 5})
    assert (caught.value.field, caught.value.reason) == (field, limit.upper())


def test_a_range_can_be_narrowed_and_widened():
    with pytest.raises(InvalidArgumentError, match=r"age: must be at most 64 \(max_age\)"):
        send(QUOTE, PENSION, max_age=64)
    request = {"model": {"inline": json.loads(send(FIT, new_fit()))["model"]}, "horizon": 201}
    with pytest.raises(InvalidArgumentError, match=r"^horizon: must be at most 200"):
        send("ForecasterService/Forecast", request)
    reply = json.loads(send("ForecasterService/Forecast", request, max_horizon=201))
    assert max(reply["populations"][0]["year"]) == 2002 + 201


def test_a_few_rows_cannot_span_a_huge_grid():
    data = {"age": list(range(100)), "year": [1] * 99 + [9999], "mx": [0.1] * 100}
    with pytest.raises(ResourceExhaustedError, match="max_cells"):
        send("TableBuilderService/BuildLifeTable", {"data": data})


def test_a_million_empty_objects_are_refused_before_they_are_made():
    as_json = b'{"data": [' + b"{}," * 1_000_000 + b"{}]}"
    tracemalloc.start()
    try:
        with pytest.raises(ResourceExhaustedError, match="max_items"):
            JSON.parse(as_json, CALLS[f"/lifecalc.v1.{FIT}"], DEFAULT_LIMITS)
        assert tracemalloc.get_traced_memory()[1] < 3 * len(as_json)
    finally:
        tracemalloc.stop()
    # The count stops at the limit, and so never reaches the last byte, which is no protobuf.
    with pytest.raises(ResourceExhaustedError, match=r"^data: .*max_items"):
        send(FIT, b"\x0a\x00" * 1_000_000 + b"\xff", PROTOBUF)


def test_nesting_is_counted_outside_text_only():
    limits = Limits(max_nesting=3, max_items=3)
    sizes.check_json(json.dumps([[['[[[{{{ \\" [[[[ \\', "", "[[[["]]]).encode(), limits)
    with pytest.raises(ResourceExhaustedError, match="4 levels of nesting"):
        sizes.check_json(json.dumps([[["\\", {}]]]).encode(), limits)


def test_numbers_that_overflow_a_solver_are_the_caller_s_error():
    deaths = [1e308, 20, 30, 40, 50, 60]
    data = {"age": list(range(60, 66)), "deaths": deaths[::-1], "exposure": [1000] * 6}
    with pytest.raises(InvalidArgumentError, match="too extreme"):
        send("TableBuilderService/FitLaw", {"data": data, "kind": "gompertz"})
