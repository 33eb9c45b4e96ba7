"""Mortality data, life tables, and the table that prices are computed on."""
