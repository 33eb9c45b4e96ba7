"""The corrections of a census, in their order: grouping, graduation, splitting."""

from dataclasses import dataclass, replace

import numpy as np

from lifecalc_service.actuarial.arrays import Ints
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.census.counts import Counts, name_span
from lifecalc_service.actuarial.tables.census.sixteenth import graduate_groups
from lifecalc_service.actuarial.tables.census.splitting import SplitMethod, split_groups


@dataclass(frozen=True, eq=False)
class Corrections:
    group_width: int | None = None
    group_ages: Ints | None = None
    one_sixteenth: bool = False
    split: SplitMethod | None = None
    keep_below: int = 0
    allow_negative: bool = False


def correct(counts: Counts, steps: Corrections) -> Counts:
    """Apply the steps to the ages from `keep_below`, and put the younger ones back in front."""
    if steps.keep_below <= counts.edges[0]:
        return _apply(counts, steps)
    if steps.keep_below not in counts.ages:
        raise InputError("keep_below", f"no group starts at age {steps.keep_below}")
    if steps.group_ages is not None and steps.group_ages[0] != steps.keep_below:
        raise InputError("group_ages", f"must start at keep_below, age {steps.keep_below}")
    kept = int(np.searchsorted(counts.edges, steps.keep_below))
    older = _apply(counts.regroup(counts.edges[kept:], "keep_below"), steps)
    return replace(
        older,
        edges=np.append(counts.edges[:kept], older.edges),
        values={
            name: np.concatenate([counts.values[name][..., :kept], values], axis=-1)
            for name, values in older.values.items()
        },
    )


def _apply(counts: Counts, steps: Corrections) -> Counts:
    result = counts
    if steps.group_width is not None:
        result = counts.regroup(counts.edges_every(steps.group_width), "group_width")
    elif steps.group_ages is not None:
        if steps.group_ages[-1] >= counts.edges[-1]:
            span = name_span(*counts.edges[[0, -1]])
            raise InputError("group_ages", f"has {steps.group_ages[-1]}; the counts cover {span}")
        result = counts.regroup(np.append(steps.group_ages, counts.edges[-1]), "group_ages")
    if steps.one_sixteenth:
        result = graduate_groups(counts, result)
    if steps.split is not None:
        result = _split(result, steps.split, steps.allow_negative)
    if steps.one_sixteenth and "active_population" in result.values:
        excess = np.abs(result.values["active_population"]) > np.abs(result.values["population"])
        excess &= ~np.isclose(result.values["active_population"], result.values["population"])
        result.refuse(excess, "one_sixteenth", "leaves more active persons than persons at {}")
    return result


def _split(grouped: Counts, method: SplitMethod, allow_negative: bool) -> Counts:
    result = split_groups(grouped, method)
    if "deaths" in grouped.values and grouped.ages[0] == 0 and grouped.widths[0] > 1:
        result = result.warn(
            "infant_deaths_smoothed",
            f"deaths at {name_span(*grouped.edges[:2])} were split as a smooth curve, which leaves "
            "far too few at age 0; where age 0 is counted apart, set keep_below",
        )
    for name, values in result.values.items():
        if (values < 0).any():
            problem = f"{method} makes {name} negative at {result.place(values < 0)}"
            if not allow_negative:
                raise InputError("split", f"{problem}; use monotone, or pool ages with open_age")
            result = result.warn("negative_counts", problem)
    return result
