"""What a quote adds on request: moments, policy values, the schedule and sensitivities."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.pricing import payments
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.contract import CONTINUOUS, Contract
from lifecalc_service.actuarial.pricing.cover import Cover, holds
from lifecalc_service.actuarial.pricing.faults import whole_below
from lifecalc_service.actuarial.pricing.legs import Legs
from lifecalc_service.actuarial.pricing.payments import NODES, WEIGHTS
from lifecalc_service.actuarial.pricing.valuation import legs_by_row, unit_value, value

_INTEREST_STEP = 1e-4


def second_moment(cover: Cover) -> float:
    """Of the benefits' present value, per unit of amount.

    Lump sums exclude each other, so theirs is the value of their squares at twice the force.
    """
    if cover.contract.product == "annuity":
        return _annuity_second_moment(cover)
    doubled = replace(cover, basis=replace(cover.basis, interest=cover.basis.interest.doubled()))
    return float(
        sum((each.present_value * each.growth).sum() for each in payments.benefits(doubled))
    )


def _annuity_second_moment(cover: Cover) -> float:
    """Twice the sum over s <= t of c(s) c(t) E[X(s) X(t)], c being a discounted full payment.

    With A the chance that the status holds, B that the second life is alive, and shares f and r:
    E[X(s) X(t)] = f^2 A(t) + f r B(t) (A(s) - A(t)) + r^2 B(t) (1 - A(s)).
    """
    contract = cover.contract
    if not cover.sums_directly(contract.periods):
        problem = f"{cover.basis.fractional} gives the mean of this annuity, but not its moments"
        raise InputError("basis.fractional", problem)
    (stream,) = payments.benefits(cover)
    periods, time = payments.annuity_periods(cover)
    first, second = cover.alive(time)
    held = np.where(
        payments.is_guaranteed(cover, periods),
        payments.reached_payment(cover),
        holds(contract.status, first, second),
    )
    full, reversion = payments.annuity_shares(cover)
    certain = stream.share * stream.growth * stream.discount
    paid, paid_held = (
        _running_sum(values, contract.periods == CONTINUOUS) for values in (certain, certain * held)
    )
    products = (
        full**2 * held * paid
        + full * reversion * second * (paid_held - held * paid)
        + reversion**2 * second * (paid - paid_held)
    )
    return float(2 * (certain * products * cover.persistence(time)).sum())


def _running_sum(values: Floats, at_nodes: bool) -> Floats:
    """The sum up to each payment, counting half of that one; at nodes, the integral up to it."""
    if not at_nodes:
        return np.cumsum(values) - values / 2
    spans = values.reshape(-1, NODES.size)
    totals = spans.sum(axis=1)
    return np.ravel((np.cumsum(totals) - totals)[:, None] + (spans / WEIGHTS) @ _integrator().T)


@cache
def _integrator() -> Floats:
    """Takes a function's values at the nodes to its integrals from 0 to each node."""
    nodes = 2 * NODES - 1
    coefficients = np.linalg.inv(legendre.legvander(nodes, NODES.size - 1))
    return np.asarray(legendre.legval(nodes, legendre.legint(coefficients, lbnd=-1)).T / 2)


def legs_at_anniversaries(cover: Cover) -> Legs:
    """From issue to the end of cover, or to the last anniversary that every life can reach."""
    last = whole_below(min(cover.contract.end, cover.extinction(cover.contract.status), 300))
    durations = np.arange(last + 1)
    for life in cover.lives:
        durations = durations[life.survivors(durations) > 0]
    in_force = replace(cover, contract=cover.contract._replace(duration=durations[:, None]))
    return Legs(*legs_by_row(in_force, durations.size))


class _Flows(NamedTuple):
    time: Floats
    nominal: Floats
    discounted: Floats
    expected: Floats
    expected_present_value: Floats


def _flows(stream: payments.Payments, nominal: Any, chance: Any, continuous: bool) -> _Flows:
    time, year, nominal, chance, discount = np.broadcast_arrays(
        stream.time, stream.year, nominal, chance, stream.discount
    )
    flows = _Flows(time, nominal, nominal * discount, nominal * chance, nominal * chance * discount)
    if not continuous or not time.size:
        return flows
    index = year.astype(np.intp)
    sums = _Flows._make(np.bincount(index, column) for column in flows)
    if stream.kind == "death":
        count = np.bincount(index)
        return sums._replace(
            time=sums.time / count, nominal=sums.nominal / count, discounted=sums.discounted / count
        )
    return sums._replace(
        time=np.bincount(index, time * stream.share) / np.bincount(index, stream.share)
    )


def _all_flows(cover: Cover, amount: float, premium: float) -> Iterator[tuple[str, _Flows]]:
    contract, initial = cover.contract, cover.basis.expenses.initial
    yield "expense", _Flows(np.zeros(1), *[np.full(1, float(initial))] * 4)
    for stream in (payments.premiums(cover), *payments.benefits(cover)):
        is_premium = stream.kind == "premium"
        periods = contract.premium_periods if is_premium else contract.periods
        continuous = periods == CONTINUOUS and stream.kind != "maturity"
        nominal = (premium if is_premium else amount) * stream.share * stream.growth
        cost = payments.fixed_expense(cover, stream)
        if is_premium:
            cost = cost + nominal * payments.expense_share(cover, stream)
        yield stream.kind, _flows(stream, nominal, stream.chance, continuous)
        yield "expense", _flows(stream, cost, stream.occurs, continuous)


def schedule(cover: Cover, amount: float, premium: float) -> dict[str, Any]:
    """Every payment that can be made, in order of time."""
    kinds, parts = zip(*_all_flows(cover, amount, premium), strict=True)
    flows = _Flows(*map(np.concatenate, zip(*parts, strict=True)))
    kind = np.repeat(kinds, [part.time.size for part in parts])
    flows = flows._replace(time=flows.time.round(12))
    rows = np.flatnonzero(flows.expected)
    rows = rows[np.argsort(flows.time[rows], kind="stable")]
    columns = {name: column[rows] for name, column in flows._asdict().items()}
    return {"kind": kind[rows].tolist(), **columns}


@dataclass(frozen=True)
class Shock:
    interest_shift: float = 0
    multiplier: float = 1


DEFAULT_SHOCKS = (Shock(-0.01), Shock(0.01), Shock(multiplier=0.9), Shock(multiplier=1.1))


def duration_and_convexity(contract: Contract, basis: Basis) -> tuple[float, float]:
    """-P'(i) / P and P''(i) / P of the remaining benefits, by fourth-order central differences."""
    far_down, down, base, up, far_up = (
        unit_value(contract, basis.shocked(steps * _INTEREST_STEP))[0].benefits
        for steps in range(-2, 3)
    )
    if base == 0:
        return 0.0, 0.0
    slope = (8 * (up - down) - (far_up - far_down)) / (12 * _INTEREST_STEP)
    bend = (16 * (up + down) - (far_up + far_down) - 30 * base) / (12 * _INTEREST_STEP**2)
    return -slope / base, bend / base


def under_shocks(
    contract: Contract, basis: Basis, amount: float, charged: float | None, shocks: Sequence[Shock]
) -> dict[str, list[float]]:
    """A column for each figure that the basis reaches."""
    premium = value(contract, basis, amount, charged).gross_premium
    rows = []
    for shock in shocks:
        shocked = basis.shocked(shock.interest_shift, shock.multiplier)
        repriced = value(contract, shocked, amount, charged)
        held = value(contract, shocked, amount, premium)
        rows.append(
            {**vars(shock), **repriced._asdict(), "gross_policy_value": held.gross_policy_value}
        )
    names = "interest_shift multiplier epv net_premium gross_premium gross_policy_value"
    columns = {name: [row[name] for row in rows] for name in names.split()}
    return {name: column for name, column in columns.items() if None not in column}
