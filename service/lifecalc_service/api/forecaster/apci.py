"""The saved parts of the penalised model and of the ensemble."""

from typing import Annotated

from pydantic import Field

from lifecalc_service.actuarial.forecasting.apci.model import ApciParameters
from lifecalc_service.actuarial.forecasting.apci.priors import Priors
from lifecalc_service.actuarial.forecasting.ensemble.model import MemberForecast
from lifecalc_service.api.schema import ProbabilityColumn, Schema, UncheckedFloats, each_within

# Wider than any fit gives, and narrow enough for the covariances to be factorised.
Deviation = Annotated[float, Field(ge=1e-5, le=200)]
Range = Annotated[float, Field(ge=1, le=200)]
ImprovementColumn = Annotated[UncheckedFloats, each_within(-10, 10)]


class DeviationsSchema(Schema):
    age_curve: Deviation
    young_age_curve: Deviation
    single_age: Deviation
    improvement_by_age: Deviation
    common_walk: Deviation
    walk_by_age: Deviation
    common_shock: Deviation
    shock_by_age: Deviation
    common_wander: Deviation
    wander_by_age: Deviation
    cohort_curve: Deviation
    single_cohort: Deviation
    count_noise: Deviation
    cell_noise: Deviation


class PriorsSchema(Schema):
    improvement: Annotated[float, Field(ge=-1, le=1)]
    improvement_deviation: Annotated[float, Field(gt=0, le=1)]
    persistence: Annotated[float, Field(ge=0.01, le=0.999)]
    age_range: Range
    cohort_range: Range


class ApciSchema(Schema):
    improvement: ImprovementColumn
    passing_improvement: ImprovementColumn
    long_term_improvement: ImprovementColumn
    deviations: DeviationsSchema
    priors: PriorsSchema

    def to_domain(self) -> ApciParameters:
        return ApciParameters(
            self.improvement,
            self.passing_improvement,
            self.long_term_improvement,
            dict(self.deviations),
            Priors(**dict(self.priors)),
        )


class MemberForecastSchema(Schema):
    name: str
    weight: ProbabilityColumn
    log_mx: Annotated[UncheckedFloats, each_within(-700, 700)]

    def to_domain(self) -> MemberForecast:
        return MemberForecast(self.name, self.weight, self.log_mx)
