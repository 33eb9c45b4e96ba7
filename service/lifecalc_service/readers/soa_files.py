"""The two forms of a file of the Society of Actuaries, XTbML and CSV, as one document."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree import ElementTree

from lifecalc_service.readers.grids import Grid
from lifecalc_service.readers.numbers import figure, shown_mark, whole
from lifecalc_service.readers.source import DecimalMark, FileError, FileLimits, quoted
from lifecalc_service.readers.text import Cell, as_text, clean, squeeze


class Entry(NamedTuple):
    position: tuple[int, ...]
    value: float
    place: str


@dataclass
class Part:
    description: str = ""
    axes: list[str] = field(default_factory=list)
    starts: list[int | None] = field(default_factory=list)
    """The declared first value of each axis."""
    power: int = 0
    entries: list[Entry] = field(default_factory=list)


@dataclass
class Document:
    name: str = ""
    content_type: str = ""
    reference: str = ""
    parts: list[Part] = field(default_factory=list)


def parse_xtbml(text: str, limits: FileLimits) -> Document:
    if re.search(r"<!(DOCTYPE|ENTITY)", text):
        raise FileError("the XML declares a document type or entities, which are not expanded")
    limits.check("cells", text.count("<"), "the XML")
    body = re.sub(r"^\s*<\?xml[^<>]*>", lambda found: "\n" * found[0].count("\n"), text)
    try:
        root = ElementTree.fromstring(re.sub(r"""\sxmlns=["'][^"']*["']""", "", body))
    except ElementTree.ParseError as error:
        raise FileError(f"the XML is not well formed: {error}") from None
    if root.tag.lower() != "xtbml":
        raise FileError(f"this XML is a {quoted(root.tag)}, not XTbML; save it as xlsx or CSV")

    def text_of(element: ElementTree.Element, path: str) -> str:
        return clean(element.findtext(path) or "")

    names = ("TableName", "ContentType", "TableReference")
    name, kind, reference = (text_of(root, f"ContentClassification/{each}") for each in names)
    document = Document(name, kind, reference)
    for number, table in enumerate(root.findall("Table"), 1):
        axes = table.findall("MetaData/AxisDef")
        part = Part(
            text_of(table, "MetaData/TableDescription"),
            [text_of(axis, "AxisName") or axis.get("id", "") for axis in axes],
            [whole(text_of(axis, "MinScaleValue")) for axis in axes],
            whole(text_of(table, "MetaData/ScalingFactor")) or 0,
        )
        cells = [
            (f"table {number} at {', '.join(position)}", position, (cell.text or "").strip())
            for outer in table.findall("Values/Axis")
            for cell in outer.iter("Y")
            if (
                position := [
                    t.strip() for t in (outer.get("t"), cell.get("t", "")) if t is not None
                ]
            )
        ]
        part.entries = list(_entries(cells, "point"))
        document.parts.append(part)
    return document


def parse_soa_csv(grid: Grid, mark: DecimalMark | None) -> Document | None:
    """None for a grid that is not of this form."""
    if not any(squeeze(row.filled[0]) == "rowcolumn" for row in grid.rows[:100]):
        return None
    document = Document()
    cells: list[list[tuple[str, list[Cell], Cell]]] = []
    across: dict[int, Cell] | None = None
    for row in grid.rows:
        first, *rest = row.filled
        name, value = squeeze(first), ", ".join(map(as_text, rest))
        if name == "table" or (name == "rowcolumn" and not document.parts):
            document.parts.append(Part(axes=["Age"]))
            cells.append([])
            across = None
        if not document.parts:
            if name in _HEADINGS:
                setattr(document, _HEADINGS[name], value)
        elif name == "rowcolumn":
            start = row.cells.index(first) + 1
            across = {at: cell for at, cell in enumerate(row.cells) if at >= start and cell != ""}
        elif across is None:
            _describe(document.parts[-1], name, rest)
        elif rest or whole(first) is not None:
            if any(cell != "" for cell in row.cells[max(across, default=0) + 1 :]):
                raise FileError(f"{grid.place(row.line)} has more cells than its header")
            flat = len(across) == 1 and len(document.parts[-1].axes) == 1
            cells[-1] += [
                (grid.place(row.line), [first] if flat else [first, heading], row.at(index))
                for index, heading in across.items()
            ]
    figures = (figure(cell) for part in cells for _, _, cell in part)
    mark = mark or shown_mark(filter(None, figures)) or "point"
    for part, own in zip(document.parts, cells, strict=True):
        part.entries = list(_entries(own, mark))
    return document


_HEADINGS = {"tablename": "name", "contenttype": "content_type", "tablereference": "reference"}


def _describe(part: Part, name: str, values: list[Cell]) -> None:
    if name == "tabledescription":
        part.description = ", ".join(map(as_text, values))
    elif name == "scalingfactor" and values:
        part.power = whole(values[0]) or 0
    elif name.endswith(("applicableid", "axisname")) and values:
        part.axes = list(map(as_text, values))
    elif name.endswith("minscalevalue"):
        part.starts = list(map(whole, values))


def _entries(
    cells: Iterable[tuple[str, Sequence[Cell], Cell]], mark: DecimalMark
) -> Iterator[Entry]:
    """An empty cell is no entry: it is not a zero, and it shifts nothing."""
    for place, labels, cell in cells:
        if (found := figure(cell)) is not None and found.missing:
            continue
        if found is None or (value := found.under(mark)) is None:
            raise FileError(f"{place}: {quoted(cell)} is not a number")
        position = tuple(number for label in labels if (number := whole(label)) is not None)
        if len(position) < len(labels):
            raise FileError(f"{place}: the age, duration or year is not a whole number")
        yield Entry(position, value, place)
