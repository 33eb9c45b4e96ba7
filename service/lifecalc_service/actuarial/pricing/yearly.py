"""One plain yearly policy at issue, summed from the commutation columns of its life.

This is the commonest quote, and numpy is slow on single numbers. What depends on the terms alone
and on the life alone is therefore checked and worked out once, and a quote joins the two.
"""

import math
from array import array
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from lifecalc_service.actuarial.pricing import commutation
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.contract import Contract
from lifecalc_service.actuarial.pricing.cover import Cover, term_faults
from lifecalc_service.actuarial.pricing.faults import TOLERANCE, is_sound
from lifecalc_service.actuarial.pricing.legs import Legs

_NEVER = slice(0)


class _Years(NamedTuple):
    """The policy years, from 0, that have each kind of payment, and when cover ends."""

    on_survival: slice
    on_death: slice
    renewals: slice
    end: float


class _Columns(NamedTuple):
    """D and C by policy year."""

    living: Sequence[float]
    dying: Sequence[float]

    def sums(self, years: _Years) -> tuple[float, float]:
        """The benefits, and the premiums after the first."""
        benefits = sum(self.living[years.on_survival]) + sum(self.dying[years.on_death], 0.0)
        return benefits, sum(self.living[years.renewals], 0.0)


class _Cohort(NamedTuple):
    """Lives of one whole age, and how long they can be followed without a fault or a notice."""

    at_birthday: _Columns
    at_next_birthday: _Columns | None
    """None unless deaths are uniform between the two."""
    clear_years: float


def legs(contract: Contract, basis: Basis) -> Legs | None:
    """None for any other policy, and for one that may need an error or a warning.

    Under uniform deaths l(x + k + s) = (1 - s) l(x + k) + s l(x + k + 1), so the sums at a
    fractional age are the same mixture of those at the two birthdays, over l(x + s).
    """
    if contract.duration or contract.second_age is not None:
        return None
    if contract.risk_class not in basis.mortality or not (years := _years(contract.at_age(0.0))):
        return None
    age, part = divmod(contract.age, 1)
    cohort = _cohort_finder(basis)(age, contract.risk_class, contract.year)
    if cohort is None or part + years.end > cohort.clear_years:
        return None
    benefits, renewals = cohort.at_birthday.sums(years)
    if part:
        if (older := cohort.at_next_birthday) is None or part >= 1 - 2 * TOLERANCE:
            return None
        later_benefits, later_renewals = older.sums(years)
        alive = 1 - part + part * older.living[0]
        benefits = ((1 - part) * benefits + part * later_benefits) / alive
        renewals = ((1 - part) * renewals + part * later_renewals) / alive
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
def _cohort_finder(basis: Basis) -> Callable[[float, str, int | None], _Cohort | None]:
    """Remembers cohorts basis by basis, so that few tables and curves are kept alive."""
    is_uniform = basis.fractional == "udd" or basis.uses_woolhouse

    @lru_cache(maxsize=512)
    def find(age: float, risk_class: str, year: int | None) -> _Cohort | None:
        for_life = Contract("whole_life", age, risk_class=risk_class, year=year)
        if not is_sound(term_faults(for_life, basis)):
            return None
        if not commutation.applies(cover := Cover.of(for_life, basis)):
            return None
        (life,) = cover.lives
        older = _columns(cover, 1) if is_uniform and not life.mortality.table.select else None
        return _Cohort(_columns(cover, 0), older, float(life.clear_years))

    return find


def _columns(cover: Cover, years_older: int) -> _Columns:
    living, dying = commutation.discounted(cover, years_older)
    return _Columns(array("d", living.tobytes()), array("d", dying.tobytes()))
