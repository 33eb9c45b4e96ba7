"""The terms of a policy, their defaults, and the combinations that are refused."""

import math
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from lifecalc_service.actuarial.pricing.faults import (
    TOLERANCE,
    Fault,
    Numbers,
    anywhere,
    choose,
    is_fractional,
    outside,
    pick,
)
from lifecalc_service.actuarial.tables.data import MAX_AGE

Product = Literal["whole_life", "term", "endowment", "pure_endowment", "annuity"]
Timing = Literal["due", "immediate", "end_of_period", "continuous"]
Status = Literal["single", "joint", "last_survivor", "reversionary", "joint_and_survivor"]
Survivors = Literal["all", "first", "second", "none"]
GrowthKind = Literal["level", "increasing", "decreasing", "geometric"]

CONTINUOUS = 0
"""The frequency of what is paid continuously."""

_PREMIUM_STATUSES = {
    "single": ("single",),
    "joint": ("joint",),
    "reversionary": ("joint",),
    "joint_and_survivor": ("joint", "single"),
    "last_survivor": ("joint", "single", "last_survivor"),
}


class Contract(NamedTuple):
    """A policy per unit of its amount, or many that differ only in their `Numbers`.

    A term, frequency or premium term of 0 is unset, as is None. `duration` is the time since
    issue at which it is valued, negative before issue, and `issue_time` is where the issue lies
    on the yield curve.
    """

    product: Product
    age: Numbers
    term: Numbers = 0.0
    deferral: Numbers = 0.0
    guarantee: Numbers = 0.0
    timing: Timing | None = None
    frequency: float = 0
    growth_kind: GrowthKind | None = None
    growth_rate: Numbers = 0.0
    status: Status = "single"
    risk_class: str = ""
    second_age: Numbers = None
    second_risk_class: str = ""
    reversion: Numbers = None
    premium_term: Numbers = 0.0
    premium_frequency: float = 0
    premium_continuous: bool = False
    premium_growth_kind: GrowthKind | None = None
    premium_growth_rate: Numbers = 0.0
    premium_status: Status | None = None
    year: Numbers = None
    duration: Numbers = 0.0
    issue_time: Numbers = 0.0
    survivors: Survivors = "all"

    def take(self, rows: Any) -> "Contract":
        return Contract(*[pick(value, rows) for value in self])

    def at_age(self, age: Numbers) -> "Contract":
        """As `_replace`, which takes several times as long."""
        return Contract(self.product, age, *self[2:])

    @property
    def benefit_timing(self) -> Timing:
        return self.timing or ("due" if self.product == "annuity" else "end_of_period")

    @property
    def periods(self) -> int:
        return CONTINUOUS if self.timing == "continuous" else int(self.frequency or 1)

    @property
    def premium_periods(self) -> int:
        return CONTINUOUS if self.premium_continuous else int(self.premium_frequency or 1)

    @property
    def payers(self) -> Status:
        """Whose survival keeps premiums due."""
        return self.premium_status or ("single" if self.status == "single" else "joint")

    @property
    def alive(self) -> tuple[bool, bool]:
        return self.survivors in ("all", "first"), self.survivors in ("all", "second")

    @property
    def end(self) -> Numbers:
        """Years from issue to the end of cover; infinite for life."""
        return choose(self.term == 0, math.inf, self.deferral + self.term)

    @property
    def has_single_premium(self) -> Numbers:
        return (self.product == "annuity") & (self.deferral == 0) & (self.premium_term == 0)

    @property
    def premium_end(self) -> Numbers:
        """Years of premiums; a single premium is that of one year."""
        usual = self.deferral + (self.deferral == 0) if self.product == "annuity" else self.end
        return choose(self.premium_term == 0, usual, self.premium_term)

    def faults(self) -> Iterator[Fault]:
        """The rules in order; each may assume that the earlier ones hold."""
        yield from self._range_faults()
        yield from self._benefit_faults()
        yield from self._status_faults()
        yield from self._premium_faults()
        yield from self._in_force_faults()

    def _range_faults(self) -> Iterator[Fault]:
        for field, years in (
            ("lives[0].age", self.age),
            ("lives[1].age", self.second_age),
            ("term", self.term),
            ("deferral", self.deferral),
            ("guarantee", self.guarantee),
            ("premium.term", self.premium_term),
        ):
            if years is not None:
                yield outside(years, f"contract.{field}", 0, MAX_AGE)
        for field, count, continuous in (
            ("contract.frequency", self.frequency, self.timing == "continuous"),
            ("contract.premium.frequency", self.premium_frequency, self.premium_continuous),
        ):
            if count and continuous:
                yield Fault(True, field, f"must be omitted when continuous; got {count:g}")

    def _benefit_faults(self) -> Iterator[Fault]:
        product, timing = self.product, self.benefit_timing
        if product == "whole_life":
            problem = "does not apply to whole_life; use the product term"
            yield Fault(self.term != 0, "contract.term", problem)
        elif product != "annuity":
            yield Fault(self.term == 0, "contract.term", f"is required for {product}")
        if timing != "continuous" and (product == "annuity") == (timing == "end_of_period"):
            yield Fault(True, "contract.timing", f"{timing} does not apply to {product}")
        if product != "annuity":
            yield Fault(self.guarantee != 0, "contract.guarantee", f"does not apply to {product}")
        yield Fault(
            (self.term != 0) & (self.guarantee > self.term),
            "contract.guarantee",
            "{:g} outlasts the term of {:g} years",
            (self.guarantee, self.term),
        )
        if product != "pure_endowment":
            for field, years in ("term", self.term), ("guarantee", self.guarantee):
                yield Fault(
                    is_fractional(years * self.periods),
                    f"contract.{field}",
                    "{:.12g} years is no whole number of periods at {} a year",
                    (years, self.periods),
                )
        yield from _growth_faults("contract.growth", self.growth_kind, self.growth_rate, self.term)

    def _status_faults(self) -> Iterator[Fault]:
        status = self.status
        if status == "single" and self.second_age is not None:
            yield Fault(True, "contract.status", "must say how the two lives are covered")
        if status == "single" and self.second_risk_class:
            yield Fault(True, "contract.lives[1].risk_class", "needs a second life")
        if status != "single" and self.second_age is None:
            yield Fault(True, "contract.status", f"{status} needs a second life")
        if status in ("reversionary", "joint_and_survivor") and self.product != "annuity":
            yield Fault(True, "contract.status", f"{status} applies only to an annuity")
        if status == "reversionary":
            problem = "does not apply to a reversionary annuity"
            yield Fault(self.guarantee != 0, "contract.guarantee", problem)
        if status == "joint_and_survivor":
            yield Fault(self.reversion is None, "contract.reversion", f"is required for {status}")
        if self.reversion is not None:
            yield outside(self.reversion, "contract.reversion", 0, 1)
            yield Fault(
                (status != "joint_and_survivor") & (self.reversion != 0),
                "contract.reversion",
                "applies only to joint_and_survivor",
            )
        if self.payers not in (allowed := _PREMIUM_STATUSES[status]):
            problem = f"must be {' or '.join(allowed)} for {status}; got {self.payers}"
            yield Fault(True, "contract.premium.status", problem)

    def _premium_faults(self) -> Iterator[Fault]:
        yield Fault(
            self.premium_term > self.end + TOLERANCE,
            "contract.premium.term",
            "{:g} outlasts the contract's {:g} years",
            (self.premium_term, self.end),
        )
        varied = self.premium_periods != 1 or self.premium_growth_kind not in (None, "level")
        yield Fault(
            self.has_single_premium & (varied | (self.premium_growth_rate != 0)),
            "contract.premium.term",
            "is required with a premium frequency or growth: an annuity without a deferral has a "
            "single premium",
        )
        yield from _growth_faults(
            "contract.premium.growth",
            self.premium_growth_kind,
            self.premium_growth_rate,
            choose(self.premium_end == math.inf, 0, self.premium_end),
        )

    def _in_force_faults(self) -> Iterator[Fault]:
        yield Fault(
            self.duration > self.end + TOLERANCE,
            "contract.term",
            "the policy has expired: it ran {:g} years, and is {:g} years old",
            (self.end, self.duration),
        )
        if self.survivors == "all":
            return
        field = "contract.survivors"
        if self.status == "single" and self.survivors != "none":
            yield Fault(True, field, f"{self.survivors} needs two lives")
        yield Fault(self.duration <= 0, field, "must be all until the policy is in force")
        if (
            self.survivors == "none"
            or self.status == "joint"
            or (self.status, self.survivors) == ("reversionary", "first")
        ):
            since = self.duration - self.deferral
            yield Fault(
                (since <= TOLERANCE) | (since >= self.guarantee - TOLERANCE),
                field,
                f"the policy has ended: {self.status} pays nothing more with {self.survivors}",
            )


def growth_factor(kind: GrowthKind | None, rate: Numbers, term: Numbers, year: Numbers) -> Numbers:
    """The factor in year 0, 1, ... of a stream."""
    if kind == "increasing":
        return year + 1
    if kind == "decreasing":
        return term - year
    return np.exp(np.log1p(rate) * year) if anywhere(rate) else 1.0


def _growth_faults(
    field: str, kind: GrowthKind | None, rate: Numbers, term: Numbers
) -> Iterator[Fault]:
    yield Fault(
        (rate <= -1) | (rate == math.inf) | (rate != rate),
        f"{field}.rate",
        "must be a finite number above -1; got {:g}",
        (rate,),
    )
    if kind not in (None, "geometric"):
        yield Fault(rate != 0, f"{field}.rate", f"applies to geometric growth, not to {kind}")
    if kind == "decreasing":
        problem = "decreasing needs a term of whole years"
        yield Fault((term == 0) | is_fractional(term), f"{field}.kind", problem)
