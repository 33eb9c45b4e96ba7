"""Age groups split into single ages."""

from dataclasses import replace
from typing import Literal

import numpy as np

from lifecalc_service.actuarial.arrays import Floats, Ints
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.tables.ages import name_ages
from lifecalc_service.actuarial.tables.census.counts import Counts

SplitMethod = Literal["monotone", "sprague", "beers_ordinary", "beers_modified"]

# The published multipliers, in ten-thousandths (Sprague 1880; Beers 1945). Row i gives single age
# i from the first five groups. The other twelve ages of five groups mirror these.
_MULTIPLIERS: dict[SplitMethod, list[list[int]]] = {
    "sprague": [
        [3616, -2768, 1488, -336, 0], [2640, -960, 400, -80, 0], [1840, 400, -320, 80, 0],
        [1200, 1360, -720, 160, 0], [704, 1968, -848, 176, 0],
        [336, 2272, -752, 144, 0], [80, 2320, -480, 80, 0], [-80, 2160, -80, 0, 0],
        [-160, 1840, 400, -80, 0], [-176, 1408, 912, -144, 0],
        [-128, 848, 1504, -240, 16], [-16, 144, 2224, -416, 64], [64, -336, 2544, -336, 64],
    ],
    "beers_ordinary": [
        [3333, -1636, -210, 796, -283], [2595, -780, 130, 100, -45], [1924, 64, 184, -256, 84],
        [1329, 844, 54, -356, 129], [819, 1508, -158, -284, 115],
        [404, 2000, -344, -128, 68], [93, 2268, -402, 28, 13], [-108, 2272, -248, 112, -28],
        [-198, 1992, 172, 72, -38], [-191, 1468, 822, -84, -15],
        [-117, 804, 1570, -284, 27], [-20, 160, 2200, -400, 60], [50, -280, 2460, -280, 50],
    ],
    "beers_modified": [
        [3332, -1938, 702, -118, 22], [2569, -753, 205, -27, 6], [1903, 216, -146, 32, -5],
        [1334, 969, -351, 59, -11], [862, 1506, -410, 54, -12],
        [486, 1831, -329, 21, -9], [203, 1955, -123, -31, -4], [8, 1893, 193, -97, 3],
        [-108, 1677, 577, -153, 7], [-159, 1354, 972, -170, 3],
        [-160, 973, 1321, -121, -13], [-129, 590, 1564, 18, -43], [-85, 260, 1650, 260, -85],
    ],
}  # fmt: skip


def split_groups(counts: Counts, method: SplitMethod) -> Counts:
    """Single ages, with the open group unchanged.

    Multipliers serve the longest run of five-year groups; any other group, such as 1-4, is split by
    the monotone method. Active persons keep their group's share of the population.
    """
    closed = counts.widths > 0
    edges = counts.edges[: closed.sum() + 1]
    if (counts.widths <= 1).all():
        raise InputError("split", "has no group to split; set group_width to smooth single ages")
    run = slice(0, 0) if method == "monotone" else _five_year_run(edges, method)
    single_edges = np.union1d(np.arange(edges[0], edges[-1] + 1), counts.edges)

    def split(values: Floats) -> Floats:
        singles = _monotone(edges, values[..., closed])
        if method != "monotone":
            first, end = edges[[run.start, run.stop]] - edges[0]
            singles[..., first:end] = values[..., run] @ _matrix(method, run.stop - run.start).T
        return np.concatenate([singles, values[..., ~closed]], axis=-1)

    values = {name: split(v) for name, v in counts.values.items() if name != "active_population"}
    if (active := counts.values.get("active_population")) is not None:
        population = counts.values["population"]
        rate = active / np.where(population > 0, population, 1)
        group = np.searchsorted(counts.edges, single_edges[:-1], side="right") - 1
        values["active_population"] = rate[..., group] * values["population"]
    result = replace(counts, edges=single_edges, values=values)
    others = counts.widths > 1
    others[run] = False
    if method != "monotone" and others.any():
        return result.warn(
            "split_by_monotone",
            f"the groups at {name_ages(counts.ages[others])} are outside the run of five-year "
            "groups, so the monotone method split them",
        )
    return result


def _monotone(edges: Ints, values: Floats) -> Floats:
    """Differences of a monotone cubic (PCHIP) through the cumulated counts."""
    from scipy.interpolate import PchipInterpolator

    running = np.pad(values.cumsum(axis=-1), ((0, 0), (0, 0), (1, 0)))
    curve = PchipInterpolator(edges, running, axis=-1)(np.arange(edges[0], edges[-1] + 1))
    # Rounding alone can make a flat stretch fall, by one part in 1e16.
    singles = np.diff(np.maximum.accumulate(curve, axis=-1))
    empty = np.repeat(values == 0, np.diff(edges), axis=-1)
    return np.where(empty, 0, singles)


def _five_year_run(edges: Ints, method: SplitMethod) -> slice:
    five = np.pad(np.diff(edges) == 5, 1)
    runs = np.flatnonzero(np.diff(five)).reshape(-1, 2)
    start, stop = max(runs, key=lambda run: run[1] - run[0], default=(0, 0))
    if stop - start < 5:
        raise InputError(
            "split",
            f"{method} needs five closed five-year groups in a row, and the groups start at "
            f"{name_ages(edges[:-1])}; monotone takes any groups",
        )
    return slice(start, stop)


def _matrix(method: SplitMethod, group_count: int) -> Floats:
    """The [single age, group] weights: end panels for two groups at each end, else the middle."""
    half = np.array(_MULTIPLIERS[method]) / 10_000
    panels = np.vstack([half, half[-2::-1, ::-1]]).reshape(5, 5, 5)
    matrix = np.zeros((group_count, 5, group_count))
    for group in range(group_count):
        first = min(max(group - 2, 0), group_count - 5)
        matrix[group, :, first : first + 5] = panels[group - first]
    return matrix.reshape(-1, group_count)
