"""The models, each as a declaration for the fitting engine."""

import numpy as np

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.forecasting.model import Declaration, Parameters


def _identify_lee_carter(parameters: Parameters) -> Parameters:
    """sum b = 1 and sum k = 0. Source: Lee and Carter (1992)."""
    scale = parameters.loadings.sum(axis=0)
    if (np.abs(scale) < 1e-9 * np.abs(parameters.loadings).sum(axis=0)).any():
        raise InputError("", "rising and falling ages cancel, so b(x) cannot be scaled to sum to 1")
    level = parameters.indices.mean(axis=1)
    return Parameters(
        parameters.age_effect + parameters.loadings @ level,
        parameters.loadings / scale,
        (parameters.indices - level[:, None]) * scale[:, None],
    )


DECLARATIONS = {
    "lee_carter": Declaration(
        link="log",
        has_age_effect=True,
        loadings=(None,),
        constraints=("sum of b(x) = 1", "sum of k(t) = 0"),
        identify=_identify_lee_carter,
    ),
}
