"""Test problems: the paper's, MINPACK's, and those that users write."""
