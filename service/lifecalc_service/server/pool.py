"""Worker processes that can die or be stopped one by one.

Each has a pipe of its own. Pools that share one queue between workers break, or hang on its lock,
when a worker is killed at the wrong moment.
"""

import asyncio
import contextlib
import pickle
import sys
from asyncio.subprocess import PIPE, Process
from collections.abc import Sequence

from lifecalc import UnavailableError
from lifecalc_service.api.context import Context
from lifecalc_service.server import worker


class WorkerPool:
    def __init__(self, size: int, services: Sequence[str]) -> None:
        self._services = services
        self._slots = asyncio.Semaphore(size)
        self._size = size
        self._idle: list[Process] = []

    async def start(self) -> None:
        self._idle = [await self._spawn() for _ in range(self._size)]

    async def run(self, path: str, request: bytes, context: Context) -> bytes:
        """The serialised reply. Cancelling this stops the worker."""
        async with self._slots:
            process = await self._take()
            try:
                outcome = await _exchange(process, (path, request, context))
            except (OSError, RuntimeError, asyncio.IncompleteReadError):
                _stop(process)
                raise UnavailableError(
                    "the worker died during this call; it is safe to retry"
                ) from None
            except BaseException:
                _stop(process)
                raise
            self._idle.append(process)
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    async def close(self) -> None:
        while self._idle:
            _stop(process := self._idle.pop())
            await process.wait()

    async def _take(self) -> Process:
        while self._idle:
            if (process := self._idle.pop()).returncode is None:
                return process
        return await self._spawn()

    async def _spawn(self) -> Process:
        command = [sys.executable, "-P", "-m", worker.__name__, *self._services]
        return await asyncio.create_subprocess_exec(*command, stdin=PIPE, stdout=PIPE, limit=2**22)


async def _exchange(process: Process, job: object) -> bytes | Exception:
    assert process.stdin is not None
    assert process.stdout is not None
    process.stdin.write(worker.frame(job))
    await process.stdin.drain()
    (size,) = worker.FRAME_HEADER.unpack(await process.stdout.readexactly(worker.FRAME_HEADER.size))
    outcome: bytes | Exception = pickle.loads(await process.stdout.readexactly(size))
    return outcome


def _stop(process: Process) -> None:
    with contextlib.suppress(ProcessLookupError):
        process.kill()
