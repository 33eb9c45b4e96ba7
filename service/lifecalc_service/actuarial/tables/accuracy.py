"""How far one set of figures lies from another."""

from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats


@dataclass(frozen=True)
class ErrorMeasures:
    """Means of e², |e|, e, |e / X| and e / X. The last two are fractions, and None if an X is 0."""

    mse: float
    mae: float
    me: float
    mape: float | None
    mpe: float | None


def error_measures(observed: Floats, model: Floats, *, over_model: bool = False) -> ErrorMeasures:
    """With e = observed - model, and X the observed value unless `over_model`.

    Source: Romero Rangel (2012), sections 5.1-5.3, which divides by the model's value.
    """
    error = observed - model
    base = model if over_model else observed
    relative = error / base if base.all() else None
    return ErrorMeasures(
        mse=float(np.mean(error**2)),
        mae=float(np.mean(np.abs(error))),
        me=float(np.mean(error)),
        mape=None if relative is None else float(np.mean(np.abs(relative))),
        mpe=None if relative is None else float(np.mean(relative)),
    )
