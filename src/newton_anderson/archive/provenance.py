"""What made the results. It names no user, host or path."""

import platform
import re
import subprocess
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

FORMAT_VERSION = 1

_PACKAGES = ("newton-anderson", "numpy", "scipy", "mpmath", "pandas", "matplotlib", "snakemake")


def provenance(settings: dict[str, Any], git: dict[str, Any], has_pdf: bool) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        **git,
        "manuscript_pdf": "paper/main.pdf" if has_pdf else "absent",
        "python": platform.python_version(),
        "packages": {name: _version(name) for name in _PACKAGES},
        "blas": _blas(),
        "cpu": {"model": _cpu_model(), "architecture": platform.machine()},
        "system": platform.system(),
        "config": settings,
    }


def git_state() -> dict[str, Any]:
    """Both values are None unless the current folder is the top of a repository with a commit."""
    commit = _git("rev-parse", "--verify", "HEAD") if Path(".git").exists() else None
    return {"commit": commit, "dirty": bool(_git("status", "--porcelain")) if commit else None}


def _git(*arguments: str) -> str | None:
    try:
        return (
            subprocess.check_output(["git", *arguments], stderr=subprocess.DEVNULL).decode().strip()
        )
    except (OSError, subprocess.CalledProcessError):
        return None


def _version(package: str) -> str | None:
    try:
        return version(package)
    except PackageNotFoundError:  # the package itself may run from src/
        return None


def _blas() -> list[dict[str, Any]]:
    from threadpoolctl import threadpool_info

    import_module("scipy.linalg")  # SciPy brings a BLAS of its own
    keys = ("internal_api", "version", "architecture")
    found = [
        {k: lib.get(k) for k in keys} for lib in threadpool_info() if lib["user_api"] == "blas"
    ]
    return sorted(found, key=str)


def _cpu_model() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return model[1] if model else platform.processor()
