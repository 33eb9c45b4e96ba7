"""What the calls that simulate have in common."""

from typing import Annotated

from pydantic import Field

from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.forecasting.bootstrap import Bootstrap, BootstrapMethod
from lifecalc_service.actuarial.forecasting.model import Refittable
from lifecalc_service.actuarial.forecasting.simulation import Sampling, Simulation
from lifecalc_service.api.forecaster.projections import TablesSchema
from lifecalc_service.api.limits import Limits
from lifecalc_service.api.schema import Schema

_REFITS = 100
_TABLE_AGES = 121
# A closing law is fitted by iteration to each year of each path.
_STEPS_OF_A_LAW = 30


class BootstrapSchema(Schema):
    method: BootstrapMethod
    refit_count: Annotated[int, Field(ge=1)] | None = None


class SamplingSchema(TablesSchema):
    path_count: Annotated[int, Field(ge=2)] = 1000
    random_state: Annotated[int, Field(ge=0)] = 0
    bootstrap: BootstrapSchema | None = None

    @property
    def sampling(self) -> Sampling:
        if self.bootstrap is None:
            return Sampling(self.path_count, self.random_state)
        count = self.bootstrap.refit_count or min(_REFITS, self.path_count)
        if count > self.path_count:
            raise InputError("bootstrap.refit_count", f"is {count}, for {self.path_count} paths")
        return Sampling(self.path_count, self.random_state, Bootstrap(self.bootstrap.method, count))

    def simulation(self, year_count: int, limits: Limits) -> Simulation:
        model, sampling = self.model, self.sampling
        limits.check("paths", self.path_count, "path_count")
        ages = sum(max(data.ages.size, _TABLE_AGES - data.ages[0]) for data in model.data)
        work = float(self.path_count) * year_count * ages
        if (closure := self.table_options().closure) and closure.law:
            work *= _STEPS_OF_A_LAW
        limits.check("work", work, "path_count", "rates (paths x years x ages)")
        if sampling.bootstrap and isinstance(model, Refittable):
            fits = sampling.bootstrap.refit_count * model.fits_in_a_refit
            limits.check("fits", fits, "bootstrap.refit_count")
        return Simulation(model, year_count, self.projection_options(model.spec.kind), sampling)

    def echoes(self) -> dict[str, object]:
        return super().echoes() | vars(self.sampling)
