"""How much of the change over time a model explains."""

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.forecasting.observations import cell_weights, observed_predictor
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import MortalityData


def explained_share(data: MortalityData, spec: ModelSpec, fitted: Floats) -> float:
    """1 - SS(observed - fitted) / SS(observed), on the link's scale and about each age's mean.

    Cells without weight or without deaths are left out. Source: Li and Lee (2005).
    """
    observed = observed_predictor(data, spec.link_name)
    used = np.isfinite(observed) & (cell_weights(data, spec) > 0)
    values = np.where(used, [observed - fitted, observed], 0)
    values -= values.sum(axis=2, keepdims=True) / np.maximum(used.sum(axis=1, keepdims=True), 1)
    left, total = (values**2 * used).sum(axis=(1, 2))
    return float(1 - left / total) if total > 0 else 1.0
