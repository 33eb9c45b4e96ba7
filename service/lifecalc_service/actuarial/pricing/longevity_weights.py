"""Single-life policies as weights on survivors, which value a whole book in one product.

Under uniform deaths l is linear between birthdays, so a policy is worth the sum of w(k) l(k), over
l at the valuation. The weights do not depend on the rates, and add up over a cohort.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.pricing import payments
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.cover import Cover
from lifecalc_service.actuarial.pricing.faults import TOLERANCE, Numbers, whole_below
from lifecalc_service.actuarial.pricing.payments import Payments
from lifecalc_service.actuarial.pricing.portfolio import Holding

Liability = Literal["benefits", "net_policy_value", "gross_policy_value"]

_PRODUCTS_AT_THE_COST_OF_A_CHANCE = 50


class Diagonals:
    """Cohorts that start at these ages and years, read in simulated tables like a risk class's."""

    def __init__(self, basis: Basis, name: str, age: Ints, year: Ints, step_count: int) -> None:
        self._mortality = basis.mortality[name]
        table, step = self._mortality.table, np.arange(step_count)
        column = age.astype(int)[:, None] + step - table.first_age
        years = np.maximum(year.astype(int)[:, None] + step, basis.valuation_year or 0)
        row = years - (table.first_year or 0)
        self._unknown = (row < 0) | (column < 0)
        self._row, self._column = row.clip(0), column.clip(0, table.rates.shape[1] - 1)

    def read(self, futures: Floats) -> tuple[Floats, Floats]:
        """q and l as [path, cohort, step]. Cells outside the table carry no payment."""
        count, year_count, age_count = futures.shape
        cells = np.minimum(self._row, year_count - 1) * age_count + self._column
        qx = futures.reshape(count, -1).take(cells, axis=1)
        if (multiplier := self._mortality.multiplier) != 1:
            qx = np.where(qx == 1, 1, np.minimum(qx * multiplier, 1))
        qx[:, self._unknown] = 0
        lx = np.ones_like(qx)
        np.cumprod(1 - qx[..., :-1], axis=-1, out=lx[..., 1:])
        return qx, lx


def is_linear(cover: Cover) -> bool:
    contract, basis = cover.contract, cover.basis
    yearly = contract.periods == contract.premium_periods == 1
    uniform = basis.fractional == "udd" or (basis.uses_woolhouse and yearly)
    # A lapse within a period of death cover weights the deaths before and after it differently.
    split = bool(basis.lapse_rates) and np.any(np.asarray(contract.deferral) % 1)
    return len(cover.lives) == 1 and uniform and not split


class SurvivalWeights:
    """Of one risk class. Steps count from each life's last birthday before the valuation."""

    def __init__(self, basis: Basis, name: str) -> None:
        self._basis, self._name = basis, name
        table = basis.mortality[name].table
        self._width = table.last_age - table.first_age + 3
        self._starts: list[Floats] = []
        self._rows: list[Floats] = []

    def add(self, holding: Holding, liability: Liability) -> None:
        cover, count = holding.cover, holding.count.size
        (life,) = cover.lives
        passed = whole_below(life.offset + cover.now)
        first_cell, rows = self._width * np.arange(count)[:, None], np.zeros(count * self._width)
        for time, weight in _chance_weights(holding, liability):
            position = np.clip(life.offset + time - passed, 0, self._width - 2)
            step = (position + TOLERANCE).astype(np.intp)
            cell, part, weight = map(
                np.ravel, np.broadcast_arrays(first_cell + step, position - step, weight)
            )
            later = np.bincount(cell, weight * part, rows.size)
            rows += np.bincount(cell, weight, rows.size) - later + np.roll(later, 1)
        start = (
            life.cohorts.age[life.row] + passed,
            life.year + passed,
            np.round(np.maximum(life.offset + cover.now - passed, 0), 12),
        )
        self._starts.append(np.hstack([np.broadcast_to(each, (count, 1)) for each in start]))
        self._rows.append(rows.reshape(count, -1))

    @cached_property
    def _cohorts(self) -> tuple[Diagonals, list[tuple[Floats, Floats]]]:
        """For each cohort: the parts of their year of age that its lives have had, and weights."""
        starts, group = np.unique(np.vstack(self._starts), axis=0, return_inverse=True)
        weights = np.zeros((len(starts), self._width))
        np.add.at(weights, group.ravel(), np.vstack(self._rows))
        self._rows.clear()
        steps = int(np.flatnonzero(weights.any(axis=0)).max(initial=0)) + 1
        firsts = np.unique(starts[:, :2], axis=0, return_index=True)[1]
        age, year = starts[firsts, :2].T.astype(np.int64)
        parts = np.split(starts[:, 2], firsts[1:]), np.split(weights[:, :steps], firsts[1:])
        return Diagonals(self._basis, self._name, age, year, steps), list(zip(*parts, strict=True))

    @property
    def size(self) -> int:
        cells = sum(weights.size for _, weights in self._cohorts[1])
        return cells // _PRODUCTS_AT_THE_COST_OF_A_CHANCE

    def values(self, futures: Floats) -> Floats:
        diagonals, cohorts = self._cohorts
        (qx, lx), values = diagonals.read(futures), np.zeros(len(futures))
        for index, (part, weights) in enumerate(cohorts):
            values += ((lx[:, index] @ weights.T) / (1 - qx[:, index, :1] * part)).sum(axis=1)
        return values


def _chance_weights(holding: Holding, liability: Liability) -> Iterator[tuple[Numbers, Numbers]]:
    """Times, and what the chance of being alive at each adds to the liability."""
    cover, contract = holding.cover, holding.cover.contract
    streams = list(payments.benefits(cover))
    if liability != "benefits":
        streams.append(payments.premiums(cover))
    for stream in streams:
        value = _value(holding, stream, liability == "gross_policy_value")
        if stream.kind != "death":
            time = stream.time
            if stream.kind == "annuity" and np.any(contract.guarantee):
                certain = payments.is_guaranteed(cover, payments.annuity_periods(cover)[0])
                time = np.where(certain, np.maximum(contract.deferral, cover.now), time)
            yield time, _per_unit(value, cover.alive(time)[0])
            continue
        if contract.periods:
            begin, end = np.maximum(stream.time - 1 / contract.periods, cover.now), stream.time
        else:
            # A span of continuous cover has a fixed share of the deaths of its year of age.
            birthday = np.floor(cover.lives[0].offset + stream.time) - cover.lives[0].offset
            begin, end = np.maximum(birthday, cover.now), birthday + 1
        weight = _per_unit(value, cover.alive(begin)[0] - cover.alive(end)[0])
        yield from ((begin, weight), (end, -weight))


def _value(holding: Holding, stream: Payments, gross: bool) -> Numbers:
    """Each payment's expected present value on the stand-in table."""
    cover, scale = holding.cover, holding.amount
    if stream.kind == "premium":
        scale = holding.premium * (gross * payments.expense_share(cover, stream) - 1)
    value = scale * stream.present_value
    if gross:
        cost = holding.count * payments.fixed_expense(cover, stream)
        value = value + cost * stream.occurs * stream.discount
    return value


def _per_unit(value: Numbers, chance: Numbers) -> Numbers:
    return np.where(chance > 0, value / np.maximum(chance, 1e-300), 0)
