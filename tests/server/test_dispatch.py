import asyncio

import pytest

from lifecalc import InternalError
from lifecalc._shorthand import RequestEncoder
from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.execute import execute_serialised
from lifecalc_service.catalog import Catalog
from lifecalc_service.server.cache import MemoryCache, RedisCache
from lifecalc_service.server.dispatch import Dispatcher

FIT = CALLS["/lifecalc.v1.ForecasterService/FitModel"]


def request(last_rate):
    data = {"age": [60] * 3, "year": [2000, 2001, 2002], "mx": [0.03, 0.02, last_rate]}
    return RequestEncoder().encode(
        {"data": data, "spec": {"kind": "lee_carter", "estimator": "svd"}}, FIT.method.input_type
    )


def test_a_repeated_fit_is_a_cache_hit_also_in_another_server_and_p30_a_changed_one_is_not(
    redis_url,
):
    jobs = []

    async def counted(*job):
        jobs.append(job)
        return execute_serialised(*job)

    async def job_counts():
        caches = RedisCache(redis_url), RedisCache(redis_url)
        first, second = (Dispatcher(Catalog(), cache, counted) for cache in caches)
        counts = []
        for dispatcher, rate in ((first, 0.01), (first, 0.01), (second, 0.01), (first, 0.011)):
            await dispatcher.dispatch(FIT, request(rate))
            counts.append(len(jobs))
        for cache in caches:
            await cache.close()
        return counts

    assert asyncio.run(job_counts()) == [1, 1, 1, 2]


def test_a_fault_does_not_reach_the_caller():
    async def broken(*job):
        raise KeyError("a detail of the code")

    with pytest.raises(InternalError) as caught:
        asyncio.run(Dispatcher(Catalog(), MemoryCache(), broken).dispatch(FIT, request(0.01)))
    assert "detail of the code" not in caught.value.message


def test_the_memory_cache_drops_the_least_recently_used():
    async def kept():
        cache = MemoryCache(capacity=2)
        await cache.put("a", b"1")
        await cache.put("b", b"2")
        await cache.get("a")
        await cache.put("c", b"3")
        return [await cache.get(key) for key in "abc"]

    assert asyncio.run(kept()) == [b"1", None, b"3"]
