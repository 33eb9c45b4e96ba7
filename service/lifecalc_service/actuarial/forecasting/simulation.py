"""Simulated paths of a model, a batch at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.forecasting.bootstrap import Bootstrap, refits
from lifecalc_service.actuarial.forecasting.model import Model, ProjectionOptions
from lifecalc_service.actuarial.forecasting.outlook import Outlook, look_ahead
from lifecalc_service.actuarial.forecasting.shocks import BLOCK, Shocks

_CELLS_DRAWN_AT_ONCE, _CELLS_IN_THE_CACHE = 3_000_000, 70_000


@dataclass(frozen=True)
class Sampling:
    path_count: int
    random_state: int = 0
    bootstrap: Bootstrap | None = None


class Simulation:
    """A path depends on its number and `random_state`, and with a bootstrap on its refit.

    `warnings` are complete once the batches have been read.
    """

    def __init__(
        self, model: Model, year_count: int, options: ProjectionOptions, sampling: Sampling
    ) -> None:
        self.central = look_ahead(model, year_count, options)
        self.sampling = sampling
        self.warnings = list(self.central.projection.warnings)
        # An order that was chosen from the data stays the same in every refit.
        settled = {index.series.name: index.fit.model for index in self.central.projection.indices}
        self._options = replace(options, settled=settled)

    def batches(self, size: int | None = None) -> Iterator[list[Floats]]:
        """m as [path, year, age] for each population, in the order of the paths."""
        cells = sum(mean.size for mean in self.central.projection.mean)
        size = size or min(BLOCK, _CELLS_DRAWN_AT_ONCE // cells + 1)
        step = _CELLS_IN_THE_CACHE // cells + 1
        for outlook, paths in self._shares():
            for first in range(0, len(paths), size):
                shocks = Shocks(self.sampling.random_state, paths[first : first + size])
                drawn = outlook.simulate(shocks)
                for start in range(0, len(shocks.paths), step):
                    yield [mx[start : start + step] for mx in drawn]

    def _shares(self) -> Iterator[tuple[Outlook, range]]:
        """Each refit with its share of the paths. A sample without a fit is drawn again."""
        total, bootstrap = self.sampling.path_count, self.sampling.bootstrap
        if bootstrap is None:
            yield self.central, range(total)
            return
        count, done, failed = bootstrap.refit_count, 0, 0
        for refit in refits(self.central.model, bootstrap.method, self.sampling.random_state):
            if outlook := self._look_ahead(refit):
                yield outlook, range(done * total // count, (done + 1) * total // count)
                if (done := done + 1) == count:
                    break
            elif (failed := failed + 1) > max(done, 10):
                raise InputError(
                    "bootstrap",
                    f"{failed} of {done + failed} samples have no fit; try another model",
                )
        if failed:
            message = (
                f"{failed} samples had no fit and were drawn again, which may narrow the bounds"
            )
            self.warnings.append(Notice("refits_replaced", message))

    def _look_ahead(self, refit: Model | None) -> Outlook | None:
        """An observed jump-off stays that of the real data."""
        if refit is None:
            return None
        try:
            refit = replace(refit, data=self.central.model.data)
            return look_ahead(refit, self.central.years.size, self._options)
        except InputError:
            return None
