"""Prometheus metrics. Labels hold only names from the API, so their number is bounded."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Histogram,
    ProcessCollector,
    disable_created_metrics,
    generate_latest,
)
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from lifecalc_service.api.calls import CALLS
from lifecalc_service.server.cache import MemoryCache
from lifecalc_service.server.dispatch import Dispatcher
from lifecalc_service.server.pool import WorkerPool
from lifecalc_service.server.redis_cache import RedisCache

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"

_BUCKETS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120)


class Metrics(Collector):
    """The parts keep plain counts, which are read here at each scrape."""

    def __init__(
        self,
        dispatcher: Dispatcher,
        pool: WorkerPool,
        memory: MemoryCache,
        redis: RedisCache | None,
    ) -> None:
        self._dispatcher, self._pool, self._memory, self._redis = dispatcher, pool, memory, redis
        disable_created_metrics()  # type: ignore[no-untyped-call]
        self._registry = CollectorRegistry()
        self._calls = Counter(
            "lifecalc_calls",
            "Finished calls.",
            ["service", "method", "transport", "code"],
            registry=self._registry,
        )
        self._seconds = Histogram(
            "lifecalc_call_duration_seconds",
            "Time from a call's arrival to its reply.",
            ["service", "method"],
            buckets=_BUCKETS,
            registry=self._registry,
        )
        ProcessCollector(registry=self._registry)
        self._registry.register(self)
        self._series = cache(self._find_series)

    def count_call(self, path: str, transport: str, code: str, seconds: float) -> None:
        calls, duration = self._series(path, transport, code)
        calls.inc()
        duration.observe(seconds)

    def text(self) -> bytes:
        return generate_latest(self._registry)

    def collect(self) -> Iterator[Metric]:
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

    def _find_series(self, path: str, transport: str, code: str) -> tuple[Counter, Histogram]:
        names = CALLS[path].service, CALLS[path].method.name
        return self._calls.labels(*names, transport, code), self._seconds.labels(*names)


def _counters(name: str, meaning: str, labels: list[str], counts: Mapping[Any, int]) -> Metric:
    family = CounterMetricFamily(f"lifecalc_{name}", meaning, labels=labels)
    for values, count in counts.items():
        family.add_metric(values, count)
    return family
