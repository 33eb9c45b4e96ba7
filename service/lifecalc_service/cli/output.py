"""Results on standard output or in a file; warnings and progress on standard error."""

import argparse
import re
import sys
import threading
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lifecalc import InvalidArgumentError, Notice, Record
from lifecalc._files import MEDIA_TYPES, format_of, json_bytes, render, workbook
from lifecalc._sheets import Columns, main_columns, row_count

# Options of the reader whose flag has another name.
FLAGS = {"area": "file-area", "year": "file-year", "sex": "file-sex", "last_age": "ages"}

_CONTROL_CODES = re.compile(r"[\x00-\x1f\x7f-\x9f]+")


@dataclass(frozen=True)
class Report:
    """A result that is more than one reply: CSV takes its first sheet, and JSON its document."""

    sheets: Mapping[str, Columns]
    document: Mapping[str, Any] = field(default_factory=dict)


def add_arguments(parser: argparse.ArgumentParser, piped: str = "csv", shown: str = "text") -> None:
    add = parser.add_argument_group("output").add_argument
    add("-o", "--output", metavar="FILE", help="write to this .csv, .xlsx or .json file")
    usual = piped if piped == shown else f"{shown} on a terminal, otherwise {piped}"
    add(
        "--format",
        choices=["text", *MEDIA_TYPES],
        help=f"default: by the file's ending; else {usual}",
    )
    parser.set_defaults(piped_format=piped, shown_format=shown)


def chosen_format(options: argparse.Namespace) -> str:
    if options.output:
        return str(options.format or format_of(options.output))
    if options.format == "xlsx" and sys.stdout.isatty():
        raise InvalidArgumentError("a workbook needs a file; give -o NAME.xlsx")
    usual = options.shown_format if sys.stdout.isatty() else options.piped_format
    return str(options.format or usual)


def emit(result: Record | Report, options: argparse.Namespace) -> None:
    content = _content(result, chosen_format(options))
    if options.output:
        Path(options.output).write_bytes(content)
    else:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()


def _content(result: Record | Report, file_format: str) -> bytes:
    if isinstance(result, Record):
        return _text(main_columns(result)) if file_format == "text" else render(result, file_format)
    main = next(iter(result.sheets.values()))
    if file_format == "text":
        return _text(main)
    if file_format == "csv":
        return render(main, "csv")
    return workbook(result.sheets) if file_format == "xlsx" else json_bytes(result.document)


def _text(columns: Columns) -> bytes:
    """Aligned columns; one row is shown as a list of its figures."""
    shown = {name: _shown(name, cells) for name, cells in columns.items()}
    if row_count(columns) == 1:
        width = max(map(len, shown))
        lines = [f"{name:<{width}}  {cells[0]}" for name, cells in shown.items() if cells[0]]
    else:
        aligned = []
        for name, cells in shown.items():
            pad = str.ljust if any(isinstance(cell, str) for cell in columns[name]) else str.rjust
            width = max(map(len, [name, *cells]))
            aligned += [[pad(cell, width) for cell in [name, *cells]]] if any(cells) else []
        lines = ["  ".join(row).rstrip() for row in zip(*aligned, strict=True)]
    return "".join(f"{line}\n" for line in lines).encode()


def _shown(name: str, cells: list[Any]) -> list[str]:
    """The numbers of a column share their decimals: six below 1, and down to two above."""
    numbers = [cell for cell in cells if isinstance(cell, float)]
    digits = len(f"{max(map(abs, numbers), default=0):.0f}")
    decimals = 0 if all(map(float.is_integer, numbers)) else max(7 - digits, 2)
    style = f"{',' * (not name.endswith('year'))}.{decimals}f"
    return [
        format(cell, style) if isinstance(cell, float) else one_line("" if cell is None else cell)
        for cell in cells
    ]


def one_line(text: object) -> str:
    """Users' text cannot move the cursor."""
    return _CONTROL_CODES.sub(" ", str(text).lower() if isinstance(text, bool) else str(text))


def tell(message: str) -> None:
    """A line on standard error, with the reader's options spelled as flags."""

    def flag(match: re.Match[str]) -> str:
        return "--" + FLAGS.get(match[1], match[1]).replace("_", "-")

    message = re.sub(r"`(\w+)`", flag, re.sub(r"^files\[\d+\]\.content: ", "", message))
    print("\r\x1b[K" * sys.stderr.isatty() + f"lifecalc: {one_line(message)}", file=sys.stderr)


def warn(notices: Iterable[Notice | str], about: str = "") -> None:
    for notice in notices:
        message = notice if isinstance(notice, str) else notice.message
        tell(f"warning: {about}{': ' * bool(about)}{message}")


@contextmanager
def progress(doing: str) -> Iterator[None]:
    """On a terminal, count the seconds of work that takes more than one."""
    if not sys.stderr.isatty():
        yield
        return
    done, start = threading.Event(), time.monotonic()

    def count() -> None:
        while not done.wait(1):
            print(
                f"\r\x1b[K{one_line(doing)}: {time.monotonic() - start:.0f} s",
                end="",
                file=sys.stderr,
                flush=True,
            )
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=count, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
