"""A contract on a basis: its lives, and the chance and discount of a payment at any time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lifecalc_service.actuarial.errors import Notice
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.contract import Contract, Status
from lifecalc_service.actuarial.pricing.faults import (
    TOLERANCE,
    Fault,
    Numbers,
    anywhere,
    pick,
    refuse,
    whole_above,
    whole_below,
)
from lifecalc_service.actuarial.pricing.mortality import WIDTH
from lifecalc_service.actuarial.pricing.survival import Life, mortality_faults


def holds(status: Status, first: Numbers, second: Numbers) -> Numbers:
    """The chance that a status holds, from its lives'. With a reversion it is the first life."""
    if status == "joint":
        return first * second
    return first + second * (1 - first) if status == "last_survivor" else first


def _people(contract: Contract) -> list[tuple[Numbers, str]]:
    both = [(contract.age, contract.risk_class), (contract.second_age, contract.second_risk_class)]
    return both[: 1 if contract.second_age is None else 2]


def term_faults(contract: Contract, basis: Basis) -> Iterator[Fault]:
    """What must hold before a Cover is made."""
    yield from contract.faults()
    for index, (_, risk_class) in enumerate(_people(contract)):
        if risk_class in basis.mortality:
            yield from mortality_faults(
                basis.mortality[risk_class], basis.fractional, contract.year
            )
        elif risk_class:
            known = ", ".join(sorted(filter(None, basis.mortality)))[:200] or "none"
            problem = f"{risk_class[:100]!r} is not among the basis's risk classes: {known}"
            yield Fault(True, f"contract.lives[{index}].risk_class", problem)
        else:
            yield Fault(True, "basis.mortality", "is required for a life without a risk class")
    pays_on_death = contract.product not in ("annuity", "pure_endowment")
    if basis.uses_woolhouse and pays_on_death and contract.periods != 1:
        problem = f"{basis.fractional} values annuities, not death benefits paid within the year"
        yield Fault(True, "basis.fractional", problem)


@dataclass(frozen=True, eq=False)
class Cover:
    """Every chance and discount is as seen at the contract's duration."""

    contract: Contract
    basis: Basis
    lives: tuple[Life, ...]
    cutoff: Numbers = math.inf
    """Benefits from this time on are valued elsewhere, and left out."""

    @classmethod
    def of(cls, contract: Contract, basis: Basis) -> "Cover":
        # The running year of age of a policy in force may have begun before the valuation year.
        earliest_year = (basis.valuation_year or 0) if anywhere(contract.duration > 0) else 0
        lives = (
            Life.of(basis.mortality[name], basis.fractional, age, contract.year, earliest_year)
            for age, name in _people(contract)
        )
        return cls(contract, basis, tuple(lives))

    @classmethod
    def checked(cls, contract: Contract, basis: Basis) -> "Cover":
        """Of a single policy, whose first fault is raised."""
        refuse(term_faults(contract, basis))
        cover = cls.of(contract, basis)
        refuse(cover.faults())
        return cover

    def take(self, rows: Any) -> "Cover":
        lives = tuple(life.take(rows) for life in self.lives)
        return Cover(self.contract.take(rows), self.basis, lives, pick(self.cutoff, rows))

    @cached_property
    def now(self) -> Numbers:
        """The time from which the lives are at risk."""
        return np.maximum(self.contract.duration, 0.0)

    @cached_property
    def _living(self) -> list[tuple[int, Life]]:
        return [
            (index, life) for index, life in enumerate(self.lives) if self.contract.alive[index]
        ]

    @cached_property
    def _survivors_now(self) -> list[Numbers]:
        return [life.survivors(self.now) for life in self.lives]

    def alive(self, time: Numbers) -> list[Numbers]:
        """The chance that each of two lives is alive; 0 for one who is dead or absent."""
        chances: list[Numbers] = [0.0, 0.0]
        for index, life in self._living:
            chances[index] = life.survivors(time) / self._survivors_now[index]
        return chances

    def discount(self, time: Numbers) -> Numbers:
        log_discount, contract = self.basis.interest.log_discount, self.contract
        if self.basis.interest.is_flat:
            return np.exp(log_discount(time - contract.duration))
        origin = log_discount(contract.issue_time + contract.duration)
        return np.exp(log_discount(contract.issue_time + time) - origin)

    @cached_property
    def last_lapse(self) -> Numbers:
        """The last anniversary at which the policy can lapse."""
        contract = self.contract
        end = np.minimum(contract.premium_end, WIDTH)
        if contract.product == "annuity":
            end = np.minimum(end, contract.deferral)
        return np.maximum(whole_above(end) - 1, 0)

    def persistence(self, time: Numbers) -> Numbers:
        """The chance of not having lapsed at any anniversary up to and including a time."""
        if not (rates := self.basis.lapse_rates):
            return 1.0
        staying = 1 - np.array([0, *rates, *rates[-1:] * WIDTH])
        # A certain lapse is kept out of the product, so that later years can be divided by it.
        kept, certain = np.cumprod(staying + (staying == 0)), np.cumsum(staying == 0)
        then, now = (
            np.minimum(whole_below(moment), self.last_lapse).astype(np.intp)
            for moment in (time, self.now)
        )
        return kept[then] / kept[now] * (certain[then] == certain[now])

    def extinction(self, status: Status) -> Numbers:
        """The time by which a status has surely failed."""
        first, second = 0.0, 0.0
        for index, life in self._living:
            first, second = (first, life.end) if index else (life.end, second)
        if status == "joint":
            return np.minimum(first, second)
        if status == "single":
            return first
        return second if status == "reversionary" else np.maximum(first, second)

    @cached_property
    def horizon(self) -> Numbers:
        """The last time at which a payment depends on who is alive."""
        contract = self.contract
        benefits, premiums = contract.end, contract.premium_end
        if contract.benefit_timing == "due" and self.sums_directly(contract.periods):
            benefits = benefits - 1 / contract.periods
        if contract.product == "annuity" and contract.status != "joint_and_survivor":
            certain = contract.deferral + contract.guarantee >= contract.end
            benefits = np.where(certain, contract.deferral, benefits)
        if (periods := contract.premium_periods) and self.sums_directly(periods):
            premiums = (whole_above(premiums * periods) - 1) / periods
        return np.minimum(np.maximum(benefits, premiums), self.extinction(contract.status))

    def sums_directly(self, periods: int) -> bool:
        """Whether an annuity of this frequency needs survival at its payments alone."""
        return periods == 1 or not self.basis.uses_woolhouse

    def faults(self) -> Iterator[Fault]:
        if not self.basis.interest.is_flat:
            yield Fault(
                self.contract.issue_time + self.contract.duration < -TOLERANCE,
                "basis.interest",
                "the yield curve starts at the valuation date, after the policy's issue",
            )
        for index, life in self._living:
            yield from life.faults(self.now, self.horizon, f"contract.lives[{index}].age")

    def notices(self) -> Iterator[Notice]:
        for _, life in self._living:
            yield from life.notices(self.horizon)
        if any(self.basis.lapse_rates) and anywhere(self.last_lapse == 0):
            message = "a policy without renewal premiums, or an annuity in payment, does not lapse"
            yield Notice("lapses_not_applied", message)
