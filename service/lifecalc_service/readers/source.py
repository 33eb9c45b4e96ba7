"""A file with its options, and what reading it has to report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from lifecalc_service.actuarial.errors import InputError, Notice

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["day_first", "month_first"]


class FileError(InputError):
    """A file that cannot be read as it is. An option that would settle it stands in backticks."""

    def __init__(self, problem: str) -> None:
        super().__init__("", problem)


class TooLargeError(FileError):
    """A file that passes a limit."""


@dataclass(frozen=True)
class FileLimits:
    file_bytes: int = 32 * 2**20
    unpacked_bytes: int = 256 * 2**20
    cells: int = 10_000_000
    numbers_by_age: int = 2_000_000

    def check(self, limit: str, size: int, what: str) -> None:
        if size > (most := getattr(self, limit)):
            raise TooLargeError(f"{what} passes the limit of {most:,} {limit.replace('_', ' ')}")


@dataclass(frozen=True)
class Source:
    """The API's InputFile."""

    content: bytes
    name: str = ""
    measure: str | None = None
    area: str = ""
    year: int | None = None
    sex: str | None = None
    scale: float | None = None
    decimal_mark: DecimalMark | None = None
    date_order: DateOrder | None = None
    encoding: str = ""
    sheet: str = ""
    where: Mapping[str, str] = field(default_factory=dict)
    january_population: bool | None = None


@dataclass
class Findings:
    """What each step of reading detected."""

    format: str = "text"
    encoding: str = ""
    separator: str = ""
    decimal_mark: DecimalMark | None = None
    ignored_columns: dict[str, None] = field(default_factory=dict)
    checked_total_count: int = 0
    warnings: list[Notice] = field(default_factory=list)

    def warn(self, code: str, message: str) -> None:
        """Keep the first warning of each kind."""
        if all(notice.code != code for notice in self.warnings):
            self.warnings.append(Notice(code, message))


def quoted(cell: object) -> str:
    """A cell as a message shows it: short, and on one line."""
    text = f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell).split())
    return f'"{text[:60]}…"' if len(text) > 60 else f'"{text}"'
