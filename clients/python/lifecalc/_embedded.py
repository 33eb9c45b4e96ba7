"""The one place where the SDK reaches for the service."""

from pathlib import Path

from lifecalc._transport import Transport


def embedded_transport(tables_dir: Path | None) -> Transport:
    try:
        from lifecalc_service.server.embedded import EmbeddedTransport
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            'a client without an address needs the full lifecalc package; pass "host:port" instead'
        ) from error
    return EmbeddedTransport(tables_dir)
