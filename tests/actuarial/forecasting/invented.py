"""Histories with a known trend, for the penalised model and the ensemble."""

import numpy as np
import pandas as pd


def true_log_rate(age, year, improvement=0.02):
    """Infancy, an accident hump and Gompertz ageing, all falling at one rate."""
    curve = 0.005 * np.exp(-3.0 * age) + 1e-4 + 6e-4 * np.exp(-(((age - 22) / 6) ** 2))
    return np.log(curve + 3e-5 * np.exp(0.095 * age)) - improvement * (year - 2000)


def history(ages=(60, 89), years=(1995, 2019), exposure=1e5, improvement=0.02, excess=None):
    """Poisson deaths; `excess` is a function of age and year that is added to ln m."""
    year, age = np.mgrid[years[0] : years[1] + 1, ages[0] : ages[1] + 1].reshape(2, -1)
    log_rate = true_log_rate(age, year, improvement) + (excess(age, year) if excess else 0)
    deaths = np.random.default_rng(1).poisson(exposure * np.exp(log_rate))
    return pd.DataFrame({"age": age, "year": year, "deaths": 1.0 * deaths, "exposure": exposure})


def log_rates(reply, column="mx"):
    """[year, age] of a forecast or a simulation."""
    (population,) = reply.populations
    return np.log(getattr(population, column)).reshape(np.unique(population.year).size, -1)
