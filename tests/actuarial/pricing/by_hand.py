"""A slow valuation, one payment at a time, that shares nothing with the service."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from lifecalc import Basis, Contract, MortalityTable

FIRST_AGE, FIRST_YEAR = 60, 2020
AGE_RATES = [0.02, 0.05, 0.04, 0.1, 0.15, 0.2, 0.3, 0.45, 0.6, 0.8, 1]
RATES = [[q if q == 1 else q * 0.97**year for q in AGE_RATES] for year in range(16)]
TABLE = MortalityTable(FIRST_AGE, np.ravel(RATES), first_year=FIRST_YEAR, age_count=len(AGE_RATES))
SPOT_RATES = {0.5: 0.01, 2: 0.03, 3.25: 0.025, 7: 0.06}
EXPENSES = {
    "initial": 30,
    "initial_premium_share": 0.3,
    "renewal": 7,
    "renewal_premium_share": 0.04,
    "claim": 11,
    "annuity": 5,
}
LAPSES = [0.1, 0.05]
LIFETIME = 16
NEAR = 1e-9


def discount(time):
    points = [(0, 0)] + [(t, -t * math.log1p(rate)) for t, rate in SPOT_RATES.items()]
    for (start, low), (stop, high) in pairwise(points):
        if time <= stop:
            return math.exp(low + (high - low) * (time - start) / (stop - start))
    return 1.06**-time


@dataclass
class Policy:
    product: str
    ages: list
    status: str = "single"
    term: float | None = None
    deferral: float = 0
    guarantee: float = 0
    timing: str | None = None
    frequency: int = 1
    growth: dict = field(default_factory=dict)
    reversion: float | None = None
    premium_term: float | None = None
    premium_frequency: int = 1
    premium_growth: dict = field(default_factory=dict)
    premium_status: str | None = None
    rule: str = "udd"
    amount: float = 1000

    def contract(self):
        names = "status term deferral guarantee timing frequency growth reversion amount"
        terms = {name: getattr(self, name) for name in names.split()}
        premium = {
            "term": self.premium_term,
            "frequency": self.premium_frequency,
            "growth": self.premium_growth,
            "status": self.premium_status,
        }
        return Contract(self.product, self.ages, premium=premium, **terms)

    def row(self):
        names = "product status term deferral guarantee timing frequency reversion amount"
        names += " premium_term premium_frequency premium_status"
        return {
            **{name: getattr(self, name) for name in names.split()},
            **dict(zip(("age", "second_age"), self.ages, strict=False)),
            **{f"growth_{name}": value for name, value in self.growth.items()},
            **{f"premium_growth_{name}": value for name, value in self.premium_growth.items()},
        }

    def basis(self):
        curve = {"maturity": list(SPOT_RATES), "spot_rate": list(SPOT_RATES.values())}
        return Basis(
            TABLE,
            {"curve": curve},
            year=FIRST_YEAR,
            fractional=self.rule,
            expenses=EXPENSES,
            lapse_rates=LAPSES,
        )

    def survivors(self, age, time):
        left, years, alive = age % 1 + time, 0, 1.0
        while left > NEAR and alive:
            q, part = RATES[years][int(age) + years - FIRST_AGE], min(left, 1)
            alive *= 1 - part * q if self.rule == "udd" else (1 - q) ** part
            left, years = left - 1, years + 1
        return alive

    def chance(self, status, now, time, living):
        lives = [
            self.survivors(age, time) / self.survivors(age, now) if is_alive else 0
            for age, is_alive in zip(self.ages, living, strict=False)
        ]
        x, y = lives[0], lives[-1]
        return {
            "single": x,
            "second": y,
            "joint": x * y,
            "last_survivor": x + y - x * y,
            "reversionary": y - x * y,
            "joint_and_survivor": x,
        }[status]

    @property
    def premium_years(self):
        if self.premium_term:
            return self.premium_term
        if self.product == "annuity":
            return self.deferral or 1
        return self.deferral + (self.term or 99)

    def staying(self, now, time):
        last = min(self.premium_years, self.deferral if self.product == "annuity" else 99)
        years = [
            k for k in range(1, int(time) + 2) if now + NEAR < k <= time + NEAR and k < last - NEAR
        ]
        return math.prod(1 - LAPSES[min(k, len(LAPSES)) - 1] for k in years)

    def legs(self, now=0, living=(True, True)):
        """The benefits, the fixed expenses, and the premium annuity before and after its shares."""
        benefits, expenses = 0, EXPENSES["initial"] * (now == 0)
        for time, size, chance, cost in self.payments(now, living):
            benefits += discount(time) / discount(now) * size * chance
            expenses += discount(time) / discount(now) * cost
        premiums = retained = 0
        count, years = self.premium_frequency, self.premium_years
        payers = self.premium_status or ("joint" if len(self.ages) == 2 else "single")
        due = [k for k in range(LIFETIME * count) if k / count < years - NEAR]
        first_year = sum(factor(self.premium_growth, years, 0) for k in due if k < count)
        for k in due:
            if (time := k / count) >= now - NEAR:
                value = discount(time) / discount(now) * self.staying(now, time)
                value *= self.chance(payers, now, time, living)
                size = factor(self.premium_growth, years, k // count) / first_year
                share = EXPENSES["initial_premium_share" if k < count else "renewal_premium_share"]
                premiums += value * size
                retained += value * size * (1 - share)
                expenses += value * EXPENSES["renewal"] / count * (k >= count)
        return benefits, expenses, premiums, retained

    def payments(self, now, living):
        """Each benefit's time, size and chance, and its expected expense."""

        def holds(time, status=self.status):
            return self.chance(status, now, time, living)

        count, start = self.frequency, self.deferral
        for k in range(round((self.term or LIFETIME) * count)):
            begin, end = start + k / count, start + (k + 1) / count
            size = self.amount * factor(self.growth, self.term, k // count)
            if self.product == "annuity":
                time = end if self.timing == "immediate" else begin
                if time < now + (NEAR if self.timing == "immediate" else -NEAR):
                    continue
                full = holds(time)
                if k < self.guarantee * count:
                    full = 1 if now > start + NEAR else holds(start)
                partial = (1 - full) * holds(time, "second") if self.reversion else 0
                stays = self.staying(now, time)
                chance = (full + partial * (self.reversion or 0)) * stays
                cost = (full + partial) * stays * EXPENSES["annuity"] / count
                yield time, size / count, chance, cost
            elif self.product != "pure_endowment" and end > now + NEAR:
                begin = max(begin, now)
                cuts = [begin, *(year for year in range(40) if begin < year < end), end]
                dying = sum((holds(a) - holds(b)) * self.staying(now, a) for a, b in pairwise(cuts))
                yield end, size, dying, dying * EXPENSES["claim"]
        if self.product.endswith("endowment"):
            end = start + self.term
            chance = holds(end) * self.staying(now, end)
            size = self.amount * factor(self.growth, self.term, math.ceil(self.term) - 1)
            yield end, size, chance, chance * EXPENSES["claim"]

    def figures(self, now=0, living=(True, True)):
        benefits, expenses, premiums, retained = self.legs()
        net, gross = benefits / premiums, (benefits + expenses) / retained
        left = self.legs(now, living)
        return {
            "epv": benefits,
            "net_premium": net,
            "gross_premium": gross,
            "net_policy_value": left[0] - net * left[2],
            "gross_policy_value": left[0] + left[1] - gross * left[3],
        }


def factor(growth, term, year):
    if growth.get("kind") == "increasing":
        return year + 1
    if growth.get("kind") == "decreasing":
        return term - year
    return (1 + growth.get("rate", 0)) ** year
