"""Who may call: API keys, TLS and mutual TLS."""

import hashlib
import hmac
import ipaddress
import ssl
from collections.abc import Mapping

from lifecalc import UnauthenticatedError
from lifecalc_service.server.settings import Settings


class ApiKeys:
    """Without any key, every caller is let in."""

    def __init__(self, settings: Settings) -> None:
        self._digests = [_digest(key.get_secret_value()) for key in settings.api_keys]

    def check(self, headers: Mapping[str, str]) -> None:
        if not self._digests:
            return
        scheme, _, token = headers.get("authorization", "").partition(" ")
        given = _digest(headers.get("x-api-key") or (token if scheme.lower() == "bearer" else ""))
        # Every key is compared, and as a digest, so the time tells neither which nor how long.
        if not sum(hmac.compare_digest(given, digest) for digest in self._digests):
            raise UnauthenticatedError(
                "the API key is missing or wrong; send the header Authorization: Bearer <key>"
            )


def tls_context(settings: Settings) -> ssl.SSLContext | None:
    """For the JSON port. Building it also proves the files that gRPC is given."""
    if settings.tls_cert is None:
        return None
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    try:
        context.load_cert_chain(settings.tls_cert, settings.tls_key, password="")
        if settings.tls_client_ca is not None:
            context.load_verify_locations(settings.tls_client_ca)
            context.verify_mode = ssl.CERT_REQUIRED
    except ssl.SSLError as error:
        raise OSError(
            "the --tls-* files must be PEM, and the key that of the certificate, without a "
            f"passphrase ({error.reason or 'not PEM'})"
        ) from None
    return context


def exposure_warning(settings: Settings) -> str | None:
    if is_loopback(settings.host) or settings.tls_client_ca is not None:
        return None
    if not settings.api_keys:
        return (
            f"serving openly on {settings.host}: anyone who can reach it can call it without "
            "authentication; set LIFECALC_API_KEYS or --tls-client-ca"
        )
    if settings.tls_cert is None:
        return f"serving on {settings.host} without TLS: keys and data travel unencrypted"
    return None


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.strip().encode(errors="replace")).digest()
