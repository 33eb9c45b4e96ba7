"""The table that every price is computed on."""

from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.tables.data import MAX_AGE, Sex
from lifecalc_service.actuarial.tables.laws import Law

_QUADRATURE_NODES, _QUADRATURE_WEIGHTS = np.polynomial.legendre.leggauss(12)


@dataclass(frozen=True, eq=False)
class SelectRates:
    """q[x]+s as an [issue age, s] matrix, in which NaN marks a cell that the table lacks.

    With a law, the force s years after selection is the law's times force_factor^(period - s).
    """

    first_age: int
    rates: Floats
    force_factor: float | None = None

    @property
    def period(self) -> int:
        return int(self.rates.shape[1])

    def as_fields(self) -> dict[str, object]:
        """The saved form: a row for each cell that the table has."""
        age, duration = np.nonzero(~np.isnan(self.rates))
        return {
            "issue_age": self.first_age + age,
            "policy_year": duration + 1,
            "qx": self.rates[age, duration],
            "force_factor": self.force_factor,
        }


@dataclass(frozen=True, eq=False)
class MortalityTable:
    """One-year probabilities of death as a [year, age] matrix; a static table has one row.

    An open last group has q = 1, and `open_mx` keeps its central rate for each year. The arrays
    are shared between requests, so they are read-only.
    """

    first_age: int
    rates: Floats
    first_year: int | None = None
    open_ended: bool = False
    open_mx: Floats | None = None
    select: SelectRates | None = None
    law: Law | None = None
    name: str = ""
    source: str = ""
    sex: Sex | None = None

    def __post_init__(self) -> None:
        rates = np.array(self.rates, dtype=float, ndmin=2, order="C")
        rates.flags.writeable = False
        object.__setattr__(self, "rates", rates)

    @property
    def last_age(self) -> int:
        return self.first_age + int(self.rates.shape[1]) - 1

    @property
    def last_year(self) -> int | None:
        return None if self.first_year is None else self.first_year + len(self.rates) - 1

    @property
    def ages(self) -> Ints:
        return np.arange(self.first_age, self.last_age + 1)

    def as_fields(self) -> dict[str, object]:
        """The saved form."""
        fields = {name: value for name, value in vars(self).items() if name != "rates"}
        return {**fields, "qx": self.rates.ravel(), "age_count": self.rates.shape[1]}


def tabulate(law: Law, first_age: int = 0, last_age: int = MAX_AGE) -> MortalityTable:
    """q(x) = 1 - exp(-integral of mu over the year), up to the first q of 1 or to `last_age`.

    The last q is made 1 only if hardly anyone reaches it; otherwise the table stays unclosed.
    """
    first_age = max(first_age, law.age_origin)
    qx = law.qx(np.arange(first_age, last_age + 1.0))
    if (certain := np.flatnonzero(qx == 1)).size:
        qx = qx[: certain[0] + 1]
    elif np.prod(1 - qx) < 1e-12:
        qx[-1] = 1
    return MortalityTable(first_age, qx, law=law, name=law.kind)


def select_hazard(
    law: Law,
    force_factor: float,
    period: int,
    issue_age: Floats,
    start: Floats,
    span: Floats | float,
) -> Floats:
    """The integral of force_factor^(period - s) mu(issue_age + s) from s = `start` over `span`.

    Gauss-Legendre quadrature, exact to rounding for spans of a year inside the select period.
    """
    half = np.asarray(span) / 2
    s = (start + half)[..., None] + half[..., None] * _QUADRATURE_NODES
    force = force_factor ** (period - s) * law.force(issue_age[..., None] + s)
    return np.asarray(half * (force @ _QUADRATURE_WEIGHTS))


def select_from_law(law: Law, force_factor: float, period: int, issue_ages: Ints) -> SelectRates:
    """The select rates that a law and its force factor imply."""
    ages = issue_ages[:, None].astype(float)
    hazard = select_hazard(law, force_factor, period, ages, np.arange(float(period)), 1.0)
    return SelectRates(int(issue_ages[0]), -np.expm1(-hazard), force_factor)
