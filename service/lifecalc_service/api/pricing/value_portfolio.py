"""ValuePortfolio."""

from typing import Any

from lifecalc_service.actuarial.errors import within
from lifecalc_service.actuarial.pricing import portfolio
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.pricing.bases import BasisSchema
from lifecalc_service.api.pricing.policies import PoliciesSchema
from lifecalc_service.api.schema import Schema

_COLUMNS = [
    "ok",
    "epv",
    "net_premium",
    "gross_premium",
    "net_policy_value",
    "gross_policy_value",
    "has_issue_figures",
]


class Request(Schema):
    policies: PoliciesSchema
    basis: BasisSchema
    include_cash_flows: bool = False


def is_heavy(message: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    basis, closures, warnings = request.basis.to_domain()
    with within("policies"):
        book = request.policies.to_domain(request.basis, context.limits)
    valued = portfolio.value_book(book, basis)
    flows = portfolio.cash_flows(book, valued, basis) if request.include_cash_flows else None
    return {
        **{name: getattr(valued, name) for name in _COLUMNS},
        "errors": request.policies.error_rows(valued.errors),
        "totals": portfolio.totals(book, valued),
        "cash_flows": flows,
        "fractional": basis.fractional,
        "closure": next(iter(closures.values()), None),
        "warnings": list(dict.fromkeys([*warnings, *request.policies.notices(), *valued.warnings])),
    }
