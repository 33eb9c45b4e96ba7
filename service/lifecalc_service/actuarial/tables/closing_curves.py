"""The curves that close a table, each fitted to all of its years at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints, Mask
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.conversion import to_mx, to_qx
from lifecalc_service.actuarial.tables.laws import FORMULAS, Law
from lifecalc_service.actuarial.tables.laws.logistic import logistic

_MOST_STEPS = 60


@dataclass(frozen=True, eq=False)
class Curve:
    """`qx(ages)` is a [year, age] matrix; `held` marks the years that only hold a rate constant."""

    formula: str
    parameters: dict[str, Floats]
    qx: Callable[[Ints], Floats]
    held: Mask | None = None


@dataclass(frozen=True, eq=False)
class OldAges:
    """The [year, age] rates to fit, and each year's force at the age where the curve is joined."""

    ages: Ints
    qx: Floats
    joint_age: int
    joint_force: Floats
    through_joint: bool

    def require(self, usable: Mask, count: int, method: str, what: str) -> None:
        if (usable.sum(axis=1) < count).any():
            span = f"from {self.ages[0]} to {self.ages[-1]}"
            raise InputError("method", f"{method} needs {count} ages {span} with {what}")
        if self.through_joint and not self.joint_force.all():
            raise InputError("method", f"{method} cannot join a rate of 0 at age {self.joint_age}")


def constant_force(force: Floats) -> Curve:
    qx = to_qx(force, "constant_force")[:, None]
    return Curve("q(x) = q", {"q": qx[:, 0]}, lambda ages: qx.repeat(ages.size, axis=1))


def kannisto(old: OldAges) -> Curve:
    """logit m is a straight line, at the least-squares slope of the ages with 0 < m < 1.

    Source: Thatcher, Kannisto and Vaupel (1998), The Force of Mortality at Ages 80 to 120.
    """
    force = to_mx(old.qx, "constant_force")
    usable = (force > 0) & (force < 1)
    saturated = old.joint_force >= 1
    # One wild simulated year, above a force of 1 at all ages but the last, must not stop the rest.
    excused = saturated | (usable[:, -1] & (force >= 1).any(axis=1))
    old.require(usable | excused[:, None], 2, "kannisto", "a force between 0 and 1")
    logit, x = _logit(np.where(usable, force, 0.5)), old.ages - old.joint_age
    count = np.maximum(usable.sum(axis=1), 1)
    mean_x = usable @ x / count
    centred = usable * (x - mean_x[:, None])
    slope = (centred * logit).sum(axis=1) / np.maximum((centred**2).sum(axis=1), 0.5)
    # The law can neither fall with age nor pass a force of 1.
    held = saturated | (slope <= 0)
    slope = np.where(held, 0, slope)
    if old.through_joint:
        level = _logit(np.where(saturated, 0.5, old.joint_force))
    else:
        level = logit.sum(axis=1) / count - slope * mean_x

    def qx(ages: Ints) -> Floats:
        force = logistic(level[:, None] + slope[:, None] * (ages - old.joint_age))
        return to_qx(
            np.where(saturated[:, None], old.joint_force[:, None], force), "constant_force"
        )

    parameters = {"a": np.where(saturated, np.nan, np.exp(level - slope * old.joint_age))}
    return Curve(f"m(x) = {FORMULAS['kannisto'].text}", parameters | {"b": slope}, qx, held)


def denuit_goderniaux(old: OldAges, last_age: int) -> Curve:
    """ln q = c (last_age - x)², by least squares: it reaches q = 1 at `last_age`, with slope 0.

    R² is uncentred. Sources: Denuit and Goderniaux (2005); Allauca Taipe (2021), eq. 2.78-2.87.
    """
    usable = (old.qx > 0) & (old.qx < 1) & (old.ages < last_age)
    old.require(usable, 2, "denuit_goderniaux", "a q between 0 and 1")
    log_qx, z = np.log(np.where(usable, old.qx, 1)), (last_age - old.ages) ** 2.0
    c = log_qx @ z / (usable @ z**2)
    return Curve(
        f"q(x) = exp(c ({last_age} - x)^2)",
        {"c": c, "r_squared": c * (log_qx @ z) / (log_qx**2).sum(axis=1)},
        lambda ages: np.exp(c[:, None] * (last_age - ages) ** 2),
    )


def law(old: OldAges, kind: str) -> Curve:
    """Any law, by least squares on ln(-ln p); a factor on the force takes it through the joint."""
    formula = FORMULAS[kind]
    rate = formula.fitted_rate
    usable = (old.qx > 0) & (old.qx < 1)
    old.require(usable, len(formula.parameters), kind, "a q between 0 and 1")
    observed = np.log(to_mx(np.where(usable, old.qx, 0.5), "constant_force"))

    def force(points: Floats, ages: Ints) -> Floats:
        values = formula.search.values(*points.T[..., None])
        return formula.yearly_hazard(ages.astype(float), rate, values)

    def logs(points: Floats) -> Floats:
        return np.asarray(np.log(force(points, old.ages).clip(1e-100, 30)))

    seen = usable.any(axis=0)
    typical = (observed * usable).sum(axis=0)[seen] / usable.sum(axis=0)[seen]
    bounds = np.transpose(formula.search.bounds)
    # Every year starts from the law of their mean, which is searched for from several starts.
    starts = np.array(formula.search.starts(old.ages[seen].astype(float), np.exp(typical)))
    starts = starts.clip(*bounds)
    points, costs = _descend_together(lambda p: logs(p)[:, seen] - typical, starts, bounds)
    points = np.tile(points[costs.argmin()], (len(observed), 1))
    points, _ = _descend_together(lambda p: usable * (logs(p) - observed), points, bounds)
    factor = np.ones(len(points))
    if old.through_joint:
        at_joint = force(points, np.array([old.joint_age]))[:, 0]
        finite = np.isfinite(at_joint) & np.isfinite(old.joint_force) & (at_joint > 0)
        np.divide(old.joint_force, at_joint, out=factor, where=finite)
    parameters = dict(zip(formula.parameters, formula.search.values(*points.T), strict=True))
    text = Law(kind, {name: values[0] for name, values in parameters.items()}, rate).formula
    return Curve(
        f"{text}; the force is multiplied by factor",
        parameters | {"factor": factor},
        lambda ages: to_qx(factor[:, None] * force(points, ages), "constant_force"),
    )


def _descend_together(
    residuals: Callable[[Floats], Floats], points: Floats, bounds: Floats
) -> tuple[Floats, Floats]:
    """Each row's best point and sum of squares, by Levenberg-Marquardt on all rows at once.

    scipy would take thousands of simulated years one by one.
    """
    identity = np.eye(points.shape[1])
    damping, now = np.full(len(points), 1e-6), residuals(points)
    for _ in range(_MOST_STEPS):
        slopes = np.dstack([(residuals(points + 1e-7 * unit) - now) / 1e-7 for unit in identity])
        gradient = np.einsum("rap,ra->rp", slopes, now)
        free = ~((points <= bounds[0]) & (gradient > 0) | (points >= bounds[1]) & (gradient < 0))
        slopes *= free[:, None]
        normal = slopes.transpose(0, 2, 1) @ slopes
        normal += (damping[:, None, None] * normal + 1e-14) * identity
        step = np.linalg.solve(normal, (gradient * free)[..., None])[..., 0]
        trial = (points - step).clip(*bounds)
        then = residuals(trial)
        better = (then**2).sum(axis=1) < (now**2).sum(axis=1)
        moved = np.abs(then - now).max()
        points, now = np.where(better[:, None], trial, points), np.where(better[:, None], then, now)
        damping = np.where(better, damping / 10, damping * 30).clip(1e-12, 1e12)
        if moved < 1e-8:
            break
    return points, (now**2).sum(axis=1)


def _logit(share: Floats) -> Floats:
    return np.log(share / (1 - share))
