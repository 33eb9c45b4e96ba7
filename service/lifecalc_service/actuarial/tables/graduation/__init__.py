"""Graduation. A new method is one `Smoother` and its entry in `SMOOTHERS`."""

from collections.abc import Callable
from functools import partial

from lifecalc_service.actuarial.tables.graduation import splines, whittaker, windows
from lifecalc_service.actuarial.tables.graduation.surface import Smoother

SMOOTHERS: dict[str, Callable[..., Smoother]] = {
    "whittaker_henderson": whittaker.WhittakerHenderson,
    "moving_average": partial(windows.LocalPolynomial, kernel="uniform"),
    "nearest_neighbour": windows.NearestNeighbour,
    "kernel": partial(windows.LocalPolynomial, kernel="gaussian"),
    "local_regression": partial(windows.LocalPolynomial, kernel="tricube", degree=1),
    "regression_spline": splines.RegressionSpline,
    "smoothing_spline": splines.SmoothingSpline,
    "thin_plate": splines.ThinPlate,
}
