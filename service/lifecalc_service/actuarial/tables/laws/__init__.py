"""Laws of mortality. A new law is one `Formula` and its entry in `FORMULAS`."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.laws import classical, lifespan, logistic
from lifecalc_service.actuarial.tables.laws.formula import Formula, LawRate

FORMULAS: dict[str, Formula] = {
    "de_moivre": classical.DE_MOIVRE,
    "gompertz": classical.GOMPERTZ,
    "makeham": classical.MAKEHAM,
    "weibull": classical.WEIBULL,
    "second_makeham": classical.SECOND_MAKEHAM,
    "logit_linear": logistic.LOGIT_LINEAR,
    "kannisto": logistic.KANNISTO,
    "siler": lifespan.SILER,
    "heligman_pollard": lifespan.HELIGMAN_POLLARD,
}

_SYMBOLS = {"force": "mu", "mx": "m", "qx": "q"}


def check_rate(kind: str, rate: LawRate) -> None:
    if rate == "force" and FORMULAS[kind].integral is None:
        raise InputError("rate", f"{kind} gives qx or mx, not the force")


@dataclass(frozen=True, eq=False)
class Law:
    """A formula with values for its parameters, in x = age - `age_origin`.

    The formula gives `rate`, by default the one that it is stated on: the force at exact ages, or
    m or q for the year from each whole age, within which the force is then constant.
    """

    kind: str
    parameters: Mapping[str, float]
    rate: LawRate | None = None
    age_origin: int = 0

    def __post_init__(self) -> None:
        formula = FORMULAS[self.kind]
        if set(self.parameters) != set(formula.parameters):
            wanted, given = ", ".join(formula.parameters), ", ".join(sorted(self.parameters))
            raise InputError("parameters", f"{self.kind} takes {wanted}; got {given or 'none'}")
        if not formula.is_valid(*self._values):
            raise InputError(
                "parameters", f"{self.kind} needs {formula.domain}; got {dict(self.parameters)}"
            )
        check_rate(self.kind, self._rate)

    @property
    def formula(self) -> str:
        """The formula in words, such as "m(x) = b c^x, with x = age - 60"."""
        x = f"age - {self.age_origin}" if self.age_origin else "age"
        return f"{_SYMBOLS[self._rate]}(x) = {FORMULAS[self.kind].text}, with x = {x}"

    def force(self, age: Floats) -> Floats:
        """mu at exact ages; infinite where nobody is left."""
        if self._rate != "force":
            return self.yearly_hazard(np.floor(age))
        with np.errstate(over="ignore", divide="ignore"):
            return FORMULAS[self.kind].curve(age - self.age_origin, *self._values)

    def hazard(self, age: Floats, span: Floats | float) -> Floats:
        """The integral of mu from `age` over `span` years, so that survival is exp(-hazard)."""
        integral = FORMULAS[self.kind].integral
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            if integral is not None and self._rate == "force":
                total = integral(age - self.age_origin, span, *self._values)
            else:
                total = self._stepped_hazard(age, age + span)
        # Past the end of life the formulas give inf - inf or 0 / 0.
        return np.where(np.equal(span, 0), 0, np.where(np.isnan(total), np.inf, total))

    def yearly_hazard(self, age: Floats) -> Floats:
        """-ln p for the year from each whole age."""
        return FORMULAS[self.kind].yearly_hazard(age - self.age_origin, self._rate, self._values)

    def qx(self, age: Floats) -> Floats:
        """q at whole ages."""
        return -np.expm1(-self.yearly_hazard(age))

    @property
    def _rate(self) -> LawRate:
        return self.rate or FORMULAS[self.kind].rate

    @property
    def _values(self) -> list[float]:
        return [self.parameters[name] for name in FORMULAS[self.kind].parameters]

    def _stepped_hazard(self, start: Floats, end: Floats) -> Floats:
        ages = np.arange(self.age_origin, np.max(end, initial=self.age_origin) + 1.0)
        total = np.append(0, self.yearly_hazard(ages[:-1]).cumsum())
        return np.asarray(np.interp(end, ages, total) - np.interp(start, ages, total))
