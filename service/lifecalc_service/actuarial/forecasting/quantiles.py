"""The mean and two quantiles of many paths, without holding the paths."""

from statistics import NormalDist

import numpy as np

from lifecalc_service.actuarial.arrays import Floats

_LEAST_BUFFER = 256


def tail_size(path_count: int, level: float) -> int:
    """How many of the lowest paths, and of the highest, settle the bounds."""
    return min(int((path_count - 1) * (1 - level) / 2) + 2, path_count)


def paths_held(path_count: int, level: float) -> int:
    return min(path_count, 3 * tail_size(path_count, level) + _LEAST_BUFFER)


def normal_margin(level: float) -> float:
    """How many standard deviations, either way, hold this share of a normal distribution."""
    return -NormalDist().inv_cdf((1 - level) / 2)


class Tails:
    """Keeps each cell's extremes. Quantiles are interpolated between order statistics."""

    def __init__(self, path_count: int, level: float) -> None:
        self._count, self._level = path_count, level
        self._held: list[Floats] = []
        self.mean: Floats = np.zeros(())

    def add(self, paths: Floats) -> None:
        """[path, ...]."""
        self.mean = self.mean + paths.sum(axis=0) / self._count
        self._held.append(np.moveaxis(paths, 0, -1).copy())
        if sum(part.shape[-1] for part in self._held) > paths_held(self._count, self._level):
            ordered, size = self._sorted(), tail_size(self._count, self._level)
            self._held = [ordered[..., :size].copy(), ordered[..., -size:].copy()]

    def bounds(self) -> tuple[Floats, Floats]:
        ordered = self._sorted()
        rank, share = divmod((self._count - 1) * (1 - self._level) / 2, 1)
        lower, upper = (
            (1 - share) * side[..., int(rank)] + share * side[..., int(rank) + 1]
            for side in (ordered, ordered[..., ::-1])
        )
        return lower, upper

    def _sorted(self) -> Floats:
        joined = np.concatenate(self._held, axis=-1)
        joined.sort()
        return joined
