"""Where the servers are and how to talk to them, as plain values that can be pickled."""

import contextlib
import json
import os
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import grpc

from lifecalc._calls import SERVICES
from lifecalc._wire.fields import snake_case
from lifecalc._wire.scalars import suggestion

Address = str | Mapping[str, str]
Pem = bytes | str | os.PathLike[str]

_CHANNEL_OPTIONS = (
    ("grpc.max_receive_message_length", -1),
    # gRPC's default sends every call to the first replica that it finds.
    ("grpc.service_config", json.dumps({"loadBalancingConfig": [{"round_robin": {}}]})),
    ("grpc.service_config_disable_resolution", 1),
    # Replicas come and go in seconds; the defaults would look again after minutes.
    ("grpc.dns_min_time_between_resolutions_ms", 1000),
    ("grpc.initial_reconnect_backoff_ms", 200),
    ("grpc.max_reconnect_backoff_ms", 1000),
    # A node that vanishes closes no connection; a ping during a call finds that out.
    ("grpc.keepalive_time_ms", 20_000),
    ("grpc.keepalive_timeout_ms", 20_000),
    ("grpc.http2.max_pings_without_data", 0),
)

_request_id: ContextVar[str | None] = ContextVar("request_id", default=None)


@contextlib.contextmanager
def request_id(value: str) -> Iterator[None]:
    """Have the server log the calls made inside under this id of yours."""
    if not (value and len(value) <= 128 and _fits_header(value)):
        raise ValueError("a request id is 1 to 128 ASCII characters, without spaces")
    token = _request_id.set(value)
    try:
        yield
    finally:
        _request_id.reset(token)


class Tls:
    """How to secure the connection. Each file is a path or PEM bytes, and is read at once.

    Args:
        ca: Certificates that the server's must be signed by. Default: the public authorities.
        cert: This client's certificate, for a server that demands mutual TLS.
        key: The private key of `cert`.
        server_name: The name in the server's certificate, if the address has another.
    """

    def __init__(
        self,
        ca: Pem | None = None,
        *,
        cert: Pem | None = None,
        key: Pem | None = None,
        server_name: str | None = None,
    ) -> None:
        if (cert is None) != (key is None):
            raise ValueError("cert and key go together")
        self._files = [
            pem if pem is None or isinstance(pem, bytes) else Path(pem).read_bytes()
            for pem in (ca, key, cert)
        ]
        self._server_name = server_name


@dataclass(frozen=True)
class Connection:
    address: Address
    tls: Tls | None
    api_key: str | None = field(repr=False)
    timeout: float
    retries: int

    def __post_init__(self) -> None:
        names = [service_name(service) for service in SERVICES]
        by_service = {"": self.address} if isinstance(self.address, str) else self.address
        for name, address in by_service.items():
            if name and name not in names:
                raise ValueError(
                    f"address: no service is called {name!r}; {suggestion(name, names)}"
                )
            if not address or address.startswith(("http://", "https://")):
                raise ValueError(f'address: must be "host:port" of the gRPC port; got {address!r}')
        if self.api_key is not None and not _fits_header(self.api_key):
            raise ValueError("api_key: must be ASCII, without spaces or line breaks")
        if not self.timeout > 0 or self.retries < 0:
            raise ValueError("timeout must be above 0, and retries 0 or more")

    def address_of(self, service: Any) -> str:
        if isinstance(self.address, str):
            return self.address
        if (name := service_name(service)) not in self.address:
            raise ValueError(f"address: this client was given none for {name!r}")
        return self.address[name]

    def open(self, address: str, library: Any) -> Any:
        """A channel of `grpc` or of `grpc.aio`."""
        if self.tls is None:
            return library.insecure_channel(address, _CHANNEL_OPTIONS)
        name = self.tls._server_name
        options = [*_CHANNEL_OPTIONS, *([("grpc.default_authority", name)] if name else [])]
        return library.secure_channel(
            address, grpc.ssl_channel_credentials(*self.tls._files), options
        )

    def metadata(self) -> tuple[tuple[str, str], ...]:
        pairs = {
            "authorization": self.api_key and f"Bearer {self.api_key}",
            "x-request-id": _request_id.get(),
        }
        return tuple((name, value) for name, value in pairs.items() if value)


@cache
def service_name(service: Any) -> str:
    """As `lifecalc serve --services` spells it."""
    return snake_case(service.name.removesuffix("Service")).replace("_", "-")


def _fits_header(text: str) -> bool:
    return all("!" <= character <= "~" for character in text)
