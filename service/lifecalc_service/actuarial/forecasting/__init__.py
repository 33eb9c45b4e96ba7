"""Stochastic mortality models: their declarations, fitting and projection."""
