"""A contract, as a request gives it."""

from datetime import date
from typing import Annotated, Any, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.pricing.contract import (
    Contract,
    GrowthKind,
    Product,
    Status,
    Survivors,
    Timing,
)
from lifecalc_service.actuarial.pricing.dates import AgeRule, age_at, calendar_year, years_between
from lifecalc_service.actuarial.pricing.faults import Fault, Numbers, refuse
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.api.schema import (
    ExactAge,
    Frequency,
    Schema,
    UncheckedFloats,
    at_most,
    each_within,
)

DEFAULT_AMOUNT = 1.0


def parse_date(text: str) -> np.datetime64:
    try:
        return np.datetime64(date.fromisoformat(text.strip()))
    except ValueError:
        raise ValueError(f"must be a date as YYYY-MM-DD; got {text[:100]!r}") from None


Date = Annotated[Any, AfterValidator(parse_date)]
Money = Annotated[float, Field(ge=0)]
Years = Annotated[float, Field(ge=0, le=MAX_AGE)]
Term = Annotated[float, Field(gt=0, le=MAX_AGE)]
YearsColumn = Annotated[UncheckedFloats, each_within(0, MAX_AGE)]
AgesColumn = Annotated[YearsColumn, at_most("age")]


def year_fault(issue_year: Numbers, year: int) -> Fault:
    problem = "falls in {}, and the basis's year is {}"
    return Fault(issue_year != year, "contract.issue_date", problem, (issue_year, year))


def distance_fault(duration: Numbers) -> Fault:
    problem = f"must be within {MAX_AGE} years of the valuation date"
    return Fault(abs(duration) > MAX_AGE, "contract.issue_date", problem)


class LifeSchema(Schema):
    age: ExactAge | None = None
    birth_date: Date = None
    age_rule: AgeRule | None = None
    risk_class: str = ""

    @model_validator(mode="after")
    def _check_age(self) -> Self:
        if (self.age is None) == (self.birth_date is None):
            raise InputError("age", "is required, or else birth_date; not both")
        if self.age_rule and self.birth_date is None:
            raise InputError("age_rule", "applies only to a birth_date")
        return self

    def age_on(self, issue_date: np.datetime64 | None) -> float:
        if self.age is not None:
            return self.age
        if issue_date is None:
            raise InputError("contract.issue_date", "is required with a birth_date")
        return float(age_at(self.birth_date, issue_date, self.age_rule))


Lives = Annotated[list[LifeSchema], Field(max_length=2)]


class GrowthSchema(Schema):
    rate: Annotated[float, Field(gt=-1)] | None = None
    kind: GrowthKind | None = None

    @model_validator(mode="after")
    def _check_rate(self) -> Self:
        if self.kind == "geometric" and self.rate is None:
            raise InputError("rate", "is required for geometric growth")
        return self


class PremiumSchema(Schema):
    term: Term | None = None
    frequency: Frequency | None = None
    continuous: bool = False
    growth: GrowthSchema = GrowthSchema()
    amount: Money | None = None
    status: Status | None = None


class ContractSchema(Schema):
    product: Product
    lives: Lives
    amount: Money = DEFAULT_AMOUNT
    term: Term | None = None
    deferral: Years = 0
    timing: Timing | None = None
    premium: PremiumSchema = PremiumSchema()
    frequency: Frequency | None = None
    guarantee: Years = 0
    growth: GrowthSchema = GrowthSchema()
    status: Status = "single"
    reversion: float | None = None
    issue_date: Date = None
    survivors: Survivors = "all"

    def issued(self, valuation_date: np.datetime64 | None) -> np.datetime64 | None:
        return valuation_date if self.issue_date is None else self.issue_date

    def to_domain(self, year: int | None, valuation_date: np.datetime64 | None) -> Contract:
        issued = self.issued(valuation_date)
        first, premium = self.lives[0], self.premium
        second = self.lives[1] if len(self.lives) > 1 else None
        contract = Contract(
            self.product,
            first.age_on(issued),
            term=self.term or 0.0,
            deferral=self.deferral,
            guarantee=self.guarantee,
            timing=self.timing,
            frequency=self.frequency or 0,
            growth_kind=self.growth.kind,
            growth_rate=self.growth.rate or 0.0,
            status=self.status,
            risk_class=first.risk_class,
            second_age=second.age_on(issued) if second else None,
            second_risk_class=second.risk_class if second else "",
            reversion=self.reversion,
            premium_term=premium.term or 0.0,
            premium_frequency=premium.frequency or 0,
            premium_continuous=premium.continuous,
            premium_growth_kind=premium.growth.kind,
            premium_growth_rate=premium.growth.rate or 0.0,
            premium_status=premium.status,
            year=year if issued is None else int(calendar_year(issued)),
            survivors=self.survivors,
        )
        if issued is not None and year is not None:
            refuse([year_fault(contract.year, year)])
        if valuation_date is None:
            return contract
        duration = float(years_between(issued, valuation_date))
        refuse([distance_fault(duration)])
        return contract._replace(duration=duration, issue_time=-duration)
