import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import HealthCheck, settings

import lifecalc
from tests.support import processes

settings.register_profile(
    "quick",
    max_examples=30,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def client():
    """The embedded client: the whole API, without a server."""
    return lifecalc.Client()


@pytest.fixture(scope="session")
def redis_url():
    with processes.redis_server() as (_, url):
        yield url


@pytest.fixture(scope="session")
def server(redis_url):
    """A real server of all three services, for tests that do it no harm."""
    with processes.serve("--redis-url", redis_url) as running:
        yield running


@pytest.fixture(scope="session")
def remote(server):
    with lifecalc.Client(server.address) as connected:
        yield connected
