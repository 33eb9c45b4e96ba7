"""Invented histories of mortality, for tests of the forecaster."""

import numpy as np

AGES, YEARS = np.arange(60, 90), np.arange(1990, 2020)


def rows(ages, years, **matrices):
    """[age, year] matrices as the columns of MortalityData."""
    year, age = np.meshgrid(years, ages)
    columns = {name: np.broadcast_to(m, age.shape).flatten() for name, m in matrices.items()}
    return {"age": age.ravel(), "year": year.ravel(), **columns}


def log_rates(ages=AGES, years=YEARS, seed=0):
    """Gompertz rates that fall by a random walk, faster at younger ages, with a cohort wave."""
    x, elapsed = ages[:, None], years - years[0]
    walk = np.random.default_rng(seed).normal(-0.02, 0.015, elapsed[-1] + 1).cumsum()[elapsed]
    return -10 + 0.095 * x + (2.5 - x / 50) * walk + 0.03 * np.sin((years - x) / 4)


def history(ages=AGES, years=YEARS, exposure=1e5, seed=0, level=1, **fields):
    """Poisson deaths on those rates."""
    expected = exposure * level * np.exp(log_rates(ages, years))
    deaths = np.random.default_rng(seed).poisson(expected).astype(float)
    return rows(ages, years, deaths=deaths, exposure=exposure) | fields


def both_sexes(**options):
    return [
        history(sex="male", name="men", **options),
        history(sex="female", name="women", seed=1, level=0.6, **options),
    ]


def data_for(kind, **options):
    return both_sexes(**options) if kind in ("li_lee", "common_index") else [history(**options)]


def matrix(population, column="mx"):
    """A column of a forecast as [age, year]."""
    return getattr(population, column).reshape(np.unique(population.year).size, -1).T
