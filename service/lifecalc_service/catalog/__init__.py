"""Tables and demonstration data that are known by name."""

from collections.abc import Iterator
from dataclasses import dataclass

from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.tables.table import MortalityTable
from lifecalc_service.catalog import built_in
from lifecalc_service.catalog.folder import Folder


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

    def is_loaded(self, name: str) -> bool:
        """Whether `table(name)` would return without reading a file."""
        if self.folder is None or (stem := self._stem(name)) is None:
            return True
        return self.folder.current(stem) is not None

    def table(self, name: str) -> MortalityTable | None:
        """None for an unknown name; InputError for a file that gives no such table."""
        if self.folder is None or (stem := self._stem(name)) is None:
            return built_in.table(name) if name in built_in.TABLES else None
        found = self.folder.load(stem)
        if name not in found.tables:
            choices = ", ".join(list(found.tables)[:20])
            problem = found.problem or f"the file holds {choices}"
            raise InputError("", f"the table {name[:100]!r} cannot be used: {problem}")
        return found.tables[name]

    def tables(self) -> Iterator[MortalityTable]:
        """Every table that can be read."""
        for name in self.names():
            if self.folder and self._stem(name):
                yield from self.folder.load(name).tables.values()
            else:
                yield built_in.table(name)

    def warnings(self) -> Iterator[Notice]:
        for stem in self.folder.stems() if self.folder else ():
            if self.folder and (problem := self.folder.load(stem).problem):
                yield Notice("unreadable_table", problem)
            if stem in built_in.TABLES:
                yield Notice("built_in_table_hidden", f"a file takes the place of {stem}")

    def _stem(self, name: str) -> str | None:
        stems = self.folder.stems() if self.folder else {}
        return next((stem for stem in (name, name.partition(":")[0]) if stem in stems), None)
