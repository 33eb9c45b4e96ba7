"""Maximum likelihood for any declared model, by a damped Newton method."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from lifecalc_service.actuarial.forecasting.linear.equations import Curvature
from lifecalc_service.actuarial.forecasting.linear.problem import Point, Problem
from lifecalc_service.actuarial.forecasting.linear.terms import Parameters

_MOST_STEPS = 200
_LEADERS_TURNS = 3
_SHORTEST_LENGTH = 1e-6
# A longer move can strand a thin cohort where its rates, and so its curvature, vanish.
_LONGEST_MOVE = 3
# The error after a step is about its size times that of the step before.
_SHORT_STEP, _LAST_STEP = 1e-2, 1e-5


def maximise(
    problem: Problem,
    *starts: Parameters,
    most_steps: int = _MOST_STEPS,
    last_step: float = _LAST_STEP,
    guide: Curvature | None = None,
) -> Point:
    """The highest point reached from the starts, of which the leader takes most steps.

    A start is given up once another has converged above it. Converged means that a full Newton
    step moves neither the predictor nor the cohort effects. A `guide` is a curvature already
    at hand; it gives the first step, and has no say in whether the climb has converged.
    """
    with np.errstate(all="ignore"):
        climbs = [_climb(problem, start, last_step, guide) for start in starts]
        points = [next(climb) for climb in climbs]
        going = list(range(len(starts)))
        for turn in range(most_steps):
            going.sort(key=lambda index: -points[index].height)
            for index in going[: 1 if turn % _LEADERS_TURNS else None]:
                if trial := next(climbs[index], None):
                    points[index] = trial
                else:
                    going.remove(index)
            if not going or highest(points).converged:
                break
    return highest(points)


def highest(points: Iterable[Point]) -> Point:
    """Among points that differ only by rounding, one that has converged."""
    return max(points, key=lambda point: point.height + 1e-5 * point.converged)


def _climb(
    problem: Problem, start: Parameters, last_step: float, guide: Curvature | None
) -> Iterator[Point]:
    """The best point so far, after each trial. A step is halved until it gains."""
    point, length = _onto_the_ridge(problem, problem.evaluate(start)), 1.0
    yield point
    curvature, size = None, np.inf
    while True:
        # After a short Newton step the curvature has hardly changed, so it serves once more.
        reuse = size < _SHORT_STEP and not problem.has_ridge
        if curvature is None and guide and guide.exists:
            curvature, reuse = guide, True
        elif curvature is None or not (reuse and curvature.is_newton):
            curvature, reuse = Curvature(problem, point), False
        if not curvature.exists:
            return
        step = curvature.step(problem, point)
        trial = problem.evaluate(step.taken_from(point.parameters))
        moved = np.abs(trial.predictor - point.predictor).max()
        size = max(moved, np.abs(step.cohort).max(initial=0) / 10)
        if size < last_step and curvature is not guide:
            yield replace(trial, converged=curvature.is_newton)
            return
        size = np.inf if reuse else size
        if moved > _LONGEST_MOVE and not problem.has_ridge:
            length = min(length, _LONGEST_MOVE / moved)
        while True:
            if length < 1:
                trial = problem.evaluate(step.taken_from(point.parameters, length))
            trial = _onto_the_ridge(problem, trial)
            if trial.height >= point.height - 1e-14 * abs(point.height):
                break
            if (length := length / 2) < _SHORTEST_LENGTH:
                return
            yield point
        point, length = trial, min(4 * length, 1) if problem.has_ridge else 1
        yield point


def _onto_the_ridge(problem: Problem, point: Point) -> Point:
    """Solve for everything else again with the loadings held, which is a concave problem.

    Where b(x) is nearly flat, a linear trend can pass almost freely between k(t) and g(c), and
    straight steps leave that curved ridge (Hunt and Villegas 2015). Returning to it after each step
    is variable projection (Golub and Pereyra 1973).
    """
    if not (problem.has_ridge and np.isfinite(point.height)):
        return point
    held = replace(problem.declaration, loadings=tuple(point.parameters.loadings.T))
    problem = replace(problem, declaration=held)
    curvature = Curvature(problem, point)
    if not curvature.exists:
        return point
    settled = problem.evaluate(curvature.step(problem, point).taken_from(point.parameters))
    return settled if settled.height > point.height else point
