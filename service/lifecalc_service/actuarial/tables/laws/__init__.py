"""Laws of mortality. A new law is one `Formula` and its entry in `FORMULAS`."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.laws import classical
from lifecalc_service.actuarial.tables.laws.formula import Formula

FORMULAS: dict[str, Formula] = {
    "de_moivre": classical.DE_MOIVRE,
    "gompertz": classical.GOMPERTZ,
    "makeham": classical.MAKEHAM,
    "weibull": classical.WEIBULL,
}


@dataclass(frozen=True, eq=False)
class Law:
    """A formula with values for its parameters."""

    kind: str
    parameters: Mapping[str, float]

    def __post_init__(self) -> None:
        formula = FORMULAS[self.kind]
        if set(self.parameters) != set(formula.parameters):
            wanted, given = ", ".join(formula.parameters), ", ".join(sorted(self.parameters))
            raise InputError("parameters", f"{self.kind} takes {wanted}; got {given or 'none'}")
        if not formula.is_valid(**self.parameters):
            raise InputError(
                "parameters", f"{self.kind} needs {formula.domain}; got {dict(self.parameters)}"
            )

    def force(self, age: Floats) -> Floats:
        """mu at exact ages; infinite where nobody is left."""
        with np.errstate(over="ignore", divide="ignore"):
            return FORMULAS[self.kind].force(age, **self.parameters)

    def hazard(self, age: Floats, span: Floats | float) -> Floats:
        """The integral of mu from `age` over `span` years, so that survival is exp(-hazard)."""
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            total = FORMULAS[self.kind].hazard(age, span, **self.parameters)
        # Past the end of life the formulas give inf - inf or 0 / 0.
        return np.where(np.equal(span, 0), 0, np.where(np.isnan(total), np.inf, total))

    def qx(self, age: Floats) -> Floats:
        return -np.expm1(-self.hazard(age, 1.0))
