"""A contract reduced to payment times and probabilities, and their present value."""

from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.errors import Notice
from lifecalc_service.actuarial.pricing.contract import Contract
from lifecalc_service.actuarial.pricing.survival import future_rates
from lifecalc_service.actuarial.tables.table import MortalityTable


@dataclass(frozen=True, eq=False)
class Basis:
    table: MortalityTable
    interest: float
    year: int | None = None


@dataclass(frozen=True)
class Valuation:
    epv: float
    net_premium: float
    warnings: tuple[Notice, ...]


def value(contract: Contract, basis: Basis) -> Valuation:
    """EPV = the sum of amount x v^t x P(paid at t); premium = EPV / the premium annuity-due.

    Source: Dickson, Hardy and Waters, Actuarial Mathematics for Life Contingent Risks, ch. 4-6.
    """
    start, end = contract.deferral, contract.end
    # The last payment in advance needs survival only to the start of its year.
    count = end if end is None or contract.timing != "due" else end - 1
    qx, warnings = future_rates(basis.table, contract.age, basis.year, count)
    alive = np.concatenate([[1], np.cumprod(1 - qx)])
    discount = (1 + basis.interest) ** -np.arange(float(alive.size))
    on_survival, on_death = discount * alive, discount[1:] * alive[:-1] * qx

    unit = 0.0
    if contract.product == "annuity":
        unit += on_survival[int(contract.timing == "immediate") :][start:end].sum()
    if contract.product in ("whole_life", "term", "endowment"):
        unit += on_death[start:end].sum()
    if contract.product in ("endowment", "pure_endowment"):
        unit += on_survival[end:][:1].sum()
    years = contract.premium_years
    premium_annuity = 1.0 if years == 0 else on_survival[:years].sum()
    epv = contract.amount * unit
    return Valuation(epv, epv / premium_annuity, warnings)
