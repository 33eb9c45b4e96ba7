"""A weighted mean of several models' log rates, with weights from back-tests in the history."""
