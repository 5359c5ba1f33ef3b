"""`newton-anderson compare`: whether two sets of results differ by more than rounding."""
