"""One table with its adjustments, for the calls that follow lives without a contract."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.pricing.basis import FractionalRule
from lifecalc_service.actuarial.pricing.faults import Fault, Numbers
from lifecalc_service.actuarial.pricing.survival import Life, mortality_faults
from lifecalc_service.actuarial.tables.closure import Closure
from lifecalc_service.api.pricing.bases import (
    AgeShift,
    BasisSchema,
    ImprovementSchema,
    InterestSchema,
    Multiplier,
)
from lifecalc_service.api.pricing.fields import renamed
from lifecalc_service.api.schema import Schema, Year
from lifecalc_service.api.tables import ClosureSchema, TableReference


class Followed(NamedTuple):
    life: Life
    closure: Closure | None
    warnings: list[Notice]


class CohortSchema(Schema):
    mortality: TableReference
    year: Year | None = None
    closure: ClosureSchema | None = None
    multiplier: Multiplier = 1
    age_shift: AgeShift = 0
    improvement: ImprovementSchema | None = None

    def follow(
        self, age: Numbers, start: Numbers, stop: Numbers, rule: FractionalRule, field: str
    ) -> Followed:
        """Lives of these ages, checked to have rates between two times after it."""
        parts = {name: getattr(self, name) for name in CohortSchema.model_fields}
        with renamed({"basis.": ""}):
            given = BasisSchema.model_construct(interest=InterestSchema(rate=0), **parts)
            basis, closures, warnings = given.to_domain()
            mortality = basis.mortality[""]
            _refuse_rows(mortality_faults(mortality, rule, self.year))
            life = Life.of(mortality, rule, age, self.year)
            _refuse_rows(life.faults(start, stop, field))
        return Followed(life, closures.get(""), [*warnings, *life.notices(stop)])


def _refuse_rows(faults: Iterator[Fault]) -> None:
    for fault in faults:
        if np.any(fault.where):
            error = fault.error(row := int(np.argmax(fault.where)))
            place = f" (row {row})" if np.size(fault.where) > 1 else ""
            raise InputError(error.field, error.problem + place)
