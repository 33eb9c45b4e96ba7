"""The members, and what each forecasts from a given history."""

from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.forecasting.apci.model import ApciModel
from lifecalc_service.actuarial.forecasting.apci.priors import in_pandemic
from lifecalc_service.actuarial.forecasting.model import JumpOff, ProjectionOptions
from lifecalc_service.actuarial.forecasting.observations import subset, years_of
from lifecalc_service.actuarial.forecasting.outlook import look_ahead
from lifecalc_service.actuarial.forecasting.spec import ModelSpec

_SHORTEST_WINDOW = 5


@dataclass(frozen=True)
class Member:
    """A kind of model on the whole history, or on its recent half."""

    kind: str
    recent: bool = False
    jump_off: JumpOff = "fitted"

    @property
    def name(self) -> str:
        return self.kind + "_recent" * self.recent + "_observed" * (self.jump_off == "observed")

    def window(self, years: Ints) -> Ints:
        """The years that it is fitted to. Only the penalised model can see past a pandemic."""
        ordinary = years[~in_pandemic(years)]
        count = max(ordinary.size // 2, _SHORTEST_WINDOW)
        if self.recent and ordinary.size > count:
            years = years[years >= ordinary[-count]]
        return years if self.kind == "apci" else years[~in_pandemic(years)]


MEMBERS = (
    Member("apci"),
    Member("apci", recent=True),
    Member("lee_carter", jump_off="observed"),
    Member("lee_carter", recent=True),
    Member("apc", jump_off="observed"),
    Member("apc", recent=True),
    Member("cbd", jump_off="observed"),
    Member("plat", recent=True),
)


def forecast_member(member: Member, apci: ApciModel, years: Ints, year_count: int) -> Floats:
    """[age, year]: ln m after the last of `years`, from the counts of those years alone.

    Raises InputError if the member has no sound forecast.
    """
    # The registry of kinds lists the ensemble, so it cannot be imported before this module is.
    from lifecalc_service.actuarial.forecasting.fitting import fit_model

    window, counts = member.window(years), apci.terms.data
    if member.kind == "apci":
        is_whole = window.size == years_of(counts).size
        return (apci if is_whole else apci.on_years(window)).extrapolate(year_count)
    if window.size < _SHORTEST_WINDOW:
        raise InputError("", f"it needs {_SHORTEST_WINDOW} years outside 2020-2023")
    data = subset(counts, slice(None), np.isin(years_of(counts), window))
    estimate = fit_model([data], ModelSpec(member.kind))
    if not estimate.converged:
        raise InputError("", "its fit found no optimum")
    skipped = int(years[-1] - window[-1])
    options = ProjectionOptions(jump_off=member.jump_off)
    with np.errstate(all="ignore"):
        log_rates = np.log(look_ahead(estimate.model, skipped + year_count, options).mx())
    if not np.isfinite(log_rates).all():
        raise InputError("", "its rates run to 0 or to infinity")
    return np.asarray(log_rates[:, skipped:])
