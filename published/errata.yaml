# Explanations to test for published cells that differ from ours. An entry excuses nothing by
# itself: the comparison accepts it only when this build's runs bear it out.
# A row is [problem, n, method, damping].

# `deviation` names a row of the `deviations` experiment, which must give the published value.
- id: F1
  row: [B8, 1000, newton, 1]
  deviation: [B8-inexact-jacobian, 1000, newton, 1]
- id: F1
  row: [B8, 1000, anderson(1), 1]
  deviation: [B8-inexact-jacobian, 1000, anderson(1), 1]
- id: F1
  row: [B8, 1000, "kelley-suresh(1.0,0.9)", 1]
  deviation: [B8-inexact-jacobian, 1000, "kelley-suresh(1.0,0.9)", 1]
- id: F4
  row: [B6, 20, "kelley-suresh(0.35,0.1)", 0.8]
  deviation: [B6, 20, "kelley-suresh(0.35,0.1)", 1]
  quantities: [order]

# High precision would contradict any wrong value, so `disputes` repeats the printed ones: a
# slip in tables.csv must not pass as the paper's.
- id: F2
  row: [B6, 20, anderson(1), 0.8]
  disputes: {iterations: "52", residual_norm: "7.394e-10", step_norm: "3.853e-09", order: "1.088"}
- id: F3
  row: [D3, 10, "kelley-suresh(0.35,0.1)", 1]
  disputes: {iterations: F}
