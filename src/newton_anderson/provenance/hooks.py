"""What happens as a build starts, and as it ends."""

import fcntl
import gc
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

from newton_anderson.provenance.own_outputs import outdated_own_outputs
from newton_anderson.provenance.records import (
    Record,
    all_records,
    forget,
    lineage,
    record_of,
    this_build,
)
from newton_anderson.support.files import write_file
from newton_anderson.support.messages import listed, stop

OUTDATED = Path("outdated")
# An input of the rules that have no other. Its date is new at each build, but its checksum is not,
# so it reruns only the jobs whose checksums Snakemake has lost, together with its folder.
LAST_BUILD = Path(".snakemake/last-build")


def prepare(is_dropped: Callable[[str], bool], only_looks: bool) -> None:
    """Before Snakemake works out what to do."""
    if not LAST_BUILD.exists():
        write_file(LAST_BUILD, "Its date is that of the last build's start.\n")
    for file, cause in outdated_own_outputs(is_dropped).items():
        print(f"{file} is to be made again, since {cause} has changed.", file=sys.stderr)
        if not only_looks:
            _move_to_outdated(file)


def lock_study() -> None:
    """One build at a time. Snakemake's own lock would outlive a kill, and this does not."""
    descriptor = os.open(LAST_BUILD, os.O_RDWR)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        stop("Another build is running in this folder. Wait for it to end, or stop it.")
    except OSError:  # some cluster file systems have no locks
        pass
    LAST_BUILD.touch()
    gc.freeze()  # or collecting all that Snakemake has loaded would take time from the jobs


def set_aside(is_outdated: Callable[[str, Record], bool]) -> list[str]:
    """Moves files that would pass for current results to outdated/, and gives a warning of it."""
    moved: list[str] = []
    while files := [file for file, record in all_records().items() if is_outdated(file, record)]:
        for file in files:
            _move_to_outdated(file)
        moved += files
    return [f"No longer current, and moved to {OUTDATED}/: {listed(moved)}."] if moved else []


def _move_to_outdated(file: str) -> None:
    target = OUTDATED / os.path.relpath(file).replace("../", "")
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.rmtree(target, ignore_errors=True)  # an earlier one, if the output is a folder
    shutil.move(file, target)
    forget(file)


def report_success(summary: str, last_products: list[str], warnings: list[str]) -> None:
    """A build that reached the summary, the manuscript or an archive speaks of the whole study."""
    made = {file: r for file, r in all_records().items() if r.build == this_build()}
    is_whole = bool(made.keys() & {summary, *last_products})
    records = made | (lineage([summary, *(made.keys() & last_products)]) if is_whole else {})
    _warn([*warnings, *(text for record in records.values() for text in record.warnings)])
    if any(record.changes() for record in made.values()):
        _warn(["Some files changed during the build. Run the same command again."])
        return
    if archives := [file for file in made if file.startswith("archive/")]:
        print(f"Archived: {', '.join(archives)}")
    if "paper/main.pdf" in records:
        print("Manuscript: paper/main.pdf")
    if summary in records and Path(summary).exists() and not records[summary].changes():
        print(Path(summary).read_text("utf-8"), end="", flush=True)


def report_failure(warnings: list[str]) -> None:
    """Repeats the errors, which have scrolled away."""
    _warn([*warnings, *set_aside(_lacks_an_input)])
    for log in sorted(Path("logs").rglob("*.log")):
        message, is_error, _ = log.read_text("utf-8", errors="replace").partition("\n\nTraceback")
        if is_error and log.stat().st_mtime >= LAST_BUILD.stat().st_mtime:
            print(message, flush=True)


def _lacks_an_input(_file: str, record: Record) -> bool:
    """As after a failure, since Snakemake removes a job's outputs before it runs."""
    gone = [file for file in record.inputs if not Path(file).exists()]
    return any("/tiles/" not in file or not record_of(file) for file in gone)  # tiles are temporary


def _warn(warnings: list[str]) -> None:
    for text in dict.fromkeys(warnings):
        print(f"Warning: {text}", flush=True)
