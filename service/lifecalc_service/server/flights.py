"""Identical work that arrives together is done once."""

import asyncio
from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

T = TypeVar("T")


@dataclass
class _Flight(Generic[T]):
    task: asyncio.Task[T]
    waiter_count: int = 0


class Flights(Generic[T]):
    """The work goes on while anyone waits for it, whoever began it."""

    def __init__(self) -> None:
        self._flights: dict[str, _Flight[T]] = {}
        self.shared_count = 0

    async def share(self, key: str, work: Callable[[], Coroutine[Any, Any, T]]) -> T:
        if flight := self._flights.get(key):
            self.shared_count += 1
        else:
            flight = self._flights[key] = _Flight(asyncio.create_task(work()))
        flight.waiter_count += 1
        try:
            return await asyncio.shield(flight.task)
        finally:
            flight.waiter_count -= 1
            if not flight.waiter_count:
                flight.task.cancel()
                del self._flights[key]
