"""MortalityTable, Law and Closure, as a request gives them."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

import numpy as np
from pydantic import Field, PlainValidator, model_validator

from lifecalc.v1 import table_pb2
from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.tables.closure import Closure, ClosureMethod
from lifecalc_service.actuarial.tables.data import MAX_AGE, Sex
from lifecalc_service.actuarial.tables.laws import FORMULAS, Law
from lifecalc_service.actuarial.tables.laws.formula import LawRate
from lifecalc_service.actuarial.tables.table import MortalityTable, SelectRates, select_from_law
from lifecalc_service.api.schema import (
    AgeColumn,
    ProbabilityColumn,
    Schema,
    UncheckedFloats,
    UncheckedInts,
    WholeAge,
    Year,
    each_within,
    validate,
)
from lifecalc_service.api.values import Opener

_LAW_TOLERANCE = 1e-9


if TYPE_CHECKING:
    LawKind = str
else:
    LawKind = Literal[tuple(FORMULAS)]


class LawSchema(Schema):
    kind: LawKind
    parameters: dict[str, float]
    rate: LawRate | None = None
    age_origin: WholeAge = 0

    def to_domain(self) -> Law:
        return Law(**dict(self))


class ClosureSchema(Schema):
    method: ClosureMethod
    last_age: WholeAge | None = None
    fit_from: WholeAge | None = None
    fit_to: WholeAge | None = None
    join_age: WholeAge | None = None
    blend_width: Annotated[int, Field(ge=0)] | None = None
    law: LawKind | None = None

    @model_validator(mode="after")
    def _check_method(self) -> Self:
        self.to_domain()
        return self

    def to_domain(self) -> Closure:
        return Closure(**dict(self))


class SelectSchema(Schema):
    issue_age: AgeColumn
    policy_year: Annotated[UncheckedInts, each_within(1, MAX_AGE)]
    qx: ProbabilityColumn
    force_factor: Annotated[float, Field(gt=0)] | None = None

    def to_domain(self) -> SelectRates:
        self.check_lengths("issue_age", "policy_year", "qx")
        first_age = int(self.issue_age.min())
        rates = np.full((self.issue_age.max() - first_age + 1, self.policy_year.max()), np.nan)
        rates[self.issue_age - first_age, self.policy_year - 1] = self.qx
        if np.isfinite(rates).sum() != self.qx.size:
            raise InputError("issue_age", "has two rows for the same age and policy year")
        return SelectRates(first_age, rates, self.force_factor)


class TableSchema(Schema):
    first_age: WholeAge
    qx: UncheckedFloats
    first_year: Year | None = None
    age_count: Annotated[int, Field(ge=1)] | None = None
    open_ended: bool = False
    open_mx: Annotated[UncheckedFloats, each_within(1e-9)] | None = None
    select: SelectSchema | None = None
    law: LawSchema | None = None
    name: str = ""
    source: str = ""
    sex: Sex | None = None
    format_version: int | None = None

    @model_validator(mode="after")
    def _check_rates(self) -> Self:
        if self.first_year is not None and self.age_count is None:
            raise InputError("age_count", "is required with first_year")
        count = self.age_count or self.qx.size
        if self.qx.size % count:
            raise InputError(
                "qx", f"has {self.qx.size} rates, which is no multiple of age_count, {count}"
            )
        if self.first_year is None and count != self.qx.size:
            raise InputError(
                "first_year", f"is required: qx holds {self.qx.size // count} years of {count} ages"
            )
        if self.first_age + count - 1 > MAX_AGE:
            raise InputError(
                "qx", f"runs to age {self.first_age + count - 1}, past the limit of {MAX_AGE}"
            )
        if (bad := np.flatnonzero(~((self.qx >= 0) & (self.qx <= 1)))).size:
            year, age = divmod(int(bad[0]), count)
            place = f"age {self.first_age + age}" + (
                "" if self.first_year is None else f" in {self.first_year + year}"
            )
            raise InputError(
                "qx", f"{self.qx[bad[0]]:g} in row {bad[0]} ({place}) must be from 0 to 1"
            )
        if self.open_ended and (self.qx[count - 1 :: count] != 1).any():
            raise InputError("qx", "must be 1 in the open group; its central rate goes in open_mx")
        if self.open_mx is not None and not (
            self.open_ended and self.open_mx.size * count == self.qx.size
        ):
            raise InputError("open_mx", "needs open_ended, and one rate for each year of the table")
        if self.first_year is not None and (self.select or self.law):
            raise InputError("select" if self.select else "law", "cannot go with first_year")
        return self

    def to_domain(self) -> MortalityTable:
        with within("select"):
            select = self.select.to_domain() if self.select else None
        with within("law"):
            law = self.law.to_domain() if self.law else None
        table = MortalityTable(
            self.first_age,
            self.qx.reshape(-1, self.age_count or self.qx.size),
            self.first_year,
            self.open_ended,
            self.open_mx,
            select,
            law,
            self.name,
            self.source,
            self.sex,
        )
        _check_against_law(table)
        return table


def _check_against_law(table: MortalityTable) -> None:
    """A table edited away from its law would price differently at whole and at fractional ages."""
    law, select = table.law, table.select
    if law is not None:
        if law.age_origin > min(table.first_age, select.first_age if select else MAX_AGE):
            raise InputError("law.age_origin", f"is {law.age_origin}, past the table's first age")
        gaps = np.abs(law.qx(table.ages.astype(float)) - table.rates[0])
        gaps[-1] *= table.rates[0, -1] < 1
        if gaps.max() > _LAW_TOLERANCE:
            raise InputError(
                "law",
                f"does not give qx at age {table.ages[gaps.argmax()]}; omit it once qx is edited",
            )
    if select is not None and select.force_factor is not None:
        if law is None:
            raise InputError("select.force_factor", "needs the table's law")
        ages = select.first_age + np.arange(len(select.rates))
        implied = select_from_law(law, select.force_factor, select.period, ages)
        if not np.allclose(implied.rates, select.rates, rtol=0, atol=_LAW_TOLERANCE):
            raise InputError(
                "select.force_factor",
                "does not give the select rates; leave it out of an edited table",
            )


def _read_table(payload: bytes) -> MortalityTable:
    return validate(TableSchema, table_pb2.MortalityTable.FromString(payload)).to_domain()


TableReference = Annotated[MortalityTable, PlainValidator(Opener(_read_table).open)]
