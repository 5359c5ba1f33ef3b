"""Packs results and manuscript for others to keep."""
