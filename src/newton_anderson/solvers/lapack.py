"""SciPy's BLAS and LAPACK routines, as `lapack.dgesv` and so on, imported at first use.

They are called directly because the friendly wrappers cost more than a small solve. They are
imported late because `scipy.linalg` takes longer to load than many jobs take to run.
"""

from typing import Any


def __getattr__(name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    from scipy.linalg import blas, lapack

    routine = globals()[name] = getattr(blas if hasattr(blas, name) else lapack, name)
    return routine
