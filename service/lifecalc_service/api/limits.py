"""How large a request may be. Each limit is a setting, and so a flag, of `lifecalc serve`."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from lifecalc import ResourceExhaustedError
from lifecalc_service.actuarial.tables.data import MAX_AGE

Range = Literal["age", "horizon", "frequency"]
Size = Literal[
    "request_bytes",
    "file_bytes",
    "unpacked_bytes",
    "nesting",
    "rows",
    "items",
    "cells",
    "paths",
    "fits",
    "values",
    "work",
]

_MIB = 2**20


class Limits(BaseModel):
    """A range that is passed is `invalid_argument`, and a size `resource_exhausted`."""

    model_config = ConfigDict(frozen=True)

    max_age: int = Field(MAX_AGE, ge=1, le=MAX_AGE, description="oldest age in a request")
    max_horizon: int = Field(200, ge=1, le=1000, description="most years to forecast")
    max_frequency: int = Field(365, ge=1, description="most payments a year")

    max_request_bytes: int = Field(32 * _MIB, ge=1, lt=2**31, description="largest request")
    max_file_bytes: int = Field(32 * _MIB, ge=1, description="largest file to read")
    max_unpacked_bytes: int = Field(
        256 * _MIB, ge=1, description="most that a compressed file may unpack to"
    )
    max_nesting: int = Field(32, ge=1, le=100, description="deepest nesting of JSON or XML")
    max_rows: int = Field(2_000_000, ge=1, description="most rows in a column or a file")
    max_items: int = Field(10_000, ge=1, description="most objects in a request's lists and maps")
    max_cells: int = Field(
        500_000, ge=1, description="most cells of data or of a table: ages x years x populations"
    )
    max_paths: int = Field(100_000, ge=1, description="most simulated paths")
    max_fits: int = Field(5_000, ge=1, description="most fits in a bootstrap or a back-test")
    max_values: int = Field(
        10_000_000, ge=1, description="most numbers that a call may return or hold in one array"
    )
    max_work: int = Field(
        5_000_000_000, ge=1, description="most numbers that a call may compute, as paths x cells"
    )

    def of(self, limit: Range | Size) -> int:
        value: int = getattr(self, f"max_{limit}")
        return value

    def check(self, limit: Size, count: float, field: str, counted: str = "") -> None:
        """Refuse a size before its memory is taken. `counted` says how `count` came about."""
        if count > self.of(limit):
            place = f"{field}: " if field else ""
            raise ResourceExhaustedError(
                f"{place}{count:,.0f} {counted or limit.replace('_', ' ')} "
                f"is over the limit of {self.of(limit):,} (max_{limit})",
                reason=f"MAX_{limit.upper()}",
            )


DEFAULT_LIMITS = Limits()
