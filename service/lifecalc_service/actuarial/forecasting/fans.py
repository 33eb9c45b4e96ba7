"""Bounds on rates and on life expectancy from simulated paths."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.forecasting.life_expectancy import LifeExpectancy
from lifecalc_service.actuarial.forecasting.quantiles import Tails
from lifecalc_service.actuarial.forecasting.simulation import Simulation
from lifecalc_service.actuarial.forecasting.tabulation import Tabulation


@dataclass(frozen=True, eq=False)
class Fan:
    """`rates` are [age, year] matrices by name, and `paths` is [path, year, age]."""

    rates: dict[str, Floats]
    life_expectancy: LifeExpectancy | None
    cohort_life_expectancy: LifeExpectancy | None
    paths: Floats


def fan_years(rules: Sequence[Tabulation], horizon: int) -> int:
    """Enough for the cohort of the horizon's last year to reach the last age."""
    return horizon + max(rule.last_age - rule.age if rule.closure else 0 for rule in rules)


def fans(
    simulation: Simulation, rules: Sequence[Tabulation], horizon: int, level: float, kept_count: int
) -> list[Fan]:
    """One for each population, with the first `kept_count` paths."""
    central, count = simulation.central, simulation.sampling.path_count
    tails: dict[tuple[int, str], Tails] = defaultdict(lambda: Tails(count, level))
    kept: list[list[Floats]] = [[] for _ in rules]
    done = 0
    for batch in simulation.batches():
        for index, (rule, mx) in enumerate(zip(rules, batch, strict=True)):
            for name, values in _measures(rule, mx, horizon).items():
                tails[index, name].add(values)
            kept[index].append(mx[: max(kept_count - done, 0), :horizon].copy())
        done += len(batch[0])
    results = []
    for index, rule in enumerate(rules):
        middle = _measures(rule, central.mx(index).T, horizon)
        period, cohort = (
            LifeExpectancy(
                rule.age, central.years[:horizon], middle[name], *tails[index, name].bounds()
            )
            if name in middle
            else None
            for name in ("period", "cohort")
        )
        matrices = (middle["mx"], tails[index, "mx"].mean, *tails[index, "mx"].bounds())
        names = ("mx", "mx_mean", "mx_lower", "mx_upper")
        rates = {name: matrix.T for name, matrix in zip(names, matrices, strict=True)}
        results.append(Fan(rates, period, cohort, np.concatenate(kept[index])))
    return results


def _measures(rule: Tabulation, mx: Floats, horizon: int) -> dict[str, Floats]:
    measures = {"mx": mx[..., :horizon, :]}
    if rule.has_life_expectancy:
        measures["period"] = rule.period_expectancy(measures["mx"])
    if rule.closure:
        measures["cohort"] = rule.cohort_expectancy(mx, horizon)
    return measures
