"""The client."""

from collections.abc import Mapping
from typing import Any, Self

from google.protobuf import descriptor_pool

from lifecalc._calls import Calls
from lifecalc._embedded import embedded_transport
from lifecalc._record import to_record
from lifecalc._shorthand import RequestEncoder
from lifecalc._transport import GrpcTransport, Transport
from lifecalc._wire.fields import FieldError, fields_of
from lifecalc.errors import InvalidArgumentError, NotFoundError


class Client(Calls):
    """Every call of the API, as a method.

    Args:
        address: "host:port" of a server's gRPC port. Without it the client is embedded: it
            computes in this process, and needs no server.
        timeout: Seconds that a remote call may take, its retries included.
        retries: How often a call is sent again while the server is unavailable.
    """

    def __init__(
        self, address: str | None = None, *, timeout: float = 120, retries: int = 5
    ) -> None:
        self._transport: Transport = (
            embedded_transport() if address is None else GrpcTransport(address, timeout, retries)
        )

    def close(self) -> None:
        """Release the connection."""
        self._transport.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _call(self, name: str, arguments: Mapping[str, Any]) -> Any:
        method = descriptor_pool.Default().FindMethodByName(f"lifecalc.v1.{name}")
        fields = {field: arguments[field] for field in fields_of(method.input_type)}

        def send(encoder: RequestEncoder) -> Any:
            try:
                request = encoder.encode(fields, method.input_type)
            except FieldError as error:
                raise InvalidArgumentError(str(error)) from None
            return to_record(self._transport.call(method, request))

        by_id = RequestEncoder()
        try:
            return send(by_id)
        except NotFoundError:
            if not by_id.can_resend:
                raise
        return send(RequestEncoder(resend=True))
