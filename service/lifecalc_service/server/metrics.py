"""Prometheus metrics. Labels hold only names from the API, so their number is bounded."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import Any

from prometheus_client import CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

from lifecalc_service.api.calls import CALLS
from lifecalc_service.server.cache import MemoryCache
from lifecalc_service.server.dispatch import Dispatcher
from lifecalc_service.server.pool import WorkerPool
from lifecalc_service.server.redis_cache import RedisCache

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"

_BOUNDS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120, math.inf)


class Metrics(Collector):
    """Plain counts, read at each scrape: the library's own, with their locks, slow a quote."""

    def __init__(
        self,
        dispatcher: Dispatcher,
        pool: WorkerPool,
        memory: MemoryCache,
        redis: RedisCache | None,
    ) -> None:
        self._dispatcher, self._pool, self._memory, self._redis = dispatcher, pool, memory, redis
        self._calls: Counter[tuple[str, str, str]] = Counter()
        self._seconds: defaultdict[str, float] = defaultdict(float)
        self._buckets: defaultdict[str, list[int]] = defaultdict(lambda: [0] * len(_BOUNDS))
        self._registry = CollectorRegistry()
        self._registry.register(self)
        ProcessCollector(registry=self._registry)

    def count_call(self, path: str, transport: str, code: str, seconds: float) -> None:
        self._calls[path, transport, code] += 1
        self._seconds[path] += seconds
        self._buckets[path][bisect_left(_BOUNDS, seconds)] += 1

    def text(self) -> bytes:
        return generate_latest(self._registry)

    def collect(self) -> Iterator[Metric]:
        yield from self._call_metrics()
        pool, dispatcher = self._pool, self._dispatcher
        for name, meaning, value in (
            ("queue_length", "Calls that wait for a worker.", pool.waiting_count),
            ("workers_busy", "Workers that are computing.", pool.busy_count),
            ("workers_max", "Size of the pool.", pool.size),
            ("cache_bytes", "Size of the in-process cache.", self._memory.size),
        ):
            yield GaugeMetricFamily(f"lifecalc_{name}", meaning, value)
        for name, meaning, value in (
            ("queue_refusals", "Calls refused by a full queue.", pool.refusal_count),
            ("worker_jobs", "Jobs handed to a worker.", pool.job_count),
            ("worker_restarts", "Workers replaced.", pool.restart_count),
            ("shared_calls", "Calls that joined an equal one.", dispatcher.flights.shared_count),
        ):
            yield CounterMetricFamily(f"lifecalc_{name}", meaning, value)
        lookups = {
            (kind, result): dispatcher.lookups[kind, result]
            for kind in ("reply", "value")
            for result in ("hit", "miss")
        }
        yield _counters("cache_lookups", "Cache lookups.", ["kind", "result"], lookups)
        if redis := self._redis:
            yield GaugeMetricFamily("lifecalc_redis_up", "1 if Redis works.", redis.is_healthy)
            results = ("ok", "failed", "skipped", "corrupt")
            operations = {(result,): redis.operations[result] for result in results}
            yield _counters("redis_operations", "Uses of Redis.", ["result"], operations)

    def _call_metrics(self) -> Iterator[Metric]:
        labels = ["service", "method"]
        calls = {(*_names(path), *rest): count for (path, *rest), count in self._calls.items()}
        yield _counters("calls", "Finished calls.", [*labels, "transport", "code"], calls)
        durations = HistogramMetricFamily(
            "lifecalc_call_duration_seconds", "Time from arrival to reply.", labels=labels
        )
        for path, counts in self._buckets.items():
            buckets = zip(map(floatToGoString, _BOUNDS), accumulate(counts), strict=True)
            durations.add_metric(_names(path), list(buckets), self._seconds[path])
        yield durations


def _names(path: str) -> tuple[str, str]:
    return CALLS[path].service, CALLS[path].method.name


def _counters(name: str, meaning: str, labels: list[str], counts: Mapping[Any, int]) -> Metric:
    family = CounterMetricFamily(f"lifecalc_{name}", meaning, labels=labels)
    for values, count in counts.items():
        family.add_metric(values, count)
    return family
