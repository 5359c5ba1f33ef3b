"""Linear solves, one file for each form that a Jacobian can take."""
