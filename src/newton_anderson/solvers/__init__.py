"""The solvers. They need NumPy and SciPy, and nothing else in this package."""
