"""BacktestModels."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from lifecalc_service.actuarial.errors import InputError, Notice, within
from lifecalc_service.actuarial.forecasting import backtest
from lifecalc_service.actuarial.forecasting.backtest import Candidate, Design, ScoredRate, Trial
from lifecalc_service.actuarial.forecasting.fitting import with_defaults
from lifecalc_service.actuarial.forecasting.observations import years_of
from lifecalc_service.actuarial.forecasting.scores import count_wins, ranks, score
from lifecalc_service.actuarial.tables.data import MortalityData
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.data import DataSchema
from lifecalc_service.api.forecaster.models import SpecSchema, check_fit_size, read_populations
from lifecalc_service.api.forecaster.projections import ProjectionSchema
from lifecalc_service.api.schema import Horizon, Level, Schema, WholeAge, YearColumn

CACHED = True

_Count = Annotated[int, Field(ge=1)]
_CONTESTS = ("rmse", "mape")
_BY_YEAR = ("rmse", "mape", "log_rmse", "coverage")


class CandidateSchema(ProjectionSchema):
    spec: SpecSchema
    name: str = ""


class Request(Schema):
    data: list[DataSchema]
    models: list[CandidateSchema]
    horizon: Horizon
    origin_count: _Count | None = None
    origin_step: _Count | None = None
    window: Annotated[int, Field(ge=3)] | None = None
    level: Level = 0.95
    include_sampling_noise: bool | None = None
    rate: ScoredRate = "mx"
    rank_by: Literal["log_rmse", "rmse", "mape", "interval_score", "wins"] = "log_rmse"
    first_age: WholeAge | None = None
    last_age: WholeAge | None = None
    excluded_years: YearColumn | None = None


def is_heavy(request: object) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    data = read_populations(request.data, context.limits)
    candidates, design = _candidates(request.models), _design(request, data)
    runs = len(candidates) * design.origins.size
    context.limits.check(
        "fits", runs * len(data), "models", "fits (models x origins x populations)"
    )
    cells = runs * request.horizon * sum(own.ages.size for own in data)
    context.limits.check("values", cells, "models", "forecast rates")
    for candidate in candidates:
        check_fit_size(data, candidate.spec, context.limits)
    actual = backtest.outcomes(data, design)
    trials = {c.name: backtest.try_candidate(c, data, actual, design) for c in candidates}

    # A year without any death has no relative error, for any model.
    years = {
        name: [(c, found) for c in trial.comparisons if (found := score([c], design.level))]
        for name, trial in trials.items()
        if not trial.error
    }
    if not all(years.values()):
        raise InputError("data", "has no deaths in the years and ages that are scored")
    rows = [
        {"model": name, "population": c.population, "origin": c.origin, "year": c.year}
        | {measure: found[measure] for measure in _BY_YEAR}
        for name, scored in years.items()
        for c, found in scored
    ]
    scores = {name: score(trials[name].comparisons, design.level) for name in years}
    warnings = _warnings(trials)
    if scores:
        errors = [[found[m] for _, found in own for m in _CONTESTS] for own in years.values()]
        warnings += _rank(list(scores.values()), np.array(errors), request.rank_by)
    return {
        "scores": [
            {"name": name, "error": trial.error, **scores.get(name, {})}
            for name, trial in trials.items()
        ],
        "by_year": {column: [row[column] for row in rows] for column in (rows[0] if rows else ())},
        "best": min(scores, key=lambda name: scores[name]["rank"], default=""),
        "origins": design.origins,
        "level": design.level,
        "include_sampling_noise": design.include_sampling_noise,
        "rate": design.rate,
        "rank_by": request.rank_by,
        "warnings": warnings,
    }


def _candidates(models: Sequence[CandidateSchema]) -> list[Candidate]:
    candidates: list[Candidate] = []
    kinds = Counter(model.spec.kind for model in models if not model.name)
    for index, model in enumerate(models):
        kind = model.spec.kind
        name = model.name or (kind if kinds[kind] == 1 else f"{kind}[{index}]")
        with within(f"models[{index}]"):
            if name in (candidate.name for candidate in candidates):
                raise InputError("name", f"{name[:100]!r} is also that of an earlier model")
            with within("spec"):
                spec = with_defaults(model.spec.to_domain())
            candidates.append(Candidate(name, spec, model.projection_options(kind)))
    return candidates


def _design(request: Request, data: Sequence[MortalityData]) -> Design:
    spans = []
    for index, own in enumerate(data):
        with within(f"data[{index}]"):
            spans.append(years_of(own))
    years = spans[0][np.all([np.isin(spans[0], span) for span in spans], axis=0)]
    if not years.size:
        raise InputError("data", "the populations have no year in common")
    origins = backtest.rolling_origins(
        years, request.horizon, request.window, request.origin_count, request.origin_step
    )
    noise = request.include_sampling_noise
    return Design(
        origins,
        request.horizon,
        request.window,
        request.level,
        all(own.deaths is not None for own in data) if noise is None else noise,
        request.rate,
        request.first_age,
        request.last_age,
        request.excluded_years,
    )


def _rank(scores: list[dict[str, Any]], errors: Any, rank_by: str) -> list[Notice]:
    """Add wins and rank to each model's scores."""
    wins, ties = count_wins(errors)
    order = -wins if rank_by == "wins" else np.array([own[rank_by] for own in scores])
    for own, won, rank in zip(scores, wins.tolist(), ranks(order).tolist(), strict=True):
        own.update(wins=won, rank=rank)
    message = f"{ties} contests were tied, and count for each model that tied"
    return [Notice("wins_shared", message)] if ties else []


def _warnings(trials: dict[str, Trial]) -> list[Notice]:
    warnings = [notice for trial in trials.values() for notice in trial.warnings]
    warnings += [
        Notice("model_failed", f"{name} failed {trial.error}")
        for name, trial in trials.items()
        if trial.error
    ]
    comparisons = max((trial.comparisons for trial in trials.values()), key=len)
    if zeros := sum(int((c.observed == 0).sum()) for c in comparisons):
        message = f"{zeros} observed rates of 0 count only in mse, rmse, mae and me"
        warnings.append(Notice("zero_rates_left_out", message))
    return warnings
