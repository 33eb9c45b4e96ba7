"""How a forecast is scored: rolling origins on national data, against Poisson Lee-Carter.

docs/methods/ensemble.md states the rules. The data are the Human Mortality Database's and CONAPO's.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tests.support.reference import national

# Each population's file, sex, and last year before the pandemic.
POPULATIONS = {
    "England and Wales males": ("england_wales_male", "male", 2011),
    "France females": ("france", "female", 2006),
    "France males": ("france", "male", 2006),
    "Norway females": ("norway", "female", 2019),
    "Norway males": ("norway", "male", 2019),
}
MEXICO = {"Mexico females": ("mexico", "female", 2015), "Mexico males": ("mexico", "male", 2015)}
LEVEL = 0.95


@dataclass(frozen=True)
class Setting:
    ages: tuple[int, int] = (55, 89)
    window: int = 25
    horizon: int = 10
    step: int = 3


def splits(population, setting):
    """The window that ends at each origin, and the years that followed it."""
    country, sex, last_year = (POPULATIONS | MEXICO)[population]
    rows = national(country, sex, setting.ages).sort_values(["year", "age"])
    earliest = rows.year.min() + setting.window - 1
    for origin in range(last_year - setting.horizon, earliest - 1, -setting.step):
        yield (
            rows[rows.year.between(origin - setting.window + 1, origin)],
            rows[rows.year.between(origin + 1, origin + setting.horizon)],
        )


def through_the_api(client, kind):
    """A forecaster: from a window and a horizon to mx and its bounds, year after year."""

    def forecaster(window, horizon):
        model = client.fit_model(window, kind).model
        reply = client.forecast(model, horizon, level=LEVEL, include_sampling_noise=True)
        (population,) = reply.populations
        return population.mx, population.mx_lower, population.mx_upper

    return forecaster


def score(forecaster, setting, populations=POPULATIONS):
    """A row for each population. A cell without deaths has no log rate, and is not scored."""
    rows = {}
    for population in populations:
        cells = []
        for window, later in splits(population, setting):
            counted = later.deaths.to_numpy() > 0
            observed = np.log((later.deaths / later.exposure).to_numpy()[counted])
            centre, lower, upper = np.log(forecaster(window, setting.horizon))[:, counted]
            miss = np.abs(observed - observed.clip(lower, upper))
            winkler = upper - lower + 2 / (1 - LEVEL) * miss
            cells.append([(centre - observed) ** 2, miss == 0, winkler])
        if cells:
            scores = np.hstack(cells)
            rows[population] = [len(cells), scores.shape[1], *scores.mean(axis=1)]
    columns = ["origins", "cells", "error", "coverage", "winkler"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns)


def compare(scores, baseline):
    """Ratios to the baseline. The last row has their means, and the coverage of all cells."""
    table = pd.DataFrame(
        {
            "error ratio": scores.error / baseline.error,
            "coverage": scores.coverage,
            "interval score": scores.winkler / baseline.winkler,
            "baseline coverage": baseline.coverage,
        }
    )
    overall = table.mean()
    for name in ("coverage", "baseline coverage"):
        overall[name] = np.average(table[name], weights=scores.cells)
    table.loc["All"] = overall
    return table
