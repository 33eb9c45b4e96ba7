"""One plain yearly policy at issue, summed from the commutation columns of its life.

This is the commonest quote, and numpy is slow on single numbers. What depends on the terms alone
and on the life alone is therefore checked and worked out once, and a quote joins the two.
"""

import math
from array import array
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from lifecalc_service.actuarial.pricing import commutation
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.contract import Contract
from lifecalc_service.actuarial.pricing.cover import Cover, term_faults
from lifecalc_service.actuarial.pricing.faults import is_sound
from lifecalc_service.actuarial.pricing.legs import Legs

_NEVER = slice(0)


class _Years(NamedTuple):
    """The policy years, from 0, that have each kind of payment, and when cover ends."""

    on_survival: slice
    on_death: slice
    renewals: slice
    end: float


class _Columns(NamedTuple):
    """D and C by policy year, with D = 1 at issue."""

    living: "array[float]"
    dying: "array[float]"
    clear_years: float


def legs(contract: Contract, basis: Basis) -> Legs | None:
    """None for any other policy, and for one that may need an error or a warning."""
    if contract.age % 1 or contract.duration or contract.second_age is not None:
        return None
    if contract.risk_class not in basis.mortality or not (years := _years(contract.at_age(0.0))):
        return None
    columns = _column_finder(basis)(contract.age, contract.risk_class, contract.year)
    if columns is None or years.end > columns.clear_years:
        return None
    benefits = sum(columns.living[years.on_survival]) + sum(columns.dying[years.on_death], 0.0)
    renewals = sum(columns.living[years.renewals], 0.0)
    return commutation.with_expenses(contract.product, basis.expenses, benefits, 1.0, renewals)


@lru_cache(maxsize=2048)
def _years(terms: Contract) -> _Years | None:
    if not (commutation.has_plain_terms(terms) and is_sound(terms.faults())):
        return None
    start, end = terms.deferral, terms.end
    on_survival = on_death = _NEVER
    if terms.product == "annuity":
        late = terms.benefit_timing == "immediate"
        on_survival = _span(start + late, end + late)
    elif terms.product != "pure_endowment":
        on_death = _span(start, end)
    if terms.product in ("endowment", "pure_endowment"):
        on_survival = _span(end, end + 1)
    return _Years(on_survival, on_death, _span(1, terms.premium_end), end)


def _span(start: float, stop: float) -> slice:
    return slice(int(start), None if stop == math.inf else int(stop))


@lru_cache(maxsize=16)
def _column_finder(basis: Basis) -> Callable[[float, str, int | None], _Columns | None]:
    """Remembers lives basis by basis, so that few tables and curves are kept alive."""

    @lru_cache(maxsize=512)
    def find(age: float, risk_class: str, year: int | None) -> _Columns | None:
        for_life = Contract("whole_life", age, risk_class=risk_class, year=year)
        if not is_sound(term_faults(for_life, basis)):
            return None
        if not commutation.applies(cover := Cover.of(for_life, basis)):
            return None
        living, dying = (array("d", column.tobytes()) for column in commutation.discounted(cover))
        return _Columns(living, dying, float(cover.lives[0].clear_years))

    return find
