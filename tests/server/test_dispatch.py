import asyncio
import contextlib
import json
import threading
from dataclasses import replace

import pytest

from lifecalc import InternalError, NotFoundError
from lifecalc._shorthand import RequestEncoder
from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.tables_folder import open_catalog
from lifecalc_service.catalog import Catalog
from lifecalc_service.server.cache import MemoryCache
from lifecalc_service.server.codecs import JSON, PROTOBUF
from lifecalc_service.server.dispatch import Dispatcher
from lifecalc_service.server.redis_cache import RedisCache

FIT = CALLS["/lifecalc.v1.ForecasterService/FitModel"]


def request(last_rate):
    data = {"age": [60] * 3, "year": [2000, 2001, 2002], "mx": [0.03, 0.02, last_rate]}
    return RequestEncoder().encode(
        {"data": data, "spec": {"kind": "lee_carter", "estimator": "svd"}}, FIT.method.input_type
    )


def fit(dispatcher, last_rate=0.01, codec=PROTOBUF):
    return dispatcher.dispatch(FIT, codec.render(request(last_rate)), codec)


class Workers:
    """Stands in for the pool: it counts the jobs, and holds them while the gate is shut."""

    def __init__(self):
        self.started = self.cancelled = 0
        self.gate = asyncio.Event()
        self.gate.set()

    async def __call__(self, step, *arguments):
        self.started += 1
        try:
            await self.gate.wait()
        except asyncio.CancelledError:
            self.cancelled += 1
            raise
        return step(*arguments)


async def settle():
    for _ in range(10):
        await asyncio.sleep(0)


def test_a_repeated_fit_is_a_cache_hit_also_in_another_server_and_p30_a_changed_one_is_not(
    redis_url, monkeypatch
):
    monkeypatch.setattr("lifecalc_service.server.redis_cache._CALL_WAITS_SECONDS", 60)

    async def job_counts():
        workers, caches = Workers(), [RedisCache(redis_url, MemoryCache()) for _ in range(2)]
        first, second = (Dispatcher(Catalog(), cache, workers) for cache in caches)
        counts = []
        async with caches[0].connected(), caches[1].connected():
            for dispatcher, rate in ((first, 0.01), (first, 0.01), (second, 0.01), (first, 0.011)):
                await fit(dispatcher, rate)
                counts.append(workers.started)
        return counts

    assert asyncio.run(job_counts()) == [1, 1, 1, 2]


def test_shared_work_outlives_the_caller_who_began_it_and_answers_each_in_its_own_form():
    async def scenario():
        (workers := Workers()).gate.clear()
        dispatcher = Dispatcher(Catalog(), MemoryCache(), workers)
        first, *others = (
            asyncio.create_task(fit(dispatcher, codec=codec)) for codec in (JSON, JSON, PROTOBUF)
        )
        await settle()
        first.cancel()
        await settle()
        workers.gate.set()
        return workers, await asyncio.gather(*others)

    workers, (as_json, as_protobuf) = asyncio.run(scenario())
    assert (workers.started, workers.cancelled) == (1, 0)
    assert FIT.reply_class.FromString(as_protobuf).model_id.encode() in as_json


def test_shared_work_stops_when_its_last_caller_leaves():
    async def scenario():
        (workers := Workers()).gate.clear()
        dispatcher = Dispatcher(Catalog(), MemoryCache(), workers)
        callers = [asyncio.create_task(fit(dispatcher)) for _ in range(2)]
        await settle()
        for caller in callers:
            caller.cancel()
        await settle()
        return workers.started, workers.cancelled

    assert asyncio.run(scenario()) == (1, 1)


def test_a_fault_reaches_neither_the_caller_nor_with_its_text_the_log():
    async def broken(*job):
        raise KeyError("a detail of the request")

    with pytest.raises(InternalError) as caught:
        asyncio.run(fit(Dispatcher(Catalog(), MemoryCache(), broken)))
    assert caught.value.trace[-2].endswith("in broken")
    assert "detail of the request" not in f"{caught.value.message} {caught.value.trace}"


def test_the_memory_cache_drops_the_least_recently_used_and_keeps_nothing_huge():
    async def kept():
        cache = MemoryCache(capacity=25_000)
        await cache.put({"a": bytes(10_000), "b": bytes(10_000)})
        await cache.get("a")
        await cache.put({"c": bytes(10_000), "d": bytes(20_000)})
        return [key for key in "abcd" if await cache.get(key)]

    assert asyncio.run(kept()) == ["a", "c"]


@pytest.mark.parametrize(
    ("method", "body"),
    [
        ("GetTable", {"table": {"name": "own"}}),
        ("GetTable", {"table": {"id": "table-" + "0" * 32}}),
        ("ListTables", {}),
    ],
)
def test_a_table_s_file_is_never_read_on_the_event_loop(tmp_path, method, body):
    (tmp_path / "own.csv").write_text("age,qx\n60,0.5\n61,1\n")
    folder, readers = open_catalog(tmp_path).folder, []

    def read_tables(*file):
        readers.append(threading.current_thread())
        return folder.read_tables(*file)

    catalog = Catalog(replace(folder, read_tables=read_tables))
    call = CALLS[f"/lifecalc.v1.TableBuilderService/{method}"]
    dispatcher = Dispatcher(catalog, MemoryCache(), Workers())
    with contextlib.suppress(NotFoundError):
        asyncio.run(dispatcher.dispatch(call, json.dumps(body).encode(), JSON))
    assert readers
    assert threading.current_thread() not in readers
