"""CensusCounts, as a request gives them."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, ValidationInfo, model_validator

from lifecalc_service.actuarial.arrays import Ints
from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.tables.census.counts import OPEN, Counts
from lifecalc_service.actuarial.tables.census.tally import Tally, tally_rows
from lifecalc_service.actuarial.tables.census.unknown import spread_unknown
from lifecalc_service.api.limits import Limits
from lifecalc_service.api.schema import (
    AgeColumn,
    CountColumn,
    Schema,
    UncheckedInts,
    WholeAge,
    YearColumn,
    limits_of,
)

CensusSex = Literal["male", "female", "total", "unknown"]

_MEASURES = ("population", "deaths", "active_population", "unknown_activity")
_MOST_ROWS_ON_THE_LOOP = 500


def _rising(ages: Ints) -> Ints:
    if (rows := np.flatnonzero(np.diff(ages) <= 0) + 1).size:
        raise ValueError(f"must rise; got {ages[rows[0]]} in row {rows[0]}")
    return ages


RisingAges = Annotated[AgeColumn, AfterValidator(_rising)]


class CountsSchema(Schema):
    age: AgeColumn
    age_width: UncheckedInts | None = None
    age_kind: list[Literal["closed", "open", "unknown"] | None] | None = None
    sex: list[CensusSex | None] | None = None
    year: YearColumn | None = None
    population: CountColumn | None = None
    deaths: CountColumn | None = None
    active_population: CountColumn | None = None
    unknown_activity: CountColumn | None = None
    open_age: WholeAge | None = None
    sparse: bool = False
    area: str = ""

    @model_validator(mode="after")
    def _check_columns(self, info: ValidationInfo) -> Self:
        if self.population is None and self.deaths is None:
            raise ValueError("needs population, deaths or both")
        if self.active_population is not None and self.population is None:
            raise InputError("population", "is required with active_population")
        if self.unknown_activity is not None and self.active_population is None:
            raise InputError("active_population", "is required with unknown_activity")
        by_row = [name for name in ("sex", "year") if np.size(getattr(self, name)) > 1]
        self.check_lengths("age", "age_width", "age_kind", *by_row, *_MEASURES)
        if self.year is not None:
            check_year_count(np.unique(self.year).size, "year", limits_of(info))
        return self

    def to_tally(self) -> Tally:
        return tally_rows(
            self.age,
            {name: getattr(self, name) for name in _MEASURES if getattr(self, name) is not None},
            age_width=self.age_width,
            age_kind=[kind or "closed" for kind in self.age_kind] if self.age_kind else None,
            sex=sex_labels(self.sex),
            year=self.year,
            open_age=self.open_age,
            sparse=self.sparse,
            area=self.area,
        )

    def to_counts(self, field: str, needing: str | None = None) -> Counts:
        """The counts of the request's `field`, with the unknown spread."""
        with within(field):
            if needing is not None and getattr(self, needing) is None:
                raise InputError(needing, "is required")
            return spread_unknown(self.to_tally())


def sex_labels(column: list[CensusSex | None] | None) -> list[str] | None:
    return [sex or "total" for sex in column] if column else None


def check_year_count(count: int, field: str, limits: Limits) -> None:
    """Each year takes room for every age of both sexes, however few rows it has."""
    limits.check("cells", count * 2 * OPEN, field, "cells (years x ages x sexes)")


def are_many(*tables: Any) -> bool:
    """Whether these CensusCounts messages are too long for the event loop."""
    return sum(len(table.age) for table in tables) > _MOST_ROWS_ON_THE_LOOP or any(
        table.sparse and len(table.year) > 1 for table in tables
    )
