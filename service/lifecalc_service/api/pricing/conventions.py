"""The settings that a quote used, as its reply echoes them."""

import math

from lifecalc_service.actuarial.pricing.contract import Contract
from lifecalc_service.api.context import Reply
from lifecalc_service.api.pricing.bases import Assumptions


def conventions(contract: Contract, assumptions: Assumptions) -> Reply:
    basis = assumptions.basis
    return {
        "timing": contract.benefit_timing,
        "deferral": contract.deferral,
        "premium_term": None if contract.premium_end == math.inf else contract.premium_end,
        "closure": assumptions.closures.get(contract.risk_class),
        "fractional": basis.fractional,
        "frequency": contract.periods,
        "premium_frequency": contract.premium_periods,
        "status": contract.status,
        "premium_status": contract.payers,
        "ages": [age for age in (contract.age, contract.second_age) if age is not None],
        "duration": contract.duration if basis.valuation_year else None,
    }
