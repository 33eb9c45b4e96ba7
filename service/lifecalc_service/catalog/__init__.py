"""Tables and demonstration data that are known by name."""

from collections.abc import Iterator
from dataclasses import dataclass

from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.table import MortalityTable
from lifecalc_service.catalog import built_in
from lifecalc_service.catalog.folder import FileTables, Folder


@dataclass(frozen=True)
class Catalog:
    """The named tables. An unchanged table is the same object each time.

    A file is named by its stem, and one of its several tables as in "stem:female". It hides a
    built-in table of its name, so that a new built-in one never changes an operator's prices.
    """

    folder: Folder | None = None

    def names(self) -> list[str]:
        """The built-in names and the stems; no file is read."""
        return sorted({*built_in.TABLES, *(self.folder.stems() if self.folder else ())})

    def table(self, name: str, *, may_read: bool = True) -> MortalityTable | None:
        """None for an unknown name; InputError for a file that gives no such table."""
        if (found := self._file(name, may_read=may_read)) is None:
            return built_in.table(name) if name in built_in.TABLES else None
        if name not in found.tables:
            choices = ", ".join(list(found.tables)[:20])
            problem = found.problem or f"the file holds {choices}"
            raise InputError("", f"the table {name[:100]!r} cannot be used: {problem}")
        return found.tables[name]

    def tables(self) -> Iterator[MortalityTable]:
        """Every table that can be read."""
        for name in self.names():
            if found := self._file(name):
                yield from found.tables.values()
            elif name in built_in.TABLES:
                yield built_in.table(name)

    def warnings(self) -> Iterator[Notice]:
        for stem in self.folder.stems() if self.folder else ():
            if (found := self._file(stem)) and found.problem:
                yield Notice("unreadable_table", found.problem)
            if stem in built_in.TABLES:
                yield Notice("built_in_table_hidden", f"a file takes the place of {stem}")

    def _file(self, name: str, *, may_read: bool = True) -> FileTables | None:
        return self.folder.find(name, may_read=may_read) if self.folder else None
