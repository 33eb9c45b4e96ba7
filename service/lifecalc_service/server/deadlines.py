"""Deadlines that cost a quick call next to nothing.

A timer for every call would take a tenth of a quote's time. One timer now and then looks over the
calls under way instead, and gives those that it finds a timer of their own.
"""

import asyncio
from collections.abc import Callable
from typing import Any

_LOOK_SECONDS = 0.02

Task = asyncio.Task[Any]


class Deadlines:
    def __init__(self) -> None:
        self._loop = asyncio.get_running_loop()
        self._unseen: dict[Task, tuple[float, Callable[[], None]]] = {}
        self._timers: dict[Task, asyncio.TimerHandle] = {}
        self._will_look = False

    def add(self, task: Task, seconds: float, on_lasting: Callable[[], None]) -> None:
        """Cancel the task after `seconds`, unless it is removed before."""
        deadline = self._loop.time() + seconds
        if seconds < _LOOK_SECONDS:
            self._start_timer(task, deadline)
            return
        self._unseen[task] = deadline, on_lasting
        if not self._will_look:
            self._will_look = True
            self._loop.call_later(_LOOK_SECONDS, self._look)

    def has_passed(self, task: Task) -> bool:
        """Whether a task that was added, and not yet removed, was cancelled by its deadline."""
        return task not in self._unseen and task not in self._timers

    def remove(self, task: Task) -> None:
        if self._unseen.pop(task, None) is None and (timer := self._timers.pop(task, None)):
            timer.cancel()

    def _look(self) -> None:
        self._will_look = False
        while self._unseen:
            task, (deadline, on_lasting) = self._unseen.popitem()
            self._start_timer(task, deadline)
            on_lasting()

    def _start_timer(self, task: Task, deadline: float) -> None:
        self._timers[task] = self._loop.call_at(deadline, self._expire, task)

    def _expire(self, task: Task) -> None:
        del self._timers[task]
        task.cancel()
