"""MortalityData, as a request gives it."""

from typing import Self

import numpy as np
from pydantic import ValidationInfo, model_validator

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.data import ExposureKind, MortalityData, Sex, from_rows
from lifecalc_service.api.schema import (
    AgeColumn,
    Schema,
    UncheckedFloats,
    UncheckedInts,
    WholeAge,
    YearColumn,
    limits_of,
)

_MEASURES = ("deaths", "exposure", "mx", "qx", "lx")


class DataSchema(Schema):
    name: str = ""
    sex: Sex | None = None
    age: AgeColumn
    age_width: UncheckedInts | None = None
    year: YearColumn | None = None
    deaths: UncheckedFloats | None = None
    exposure: UncheckedFloats | None = None
    mx: UncheckedFloats | None = None
    qx: UncheckedFloats | None = None
    lx: UncheckedFloats | None = None
    exposure_kind: ExposureKind = "central"
    open_age: WholeAge | None = None

    @property
    def measures(self) -> dict[str, UncheckedFloats]:
        return {name: getattr(self, name) for name in _MEASURES if getattr(self, name) is not None}

    @model_validator(mode="after")
    def _check_columns(self) -> Self:
        if list(self.measures) not in (["deaths", "exposure"], ["mx"], ["qx"], ["lx"]):
            given = " and ".join(self.measures) or "none of them"
            raise ValueError(f"needs one of deaths with exposure, mx, qx or lx; got {given}")
        self.check_lengths("age", "age_width", "year", *self.measures)
        for name, values in self.measures.items():
            top = 1 if name == "qx" else np.finfo(float).max
            if (bad := np.flatnonzero(~((values >= 0) & (values <= top)))).size:
                row = bad[0]
                place = f"age {self.age[row]}" + (
                    "" if self.year is None else f" in {self.year[row]}"
                )
                wanted = "from 0 to 1" if name == "qx" else "a finite number, 0 or more"
                raise InputError(name, f"{values[row]:g} in row {row} ({place}) must be {wanted}")
        return self

    @property
    def cell_count(self) -> int:
        """Size of the age-by-year grid that the rows span."""
        year_count = 1 if self.year is None else int(np.ptp(self.year)) + 1
        return int(np.count_nonzero(np.bincount(self.age))) * year_count

    @model_validator(mode="after")
    def _check_size(self, info: ValidationInfo) -> Self:
        limits_of(info).check("cells", self.cell_count, "data", "cells (ages x years)")
        return self

    def to_domain(self) -> MortalityData:
        return from_rows(
            self.age,
            self.measures,
            age_width=self.age_width,
            year=self.year,
            open_age=self.open_age,
            exposure_kind=self.exposure_kind,
            name=self.name,
            sex=self.sex,
        )
