"""Tools for checking any study: rounding ensembles, high precision, orders and verdicts."""
