"""Quote."""

from typing import Annotated

from pydantic import Field

from lifecalc_service.actuarial.errors import Notice, within
from lifecalc_service.actuarial.pricing.contract import Contract, Product, Timing
from lifecalc_service.actuarial.pricing.valuation import Basis, value
from lifecalc_service.actuarial.tables.closure import close
from lifecalc_service.actuarial.tables.data import MAX_AGE
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.schema import Schema, WholeAge, Year
from lifecalc_service.api.tables import ClosureSchema, TableReference

Years = Annotated[int, Field(ge=1, le=MAX_AGE)]


class LifeSchema(Schema):
    age: WholeAge


class PremiumSchema(Schema):
    term: Years | None = None


class ContractSchema(Schema):
    product: Product
    lives: Annotated[list[LifeSchema], Field(max_length=1)]
    amount: Annotated[float, Field(ge=0)] = 1
    term: Years | None = None
    deferral: WholeAge = 0
    timing: Timing | None = None
    premium: PremiumSchema = PremiumSchema()

    def to_domain(self) -> Contract:
        timing = self.timing or ("due" if self.product == "annuity" else "end_of_period")
        return Contract(
            self.product,
            self.lives[0].age,
            timing,
            self.amount,
            self.term,
            self.deferral,
            self.premium.term,
        )


class InterestSchema(Schema):
    rate: Annotated[float, Field(gt=-1)]


class BasisSchema(Schema):
    mortality: TableReference
    interest: InterestSchema
    year: Year | None = None
    closure: ClosureSchema | None = None


class Request(Schema):
    contract: ContractSchema
    basis: BasisSchema


def handle(request: Request, context: Context) -> Reply:
    with within("contract"):
        contract = request.contract.to_domain()
    table, closure = request.basis.mortality, None
    warnings: tuple[Notice, ...] = ()
    if request.basis.closure is not None:
        with within("basis.closure"):
            closed = close(table, request.basis.closure.to_domain())
        table, closure, warnings = closed.table, closed.closure, closed.warnings
    valuation = value(contract, Basis(table, request.basis.interest.rate, request.basis.year))
    return {
        "epv": valuation.epv,
        "net_premium": valuation.net_premium,
        "gross_premium": valuation.net_premium,
        "conventions": {
            "timing": contract.timing,
            "deferral": contract.deferral,
            "premium_term": contract.premium_years,
            "closure": closure,
        },
        "warnings": warnings + valuation.warnings,
    }
