"""Whatever befalls Redis, the answers stay the same, and it is used again once it is well."""

import contextlib
import itertools

import pytest
import redis

import lifecalc
from lifecalc import Basis, Contract
from tests.support.load import QUOTE, frozen, wait_for
from tests.support.processes import HTTP, free_port, redis_server, serve, wait_until

ANNUITY = Contract("annuity", 60)
_serial = itertools.count(1)


class Scene:
    """A table builder and a pricer that share a Redis."""

    def __init__(self, stack):
        self.port = free_port()
        self.redis = redis.Redis("127.0.0.1", self.port)
        self.redis_life = stack.enter_context(contextlib.ExitStack())
        self.start_redis()
        self.builder, self.pricer = (
            stack.enter_context(serve("--redis-url", self.redis_url, "--services", service))
            for service in ("table-builder", "pricing")
        )
        addresses = {"table-builder": self.builder.address, "pricing": self.pricer.address}
        self.client = stack.enter_context(lifecalc.Client(addresses))

    def start_redis(self):
        self.process, self.redis_url = self.redis_life.enter_context(redis_server(port=self.port))

    def new_table(self):
        """A table that no cache has seen, and its annuity by hand."""
        q = 0.1 + next(_serial) / 1000
        built = self.client.build_life_table({"age": [60, 61], "qx": [q, 1]})
        return built, pytest.approx(1 + (1 - q) / 1.05)

    def price(self, table):
        return self.client.quote(ANNUITY, Basis(table, 0.05)).epv

    def resolves(self, built):
        """Whether the pricer knows the bare id, with no SDK to resend the value."""
        basis = {"mortality": {"id": built.table_id}, "interest": {"rate": 0.05}}
        contract = {"product": "annuity", "lives": [{"age": 60}]}
        return self.pricer.post(QUOTE, {"contract": contract, "basis": basis}).is_success


@pytest.fixture(scope="module")
def scene():
    with contextlib.ExitStack() as stack:
        yield Scene(stack)


@contextlib.contextmanager
def stopped(scene):
    scene.redis_life.close()
    try:
        yield
    finally:
        scene.start_redis()


def paused(scene):
    return frozen(scene.process.pid)


@contextlib.contextmanager
def full(scene):
    scene.redis.config_set("maxmemory", 1)
    try:
        yield
    finally:
        scene.redis.config_set("maxmemory", 0)


@pytest.mark.parametrize("fault", [stopped, paused, full])
def test_the_answers_are_the_same_and_what_was_missed_is_made_up(scene, fault):
    with fault(scene):
        built, epv = scene.new_table()
        assert scene.price(built) == epv
        unshared, _ = scene.new_table()
        assert not scene.resolves(unshared)
        for server in (scene.builder, scene.pricer):
            assert HTTP.get(f"{server.url}/readyz").is_success
            assert server.metric("lifecalc_redis_up") == 0
    wait_until(lambda: scene.resolves(unshared))
    for server in (scene.builder, scene.pricer):
        wait_for(server, "redis_up", 1)


def test_a_frozen_redis_is_waited_for_only_once(scene):
    def failures():
        return scene.pricer.metric("lifecalc_redis_operations_total", result="failed")

    before = failures()
    with paused(scene):
        for _ in range(5):
            built, epv = scene.new_table()
            assert scene.price(built) == epv
        assert failures() <= before + 1


def another_key_s_value(store, key):
    other = next(name for name in store.keys("lifecalc:table-*") if name != key.encode())
    store.copy(other, key, replace=True)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda store, key: store.set(key, b"garbage"),
        lambda store, key: store.setrange(key, 40, b"\xff"),
        lambda store, key: (store.delete(key), store.rpush(key, "a list")),
        another_key_s_value,
    ],
    ids=["replaced", "one byte changed", "another type", "another table"],
)
def test_garbage_is_a_miss_and_is_written_over(scene, spoil):
    _, (built, epv) = scene.new_table(), scene.new_table()
    key = f"lifecalc:{built.table_id}"
    good = wait_until(lambda: scene.redis.get(key))
    spoil(scene.redis, key)
    assert not scene.resolves(built)
    assert scene.price(built) == epv
    wait_until(lambda: scene.redis.type(key) == b"string" and scene.redis.get(key) == good)
