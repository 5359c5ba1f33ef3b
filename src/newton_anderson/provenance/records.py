"""What each job read and wrote, by content.

Snakemake reruns nothing for a file that is no declared input, such as a module, nor for an input
that an older file has replaced. It does rerun a job whose params change. So each job leaves a
record, and each rule has a param, `sources_of(OUTPUT)`, that changes when the record is outdated.
"""

import hashlib
import json
import os
import stat
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from newton_anderson.project import HOME, PACKAGE
from newton_anderson.provenance.environment import installed_version
from newton_anderson.support.files import StrPath, is_clutter, write_file
from newton_anderson.support.messages import listed

RECORDS = Path(".snakemake/records")
# Tells one run of Snakemake from the next. Jobs get it through the environment, on a cluster too.
BUILD_VARIABLE = "NEWTON_ANDERSON_BUILD"

Checksums = dict[str, str | None]  # by file; None for one that was looked for in vain


@dataclass
class Record:
    build: str
    stamp: str  # the value of the job's param `sources`
    inputs: list[str]  # as the rule declares them
    outputs: Checksums
    files: Checksums
    code: (
        Checksums  # named within the package or as scripts/..., so that moving them reruns nothing
    )
    environment: dict[str, Any]
    config: dict[str, Any]
    warnings: list[str]

    def save(self) -> None:
        for output in self.outputs:
            write_file(_path(output), json.dumps(vars(self), indent=1))

    def changes(self) -> list[str]:
        """What is no longer as the job left it. An output that is gone is Snakemake's to notice."""
        return [
            *(file for file, was in self.files.items() if checksum(file) != was),
            *(file for file, was in self.code.items() if checksum(_code_path(file)) != was),
            *(file for file, was in self.outputs.items() if checksum(file) not in (was, None)),
            *(p for p, was in self.environment["packages"].items() if installed_version(p) != was),
        ]


def record_of(output: str, study: Path = Path()) -> Record | None:
    try:
        return Record(**json.loads((study / _path(output)).read_bytes()))
    except (OSError, ValueError, TypeError):  # absent, damaged, or of another release
        return None


def forget(output: str) -> None:
    _path(output).unlink(missing_ok=True)


def _code_path(name: str) -> str:
    return f"{HOME if name.startswith('scripts/') else PACKAGE}/{name}"


def _path(output: str) -> Path:
    return RECORDS / f"{output}.json"


def sources_of(output: str) -> Callable[[Any], str]:
    """A params function for the rule with this output."""
    return lambda wildcards: _stamp(output.format(**wildcards))


@cache  # Snakemake asks more than once, and must store the answer that the job got
def _stamp(output: str) -> str:
    """The last stamp while the record holds, and otherwise a new one that says what changed."""
    record = record_of(output)
    if record is None:
        return f"as of {this_build()}"
    changes = record.changes()
    return f"{listed(changes)} changed, as of {this_build()}" if changes else record.stamp


def this_build() -> str:
    return os.environ.setdefault(BUILD_VARIABLE, datetime.now().isoformat())


def all_records() -> dict[str, Record]:
    """By output, for each file that a job has written and that is still there."""
    outputs = (str(path.relative_to(RECORDS).with_suffix("")) for path in RECORDS.rglob("*.json"))
    return {o: record for o in sorted(outputs) if Path(o).exists() and (record := record_of(o))}


def lineage(files: Iterable[str], study: Path = Path()) -> dict[str, Record]:
    """The records of these files, and of all that they were made from."""
    found: dict[str, Record] = {}
    pending = list(files)
    while pending:
        if (file := pending.pop()) not in found and (record := record_of(file, study)):
            found[file] = record
            pending += record.inputs
    return dict(sorted(found.items()))


def checksum(path: StrPath) -> str | None:
    """Of a file's contents, or of the names in a folder."""
    try:
        found = os.stat(path)  # noqa: PTH116  (a build asks thousands of times, and Path is slow)
        if stat.S_ISDIR(found.st_mode):
            names = sorted(p.name for p in Path(path).iterdir() if not is_clutter(Path(p.name)))
            return hashlib.sha256(repr(names).encode()).hexdigest()
        identity = (found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns)
        return _checksum_of_file(str(path), identity) if stat.S_ISREG(found.st_mode) else None
    except OSError:
        return None


@lru_cache(maxsize=4096)
def _checksum_of_file(path: str, _identity: tuple[int, ...]) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
