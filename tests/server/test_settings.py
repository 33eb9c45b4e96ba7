import argparse

import pytest

from lifecalc import InvalidArgumentError
from lifecalc_service.cli import serve
from lifecalc_service.server import access
from lifecalc_service.server.cache import MemoryCache
from lifecalc_service.server.redis_cache import RedisCache
from lifecalc_service.server.settings import Settings
from tests.support.reference import ROOT

TLS = ("--tls-cert", __file__, "--tls-key", __file__)


def settings(*flags):
    serve.configure(parser := argparse.ArgumentParser())
    return serve.settings_from(parser.parse_args(flags))


@pytest.mark.parametrize(
    ("flags", "warning"),
    [
        ((), None),
        (("--host", "::1"), None),
        (("--host", "0.0.0.0"), "serving openly on 0.0.0.0"),
        (("--host", "::", *TLS), "serving openly on ::"),
        (("--host", "0.0.0.0", "--api-keys", "a"), "serving on 0.0.0.0 without TLS"),
        (("--host", "0.0.0.0", "--api-keys", "a", *TLS), None),
        (("--host", "0.0.0.0", "--tls-client-ca", __file__, *TLS), None),
    ],
)
def test_serving_openly_beyond_loopback_is_warned_of(flags, warning):
    given = access.exposure_warning(settings(*flags))
    assert (given and given[: len(warning)]) == warning


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--tls-client-ca", __file__), "TLS needs both --tls-cert and --tls-key"),
        (("--tls-cert", "absent.pem"), "--tls-cert: Path does not point to a file"),
        (("--api-keys", " , "), "--api-keys: is given, but empty"),
        (("--max-age", "151"), "--max-age: .* 150"),
        (("--redis-url", "http://:hunter2@cache"), "--redis-url: (?!.*hunter2)"),
    ],
)
def test_a_wrong_setting_is_named(flags, message):
    with pytest.raises(InvalidArgumentError, match=message):
        settings(*flags)


def test_an_empty_secret_does_not_open_the_server(monkeypatch):
    monkeypatch.setenv("LIFECALC_API_KEYS", "")
    with pytest.raises(InvalidArgumentError, match="empty"):
        settings()


def test_files_and_addresses_that_cannot_be_read_are_not_quoted():
    with pytest.raises(OSError, match="must be PEM"):
        access.tls_context(settings(*TLS))
    with pytest.raises(OSError, match=r"^--redis-url(?!.*hunter)"):
        RedisCache("redis://user:hunter/2@127.0.0.1", MemoryCache())


def test_a_limit_is_a_flag_and_a_variable(monkeypatch):
    monkeypatch.setenv("LIFECALC_MAX_ROWS", "7")
    limits = settings("--max-horizon", "300").limits
    assert (limits.max_rows, limits.max_horizon, limits.max_frequency) == (7, 300, 365)


def test_the_manual_states_every_setting():
    manual = (ROOT / "docs/operations.md").read_text()
    assert [
        name for name in Settings.model_fields if f"`--{name.replace('_', '-')}`" not in manual
    ] == []
