"""Worker processes that can die or be stopped one by one, behind a bounded queue.

Each has a pipe of its own. Pools that share one queue between workers break, or hang on its lock,
when a worker is killed at the wrong moment.
"""

import asyncio
import contextlib
import logging
import pickle
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from lifecalc import ResourceExhaustedError, UnavailableError
from lifecalc_service.server import worker

_log = logging.getLogger(__name__)

# A job that nobody waits for may run this much longer: a new worker would take longer to start.
_ABANDONED_SECONDS = 0.25
_FAILED_START_PAUSE_SECONDS = 0.5

T = TypeVar("T")


class _Worker:
    """Its blocking methods run in threads, where a pipe moves megabytes without the GIL."""

    def __init__(self, services: Sequence[str]) -> None:
        command = [sys.executable, "-P", "-m", worker.__name__, *services]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.is_stopped = False

    def exchange(self, job: object) -> Any:
        """The job's outcome, or None if the process has gone."""
        assert self.process.stdin is not None
        assert self.process.stdout is not None
        try:
            worker.send(job, self.process.stdin)
            return pickle.load(self.process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.stop()
            return None

    def stop(self) -> None:
        self.is_stopped = True
        self.process.kill()

    def release(self) -> None:
        self.stop()
        with contextlib.suppress(OSError), self.process:
            pass


class WorkerPool:
    def __init__(self, size: int, queue_size: int, services: Sequence[str]) -> None:
        self.size = size
        self._queue_size = queue_size
        self._services = services
        # For each worker, one thread waits for its answer and one for its end.
        self._threads = ThreadPoolExecutor(2 * size)
        self._keepers: list[asyncio.Task[None]] = []
        self._idle: asyncio.Queue[_Worker] = asyncio.Queue()
        self.waiting_count = self.busy_count = 0
        self.job_count = self.refusal_count = self.restart_count = 0

    def grow(self, count: int) -> None:
        """Keep this many workers running from now on, up to the pool's size."""
        while len(self._keepers) < min(count, self.size):
            self._keepers.append(asyncio.create_task(self._keep_worker()))

    async def run(self, step: Callable[..., T], /, *arguments: Any) -> T:
        """The result of a module-level function. Cancelling this frees the worker."""
        taken = await self._take()
        self.busy_count += 1
        self.job_count += 1
        loop = asyncio.get_running_loop()
        exchange = loop.run_in_executor(self._threads, taken.exchange, (step, arguments))
        exchange.add_done_callback(lambda _: self._give_back(taken))
        try:
            outcome: T | Exception | None = await asyncio.shield(exchange)
        except asyncio.CancelledError:
            loop.call_later(_ABANDONED_SECONDS, lambda: None if exchange.done() else taken.stop())
            raise
        if outcome is None:
            raise UnavailableError(
                "the worker died during this call; it is safe to retry", reason="WORKER_LOST"
            )
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    async def close(self) -> None:
        for keeper in self._keepers:
            keeper.cancel()
        await asyncio.gather(*self._keepers, return_exceptions=True)
        self._threads.shutdown()

    async def _take(self) -> _Worker:
        demand = self.waiting_count + self.busy_count + 1
        if demand > self.size + self._queue_size:
            self.refusal_count += 1
            raise ResourceExhaustedError(
                f"the server is busy: its queue of {self._queue_size} calls is full (queue_size); "
                "try again shortly",
                reason="QUEUE_FULL",
            )
        self.grow(demand)
        self.waiting_count += 1
        try:
            while (taken := await self._idle.get()).is_stopped:
                pass
            return taken
        finally:
            self.waiting_count -= 1

    def _give_back(self, taken: _Worker) -> None:
        self.busy_count -= 1
        self._idle.put_nowait(taken)

    async def _keep_worker(self) -> None:
        while True:
            try:
                await self._run_worker()
            except OSError as error:
                _log.error("a worker could not start (%s)", error.strerror)
                await asyncio.sleep(_FAILED_START_PAUSE_SECONDS)
            self.restart_count += 1

    async def _run_worker(self) -> None:
        """One worker's life. It takes jobs only once it has answered a first, empty one."""
        loop, started = asyncio.get_running_loop(), _Worker(self._services)
        try:
            if await loop.run_in_executor(self._threads, started.exchange, (tuple, ())) is None:
                raise OSError(0, "it ended at once")
            self._idle.put_nowait(started)
            status = await loop.run_in_executor(self._threads, started.process.wait)
            _log.warning("a worker ended with status %d, and is being replaced", status)
        finally:
            started.release()
