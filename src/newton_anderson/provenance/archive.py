"""The archive for a data repository: the results, and all that their rebuild needs."""

import hashlib
import json
import os
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import Any

import yaml

from newton_anderson.project import HOME, PACKAGE
from newton_anderson.provenance.records import lineage, record_of
from newton_anderson.provenance.summary import git_state, provenance
from newton_anderson.provenance.tarball import SOURCE_TIME, Member, write_tarball
from newton_anderson.study import manifest
from newton_anderson.study.manuscript import written_files
from newton_anderson.study.own_rules import SNAKEFILE, inputs_by_output, rule_texts
from newton_anderson.support.files import StrPath
from newton_anderson.support.messages import listed, notice
from newton_anderson.support.user_files import named_in

FOLDER = "newton-anderson-results"
TARBALL = f"archive/{FOLDER}.tar.gz"
_BENCHMARK = "results/benchmark.csv"
_DICTIONARY = "docs/results.md"
_RESULT_TIME = SOURCE_TIME - 24 * 3600  # so that any tool sees that they are to be made again


def pack_results(
    path: StrPath,
    products: list[str],
    own_files: list[str],
    config: dict[str, Any],
    overrides: dict[str, Any],
    reproduces: bool,
) -> None:
    """`products` come from the package's rules. `own_files` are those of the study's own rules."""
    records = lineage(products)
    jobs = inputs_by_output(TARBALL, overrides) if set(rule_texts()) - {"all"} else {}
    own_jobs = {file: jobs[file] for file in jobs.keys() - {TARBALL} if not record_of(file)}
    results = _files([*products, *own_jobs, *_benchmark()])
    read = [name for r in records.values() for name in r.files if Path(name).is_file()]
    read += chain(own_files, *own_jobs.values(), map(str, named_in(SNAKEFILE)))
    study = _files(filter(None, read))
    sources: dict[str, Path | bytes] = {**_project_files(reproduces), **_study_files(), **study}
    if overrides:  # so that the plain command repeats a build that had --config or --configfile
        text = yaml.safe_dump(overrides, allow_unicode=True, sort_keys=False)
        sources["config/overrides.yaml"] = text.encode()
    sources["results/DICTIONARY.md"] = HOME / _DICTIONARY
    pdf = "paper/main.pdf" if "paper/main.pdf" in results else "absent"
    record = provenance(records, config) | git_state() | {"manuscript_pdf": pdf}
    sources["provenance.json"] = (json.dumps(record, indent=2, ensure_ascii=False) + "\n").encode()

    members = [Member(name, content) for name, content in sources.items() if name not in results]
    members += [Member(name, file, _RESULT_TIME) for name, file in results.items()]
    members.append(Member("SHA256SUMS", _checksums(members)))
    write_tarball(path, (member._replace(name=f"{FOLDER}/{member.name}") for member in members))


def _project_files(reproduces: bool) -> manifest.Files:
    """The code that ran, so that the archive needs no particular release to be installed."""
    if Path.cwd().samefile(HOME):
        in_paper = manifest.matching(HOME, manifest.MANUSCRIPT)  # which may be unused drafts
        files = manifest.package(PACKAGE) | manifest.everything(HOME)
        return {name: path for name, path in files.items() if name not in in_paper}
    top = manifest.matching(HOME, (*manifest.INSTALLATION, "README.md"))
    bundled = top | manifest.matching(HOME, (*manifest.WORKFLOW, _DICTIONARY, "LICENSE"))
    if reproduces:
        tests = manifest.matching(HOME, manifest.TESTS)
        bundled = {name: p for name, p in manifest.everything(HOME).items() if name not in tests}
        top |= manifest.manual(HOME) | tests
    # The workflow lies inside the package, as in a wheel, so that it takes no name from the study.
    bundle = {f"src/newton_anderson/_project/{name}": file for name, file in bundled.items()}
    return manifest.package(PACKAGE) | bundle | top


def _study_files() -> manifest.Files:
    patterns = (*manifest.STUDY, *manifest.REPRODUCTION, *manifest.REFERENCE, "README.md")
    return manifest.matching(Path(), patterns) | {str(path): path for path in written_files()}


def _files(names: Iterable[str]) -> manifest.Files:
    """These, and what lies in those that are folders. Only the study's own can be packed."""
    paths = {Path(os.path.relpath(name)) for name in names if Path(name).exists()}
    outside = {path for path in paths if path.parts[:1] == ("..",)}
    if lacking := sorted(str(p.resolve()) for p in outside if not p.resolve().is_relative_to(HOME)):
        notice(
            f"The archive cannot be rebuilt elsewhere: it lacks {listed(lacking)}, which a job "
            "read. Move that into the study folder."
        )
    inside = (file for path in paths - outside for file in (path, *path.rglob("*")))
    return {str(file): file for file in inside if file.is_file() and file.parts[0] != ".snakemake"}


def _benchmark() -> list[str]:
    """Only its own target may start it, so it is packed if it is there and current."""
    if not Path(_BENCHMARK).exists():
        return []
    if (record := record_of(_BENCHMARK)) and not record.changes():
        return [_BENCHMARK]
    notice(f"{_BENCHMARK} was measured on other code, and is not packed. Build `benchmark` again.")
    return []


def _checksums(members: list[Member]) -> bytes:
    lines = []
    for member in sorted(members, key=lambda member: member.name):
        with member.open() as content:
            digest = hashlib.file_digest(content, "sha256")
        lines.append(f"{digest.hexdigest()}  {member.name}\n")
    return "".join(lines).encode()
