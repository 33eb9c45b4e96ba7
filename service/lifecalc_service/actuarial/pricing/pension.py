"""A pension plan in balance: a deferred annuity whose premiums are the contributions.

Source: Allauca Taipe (2021), equations 4.5-4.9, with the benefit growing from retirement.
"""

from dataclasses import dataclass

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.contract import Contract
from lifecalc_service.actuarial.pricing.faults import refuse
from lifecalc_service.actuarial.pricing.valuation import unit_value


@dataclass(frozen=True)
class Plan:
    """One of `payment`, the first year's premiums of the contract, and `benefit` is known."""

    contract: Contract
    payment: float | None = None
    benefit: float | None = None

    def balanced(self, basis: Basis) -> tuple[float, float]:
        """The payment and the benefit, such that payments are worth the benefits and expenses."""
        legs, _ = unit_value(self.contract, basis)
        refuse(legs.pricing_faults())
        if legs.benefits <= 0:
            problem = "nobody on the table lives to draw the benefit"
            raise InputError("contract.deferral" if self.contract.deferral else "contract", problem)
        if self.payment is None:
            assert self.benefit is not None
            return legs.gross_premium(self.benefit), self.benefit
        left = self.payment * legs.retained - legs.expenses
        if left < 0:
            raise InputError("basis.expenses", "exceed all that is paid in")
        return self.payment, left / legs.benefits


def paid_at_once(contract: Contract) -> Contract:
    """The same benefit for a single premium."""
    return contract._replace(
        premium_term=min(1.0, contract.end) if contract.deferral else 0.0,
        premium_frequency=0,
        premium_growth_rate=0.0,
    )


def capital_at_retirement(contract: Contract, basis: Basis, benefit: float) -> float | None:
    """None if the lives cannot all reach it."""
    try:
        legs, _ = unit_value(contract._replace(duration=contract.deferral), basis)
    except InputError:
        return None
    initial = 0 if contract.deferral else basis.expenses.initial
    return float(legs.gross_value(benefit, 0) - initial)
