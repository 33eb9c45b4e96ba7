"""Archives and workbooks, measured before they are opened."""

import datetime
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from typing import Any

from lifecalc_service.readers.grids import Grid, gather
from lifecalc_service.readers.source import FileError, FileLimits, quoted
from lifecalc_service.readers.text import Cell, fold

ZIP, OLD_WORKBOOK, _GZIP = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b"

_DAMAGED = (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError, ValueError)
_CELL_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["'][^<>]*(?<!/)>""")


def choose(names: Sequence[str], wanted: str) -> int:
    """The position of a sheet that is given by name, by a part of its name, or by number."""
    folded = [fold(name) for name in names]
    if fold(wanted) in folded:
        return folded.index(fold(wanted))
    if wanted in (numbers := [str(index + 1) for index in range(len(names))]):
        return numbers.index(wanted)
    if len(near := [index for index, name in enumerate(folded) if fold(wanted) in name]) == 1:
        return near[0]
    raise FileError(f"`sheet` {quoted(wanted)} must name one of {listed(names)}")


def listed(names: Sequence[str]) -> str:
    return ", ".join(map(quoted, names[:12])) + (f" and {len(names) - 12} more" * (len(names) > 12))


def unpack(content: bytes, member: str, limits: FileLimits) -> tuple[bytes, str]:
    """The file inside a gzip or zip, with its name in a zip. Any other file stays as it is."""
    try:
        if content.startswith(_GZIP):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.unpacked_bytes + 1)
            limits.check("unpacked_bytes", len(content), "the archive")
        if not content.startswith(ZIP):
            return content, ""
        archive = _open_zip(content, limits)
        names = [name for name in archive.namelist() if not re.search(r"/$|(^|/)[._]", name)]
        if any(name.lower() == "xl/workbook.xml" for name in names):
            return content, ""
        if "[Content_Types].xml" in names or "mimetype" in names:
            raise FileError("this kind of document is not read; save the table as xlsx or CSV")
        if len(names) != 1 and not member:
            raise FileError(f"the archive holds {listed(names) or 'no file'}; set `sheet` to one")
        name = names[choose(names, member) if len(names) > 1 else 0]
        return _member(archive, name, limits), name
    except FileError:
        raise
    except _DAMAGED as error:
        raise FileError(f"the archive is damaged or locked: {error}") from None


def _open_zip(content: bytes, limits: FileLimits) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    limits.check("unpacked_bytes", sum(part.file_size for part in archive.filelist), "the archive")
    return archive


def _member(archive: zipfile.ZipFile, name: str, limits: FileLimits) -> bytes:
    if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise FileError("the archive uses an unusual compression; unpack it first")
    # A bounded read, since the size that an archive declares may be false.
    with archive.open(name) as member:
        return member.read(limits.unpacked_bytes)


def workbook_grids(content: bytes, sheet: str, limits: FileLimits) -> list[Grid]:
    """The visible sheets, or the one asked for."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        if content.startswith(ZIP):
            _check_extent(content, limits)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        names = [each.name for each in sheets if sheet or each.visible == SheetVisibleEnum.Visible]
        grids, count = [], 0
        for name in [names[choose(names, sheet)]] if sheet else names:
            cells = book.get_sheet_by_name(name)
            last_row, last_column = cells.end or (0, 0)
            count += (last_row + 1) * (last_column + 1)
            limits.check("cells", count, "the workbook")
            rows = ([*map(_cell, row)] for row in cells.to_python(skip_empty_area=False))
            grids.append(Grid(gather(enumerate(rows, 1), limits), name))
        return grids
    except FileError:
        raise
    except (CalamineError, *_DAMAGED) as error:
        raise FileError(f"the workbook is damaged or locked: {error}") from None


def _check_extent(content: bytes, limits: FileLimits) -> None:
    """A sheet is held as a full rectangle, so one far cell could take all the memory."""
    archive = _open_zip(content, limits)
    for name in archive.namelist():
        rows, columns = 0, set()
        for address in _CELL_ADDRESS.finditer(_member(archive, name, limits)):
            if address[1]:
                rows = max(rows, int(address[2][:12]))
                columns.add(address[1].upper()[:12])
        last = max(columns, key=lambda letters: (len(letters), letters), default=b"")
        width = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(last)))
        limits.check("cells", rows * width, "the workbook")


def _cell(value: Any) -> Cell:
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, bool):
        return str(value).lower()
    return float(value) if isinstance(value, int | float) else str(value)
