"""Where the project's files are, in a checkout or in an installed package.

The wheel's build hook runs this file by itself, so it imports nothing from the package.
"""

import os
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
BUNDLE = "_project"  # the folder of the wheel that holds the files named below

# What a study folder holds.
STUDY = (
    ".gitignore",
    "CITATION.cff",
    "LICENSE",
    "Snakefile",
    "config/config.yaml",
    "docs/*",
    "examples/*",
    "figures/README.md",
    "paper/*.bib",
    "paper/*.tex",
    "paper/sections/*.tex",
    "profiles/*/*",
    "published/*",
    "scripts/*.py",
    "tables/README.md",
    "workflow/*/*",
)
# What an archive needs besides, to install and test itself.
PACKAGING = (
    ".ci/run",
    "README.md",
    "environment.yml",
    "hatch_build.py",
    "pyproject.toml",
    "requirements.lock",
    "run",
    "tests/**/*.py",
    "tests/stored/**/*",
)


def home() -> Path:
    """The folder that holds the project's own copy of those files."""
    return PACKAGE / BUNDLE if (PACKAGE / BUNDLE).is_dir() else PACKAGE.parents[1]


def files(folder: Path, patterns: Iterable[str]) -> dict[str, Path]:
    """The files that match, by their names relative to `folder`."""
    found = {path for pattern in patterns for path in folder.glob(pattern) if path.is_file()}
    return {path.relative_to(folder).as_posix(): path for path in sorted(found)}


def package_files() -> dict[str, Path]:
    modules = files(PACKAGE, ["**/*.py", "py.typed"]).items()
    return {f"src/newton_anderson/{n}": path for n, path in modules if not n.startswith(BUNDLE)}


def archive_sources() -> dict[str, Path]:
    """All that a rebuild needs, taking the study's files from the current folder."""
    return files(home(), PACKAGING) | package_files() | files(Path(), STUDY)


def modules_imported_by(script: Path) -> list[str]:
    """The package's files that a script imports, directly or not."""
    found: set[Path] = set()
    pending = [script]
    while pending:
        new = _direct_imports(pending.pop()) - found
        found |= new
        pending += new
    # Relative where possible, so that moving a checkout reruns nothing.
    here = Path.cwd().resolve()
    return sorted(str(p.relative_to(here) if p.is_relative_to(here) else p) for p in found)


@cache
def _direct_imports(file: Path) -> set[Path]:
    statement = r"^\s*from newton_anderson([\w.]*) import (\([^)]*\)|.*)"
    candidates = []
    for module, names in re.findall(statement, file.read_text(encoding="utf-8"), re.MULTILINE):
        parent = PACKAGE.joinpath(*module.split("."))
        candidates += [parent, *(parent / name for name in re.findall(r"\w+", names))]
    return {path.with_suffix(".py") for path in candidates if path.with_suffix(".py").is_file()}


def lock_folder() -> bool:
    """Claim the current folder until this process ends, however it ends. False if it is taken."""
    import fcntl

    descriptor = os.open(".snakemake/build.lock", os.O_CREAT | os.O_RDWR, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except OSError:  # some cluster file systems have no locks
        pass
    return True
