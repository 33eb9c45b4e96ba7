"""The legs of one policy or of many, each by the quickest route that applies."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.pricing import annuity_years, commutation, payments, yearly
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.contract import Contract
from lifecalc_service.actuarial.pricing.cover import Cover
from lifecalc_service.actuarial.pricing.faults import TOLERANCE, Numbers, anywhere, refuse
from lifecalc_service.actuarial.pricing.legs import Legs

# Batches of about this many payments stay in the processor's cache.
_BATCH_PAYMENTS = 40_000
_NODES_A_YEAR = 48

ISSUE_LEFT_OUT = Notice(
    "issue_figures_left_out",
    "the basis does not reach back to an issue date, so the figures at issue are left out, and the "
    "premium charged stands in for the net premium",
)
PREMIUM_NEEDED = "is required: premiums are still due, and none can be solved at issue ({})"


UnitValue = tuple[Legs, tuple[Notice, ...]]


def total(values: Numbers) -> Numbers:
    """The sum over time, for each policy."""
    return values.sum(axis=-1, keepdims=values.ndim > 1)


def legs(cover: Cover) -> Legs:
    premiums = payments.premiums(cover)
    streams = list(payments.benefits(cover))
    expenses: Numbers = 0.0
    if cover.basis.expenses.initial:
        unpaid = cover.contract.duration <= TOLERANCE
        expenses = cover.basis.expenses.initial * unpaid * cover.discount(cover.now)
    for stream in (premiums, *streams):
        if anywhere(cost := payments.fixed_expense(cover, stream)):
            expenses = expenses + total(cost * stream.occurs * stream.discount)
    income = retained = total(premiums.present_value)
    if anywhere(share := payments.expense_share(cover, premiums)):
        retained = total(premiums.present_value * (1 - share))
    return Legs(sum(total(stream.present_value) for stream in streams), expenses, income, retained)


def batches(cover: Cover, count: int) -> Iterator[Ints]:
    """The rows of a cover, in runs of a like number of payments."""
    contract = cover.contract
    sizes = sum(
        np.maximum((stop - np.maximum(start, cover.now)) * (periods or _NODES_A_YEAR), 2)
        for start, stop, periods in (
            (contract.deferral, payments.benefit_stop(cover), contract.periods),
            (0.0, payments.premium_stop(cover), contract.premium_periods),
        )
    )
    sizes = np.broadcast_to(sizes, (count, 1))[:, 0]
    order, done = np.argsort(-sizes), 0
    while done < count:
        step = int(_BATCH_PAYMENTS / sizes[order[done]]) + 1
        yield order[done : done + step]
        done += step


def legs_by_row(cover: Cover, count: int) -> Floats:
    """The legs of many policies, as [leg, row]. Two common kinds have a faster route."""
    values = np.zeros((len(Legs._fields), count, 1))
    if commutation.applies(cover):
        for target, leg in zip(values, commutation.legs(cover), strict=True):
            target[:] = leg
        return values[..., 0]
    if annuity_years.applies(cover, count):
        values[0, :, 0], values[1, :, 0] = annuity_years.values(cover, count)
        cover = replace(cover, cutoff=annuity_years.first_whole_year(cover))
    for rows in batches(cover, count):
        for target, leg in zip(values, legs(cover.take(rows)), strict=True):
            target[rows] += leg
    return values[..., 0]


def at_issue(contract: Contract) -> Contract:
    return contract._replace(duration=0.0, survivors="all")


def unit_value(contract: Contract, basis: Basis) -> UnitValue:
    """Of a single policy."""
    if plain := yearly.legs(contract, basis):
        return plain, ()
    return _valuer(basis)(contract)


@lru_cache(maxsize=16)
def _valuer(basis: Basis) -> Callable[[Contract], UnitValue]:
    """Risks recur with other amounts. They are kept basis by basis, so few tables stay alive."""

    @lru_cache(maxsize=2048)
    def find(contract: Contract) -> UnitValue:
        cover = Cover.checked(contract, basis)
        return Legs(*map(float, legs(cover))), tuple(cover.notices())

    return find


class Valuation(NamedTuple):
    """A figure at issue is None if the basis does not reach back to it."""

    epv: float | None
    net_premium: float | None
    gross_premium: float | None
    net_policy_value: float
    gross_policy_value: float
    warnings: tuple[Notice, ...]


def value(
    contract: Contract, basis: Basis, amount: float = 1, charged: float | None = None
) -> Valuation:
    """Premiums by the equivalence principle, and prospective policy values at the duration."""
    now, warnings = unit_value(contract, basis)
    try:
        issue, earlier = unit_value(at_issue(contract), basis) if contract.duration else (now, ())
    except InputError as error:
        if charged is None and now.premiums > 0:
            raise InputError("contract.premium.amount", PREMIUM_NEEDED.format(error)) from None
        values = now.net_value(amount, charged or 0), now.gross_value(amount, charged or 0)
        return Valuation(None, None, charged, *values, (*warnings, ISSUE_LEFT_OUT))
    refuse(issue.pricing_faults())
    net = issue.net_premium(amount)
    gross = issue.gross_premium(amount) if charged is None else charged
    values = now.net_value(amount, net), now.gross_value(amount, gross)
    return Valuation(amount * issue.benefits, net, gross, *values, warnings + earlier)
