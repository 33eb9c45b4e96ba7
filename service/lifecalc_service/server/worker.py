"""A worker process: it answers jobs from its standard input until that closes."""

import contextlib
import gc
import os
import pickle
import signal
import sys
import threading
import time
import warnings
from collections.abc import Collection
from typing import IO

_NICENESS = 10
_ORPHAN_CHECK_SECONDS = 0.5


def send(value: object, pipe: IO[bytes]) -> None:
    """Pickle is safe here: both ends of the pipe are this program."""
    pickle.dump(value, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def load_handlers(services: Collection[str]) -> None:
    """What is imported stays for good, and a collection that walked it would stall calls."""
    gc.disable()
    from lifecalc_service.api.calls import CALLS

    for call in CALLS.values():
        if call.service in services:
            _ = call.module
    gc.freeze()
    gc.enable()


def main(services: list[str]) -> None:
    # A signal to the whole process group must not end calls that the server is still draining.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=[os.getppid()], daemon=True).start()
    # A library's warning may quote the request.
    warnings.simplefilter("ignore")
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    load_handlers(services)
    os.nice(_NICENESS)
    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            send(_outcome(sys.stdin.buffer), answers)


def _outcome(jobs: IO[bytes]) -> object:
    from lifecalc_service.server.failures import for_caller

    step, arguments = pickle.load(jobs)
    try:
        return step(*arguments)
    except Exception as error:
        return for_caller(error)


def _end_with(server_id: int) -> None:
    """A server that was killed cannot stop its workers."""
    while os.getppid() == server_id:
        time.sleep(_ORPHAN_CHECK_SECONDS)
    os._exit(1)


if __name__ == "__main__":
    main(sys.argv[1:])
