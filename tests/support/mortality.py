"""Invented mortality data, and small helpers for reading replies."""

import numpy as np
import pandas as pd


def true_mx(age, year=2000):
    return 0.0005 + 0.00004 * np.exp(0.092 * age - 0.015 * (year - 2000))


def counts(age_count, year_count=1, *, first_age=50, exposure=20_000, seed=1):
    """Poisson deaths under Makeham's law, a year's ages after another's."""
    year, age = np.divmod(np.arange(age_count * year_count), age_count)
    rows = pd.DataFrame({"year": 2000 + year, "age": first_age + age, "exposure": float(exposure)})
    expected = exposure * true_mx(rows.age, rows.year)
    return rows.assign(deaths=np.random.default_rng(seed).poisson(expected).astype(float))


def grid(column, age_count):
    """A column of rows as an [age, year] matrix."""
    return np.asarray(column).reshape(-1, age_count).T
