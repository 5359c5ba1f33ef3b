"""The bookkeeping of `root`'s benchmark. No test here judges a time."""

import math
from types import SimpleNamespace

from benchmark import drop_in


def test_a_peer_that_runs_out_gives_only_a_lower_bound(monkeypatch):
    assert not any("lower bound" in row.note for row in drop_in.surface_ratios(side=4))
    monkeypatch.setattr(drop_in, "_KRYLOV_ITERATIONS", 1)
    assert "lower bound" in next(drop_in.surface_ratios(side=4)).note


def test_root_is_judged_by_its_residual_too(monkeypatch):
    monkeypatch.setattr(drop_in, "root", lambda f, x0, **_: SimpleNamespace(x=x0, success=True))
    assert all(math.isnan(row.speedup) for row in drop_in.surface_ratios(side=4))
