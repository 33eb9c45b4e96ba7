"""The kinds of model, by their names in the API. A new kind is a new file and a line here."""

from lifecalc_service.actuarial.forecasting.apci.model import APCI
from lifecalc_service.actuarial.forecasting.ensemble.estimation import ENSEMBLE
from lifecalc_service.actuarial.forecasting.kinds import (
    age_period_cohort,
    lee_carter,
    li_lee,
    reduction_factor,
    structural,
)
from lifecalc_service.actuarial.forecasting.model import Kind

KINDS: dict[str, Kind] = {
    "lee_carter": lee_carter.LEE_CARTER,
    "cbd": age_period_cohort.CBD,
    "apc": age_period_cohort.APC,
    "renshaw_haberman": age_period_cohort.RENSHAW_HABERMAN,
    "m6": age_period_cohort.M6,
    "m7": age_period_cohort.M7,
    "m8": age_period_cohort.M8,
    "plat": age_period_cohort.PLAT,
    "li_lee": li_lee.LI_LEE,
    "common_index": lee_carter.COMMON_INDEX,
    "reduction_factor": reduction_factor.REDUCTION_FACTOR,
    "apci": APCI,
    "ensemble": ENSEMBLE,
    "structural": structural.STRUCTURAL,
}
