"""The transport of an embedded client: the dispatcher, called in place."""

from pathlib import Path
from typing import Any

from google.protobuf.message import Message

from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.tables_folder import open_catalog
from lifecalc_service.server.cache import MemoryCache
from lifecalc_service.server.dispatch import Dispatcher


class EmbeddedTransport:
    """It needs no pool, and no event loop: a notebook already runs its own."""

    def __init__(self, tables_dir: Path | None = None) -> None:
        self._dispatcher = Dispatcher(open_catalog(tables_dir), MemoryCache())

    def call(self, method: Any, request: Message) -> Message:
        call = CALLS[f"/{method.containing_service.full_name}/{method.name}"]
        # With a memory cache and no pool the coroutine never suspends, so one step finishes it.
        try:
            self._dispatcher.dispatch(call, request).send(None)
        except StopIteration as finished:
            reply: Message = finished.value
            return reply
        raise RuntimeError("the embedded dispatcher waited for something")

    def close(self) -> None:
        pass
