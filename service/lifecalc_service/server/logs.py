"""The log: a JSON object a line on standard error, free of request data and secrets."""

import contextlib
import logging
import os
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

import orjson

from lifecalc_service.server.failures import trace

_MOST_WAITING = 20_000
_FLUSH_SECONDS = 0.05
_LAST_FLUSH_SECONDS = 1
_LINES_A_WRITE = 128


class JsonLog(logging.Handler):
    """A thread does the writing, so that a reader who falls behind loses lines but no calls."""

    def __init__(self, level: str) -> None:
        super().__init__(level.upper())
        self._waiting: deque[tuple[float, int, dict[str, Any]]] = deque(maxlen=_MOST_WAITING)
        self._closing = threading.Event()

    def add(self, level: int, fields: dict[str, Any]) -> None:
        """The cheap way in, for the line that every call writes."""
        if level >= self.level:
            self._waiting.append((time.time(), level, fields))

    def emit(self, record: logging.LogRecord) -> None:
        # Only our own messages are known to hold no data; of a library's, the template is kept.
        ours = record.name.startswith("lifecalc")
        message = record.getMessage() if ours else str(record.msg).strip().partition("\n")[0]
        fields: dict[str, Any] = {"message": message, "logger": record.name}
        if record.exc_info and record.exc_info[1]:
            fields["trace"] = trace(record.exc_info[1])
        self.add(record.levelno, fields)

    @contextlib.contextmanager
    def installed(self) -> Iterator[None]:
        logging.basicConfig(level=logging.WARNING, handlers=[self], force=True)
        logging.getLogger("lifecalc_service").setLevel(self.level)
        logging.captureWarnings(True)
        writer = threading.Thread(target=self._keep_writing, daemon=True)
        writer.start()
        try:
            yield
        finally:
            self._closing.set()
            writer.join(_LAST_FLUSH_SECONDS)

    def _keep_writing(self) -> None:
        while not self._closing.wait(_FLUSH_SECONDS):
            self._write_waiting()
        self._write_waiting()

    def _write_waiting(self) -> None:
        # Each write lets go of the GIL, so a quote never waits for a long backlog.
        while count := min(len(self._waiting), _LINES_A_WRITE):
            text = b"".join(_line(*self._waiting.popleft()) for _ in range(count))
            with contextlib.suppress(OSError):
                while text:
                    text = text[os.write(sys.stderr.fileno(), text) :]


def _line(moment: float, level: int, fields: dict[str, Any]) -> bytes:
    head = {"time": datetime.fromtimestamp(moment, UTC), "level": logging.getLevelName(level)}
    return orjson.dumps(head | fields, option=orjson.OPT_APPEND_NEWLINE | orjson.OPT_UTC_Z)
