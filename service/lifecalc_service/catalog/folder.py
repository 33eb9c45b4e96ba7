"""The operator's folder of table files."""

import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.table import MortalityTable

ReadTables = Callable[[bytes, str], list[MortalityTable]]
"""From a file's bytes and name. One table has no name; each of several has its label."""

# File systems stamp changes by a coarse clock, so a newer stamp may hide a second change.
_CLOCK_TICK_NS = 50_000_000

Stamp = tuple[int, int, int, int]


@dataclass(frozen=True)
class FileTables:
    """The tables of one file by name, or why it has none."""

    tables: dict[str, MortalityTable] = field(default_factory=dict)
    problem: str = ""
    stamp: Stamp | None = None
    content_hash: int = 0

    def is_of(self, path: Path) -> bool:
        """Whether the file is surely unchanged since it was read."""
        return self.stamp is not None and self.stamp == _stamp(path)


class TableNotLoaded(Exception):
    """A name stands for a file that has yet to be read."""


@dataclass
class _Memory:
    lock: threading.Lock = field(default_factory=threading.Lock)
    listing: tuple[Stamp | None, dict[str, list[Path]]] = (None, {})
    files: dict[str, FileTables] = field(default_factory=dict)


@cache
def _memory(folder: Path) -> _Memory:
    """Kept apart from the folder, which travels to workers with each request."""
    return _Memory()


def _stamp(path: Path) -> Stamp | None:
    """What changes with a file; None if that cannot be told yet."""
    try:
        status = path.stat()
    except OSError:
        return None
    if 0 <= time.time_ns() - status.st_ctime_ns < _CLOCK_TICK_NS:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@dataclass(frozen=True)
class Folder:
    """A name is looked up among the folder's own entries, so it is never a path."""

    path: Path
    read_tables: ReadTables
    most_bytes: int

    def stems(self) -> dict[str, list[Path]]:
        memory, stamp = _memory(self.path), _stamp(self.path)
        if stamp is None or stamp != memory.listing[0]:
            stems: dict[str, list[Path]] = {}
            try:
                entries = sorted(os.scandir(self.path), key=lambda entry: entry.name)
            except OSError:
                entries = []
            for entry in entries:
                if not entry.name.startswith((".", "~$")) and entry.name.isprintable():
                    stem = Path(entry.name.removesuffix(".gz")).stem
                    stems.setdefault(stem, []).extend([] if entry.is_dir() else [Path(entry)])
            memory.listing = stamp, {stem: paths for stem, paths in stems.items() if paths}
            memory.files = {
                stem: kept for stem, kept in memory.files.copy().items() if stem in stems
            }
        return memory.listing[1]

    def find(self, name: str, *, may_read: bool = True) -> FileTables | None:
        """The file of a name, as "stem" or "stem:label"; it is read again only if it changed."""
        stems = self.stems()
        stem = name if name in stems else name.partition(":")[0]
        if (paths := stems.get(stem)) is None:
            return None
        if len(paths) > 1:
            return FileTables(problem=f"{' and '.join(p.name for p in paths)} have the same stem")
        memory = _memory(self.path)
        if (kept := memory.files.get(stem)) and kept.is_of(paths[0]):
            return kept
        if not may_read:
            raise TableNotLoaded
        with memory.lock:
            if not ((kept := memory.files.get(stem)) and kept.is_of(paths[0])):
                kept = memory.files[stem] = self._read(stem, paths[0], kept)
        return kept

    def _read(self, stem: str, path: Path, earlier: FileTables | None) -> FileTables:
        stamp = _stamp(path)
        try:
            # Links within the folder are how Kubernetes mounts a ConfigMap.
            if not (path.resolve().is_relative_to(self.path.resolve()) and path.is_file()):
                return FileTables(problem=f"{path.name} is no file inside the folder", stamp=stamp)
            with path.open("rb") as file:
                content = file.read(self.most_bytes + 1)
        except (OSError, RuntimeError):
            return FileTables(problem=f"{path.name} cannot be opened", stamp=stamp)
        if earlier and earlier.content_hash == hash((path.name, content)):
            return replace(earlier, stamp=stamp)
        found = FileTables(stamp=stamp, content_hash=hash((path.name, content)))
        try:
            tables = self.read_tables(content, path.name)
        except InputError as error:
            return replace(found, problem=f"{path.name}: {error}")
        for table in tables:
            name = f"{stem}:{table.name}" if table.name else stem
            found.tables[name] = replace(table, name=name, source=table.source or path.name)
        return found
