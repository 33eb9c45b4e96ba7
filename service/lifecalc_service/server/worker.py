"""A worker process: it answers jobs from its standard input until that closes."""

import logging
import os
import pickle
import signal
import struct
import sys

from lifecalc import InternalError, LifecalcError
from lifecalc_service.api.calls import CALLS
from lifecalc_service.api.execute import execute_serialised

FRAME_HEADER = struct.Struct("<Q")

_NICENESS = 10


def frame(value: object) -> bytes:
    """Pickle is safe here: both ends of the pipe are this program."""
    payload = pickle.dumps(value)
    return FRAME_HEADER.pack(len(payload)) + payload


def main(services: list[str]) -> None:
    # A signal to the whole process group must not end calls that the server is still draining.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    for call in CALLS.values():
        if call.service in services:
            _ = call.module
    while header := sys.stdin.buffer.read(FRAME_HEADER.size):
        path, request, context = pickle.loads(sys.stdin.buffer.read(*FRAME_HEADER.unpack(header)))
        outcome: bytes | LifecalcError
        try:
            outcome = execute_serialised(path, request, context)
        except LifecalcError as error:
            outcome = error
        except Exception:
            logging.getLogger(__name__).exception("%s failed", path)
            outcome = InternalError("the server failed on this request; its log has the details")
        answers.write(frame(outcome))
        answers.flush()


if __name__ == "__main__":
    main(sys.argv[1:])
