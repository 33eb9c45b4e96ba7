"""Fitting an ensemble: each member's forecast and back-test, then the weights."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.forecasting.apci.far_future import NEAR_YEARS
from lifecalc_service.actuarial.forecasting.apci.model import PARTS, ApciModel, fit_apci
from lifecalc_service.actuarial.forecasting.apci.priors import Priors
from lifecalc_service.actuarial.forecasting.ensemble.members import (
    MEMBERS,
    Member,
    forecast_member,
)
from lifecalc_service.actuarial.forecasting.ensemble.model import (
    EnsembleModel,
    MemberForecast,
    read_ensemble,
)
from lifecalc_service.actuarial.forecasting.ensemble.weights import RollingOrigins, Weighting
from lifecalc_service.actuarial.forecasting.model import Estimate, Kind
from lifecalc_service.actuarial.forecasting.observations import years_of
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData

_WILDEST_RATIO = 20


def fit_ensemble(
    spec: ModelSpec,
    data: MortalityData,
    priors: Priors,
    weighting: Weighting,
    members: Sequence[Member] = MEMBERS,
) -> Estimate:
    apci, estimate = fit_apci(spec, data, priors)
    years, origins, warnings = years_of(apci.data[0]), RollingOrigins(apci), [*estimate.warnings]
    forecasts, errors = {}, {}
    for member in members:
        try:
            forecasts[member], errors[member] = _assess(member, apci, origins)
        except InputError as error:
            message = f"{member.name} is left out: {error.problem}"
            warnings.append(Notice("member_dropped", message))
    if not origins.origin_count:
        message = (
            "the history is too short for a back-test, so the members keep their prior weights"
        )
        warnings.append(Notice("no_backtest", message))
    weights = origins.weights(list(errors), np.array(list(errors.values())), weighting)
    saved, reported = [], []
    for (member, log_rates), weight in zip(forecasts.items(), weights, strict=True):
        saved.append(MemberForecast(member.name, weight, log_rates.T.ravel()))
        reported.append(
            {
                "name": member.name,
                "kind": member.kind,
                "jump_off": member.jump_off,
                "first_year": member.window(years)[0],
                "last_year": member.window(years)[-1],
                "horizon": np.arange(1, NEAR_YEARS + 1),
                "weight": weight,
                "backtest_horizon": origins.horizons,
                "backtest_error": np.sqrt(errors[member]),
            }
        )
    model = EnsembleModel(spec, apci.data, apci, saved)
    return replace(estimate, model=model, warnings=warnings, details={"members": reported})


def _assess(member: Member, apci: ApciModel, origins: RollingOrigins) -> tuple[Floats, Floats]:
    """The member's forecast and its squared errors."""
    log_rates = forecast_member(member, apci, years_of(apci.data[0]), NEAR_YEARS)
    distance = np.abs(log_rates - apci.extrapolate(NEAR_YEARS)).max(axis=1)
    if distance.max() > np.log(_WILDEST_RATIO):
        age = apci.data[0].ages[distance.argmax()]
        raise InputError("", f"at age {age} it is off apci by a factor of over {_WILDEST_RATIO}")
    try:
        return log_rates, origins.squared_errors(member)
    except InputError as error:
        raise InputError("", f"in its back-test, {error.problem}") from None


def _fit(spec: ModelSpec, data: tuple[MortalityData, ...]) -> Estimate:
    return fit_ensemble(spec, data[0], Priors(), Weighting())


ENSEMBLE = Kind(_fit, read_ensemble, (*PARTS, "member_forecasts"), options={"cell_weights": None})
