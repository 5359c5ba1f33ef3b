"""Compares results with the paper. Nothing else reads the published values."""
