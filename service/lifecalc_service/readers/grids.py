"""Delimited text, aligned text and HTML as grids of cells."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from html.parser import HTMLParser
from typing import NamedTuple

from lifecalc_service.readers.source import FileError, FileLimits
from lifecalc_service.readers.text import Cell, clean

_SINGLY_SPACED = r"^[^,;|\t]*[\d+] [\d.]+\s*$"
_SAMPLE_LINES = 300
_WIDEST_SPAN = 1000
_TITLE = re.compile(r"^#|[^\W\d] ?: \w")


class Row(NamedTuple):
    line: int
    cells: Sequence[Cell]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]


@dataclass(frozen=True)
class Grid:
    """The rows of one sheet that hold anything."""

    rows: list[Row]
    name: str = ""
    counted_in: str = "line"

    def place(self, line: int) -> str:
        return f'sheet "{self.name}", row {line}' if self.name else f"{self.counted_in} {line}"


def gather(lines: Iterable[tuple[int, Sequence[Cell]]], limits: FileLimits) -> list[Row]:
    """Cleaned rows. Equal cells share one object, which keeps a long file small."""
    cleaned = cache(lambda cell: clean(cell) if isinstance(cell, str) else cell)
    rows, count = [], 0
    for line, raw in lines:
        limits.check("cells", count := count + max(len(raw), 1), "the file")
        cells = tuple(map(cleaned, raw))
        if cells.count("") < len(cells):
            rows.append(Row(line, cells))
    return rows


def split_text(text: str, limits: FileLimits) -> tuple[Grid, str]:
    """The grid of a text file, and its separator."""
    text = re.sub(r"(?m)^```\w*$", "", text.replace("\r\n", "\n").replace("\r", "\n"))
    if declared := re.match(r'"?sep=(.)"?\n', text, re.I):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(_sample(text))
    limits.check("cells", text.count("\n") + text.count(separator.strip(" ") or "\0"), "the file")
    lines = _aligned(text, limits) if separator == " " else _delimited(text, separator)
    return Grid(gather(lines, limits)), separator


def _sample(text: str) -> list[str]:
    lines = (line for line in io.StringIO(text) if line.strip())
    return [line[:20_000] for line in itertools.islice(lines, _SAMPLE_LINES)]


def _separator(sample: list[str]) -> str:
    """The first mark that most lines of figures hold. A comma may be a decimal one, so is last."""
    bare = [re.sub(r'"[^"]*"', "0", line) for line in sample]
    # Titles and notes may outnumber the rows of a short table.
    lines = [line for line in bare if re.search(r"\d", line) and not _TITLE.search(line)]
    parted = rf"[\t;|,]|\S {{2}}|{_SINGLY_SPACED}"
    lines = [line for line in lines if re.search(parted, line)] or lines or bare

    def in_most(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in lines) > len(lines)

    for mark in "\t;|":
        if in_most(re.escape(mark)) and not (mark == "\t" and in_most(r"[;,]\t")):
            return mark
    spaced = sum(bool(re.search(r"[^\s,] {2,}[^\s,]", line)) for line in lines)
    aligned = 2 * spaced >= len(lines) or in_most(r"^\s*\d+\+?(?: \d+(?:,\d+)?)+\s*$")
    aligned = aligned or in_most(_SINGLY_SPACED)
    return " " if aligned or not any("," in line for line in lines) else ","


def _delimited(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num - line > 1 and any(cell.count(separator) > 2 for cell in cells):
                _refuse_open_quote(cells, separator, line)
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise FileError(f"line {line}: {error}; is a quotation mark left open?") from None


def _refuse_open_quote(cells: list[str], separator: str, line: int) -> None:
    """An unclosed quotation mark would swallow the rows below it."""
    swallowed = re.compile(rf"(?m)^.{{0,200}}{re.escape(separator)} ?[\d.]+$")
    if any(len(swallowed.findall(cell)) > 1 for cell in cells):
        raise FileError(f"line {line}: a quotation mark is left open")


def _aligned(text: str, limits: FileLimits) -> Iterator[tuple[int, list[str]]]:
    """Columns parted by any space, or by wide spaces in lines whose labels hold narrow ones."""
    counts = Counter(len(line.split()) for line in _sample(text))
    usual = max(counts, key=counts.__getitem__, default=0)
    for number, line in enumerate(io.StringIO(text), 1):
        limits.check("cells", len(line) // 2, f"line {number}")
        if re.search(r"[,:]\s", line):
            yield number, [line]
        elif len(words := line.split()) == usual and not re.search(r"\d [^\W\d]{3}", line):
            yield number, [word.strip('"') for word in words]
        else:
            yield number, re.split(r"\s{2,}|\t", line.strip())


def split_html(text: str, limits: FileLimits) -> Grid:
    """Every table of a page, one below another, with the text between them as rows of one cell."""
    parser = _Page(limits)
    # The parser takes quadratic time over tags that never close.
    parser.feed(re.sub(r"<(?![^<>]*>|!--)", "&lt;", text))
    parser.close()
    parser.end_row()
    return Grid(gather(enumerate(parser.rows, 1), limits), counted_in="row")


class _Page(HTMLParser):
    """A cell that spans rows is repeated; one that spans columns is followed by blanks."""

    _HIDDEN = frozenset({"script", "style", "sup", "title"})
    _BREAKS = frozenset({"tr", "table", "caption", "p", "div", "br", "h1", "h2", "h3", "h4", "li"})

    def __init__(self, limits: FileLimits) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self._limits = limits
        self._cell_count = 0
        self._row: list[str] = []
        self._text: list[str] = []
        self._spans: tuple[int, int] | None = None
        self._from_above: dict[int, tuple[int, str]] = {}
        self._hidden = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self._end_cell()
            if not self._row:
                self.end_row()
            given = dict(attrs)
            self._spans = _span(given.get("rowspan")), _span(given.get("colspan"))
            self._hidden = False
        elif tag in self._HIDDEN:
            self._hidden = True
        else:
            self._break(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._end_cell()
        elif tag in self._HIDDEN:
            self._hidden = False
        else:
            self._break(tag)

    def handle_data(self, data: str) -> None:
        if not self._hidden:
            self._text.append(data)

    def _break(self, tag: str) -> None:
        if tag in ("tr", "table") or (tag in self._BREAKS and not self._spans and not self._row):
            self.end_row()
        elif tag in self._BREAKS:
            self._text.append(" ")
        if tag == "table":
            self._from_above.clear()

    def _end_cell(self) -> None:
        if self._spans is not None:
            (height, width), self._spans = self._spans, None
            self._take_from_above()
            for text in ["".join(self._text)] + [""] * (width - 1):
                if height > 1:
                    self._from_above[len(self._row)] = height - 1, text
                self._append(text)
            self._text = []
        elif self._row:
            self._text = []

    def _take_from_above(self) -> None:
        while (column := len(self._row)) in self._from_above:
            left, text = self._from_above.pop(column)
            if left > 1:
                self._from_above[column] = left - 1, text
            self._append(text)

    def _append(self, text: str) -> None:
        self._cell_count += 1
        self._limits.check("cells", self._cell_count, "the page")
        self._row.append(text)

    def end_row(self) -> None:
        self._end_cell()
        if self._row:
            self._take_from_above()
        if self._row or "".join(self._text).strip():
            self.rows.append(self._row or ["".join(self._text)])
        self._row, self._text = [], []


def _span(value: str | None) -> int:
    return min(int(value), _WIDEST_SPAN) if value and re.fullmatch("[0-9]{1,6}", value) else 1
