"""Commutation columns, and the plain yearly policies that are read straight from them."""

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.pricing.basis import Expenses, Interest
from lifecalc_service.actuarial.pricing.contract import Contract, Product
from lifecalc_service.actuarial.pricing.cover import Cover
from lifecalc_service.actuarial.pricing.faults import Numbers, anywhere
from lifecalc_service.actuarial.pricing.legs import Legs
from lifecalc_service.actuarial.pricing.mortality import WIDTH
from lifecalc_service.actuarial.pricing.survival import Life

# Below this rate the far years swamp the near ones, and a difference of sums loses its digits.
_LOWEST_RATE = -0.03


def _sum_upward(values: Floats) -> Floats:
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def commutation_columns(
    life: Life, age: int, interest: Interest, radix: float
) -> dict[str, Floats]:
    """D = v^x l and C = v^(x+1) d; N and M sum them from x up, and S and R sum those."""
    years = np.arange(int(life.end) + 1)
    qx, lx = life.cohorts.qx[life.row, years[:-1]], radix * life.survivors(years[:-1])
    discount = np.exp(interest.log_discount(years + age * interest.is_flat))
    living, dying = discount[:-1] * lx, discount[1:] * lx * qx
    return {
        "age": age + years[:-1],
        "qx": qx,
        "lx": lx,
        "dx": lx * qx,
        "commutation_d": living,
        "commutation_n": _sum_upward(living),
        "commutation_s": _sum_upward(_sum_upward(living)),
        "commutation_c": dying,
        "commutation_m": _sum_upward(dying),
        "commutation_r": _sum_upward(_sum_upward(dying)),
    }


def has_plain_terms(contract: Contract) -> bool:
    """Whether the policies are level, yearly and on one life, with every time a whole year."""
    zeros = [contract.growth_rate, contract.premium_growth_rate, contract.guarantee]
    zeros += [contract.issue_time, contract.duration < 0]
    times = contract.term, contract.deferral, contract.premium_term, contract.duration
    return (
        (contract.status, contract.survivors) == ("single", "all")
        and contract.periods == contract.premium_periods == 1
        and {contract.growth_kind, contract.premium_growth_kind} <= {None, "level", "geometric"}
        and not any(map(anywhere, zeros))
        and not any(anywhere(years != np.floor(years)) for years in times)
    )


def applies(cover: Cover) -> bool:
    """Whether the terms are plain, and the lives and the basis too."""
    basis, life = cover.basis, cover.lives[0]
    return (
        has_plain_terms(cover.contract)
        and not (basis.lapse_rates or life.selection or anywhere(life.offset))
        and min(basis.interest.rates) > _LOWEST_RATE
    )


def discounted(cover: Cover, years_older: int = 0) -> tuple[Floats, Floats]:
    """D and C as [cohort, policy year], with l = 1 at the birthday before issue."""
    cohorts = cover.lives[0].cohorts
    lx, qx = cohorts.lx[:, years_older:], cohorts.qx[:, years_older:]
    discount = np.exp(cover.basis.interest.log_discount(np.arange(WIDTH - years_older + 1)))
    return lx * discount[:-1], lx * qx * discount[1:]


def legs(cover: Cover) -> Legs:
    """The legs of such policies: an annuity is a difference of N over D, and an insurance of M."""
    contract, (life,) = cover.contract, cover.lives
    living, dying = discounted(cover)

    def read(column: Floats, time: Numbers) -> Numbers:
        return column[life.row, np.minimum(time, WIDTH - 1).astype(np.intp)]

    now = read(living, cover.now)

    def between(column: Floats, start: Numbers, stop: Numbers) -> Numbers:
        sums = _sum_upward(column)
        return (read(sums, np.minimum(start, stop)) - read(sums, stop)) / now

    start, end = np.maximum(contract.deferral, cover.now), contract.end
    benefits: Numbers = 0.0
    if contract.product == "annuity":
        late = contract.benefit_timing == "immediate"
        benefits = between(living, start + late, end + late)
    elif contract.product != "pure_endowment":
        benefits = between(dying, start, end)
    if contract.product in ("endowment", "pure_endowment"):
        benefits = benefits + read(living, end) / now
    renewals = between(living, np.maximum(cover.now, 1), contract.premium_end)
    return with_expenses(contract.product, cover.basis.expenses, benefits, cover.now == 0, renewals)


def with_expenses(
    product: Product, expenses: Expenses, benefits: Numbers, first: Numbers, renewals: Numbers
) -> Legs:
    """From the values of the benefits, of the first premium if it is still due, and of the rest."""
    cost = expenses.annuity if product == "annuity" else expenses.claim
    return Legs(
        benefits,
        expenses.initial * first + expenses.renewal * renewals + cost * benefits,
        first + renewals,
        first * (1 - expenses.initial_premium_share)
        + renewals * (1 - expenses.renewal_premium_share),
    )
