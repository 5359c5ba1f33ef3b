"""Running latexmk, where it is installed."""

import os
import re
import shutil
import subprocess
from collections.abc import Collection, Iterator
from pathlib import Path

from newton_anderson.provenance.records import record_of
from newton_anderson.study.manuscript import MAIN, written_files
from newton_anderson.support.files import StrPath, declare_read, write_file
from newton_anderson.support.messages import Refusal, notice

HOW_TO_GET_TEX = (
    "paper/main.pdf needs TeX: install TeX Live (Debian and Ubuntu: apt install latexmk "
    "texlive-latex-recommended lmodern) and run the same command again."
)
BUILD = MAIN.parent / "build"
_LOG = "logs/latexmk.log"
_WARNINGS = re.compile(
    r"^(?:Result warning|(?:LaTeX|Package natbib) Warning(?=: (?:Citation|Reference|Label) )): "
    r"(.*?)(?: on page \S+)?( undefined)?(?: on input line \d+)?\.?$",
    re.MULTILINE,
)


def tex_is_installed() -> bool:
    if not all(map(shutil.which, ("latexmk", "pdflatex", "bibtex", "kpsewhich"))):
        return False
    packages = ["booktabs.sty", "lmodern.sty"]  # one from each Debian package that may be missing
    return subprocess.run(["kpsewhich", *packages], capture_output=True).returncode == 0


def typeset(pdf: StrPath, bibliography: StrPath, current: Collection[str]) -> None:
    """`current` has the files that this build has brought up to date."""
    if not tex_is_installed():
        raise Refusal(HOW_TO_GET_TEX)
    # Always from nothing: a killed run can leave auxiliary files that break the next one.
    shutil.rmtree(BUILD, ignore_errors=True)
    sources = written_files()
    for source in sources:  # \include writes beside the copy of its file's folder
        (BUILD / os.path.relpath(source.parent, MAIN.parent)).mkdir(parents=True, exist_ok=True)
        declare_read(source)
    options = ["-pdf", "-halt-on-error", "-interaction=nonstopmode", "-file-line-error"]
    run = subprocess.run(
        ["latexmk", "-norc", *options, f"-outdir={BUILD.name}", MAIN.name],
        cwd=MAIN.parent,
        env=os.environ | {"SOURCE_DATE_EPOCH": "0", "max_print_line": "10000"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    write_file(_LOG, run.stdout)
    if run.returncode:
        errors = re.findall(r"^(?:!|l\.\d|\S+:\d+: |I couldn't|.*---line).*", run.stdout, re.M)
        causes = [*_not_utf8(sources), *list(dict.fromkeys(errors))[:4]]
        raise Refusal("\n".join([f"LaTeX stopped; its output is in {_LOG}.", *causes]))

    for file in _files_read():
        declare_read(file)
        if file not in current and record_of(file):
            raise Refusal(f"The manuscript uses {file}, which is made on request. Ask for it too.")
    log = _built(".log").decode(errors="replace")
    for match in _WARNINGS.finditer(log):
        notice(f"In the manuscript, {match[1]}{' is undefined' if match[2] else ''}.")
    Path(bibliography).write_bytes(_built(".bbl"))
    Path(pdf).write_bytes(_built(".pdf"))


def _built(suffix: str) -> bytes:
    path = BUILD / MAIN.with_suffix(suffix).name
    return path.read_bytes() if path.exists() else b""


def _files_read() -> Iterator[str]:
    record = os.fsdecode(_built(".fdb_latexmk"))
    for name in re.findall(r'^  "(.*?)" [\d.]+ \d+ \w+ ""', record, re.MULTILINE):
        # One of TeX's own files would give way to a new one of that name beside the manuscript.
        local = Path(name).name if Path(name).is_absolute() else name
        yield os.path.normpath(MAIN.parent / local)


def _not_utf8(sources: list[Path]) -> Iterator[str]:
    for path in sources:
        try:
            if path.suffix in (".tex", ".bib"):
                path.read_bytes().decode()
        except UnicodeDecodeError as error:
            line = error.object.count(b"\n", 0, error.start) + 1
            yield f"{path}, line {line}: this is not UTF-8; save it as UTF-8"
