"""Many annuities paid within the year, summed a year at a time under uniform deaths.

In year j of an annuity, l at the payment a part u into it is a blend of l at three whole ages:
the sum over k of h_k(g + u) l(j + k), where g is the part of a year of age that had passed when
the year began, and the h_k are hat functions. They are the same in every year, so the sum over
the years is taken once for all lives of a cohort, and each policy only blends its result.
"""

from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.pricing import payments
from lifecalc_service.actuarial.pricing.contract import growth_factor
from lifecalc_service.actuarial.pricing.cover import Cover
from lifecalc_service.actuarial.pricing.faults import (
    Numbers,
    anywhere,
    is_fractional,
    pick,
    whole_above,
)
from lifecalc_service.actuarial.pricing.mortality import WIDTH
from lifecalc_service.actuarial.pricing.risks import distinct

_FEWEST_POLICIES = 16
_BATCH_PAYMENTS_A_YEAR = 12_000


def applies(cover: Cover, count: int) -> bool:
    contract = cover.contract
    return (
        count >= _FEWEST_POLICIES
        and contract.product == "annuity"
        and contract.periods > 1
        and cover.basis.fractional == "udd"
        and not anywhere(is_fractional(contract.term) | is_fractional(contract.guarantee))
    )


def first_whole_year(cover: Cover) -> Numbers:
    """When the first year of payments that is still wholly to come begins."""
    deferral = cover.contract.deferral
    return deferral + np.maximum(whole_above(cover.now - deferral), 0)


def values(cover: Cover, count: int) -> tuple[Floats, Numbers]:
    """The benefits per unit of amount, and their expense, from `first_whole_year` on."""
    benefits, cost = _value(cover, count), cover.basis.expenses.annuity
    if not cost:
        return benefits, 0.0
    contract = cover.contract
    reversion = None if contract.reversion is None else (contract.reversion > 0) * 1.0
    level = contract._replace(growth_kind=None, growth_rate=0.0, reversion=reversion)
    return benefits, cost * _value(replace(cover, contract=level), count)


def _value(cover: Cover, count: int) -> Floats:
    contract, start = cover.contract, first_whole_year(cover)
    sums = _YearSums(cover, start, count).by_policy()
    full, reversion = payments.annuity_shares(cover)
    first, second, both = sums["first"], sums.get("second", 0.0), sums.get("both", 0.0)
    held = {"joint": both, "last_survivor": first + second - both}.get(contract.status, first)
    value = full * held + reversion * (second - both)
    if "certain" in sums:
        reached = payments.reached_payment(cover)
        value += reached * sums["certain"]
        value += reversion * (1 - reached) * sums.get("second in guarantee", 0.0)
    scale = cover.discount(start) * cover.persistence(start) / contract.periods
    return np.asarray(value * scale)[:, 0]


class _YearSums:
    """Sums of growth x discount x survival over the payments, for each life and for both."""

    def __init__(self, cover: Cover, start: Numbers, count: int) -> None:
        contract = cover.contract
        self.cover, self.count = cover, count
        arrears = contract.benefit_timing == "immediate"
        self.parts = (np.arange(contract.periods) + arrears) / contract.periods
        elapsed = np.round(start - contract.deferral)
        # What decides the sums over the years; policies that agree in all of it share them.
        self.risk: dict[str, Numbers] = {
            "origin": 0.0 if cover.basis.interest.is_flat else contract.issue_time + start,
            "years": np.maximum(np.round(payments.benefit_stop(cover) - start), 0),
            "guaranteed": np.maximum(np.round(contract.guarantee) - elapsed, 0),
        }
        self.risk["origin"] = np.round(self.risk["origin"], 12)
        if contract.growth_kind in ("increasing", "decreasing") or anywhere(contract.growth_rate):
            self.risk |= {"elapsed": elapsed, "rate": contract.growth_rate, "term": contract.term}
        self.passed, self.scales = [], []
        for index, life in enumerate(cover.lives):
            step, part = life.locate(start)
            self.risk |= {f"row {index}": life.row, f"step {index}": step}
            self.passed.append(part)
            self.scales.append(1 / life.survivors(cover.now) if contract.alive[index] else 0.0)

    def by_policy(self) -> dict[str, Numbers]:
        columns = (column[:, 0] for column in self.risk.values() if np.ndim(column))
        examples, places = distinct(columns, self.count)
        order = np.argsort(places.astype(np.min_scalar_type(examples.size)), kind="stable")
        sums: dict[str, Floats] = {}
        size = _BATCH_PAYMENTS_A_YEAR // self.parts.size + 1
        for begin in range(0, self.count, size):
            rows = order[begin : begin + size]
            own = places[rows]
            over_years = self._over_years(examples[own[0] : own[-1] + 1])
            hats = self._hats(rows)
            for name, by_risk in over_years.items():
                blended = np.einsum("nk,nk->n", hats[name], by_risk.take(own - own[0], axis=0))
                sums.setdefault(name, np.empty((self.count, 1)))[rows, 0] = blended
        first, second = self.scales[0], self.scales[-1]
        scales = {"first": first, "both": first * second, "certain": 1.0}
        return {name: total * scales.get(name, second) for name, total in sums.items()}

    def _hats(self, rows: Ints) -> dict[str, Floats]:
        """Each sum's weights on its whole ages, as [policy, age x payment]."""
        lives = []
        for passed in self.passed:
            past_birthday = np.broadcast_to(pick(passed, rows), (rows.size, 1)) + (self.parts - 1)
            weights = np.empty((3, *past_birthday.shape))
            np.maximum(past_birthday, 0, out=weights[2])
            np.subtract(weights[2], past_birthday, out=weights[0])
            np.subtract(1 - weights[0], weights[2], out=weights[1])
            lives.append(np.ascontiguousarray(weights.transpose(1, 0, 2)))
        hats = {"first": lives[0], "certain": np.ones((rows.size, self.parts.size))}
        if len(lives) == 2:
            hats["second"] = hats["second in guarantee"] = lives[1]
            hats["both"] = np.einsum("nki,nli->nkli", *lives)
        return {name: weights.reshape(rows.size, -1) for name, weights in hats.items()}

    def _over_years(self, rows: Ints) -> dict[str, Floats]:
        """Each sum for the lives at whole ages, as [risk, age x payment]."""
        risk = {
            name: np.broadcast_to(pick(column, rows), (rows.size, 1))
            for name, column in self.risk.items()
        }
        year = np.arange(int(risk["years"].max()))
        growth: Numbers = 1.0
        if "rate" in risk:
            kind = self.cover.contract.growth_kind
            growth = growth_factor(kind, risk["rate"], risk["term"], risk["elapsed"] + year)
        paid = (growth * (year < risk["years"]))[:, None]
        certain = paid * (year < risk["guaranteed"])[:, None]
        ages = np.arange(3)[:, None] + year
        lives = [
            life.cohorts.lx.take(
                risk[f"row {index}"][:, None] * WIDTH
                + np.minimum(risk[f"step {index}"][:, None] + ages, WIDTH - 1)
            )
            for index, life in enumerate(self.cover.lives)
        ]
        weights = {"first": (paid - certain) * lives[0]}
        if len(lives) == 2:
            weights["second"] = (paid - certain) * lives[1]
            both = weights["first"][:, :, None] * lives[1][:, None]
            weights["both"] = both.reshape(rows.size, 9, year.size)
        if anywhere(self.risk["guaranteed"]):
            weights["certain"] = certain
            if len(lives) == 2:
                weights["second in guarantee"] = certain * lives[1]
        origins, places = np.unique(risk["origin"][:, 0], return_inverse=True)
        log_discount, origins = self.cover.basis.interest.log_discount, origins[:, None, None]
        discount = np.exp(
            log_discount(origins + year[:, None] + self.parts) - log_discount(origins)
        )
        discount = discount[0] if len(origins) == 1 else discount[places]
        return {name: (each @ discount).reshape(rows.size, -1) for name, each in weights.items()}
