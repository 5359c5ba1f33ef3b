"""SciPy's BLAS and LAPACK routines, as `lapack.dgesv` and so on, loaded at first use.

They are called directly because the friendly wrappers cost more than a small solve. They load
late because importing them takes longer than the jobs that need none, such as a whole grid.
"""

from typing import Any


def __getattr__(name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    from scipy.linalg import blas, lapack

    routine = globals()[name] = getattr(blas if hasattr(blas, name) else lapack, name)
    return routine
