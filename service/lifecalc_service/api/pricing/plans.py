"""A pension plan, as a request gives it."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.pricing.contract import Timing
from lifecalc_service.actuarial.pricing.faults import TOLERANCE
from lifecalc_service.actuarial.pricing.pension import Plan, paid_at_once
from lifecalc_service.api.pricing.bases import BasisSchema
from lifecalc_service.api.pricing.contracts import ContractSchema, Lives, Money, Term, Years
from lifecalc_service.api.schema import ExactAge, Frequency, Schema

GrowthRate = Annotated[float, Field(gt=-1)]


def plan_fields(parent: str) -> dict[str, str]:
    """What the fields of a plan's contract are called in the plan."""
    names = {"deferral": "retirement_age", "term": "benefit_term", "frequency": "benefit_frequency"}
    return {f"contract.{old}": f"{parent}.{new}" for old, new in names.items()} | {
        "contract": parent
    }


class PlanSchema(Schema):
    lives: Lives
    retirement_age: ExactAge | None = None
    contribution: Money | None = None
    capital: Money | None = None
    benefit: Money | None = None
    contribution_growth: GrowthRate = 0
    benefit_growth: GrowthRate = 0
    contribution_frequency: Frequency | None = None
    benefit_frequency: Frequency | None = None
    timing: Timing | None = None
    benefit_term: Term | None = None
    guarantee: Years = 0
    reversion: float | None = None

    @model_validator(mode="after")
    def _check_parts(self) -> Self:
        if self.contribution is None and self.capital is None and self.benefit is None:
            raise InputError("", "needs one of contribution, capital and benefit")
        if (self.reversion is None) != (len(self.lives) == 1):
            raise InputError("reversion", "and a second life need each other")
        return self

    def to_domain(self, basis: BasisSchema, years_to_retirement: float | None = None) -> Plan:
        """Its errors name the fields of a contract; see `plan_fields`."""
        if basis.valuation_date is None and any(life.age is None for life in self.lives):
            raise InputError("basis.valuation_date", "is required with a birth_date")
        annuity = ContractSchema.model_construct(
            product="annuity",
            lives=self.lives,
            term=self.benefit_term,
            timing=self.timing,
            frequency=self.benefit_frequency,
            guarantee=self.guarantee,
            status="single" if self.reversion is None else "joint_and_survivor",
            reversion=self.reversion,
        ).to_domain(basis.year, basis.valuation_date)
        deferral = (
            self._deferral(annuity.age) if years_to_retirement is None else years_to_retirement
        )
        contract = annuity._replace(
            deferral=deferral,
            growth_rate=self.benefit_growth,
            premium_frequency=self.contribution_frequency or 0,
            premium_growth_rate=self.contribution_growth,
            premium_status="single",
        )
        if self.capital is None and deferral:
            return Plan(contract, self.contribution, self.benefit)
        for name in ("contribution", "contribution_growth", "contribution_frequency"):
            if name in self.model_fields_set:
                needed = "cannot go with a capital" if deferral else "needs a later retirement_age"
                raise InputError(f"contract.{name}", needed)
        return Plan(paid_at_once(contract), self.capital, self.benefit)

    def _deferral(self, age: float) -> float:
        years = 0.0 if self.retirement_age is None else self.retirement_age - age
        if years < -TOLERANCE:
            problem = f"{self.retirement_age:g} is below the member's age, {age:g}"
            raise InputError("contract.deferral", problem)
        return years if years > TOLERANCE else 0.0
