"""Quote."""

import math
from functools import cached_property, lru_cache
from typing import Annotated, Any, Literal

from google.protobuf.message import Message
from pydantic import Field

from lifecalc.v1 import quote_pb2
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.pricing import measures
from lifecalc_service.actuarial.pricing.basis import Basis, FractionalRule
from lifecalc_service.actuarial.pricing.contract import Contract
from lifecalc_service.actuarial.pricing.cover import Cover
from lifecalc_service.actuarial.pricing.valuation import Valuation, at_issue, value
from lifecalc_service.actuarial.tables.closure import Closure
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.pricing.bases import Assumptions, BasisSchema, Multiplier, is_laborious
from lifecalc_service.api.pricing.contracts import ContractSchema
from lifecalc_service.api.replies import to_message
from lifecalc_service.api.schema import Schema

Measure = Literal["moments", "policy_values", "cash_flows", "sensitivities"]


class ShockSchema(Schema):
    interest_shift: float = 0
    multiplier: Multiplier = 1


class ReusedBasisSchema(BasisSchema):
    @cached_property
    def assumptions(self) -> Assumptions:
        return self.to_domain()


class Request(Schema):
    contract: ContractSchema
    basis: ReusedBasisSchema
    measures: list[Measure] | None = None
    shocks: Annotated[list[ShockSchema], Field(max_length=50)] | None = None

    reused_field = "basis"


def is_heavy(message: Any) -> bool:
    frequencies = message.contract.frequency, message.contract.premium.frequency
    return bool(message.measures) or is_laborious(message.basis, *frequencies)


def handle(request: Request, context: Context) -> Reply:
    assumptions, terms = request.basis.assumptions, request.contract
    contract = terms.to_domain(request.basis.year, request.basis.valuation_date)
    valuation = value(contract, assumptions.basis, terms.amount, terms.premium.amount)
    reply: Reply = {
        "epv": valuation.epv,
        "net_premium": valuation.net_premium,
        "gross_premium": valuation.gross_premium,
        "conventions": conventions(contract, assumptions),
        "warnings": list(dict.fromkeys(assumptions.warnings + valuation.warnings)),
    }
    if request.basis.valuation_date is not None:
        reply["net_policy_value"] = valuation.net_policy_value
        reply["gross_policy_value"] = valuation.gross_policy_value
    if "sensitivities" in (request.measures or ()):
        reply["sensitivities"] = _sensitivities(request, contract, assumptions.basis)
    elif request.shocks:
        raise InputError("shocks", "need the measure sensitivities")
    if request.measures:
        reply |= _from_issue(request, contract, assumptions.basis, valuation)
    return reply


def conventions(contract: Contract, assumptions: Assumptions) -> Message:
    basis, closure = assumptions.basis, assumptions.closures.get(contract.risk_class)
    return _conventions(contract, closure, basis.fractional, bool(basis.valuation_year))


# Encoding these is a fifth of the work of quoting a risk whose value is remembered.
@lru_cache(maxsize=2048)
def _conventions(
    contract: Contract, closure: Closure | None, fractional: FractionalRule, is_dated: bool
) -> Message:
    fields = {
        "timing": contract.benefit_timing,
        "deferral": contract.deferral,
        "premium_term": None if contract.premium_end == math.inf else contract.premium_end,
        "closure": closure,
        "fractional": fractional,
        "frequency": contract.periods,
        "premium_frequency": contract.premium_periods,
        "status": contract.status,
        "premium_status": contract.payers,
        "ages": [age for age in (contract.age, contract.second_age) if age is not None],
        "duration": contract.duration if is_dated else None,
    }
    return to_message(fields, quote_pb2.QuoteConventions.DESCRIPTOR)


def _from_issue(request: Request, contract: Contract, basis: Basis, valuation: Valuation) -> Reply:
    wanted, amount = set(request.measures or ()) - {"sensitivities"}, request.contract.amount
    if not wanted:
        return {}
    if valuation.epv is None or valuation.gross_premium is None:
        problem = f"{min(wanted)} are taken from issue, which the basis does not reach back to"
        raise InputError("measures", problem)
    cover = Cover.of(at_issue(contract), basis)
    reply: Reply = {}
    if "moments" in wanted:
        second_moment = amount * amount * measures.second_moment(cover)
        reply["second_moment"] = second_moment
        # A certain payment can round to a variance just below 0.
        reply["variance"] = max(second_moment - valuation.epv * valuation.epv, 0.0)
    if "policy_values" in wanted:
        legs = measures.legs_at_anniversaries(cover)
        reply["net_policy_values"] = legs.net_value(amount, valuation.net_premium)
        reply["gross_policy_values"] = legs.gross_value(amount, valuation.gross_premium)
    if "cash_flows" in wanted:
        reply["cash_flows"] = measures.schedule(cover, amount, valuation.gross_premium)
    return reply


def _sensitivities(request: Request, contract: Contract, basis: Basis) -> Reply:
    duration, convexity = measures.duration_and_convexity(contract, basis)
    shocks = [measures.Shock(**vars(shock)) for shock in request.shocks or ()]
    terms = request.contract
    shocked = measures.under_shocks(
        contract, basis, terms.amount, terms.premium.amount, shocks or measures.DEFAULT_SHOCKS
    )
    return {"modified_duration": duration, "convexity": convexity, **shocked}
