"""Tables and demonstration data that are known by name."""

from dataclasses import dataclass

from lifecalc_service.actuarial.tables.table import MortalityTable
from lifecalc_service.catalog import built_in


@dataclass(frozen=True)
class Catalog:
    """The named tables. An unchanged table is the same object each time."""

    def names(self) -> list[str]:
        return sorted(built_in.TABLES)

    def table(self, name: str) -> MortalityTable | None:
        return built_in.table(name) if name in built_in.TABLES else None
