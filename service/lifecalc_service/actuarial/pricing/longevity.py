"""The value of policies on each of many futures of mortality.

A future is a table's q as [year, age]; a batch of them is [path, year, age]. Each holding is laid
out once on a stand-in table, whose lives last as long as they can in any future.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.pricing import payments
from lifecalc_service.actuarial.pricing.basis import Basis
from lifecalc_service.actuarial.pricing.cover import Cover
from lifecalc_service.actuarial.pricing.faults import Numbers
from lifecalc_service.actuarial.pricing.longevity_weights import (
    Diagonals,
    Liability,
    SurvivalWeights,
    is_linear,
)
from lifecalc_service.actuarial.pricing.mortality import WIDTH
from lifecalc_service.actuarial.pricing.portfolio import Holding
from lifecalc_service.actuarial.pricing.survival import Life
from lifecalc_service.actuarial.pricing.valuation import legs

_STAND_IN_QX = 0.05
_CHANCES_AT_ONCE = 200_000


def stand_in(basis: Basis, classes: Iterable[str]) -> Basis:
    """The basis with a middling q in those classes, up to a last age where it is 1."""
    mortality = dict(basis.classes)
    for name in classes:
        table = mortality[name].table
        rates = np.full_like(table.rates, _STAND_IN_QX)
        rates[:, -1][table.rates[:, -1] == 1] = 1
        mortality[name] = replace(mortality[name], table=replace(table, rates=rates), multiplier=1)
    return replace(basis, classes=tuple(mortality.items()))


class PathValuation:
    """`sources` says which of the simulated tables each risk class follows; others are fixed.

    The holdings are on the `stand_in` of `basis`. Values are right up to a sum that is the same in
    every future, so compare them with that of the central one.
    """

    def __init__(
        self,
        holdings: Iterable[Holding],
        basis: Basis,
        sources: Mapping[str, int],
        liability: Liability,
    ) -> None:
        self._basis, self._sources, self._liability = basis, sources, liability
        self._weights: dict[str, SurvivalWeights] = {}
        self._others: list[tuple[Holding, int]] = []
        self.last_year = 0
        """The last calendar year whose rates matter."""
        for holding in holdings:
            cover = holding.cover
            if not (moving := self._moving(cover)):
                continue
            for _, life in moving.values():
                reach = life.year + life.offset + np.minimum(cover.horizon, life.end)
                self.last_year = max(self.last_year, int(np.max(reach)) + 1)
            if is_linear(cover):
                name = cover.contract.risk_class
                self._weights.setdefault(name, SurvivalWeights(basis, name)).add(holding, liability)
            else:
                streams = (payments.premiums(cover), *payments.benefits(cover))
                self._others.append((holding, sum(np.size(each.chance) for each in streams)))

    @property
    def work(self) -> int:
        """About how many chances are computed for each path."""
        linear = sum(weights.size for weights in self._weights.values())
        return linear + sum(size for _, size in self._others)

    def values(self, futures: Sequence[Floats]) -> Floats:
        """[path], from a batch for each simulated table."""
        count = len(futures[0])
        values = np.zeros(count)
        for name, weights in self._weights.items():
            values += weights.values(futures[self._sources[name]])
        for holding, size in self._others:
            step = _CHANCES_AT_ONCE // max(size, WIDTH * holding.count.size) + 1
            for paths in (slice(first, first + step) for first in range(0, count, step)):
                values[paths] += self._revalued(holding, [qx[paths] for qx in futures])
        return values

    def _moving(self, cover: Cover) -> dict[int, tuple[str, Life]]:
        names = cover.contract.risk_class, cover.contract.second_risk_class
        return {
            index: (names[index], life)
            for index, life in enumerate(cover.lives)
            if names[index] in self._sources and cover.contract.alive[index]
        }

    def _revalued(self, holding: Holding, futures: Sequence[Floats]) -> Floats:
        """The ordinary valuation, with an axis of paths in front of policies and payments."""
        lives = list(holding.cover.lives)
        for index, (name, life) in self._moving(holding.cover).items():
            lives[index] = _on_paths(life, self._basis, name, futures[self._sources[name]])
        found = legs(replace(holding.cover, lives=tuple(lives)))
        value = holding.amount * found.benefits
        if self._liability == "net_policy_value":
            value = value - holding.premium * found.premiums
        elif self._liability == "gross_policy_value":
            value = value + holding.count * found.expenses - holding.premium * found.retained
        return np.asarray(np.sum(value, axis=(-2, -1)))


@dataclass(frozen=True, eq=False)
class _LifeOnPaths(Life):
    """Its payments are laid out alike on every path."""

    common_end: Numbers

    @property
    def end(self) -> Numbers:
        return self.common_end


def _on_paths(life: Life, basis: Basis, name: str, futures: Floats) -> Life:
    entries = np.broadcast_arrays(life.cohorts.age[life.row], life.year)
    (age, year), row = np.unique(np.reshape(entries, (2, -1)), axis=1, return_inverse=True)
    qx, lx = Diagonals(basis, name, age, year, WIDTH).read(futures)
    cohorts = replace(life.cohorts, qx=qx.reshape(-1, WIDTH), lx=lx.reshape(-1, WIDTH))
    rows = age.size * np.arange(len(futures))[:, None, None] + row.reshape(-1, 1)
    return _LifeOnPaths(life.mortality, life.rule, cohorts, rows, life.offset, life.year, life.end)


def risk_measures(values: Floats, level: float) -> dict[str, float]:
    """The quantile at `level`, and the mean of the values in the worst 1 - level of the paths."""
    ordered, tail = np.sort(values)[::-1], values.size * (1 - level)
    shares = np.clip(tail - np.arange(values.size), 0, 1)
    return {
        "mean": float(values.mean()),
        "standard_deviation": float(values.std(ddof=1)),
        "value_at_risk": float(np.quantile(values, level)),
        "expected_shortfall": float(shares @ ordered / tail),
    }
