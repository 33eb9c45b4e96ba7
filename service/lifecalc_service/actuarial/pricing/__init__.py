"""Contracts, bases and their valuation."""
