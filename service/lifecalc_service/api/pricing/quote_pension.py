"""QuotePension."""

from typing import Any

from lifecalc_service.actuarial.pricing import measures
from lifecalc_service.actuarial.pricing.cover import Cover
from lifecalc_service.actuarial.pricing.pension import Plan, capital_at_retirement, paid_at_once
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.pricing.bases import BasisSchema, is_laborious
from lifecalc_service.api.pricing.conventions import conventions
from lifecalc_service.api.pricing.fields import renamed
from lifecalc_service.api.pricing.plans import PlanSchema, plan_fields
from lifecalc_service.api.schema import Schema


class Request(Schema):
    plan: PlanSchema
    basis: BasisSchema


def is_heavy(message: Any) -> bool:
    plan = message.plan
    return is_laborious(message.basis, plan.benefit_frequency, plan.contribution_frequency)


def handle(request: Request, context: Context) -> Reply:
    assumptions = request.basis.to_domain()
    basis = assumptions.basis
    with renamed(plan_fields("plan")):
        plan = request.plan.to_domain(request.basis)
        payment, benefit = plan.balanced(basis)
        contract, single = plan.contract, paid_at_once(plan.contract)
        contributes = contract != single
        capital = Plan(single, benefit=benefit).balanced(basis)[0] if contributes else payment
    cover = Cover.of(contract, basis)
    return {
        "benefit": benefit,
        "contribution": payment if contributes else None,
        "capital": capital,
        "capital_at_retirement": capital_at_retirement(contract, basis, benefit),
        "cash_flows": measures.schedule(cover, benefit, payment),
        "conventions": conventions(contract, assumptions),
        "warnings": list(dict.fromkeys([*assumptions.warnings, *cover.notices()])),
    }
