"""The clients: one that blocks, and its twin for asyncio."""

import os
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from google.protobuf import descriptor_pool
from google.protobuf.message import Message

from lifecalc._calls import AsyncCalls, Calls
from lifecalc._connection import Address, Connection, Tls
from lifecalc._embedded import embedded_transport
from lifecalc._record import to_record
from lifecalc._shorthand import RequestEncoder
from lifecalc._transport import AsyncGrpcTransport, GrpcTransport, ThreadedTransport, Transport
from lifecalc._wire.fields import FieldError, fields_of
from lifecalc.errors import InvalidArgumentError, NotFoundError
from lifecalc.types import Basis

if TYPE_CHECKING:
    import pandas as pd


class _BaseClient(ABC):
    def __init__(
        self,
        address: Address | None = None,
        *,
        tls: Tls | bool = False,
        api_key: str | None = None,
        timeout: float = 120,
        retries: int = 5,
        tables_dir: str | os.PathLike[str] | None = None,
    ) -> None:
        """
        Args:
            address: "host:port" of the gRPC port, or a mapping from "table-builder", "forecaster"
                and "pricing" to one each. Calls take turns among the replicas that a host name
                resolves to. Without it the client is embedded: it computes in this process.
            tls: True for a server with a publicly trusted certificate, or a `Tls`.
            api_key: The key, if the server asks for one.
            timeout: Seconds that a remote call may take, its retries included.
            retries: How often a call is sent again while the server is unavailable or busy.
            tables_dir: For an embedded client, a folder of table files, each named by its stem.
        """
        if address is not None and tables_dir is not None:
            raise ValueError("tables_dir is for an embedded client; a server has its own")
        self._tables_dir = None if tables_dir is None else Path(tables_dir).absolute()
        self._connection = None
        if address is not None:
            security = tls if isinstance(tls, Tls) else Tls() if tls else None
            self._connection = Connection(address, security, api_key, timeout, retries)
        elif tls or api_key:
            raise ValueError("tls and api_key need an address")
        self._open()

    @abstractmethod
    def _open(self) -> None: ...

    def _embedded(self) -> Transport:
        return embedded_transport(self._tables_dir)

    def __getstate__(self) -> dict[str, Any]:
        """A copy in another process opens connections of its own."""
        return {name: value for name, value in vars(self).items() if name != "_transport"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._open()


class Client(_BaseClient, Calls):
    """Every call of the API, as a method. It can be shared between threads, and pickled."""

    def _open(self) -> None:
        self._transport = GrpcTransport(self._connection) if self._connection else self._embedded()

    def close(self) -> None:
        """Release the connections."""
        self._transport.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def value_frame(
        self,
        policies: "pd.DataFrame",
        basis: Basis | Mapping[str, Any],
        *,
        include_cash_flows: bool = False,
        chunk_size: int | None = None,
        workers: int = 4,
        progress: bool | None = None,
    ) -> "pd.DataFrame":
        """Values a DataFrame of any length, and returns one with the same index.

        The result has `ok`, `epv`, `net_premium`, `gross_premium`, `net_policy_value`,
        `gross_policy_value` and `error`; a failed row's figures are missing. Its `attrs` hold the
        `totals`, `warnings`, `provenance` and, if asked, `cash_flows`.

        Args:
            policies: Columns named like the fields of `Policies`. A blank takes the default,
                except as an age, amount, policy count, duration or survivor's share. A
                `premium_amount` of 0 is a premium of 0.
            basis: The assumptions.
            include_cash_flows: Whether to add the expected cash flows by year.
            chunk_size: Rows in a request. Default: up to 100,000, fewer for a wide frame.
            workers: Requests in flight at once.
            progress: Whether to count the rows on standard error. Default: on a terminal.
        """
        from lifecalc._portfolio import FrameValuation

        send = partial(self.value_portfolio, basis=basis, include_cash_flows=include_cash_flows)
        return FrameValuation(policies, chunk_size, progress).run(send, workers)

    def _call(self, name: str, arguments: Mapping[str, Any]) -> Any:
        request = _Request(name, arguments)
        try:
            return to_record(self._transport.call(request.method, request.by_id()))
        except NotFoundError:
            if not request.can_resend:
                raise
        return to_record(self._transport.call(request.method, request.with_values()))


class AsyncClient(_BaseClient, AsyncCalls):
    """`Client` for asyncio: the same methods, awaited. Cancelling one cancels the server's work."""

    def _open(self) -> None:
        self._transport = (
            AsyncGrpcTransport(self._connection)
            if self._connection
            else ThreadedTransport(self._embedded())
        )

    async def close(self) -> None:
        """Release the connections."""
        await self._transport.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()

    async def value_frame(
        self,
        policies: "pd.DataFrame",
        basis: Basis | Mapping[str, Any],
        *,
        include_cash_flows: bool = False,
        chunk_size: int | None = None,
        workers: int = 4,
        progress: bool | None = None,
    ) -> "pd.DataFrame":
        """Values a DataFrame of any length; see `Client.value_frame`."""
        from lifecalc._portfolio import FrameValuation

        send = partial(self.value_portfolio, basis=basis, include_cash_flows=include_cash_flows)
        return await FrameValuation(policies, chunk_size, progress).run_async(send, workers)

    async def _call(self, name: str, arguments: Mapping[str, Any]) -> Any:
        request = _Request(name, arguments)
        try:
            return to_record(await self._transport.call(request.method, request.by_id()))
        except NotFoundError:
            if not request.can_resend:
                raise
        return to_record(await self._transport.call(request.method, request.with_values()))


class _Request:
    """A call's arguments as a message: first with ids, and with their values if those are lost."""

    def __init__(self, name: str, arguments: Mapping[str, Any]) -> None:
        self.method = descriptor_pool.Default().FindMethodByName(f"lifecalc.v1.{name}")
        self._fields = {field: arguments[field] for field in fields_of(self.method.input_type)}
        self.can_resend = False

    def by_id(self) -> Message:
        message = self._encode(encoder := RequestEncoder())
        self.can_resend = encoder.can_resend
        return message

    def with_values(self) -> Message:
        return self._encode(RequestEncoder(resend=True))

    def _encode(self, encoder: RequestEncoder) -> Message:
        try:
            return encoder.encode(self._fields, self.method.input_type)
        except FieldError as error:
            raise InvalidArgumentError(str(error)) from None
