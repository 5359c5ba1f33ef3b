"""The `newton-anderson` command."""

import argparse
import os
import shlex
import shutil
import sys
from importlib.metadata import version
from pathlib import Path

from newton_anderson import project


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="newton-anderson",
        description="A reproduction of Pollock and Schwartz's Newton-Anderson benchmarks.",
    )
    parser.add_argument("--version", action="version", version=version("newton-anderson"))
    commands = parser.add_subparsers(dest="command", required=True)
    init = commands.add_parser("init", help="lay out a study folder in which snakemake runs")
    init.add_argument("folder", metavar="DIR", type=Path, help="made if need be")
    folder = parser.parse_args(arguments).folder
    try:
        lay_out_study(folder, project.home())
    except OSError as error:
        sys.exit(f"newton-anderson: {error}")
    print(f"Study laid out. Next:\n  cd {shlex.quote(str(folder))}\n  snakemake --cores 8")


def lay_out_study(folder: Path, origin: Path) -> None:
    """Add what is missing. If any file is there with other contents, write nothing at all."""
    sources = project.files(origin, project.STUDY)
    conflicts = [name for name, source in sources.items() if _conflicts(folder / name, source)]
    # People start studies inside repositories of their own, which have these.
    conflicts = [name for name in conflicts if name not in (".gitignore", "LICENSE")]
    if conflicts:
        raise FileExistsError(
            f"nothing was written, since {folder} already has its own {', '.join(conflicts)}"
        )
    for name, source in sources.items():
        if not os.path.lexists(target := folder / name):
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)


def _conflicts(target: Path, source: Path) -> bool:
    if os.path.lexists(target):
        return not (target.is_file() and target.read_bytes() == source.read_bytes())
    return any(os.path.lexists(parent) and not parent.is_dir() for parent in target.parents)
