"""Counts by sex, year and age: their quality, their correction, and exposures from them."""
