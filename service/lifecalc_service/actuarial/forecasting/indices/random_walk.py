"""The random walk with drift, in closed form."""

import numpy as np

from lifecalc_service.actuarial.forecasting.indices.index import (
    FittedIndex,
    IndexModel,
    Series,
    profile_log_likelihood,
)


def fit_random_walk(series: Series, model: IndexModel) -> FittedIndex:
    """drift = (last - first) / span; a gap of g years is one step of g times the variance.

    Source: Li, Lee and Tuljapurkar (2004), for unevenly spaced years.
    """
    years, values = series.years, series.values
    gaps, span = np.diff(years), int(years[-1] - years[0])
    drift = float(values[-1] - values[0]) / span if model.include_constant else None
    errors = (np.diff(values) - (drift or 0) * gaps) / np.sqrt(gaps)
    residuals = np.full(span, np.nan)
    residuals[years[1:] - years[0] - 1] = errors
    squared_error = float(errors @ errors)
    return FittedIndex(
        model=model,
        difference_order=1,
        ar=np.empty(0),
        ma=np.empty(0),
        constant=drift,
        constant_precision=span,
        history=np.interp(np.arange(years[0], years[-1] + 1), years, values),
        residuals=residuals,
        squared_error=squared_error,
        observation_count=gaps.size,
        log_likelihood=float(
            profile_log_likelihood(squared_error, gaps.size) - np.log(gaps).sum() / 2
        ),
    )
