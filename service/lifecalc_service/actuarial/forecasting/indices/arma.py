"""General ARIMA by statsmodels, which is imported only when one is asked for."""

import warnings

import numpy as np

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.forecasting.indices.index import FittedIndex, IndexModel, Series


def fit_arma(series: Series, model: IndexModel, p: int, d: int, q: int) -> FittedIndex:
    """Exact maximum likelihood by the Kalman filter, stationary and invertible."""
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    # The optimiser and the diffuse start both expect errors of about unit size.
    unit = float(np.diff(series.values).std()) or 1.0
    origin = series.values[0] if d or model.include_constant else 0
    values = (series.on_every_year() - origin) / unit
    trend = np.arange(values.size) ** d / max(d, 1) if model.include_constant else None
    try:
        with warnings.catch_warnings(action="ignore"):
            fit = SARIMAX(values, trend, order=(p, d, q), use_exact_diffuse=True).fit(
                disp=False, maxiter=200, cov_type="none"
            )
    except (np.linalg.LinAlgError, ValueError, IndexError):
        fit = None
    if fit is None or not (fit.mle_retvals["converged"] and np.isfinite(fit.llf)):
        raise InputError("", f"ARIMA({p},{d},{q}) finds no optimum for {series.name}")
    ar, ma = (np.asarray(fit.polynomial_ar[1:]) * -1, np.asarray(fit.polynomial_ma[1:]))
    count = series.years.size - d
    history = np.where(np.isnan(values), fit.smoother_results.smoothed_forecasts[0], values)
    return FittedIndex(
        model=model,
        difference_order=d,
        ar=ar,
        ma=ma,
        constant=None if trend is None else float(fit.params[0] * unit + (0 if d else origin)),
        # The large-sample value, but no better than one error shared by the whole series.
        constant_precision=float(
            np.clip(count * ((1 - ar.sum()) / max(1 + ma.sum(), 1e-6)) ** 2, 1 - ar.sum(), count**2)
        ),
        history=history * unit + origin,
        residuals=(fit.smoother_results.smoothed_state_disturbance[0, :-1] * unit)[max(d - 1, 0) :]
        if q
        else np.asarray(fit.resid[d:] * unit),
        squared_error=float(fit.params[-1] * unit**2 * count),
        observation_count=count,
        log_likelihood=float(fit.llf_obs[d:].sum() - count * np.log(unit)),
    )
