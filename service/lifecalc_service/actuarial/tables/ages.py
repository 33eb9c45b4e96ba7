"""Ages in words, for errors and warnings."""

import numpy as np

from lifecalc_service.actuarial.arrays import Ints

_MOST_AGES_NAMED = 12


def name_ages(ages: Ints) -> str:
    """Words such as "ages 7, 20-24"."""
    runs = np.split(ages, np.flatnonzero(np.diff(ages) != 1) + 1)
    names = [f"{run[0]}" if run.size == 1 else f"{run[0]}-{run[-1]}" for run in runs]
    more = " and more" if len(names) > _MOST_AGES_NAMED else ""
    return f"age{'s' * (ages.size > 1)} {', '.join(names[:_MOST_AGES_NAMED])}{more}"
