"""Which index model a projection follows."""

from lifecalc_service.actuarial.errors import InputError, within
from lifecalc_service.actuarial.forecasting.indices.index import RANDOM_WALK, IndexModel, Series
from lifecalc_service.actuarial.forecasting.indices.projection import ProjectedIndex, project_index
from lifecalc_service.actuarial.forecasting.indices.selection import fit_index
from lifecalc_service.actuarial.forecasting.model import ProjectionOptions


def follow_index(
    series: Series,
    step_count: int,
    options: ProjectionOptions,
    option: str = "index_model",
    default: IndexModel = RANDOM_WALK,
) -> ProjectedIndex:
    """Project an index by the model under `option`, or else by the default."""
    if series.years.size < 3:
        raise InputError("model", "bounds need a model fitted on at least three years")
    model = options.settled.get(series.name) or getattr(options, option) or default
    with within(option):
        fit = fit_index(series, model)
    return project_index(series, fit, step_count, options.include_drift_error)
