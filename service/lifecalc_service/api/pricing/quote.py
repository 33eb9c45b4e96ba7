"""Quote."""

import math
from typing import Annotated, Any, Literal

from google.protobuf.unknown_fields import UnknownFieldSet
from pydantic import Field

from lifecalc.v1 import quote_pb2
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.pricing import measures
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.contract import Contract
from lifecalc_service.actuarial.pricing.cover import Cover
from lifecalc_service.actuarial.pricing.valuation import Valuation, at_issue, value
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.pricing.bases import Assumptions, Multiplier, is_laborious
from lifecalc_service.api.pricing.contracts import DEFAULT_AMOUNT, ContractSchema
from lifecalc_service.api.pricing.conventions import conventions
from lifecalc_service.api.pricing.rate_cards import ReusedBasisSchema
from lifecalc_service.api.replies import to_message
from lifecalc_service.api.schema import Schema, known_part

Measure = Literal["moments", "policy_values", "cash_flows", "sensitivities"]

_RESPONSE = quote_pb2.QuoteResponse.DESCRIPTOR


class ShockSchema(Schema):
    interest_shift: float = 0
    multiplier: Multiplier = 1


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
    reply = _figures(valuation, assumptions)
    reply["conventions"] = conventions(contract, assumptions)
    if "sensitivities" in (request.measures or ()):
        reply["sensitivities"] = _sensitivities(request, contract, assumptions.basis)
    elif request.shocks:
        raise InputError("shocks", "need the measure sensitivities")
    if request.measures:
        reply |= _from_issue(request, contract, assumptions.basis, valuation)
    return reply


def shortcut(message: Any, context: Context) -> Any:
    """The reply from a rate card, if the basis is known and no further measure is asked."""
    basis: ReusedBasisSchema | None = known_part(Request, message, context)
    if basis is None or message.measures or message.shocks or UnknownFieldSet(message):
        return None
    terms = message.contract
    if (card := basis.card(terms, context)) is None:
        return None
    age = card.age_of(terms.lives[0])
    amount = terms.amount if terms.HasField("amount") else DEFAULT_AMOUNT
    if not (0 <= age <= context.limits.max_age and 0 <= amount < math.inf):
        return None
    assumptions = basis.assumptions
    valuation = value(card.contract.at_age(age), assumptions.basis, amount, card.charged)
    reply: Any = to_message(_figures(valuation, assumptions), _RESPONSE)
    echo = reply.conventions
    echo.CopyFrom(card.conventions)
    echo.ages[0] = age
    return reply


def _figures(valuation: Valuation, assumptions: Assumptions) -> Reply:
    reply: Reply = {
        "epv": valuation.epv,
        "net_premium": valuation.net_premium,
        "gross_premium": valuation.gross_premium,
    }
    if warnings := assumptions.warnings + valuation.warnings:
        reply["warnings"] = list(dict.fromkeys(warnings))
    if assumptions.basis.valuation_year is not None:
        reply["net_policy_value"] = valuation.net_policy_value
        reply["gross_policy_value"] = valuation.gross_policy_value
    return reply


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
