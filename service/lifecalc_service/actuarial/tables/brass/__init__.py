"""Brass's relational model of survivors. Source: Chávez Montoya (2008)."""
