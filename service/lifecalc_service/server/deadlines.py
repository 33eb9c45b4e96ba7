"""Deadlines that cost a quick call next to nothing.

A timer for every call would take a tenth of a quote's time. One timer now and then looks over the
calls under way instead, and gives those that it finds a timer of their own.
"""

import asyncio
from collections.abc import Callable

_LOOK_SECONDS = 0.02


class Deadlines:
    def __init__(self) -> None:
        self._loop = asyncio.get_running_loop()
        self._unseen: dict[asyncio.Timeout, tuple[float, Callable[[], None]]] = {}
        self._will_look = False

    def add(self, timeout: asyncio.Timeout, seconds: float, on_lasting: Callable[[], None]) -> None:
        """Make an entered `timeout` expire after `seconds`, unless it is removed before."""
        deadline = self._loop.time() + seconds
        if seconds < _LOOK_SECONDS:
            timeout.reschedule(deadline)
            return
        self._unseen[timeout] = deadline, on_lasting
        if not self._will_look:
            self._will_look = True
            self._loop.call_later(_LOOK_SECONDS, self._look)

    def remove(self, timeout: asyncio.Timeout) -> None:
        self._unseen.pop(timeout, None)

    def _look(self) -> None:
        self._will_look = False
        while self._unseen:
            timeout, (deadline, on_lasting) = self._unseen.popitem()
            timeout.reschedule(deadline)
            on_lasting()
