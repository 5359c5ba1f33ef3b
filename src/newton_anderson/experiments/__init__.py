"""Solver runs that become CSV files: one module for each kind of experiment."""
