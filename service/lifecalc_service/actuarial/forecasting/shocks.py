"""Random numbers that belong to a path, whichever batch it is computed in."""

from dataclasses import dataclass, replace

import numpy as np

from lifecalc_service.actuarial.arrays import Floats

BLOCK = 128


@dataclass(frozen=True)
class Shocks:
    """The standard normal numbers of a range of paths.

    Each block of paths has a generator of its own, which deals one number to each path in turn. So
    a path's numbers depend neither on the range nor on how many of them are asked for.
    """

    random_state: int
    paths: range
    key: tuple[int, ...] = ()

    def stream(self, number: int) -> "Shocks":
        """Independent numbers for the same paths; take one stream for each use."""
        return replace(self, key=(*self.key, number))

    def normal(self, *shape: int) -> Floats:
        """[path, *shape]. A longer first dimension only adds numbers at its end."""
        first, skipped = divmod(self.paths.start, BLOCK)
        blocks = [
            np.random.default_rng(
                np.random.SeedSequence(self.random_state, spawn_key=(*self.key, block))
            ).standard_normal((*shape, BLOCK))
            for block in range(first, (self.paths.stop - 1) // BLOCK + 1)
        ]
        numbers = np.concatenate(blocks, axis=-1)[..., skipped : skipped + len(self.paths)]
        return np.ascontiguousarray(np.moveaxis(numbers, -1, 0))
