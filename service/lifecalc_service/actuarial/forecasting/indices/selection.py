"""Fitting the index model that was asked for, and choosing an ARIMA order."""

from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.forecasting.indices.arma import fit_arma
from lifecalc_service.actuarial.forecasting.indices.autoregression import (
    HIGHEST_ORDER,
    fit_autoregression,
)
from lifecalc_service.actuarial.forecasting.indices.index import (
    FittedIndex,
    IndexModel,
    Series,
    arima,
)
from lifecalc_service.actuarial.forecasting.indices.random_walk import fit_random_walk

_ORDERS = {"random_walk": (0, 1, 0), "ar1": (1, 0, 0)}
_SEARCHED_ORDERS = (0, 1, 2)
_KPSS_AT_5_PERCENT = 0.463
_LARGEST_INVERSE_ROOT = 0.99


def fit_index(series: Series, model: IndexModel) -> FittedIndex:
    p, d, q = _ORDERS.get(model.method) or (model.ar_order, model.difference_order, model.ma_order)
    if p is None or d is None or q is None:
        return _search(series, model)
    if model.include_constant is None:
        model = replace(model, include_constant=d < 2)
    needed = max(d + p + q + bool(model.include_constant) + 1, d + 2 * p + (p > 0))
    if series.years.size < needed:
        raise InputError(
            "", f"needs {needed} values of {series.name}, and the model has {series.years.size}"
        )
    if (p, d, q) == (0, 1, 0):
        return fit_random_walk(series, model)
    if q == 0 and p <= HIGHEST_ORDER:
        return fit_autoregression(series, model, p, d)
    return fit_arma(series, model, p, d, q)


def _search(series: Series, model: IndexModel) -> FittedIndex:
    """Difference while the KPSS test rejects, then take the lowest AICc of p, q <= 2.

    Fits with a root on the unit circle are passed over. Source: Hyndman and Khandakar (2008).
    """
    d = model.difference_order
    if d is None:
        years = np.arange(series.years[0], series.years[-1] + 1)
        values = np.interp(years, series.years, series.values)
        d = next((d for d in (0, 1) if kpss(np.diff(values, d)) < _KPSS_AT_5_PERCENT), 2)
    fits = []
    for p, q, constant in product(
        _SEARCHED_ORDERS if model.ar_order is None else [model.ar_order],
        _SEARCHED_ORDERS if model.ma_order is None else [model.ma_order],
        {d < 2, False} if model.include_constant is None else [model.include_constant],
    ):
        with suppress(InputError):
            fits.append(fit_index(series, arima(p, d, q, constant)))
    if not (fits := [fit for fit in fits if np.isfinite(fit.aicc) and _is_stable(fit)]):
        raise InputError("", f"no ARIMA order fits the {series.years.size} values of {series.name}")
    return min(fits, key=lambda fit: fit.aicc)


def _is_stable(fit: FittedIndex) -> bool:
    roots = np.concatenate([np.roots(np.append(1, -fit.ar)), np.roots(np.append(1, fit.ma))])
    return bool((np.abs(roots) < _LARGEST_INVERSE_ROOT).all())


def kpss(values: Floats) -> float:
    """The statistic for a stationary level, with 3 sqrt(n) / 13 lags (Kwiatkowski et al. 1992)."""
    errors, n = values - values.mean(), values.size
    lags = int(3 * np.sqrt(n) / 13)
    long_run = errors @ errors + 2 * sum(
        (1 - lag / (lags + 1)) * (errors[lag:] @ errors[:-lag]) for lag in range(1, lags + 1)
    )
    return float((errors.cumsum() ** 2).sum() / (n * long_run)) if long_run > 0 else 0.0
