"""A contract reduced to the times, sizes and chances of its remaining payments.

Source: Dickson, Hardy and Waters, Actuarial Mathematics for Life Contingent Risks, ch. 4-7 and 10.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from lifecalc_service.actuarial.pricing.contract import CONTINUOUS, growth_factor
from lifecalc_service.actuarial.pricing.cover import Cover, holds
from lifecalc_service.actuarial.pricing.faults import (
    TOLERANCE,
    Numbers,
    anywhere,
    whole_above,
    whole_below,
)

Kind = Literal["premium", "death", "maturity", "annuity"]
Chance = Callable[[Numbers, Numbers], Numbers]
"""The expected share of a payment, from the chances that each life is alive."""

_nodes, _weights = np.polynomial.legendre.leggauss(12)
NODES, WEIGHTS = (_nodes + 1) / 2, _weights / 2


@dataclass(frozen=True, eq=False)
class Payments:
    """One stream. A payment is `share` x `growth` per unit of amount, made with `chance`.

    A continuous annuity is its quadrature nodes; a death benefit paid at once has a payment for
    each short span, with that span's mean discount.
    """

    kind: Kind
    time: Numbers
    year: Numbers
    """The year of the stream, from 0."""
    share: Numbers
    """The part of a year's total, or 1 for a lump sum; 0 where a policy has no such payment."""
    growth: Numbers
    chance: Numbers
    discount: Numbers
    occurs: Numbers
    """The chance that anything is paid, which is what its fixed expense depends on."""

    @cached_property
    def present_value(self) -> Numbers:
        return self.share * self.growth * self.chance * self.discount


class Periods(NamedTuple):
    """The periods of a stream that are still to run; `width` is 0 past a policy's last."""

    begin: Numbers
    width: Numbers
    year: Numbers


def _stop(start: Numbers, end: Numbers, extinction: Numbers) -> Numbers:
    """Where a stream stops: at its end, or with its first whole year that nobody outlives."""
    return np.minimum(end, start + np.maximum(whole_above(extinction - start), 0))


def benefit_stop(cover: Cover) -> Numbers:
    contract = cover.contract
    last = np.maximum(cover.extinction(contract.status), contract.deferral + contract.guarantee)
    return _stop(contract.deferral, np.minimum(contract.end, cover.cutoff), last)


def premium_stop(cover: Cover) -> Numbers:
    return _stop(0.0, cover.contract.premium_end, cover.extinction(cover.contract.payers))


def _periods(cover: Cover, start: Numbers, stop: Numbers, count: int, advance: bool) -> Periods:
    """A period paid in advance remains at its first moment, and any other until its last."""
    if count == CONTINUOUS:
        return _smooth_spans(cover, start, stop)
    first = np.maximum((whole_above if advance else whole_below)((cover.now - start) * count), 0)
    last = whole_above((stop - start) * count)
    index = first + np.arange(max(np.max(last - first), 0))
    if count == 1:
        return Periods(start + index, (index < last) * 1.0, index)
    return Periods(start + index / count, (index < last) / count, np.floor(index / count))


def _smooth_spans(cover: Cover, start: Numbers, stop: Numbers) -> Periods:
    """Spans without a birthday, anniversary or maturity of the curve, where quadrature is exact."""
    contract = cover.contract
    low = np.maximum(start, cover.now)
    high = np.maximum(stop, low)
    years = np.arange(np.ceil(np.max(high - low)) + 1)
    yearly = [start, contract.duration, *(-life.offset for life in cover.lives)]
    if cover.basis.lapse_rates or any(life.selection for life in cover.lives):
        yearly.append(0.0)
    cuts = [low + (moment - low) % 1 + years for moment in yearly]
    cuts.append(np.array(cover.basis.interest.maturities) - contract.issue_time)
    cuts += map(np.atleast_1d, (low, contract.deferral + contract.guarantee))
    for life in cover.lives:
        if (law := life.mortality.table.law) is not None and "omega" in law.parameters:
            entry = life.cohorts.age[life.row] + life.offset
            cuts.append(np.atleast_1d(law.age_origin + law.parameters["omega"] - entry))
    rows = np.broadcast_shapes(np.shape(high)[:-1], *(cut.shape[:-1] for cut in cuts))
    joined = np.concatenate([np.broadcast_to(cut, rows + cut.shape[-1:]) for cut in cuts], axis=-1)
    edges = np.sort(np.clip(joined, low, high), axis=-1)
    width = np.diff(edges)
    used = (width > TOLERANCE).any(axis=tuple(range(len(rows))))
    begin, width = edges[..., :-1][..., used], width[..., used]
    return Periods(begin, width, np.floor(begin + width / 2 - start))


def _at_nodes(periods: Periods) -> tuple[Periods, Numbers]:
    """Each span repeated for its quadrature nodes and weighted, and the times of those nodes."""
    begin, width, year = (np.repeat(part, NODES.size, axis=-1) for part in periods)
    count = periods.begin.shape[-1]
    return Periods(begin, width * np.tile(WEIGHTS, count), year), begin + width * np.tile(
        NODES, count
    )


def _woolhouse(cover: Cover, chance: Chance, time: Numbers, low: Numbers, high: Numbers) -> Numbers:
    """The chance at times within [low, high] that makes their sum Woolhouse's formula.

    With f = discount x chance, two terms join f(low) and f(high) by a straight line, and the third
    bends it by -(t - low)(high - t)(f'(high) - f'(low)) / (2 (high - low)).
    """
    width = np.maximum(high - low, TOLERANCE)
    part = (time - low) / width
    discounts = cover.discount(low), cover.discount(high)
    values, slopes = [], []
    for edge, discount in zip((low, high), discounts, strict=True):
        alive = cover.alive(edge)
        values.append(discount * chance(*alive))
        if cover.basis.fractional == "woolhouse_3":
            forces = [life.force(edge, just_before=edge is high) for life in cover.lives] + [0.0]
            # The chance is linear in each life, so this central difference is its derivative.
            falling, rising = (
                chance(alive[0] * (1 + sign * forces[0]), alive[1] * (1 + sign * forces[1]))
                for sign in (-1, 1)
            )
            interest = np.log(discounts[0] / discounts[1]) / width
            slopes.append(discount * (falling - rising) / 2 - interest * values[-1])
    value = values[0] + part * (values[1] - values[0])
    if slopes:
        value = value - width * part * (1 - part) * (slopes[1] - slopes[0]) / 2
    return value / cover.discount(time)


def _due_times(periods: Periods, count: int, advance: bool) -> tuple[Periods, Numbers]:
    if count == CONTINUOUS:
        return _at_nodes(periods)
    return periods, periods.begin if advance else periods.begin + 1 / count


def premiums(cover: Cover) -> Payments:
    """Per unit of the first year's total."""
    contract, count = cover.contract, cover.contract.premium_periods
    end = contract.premium_end
    periods, time = _due_times(_periods(cover, 0.0, premium_stop(cover), count, True), count, True)

    def paying(first: Numbers, second: Numbers) -> Numbers:
        return holds(contract.payers, first, second)

    if cover.sums_directly(count):
        chance = paying(*cover.alive(time))
    else:
        low, high = np.maximum(periods.year, cover.now), np.minimum(periods.year + 1, end)
        chance = _woolhouse(cover, paying, time, low, np.maximum(high, low))
    if cover.basis.lapse_rates:
        chance = chance * cover.persistence(time)
    kind, rate = contract.premium_growth_kind, contract.premium_growth_rate
    first_year = np.minimum(whole_above(end * count) / count if count else end, 1)
    growth = growth_factor(kind, rate, end, periods.year) / (
        first_year * growth_factor(kind, rate, end, 0)
    )
    return Payments(
        "premium", time, periods.year, periods.width, growth, chance, cover.discount(time), chance
    )


def annuity_periods(cover: Cover) -> tuple[Periods, Numbers]:
    contract, count = cover.contract, cover.contract.periods
    advance = contract.benefit_timing == "due"
    periods = _periods(cover, contract.deferral, benefit_stop(cover), count, advance)
    return _due_times(periods, count, advance)


def annuity_shares(cover: Cover) -> tuple[Numbers, Numbers]:
    """What an annuity pays while its status holds, and after that while the second life lives."""
    status = cover.contract.status
    if status == "reversionary":
        return 0.0, 1.0
    return 1.0, cover.contract.reversion if status == "joint_and_survivor" else 0.0


def reached_payment(cover: Cover) -> Numbers:
    """The chance that the status lasts, or did last, to the end of the deferral."""
    contract = cover.contract
    chance = holds(contract.status, *cover.alive(np.maximum(contract.deferral, cover.now)))
    return np.where(cover.now > contract.deferral + TOLERANCE, 1.0, chance)


def is_guaranteed(cover: Cover, periods: Periods) -> Numbers:
    return periods.begin < cover.contract.deferral + cover.contract.guarantee - TOLERANCE


def _annuity(cover: Cover) -> Payments:
    contract = cover.contract
    periods, time = annuity_periods(cover)
    alive = cover.alive(time)
    full, reversion = annuity_shares(cover)

    def chance_of(reversion: Numbers) -> Numbers:
        def share(held: Numbers, second: Numbers) -> Numbers:
            return full * held + reversion * (1 - held) * second if anywhere(reversion) else held

        def paid(first: Numbers, second: Numbers) -> Numbers:
            return share(holds(contract.status, first, second), second)

        if cover.sums_directly(contract.periods):
            chance = paid(*alive)
        else:
            begin = contract.deferral + periods.year
            low = np.maximum(np.maximum(begin, contract.deferral + contract.guarantee), cover.now)
            high = np.maximum(np.minimum(begin + 1, contract.end), low)
            chance = _woolhouse(cover, paid, time, low, high)
        if anywhere(contract.guarantee):
            certain = share(reached_payment(cover), alive[1])
            chance = np.where(is_guaranteed(cover, periods), certain, chance)
        return chance * cover.persistence(time) if cover.basis.lapse_rates else chance

    chance = occurs = chance_of(reversion)
    if cover.basis.expenses.annuity and contract.status == "joint_and_survivor":
        occurs = chance_of((reversion > 0) * 1.0)
    growth = growth_factor(contract.growth_kind, contract.growth_rate, contract.term, periods.year)
    return Payments(
        "annuity", time, periods.year, periods.width, growth, chance, cover.discount(time), occurs
    )


def _death(cover: Cover) -> Payments:
    contract, count = cover.contract, cover.contract.periods
    periods = _periods(cover, contract.deferral, benefit_stop(cover), count, False)
    begin = np.maximum(periods.begin, cover.now)
    time = periods.begin + (1 / count if count else periods.width)

    def lasting(moment: Numbers) -> Numbers:
        return holds(contract.status, *cover.alive(moment))

    entering = lasting(begin)
    dying, discount = entering - lasting(time), cover.discount(time)
    if count == CONTINUOUS:
        # By parts: the integral of v dF is v(end) F(end) + delta x the integral of v F.
        _, moment = _at_nodes(periods)
        dead = np.repeat(entering, NODES.size, axis=-1) - lasting(moment)
        mean = (cover.discount(moment) * dead).reshape(*dying.shape, NODES.size) @ WEIGHTS
        early = np.log(cover.discount(begin) / discount) * mean
        discount = discount + np.divide(early, dying, out=np.zeros_like(early), where=dying > 0)
        time = begin + periods.width / 2
    if cover.basis.lapse_rates:
        dying = _less_lapses(cover, lasting, begin, time, dying)
    growth = growth_factor(contract.growth_kind, contract.growth_rate, contract.term, periods.year)
    return Payments("death", time, periods.year, periods.width > 0, growth, dying, discount, dying)


def _less_lapses(
    cover: Cover,
    lasting: Callable[[Numbers], Numbers],
    begin: Numbers,
    end: Numbers,
    dying: Numbers,
) -> Numbers:
    """Deaths in force. After a fractional deferral, an anniversary can fall within a period."""
    anniversary = np.minimum(whole_below(begin) + 1, end)
    later = lasting(anniversary) - lasting(end)
    return (dying - later) * cover.persistence(begin) + later * cover.persistence(anniversary)


def _maturity(cover: Cover) -> Payments:
    contract = cover.contract
    time = np.atleast_1d(contract.end)
    year = whole_above(contract.term) - 1
    chance = holds(contract.status, *cover.alive(time)) * cover.persistence(time)
    growth = growth_factor(contract.growth_kind, contract.growth_rate, contract.term, year)
    return Payments("maturity", time, year, 1.0, growth, chance, cover.discount(time), chance)


def benefits(cover: Cover) -> Iterator[Payments]:
    product = cover.contract.product
    if product == "annuity":
        yield _annuity(cover)
    elif product != "pure_endowment":
        yield _death(cover)
    if product in ("endowment", "pure_endowment"):
        yield _maturity(cover)


def fixed_expense(cover: Cover, payments: Payments) -> Numbers:
    """The cost of each payment that does not depend on its size."""
    expenses = cover.basis.expenses
    if payments.kind == "premium":
        return expenses.renewal and expenses.renewal * payments.share * (payments.year > 0)
    cost = expenses.annuity if payments.kind == "annuity" else expenses.claim
    return cost and cost * payments.share


def expense_share(cover: Cover, premiums: Payments) -> Numbers:
    """The fraction of each premium that goes in expenses."""
    expenses = cover.basis.expenses
    first, later = expenses.initial_premium_share, expenses.renewal_premium_share
    return first if first == later else np.where(premiums.year > 0, later, first)
