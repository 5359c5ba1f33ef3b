"""A manuscript of one's own."""

import io
import os
from contextlib import chdir

import pytest
from folders import ARXIV, LONG_AGO, Folder, needs_tex
from PIL import Image

from newton_anderson.provenance.records import record_of

pytestmark = needs_tex

MAIN = r"""\documentclass{article}
\usepackage{graphicx,mystyle}
\input{generated/results}
\begin{document}
\input{parts/one} \includegraphics{pictures/dot} \cite{book} \fromstyle
\bibliographystyle{plain}\bibliography{books}
\end{document}
"""
BOOK = "@misc{book, title={%s}, key={b}}"
CONFIG = "experiments: {mine: {kind: table, problem: B3, methods: [newton], repeats: 0}}"


def picture(colour):
    Image.new("RGB", (4, 4), colour).save(content := io.BytesIO(), "png")
    return content.getvalue()


@pytest.fixture
def study(tmp_path):
    files = {
        "config/config.yaml": CONFIG,
        "paper/main.tex": MAIN,
        "paper/mystyle.sty": r"\def\fromstyle{A}",
        "paper/parts/one.tex": r"\typeout{k is \result{mine/B3/4/newton/k}}",
        "paper/pictures/dot.png": picture("red"),
        "paper/books.bib": BOOK % "First",
    }
    return Folder.study(tmp_path / "study", files)


def test_all_that_latex_reads_is_tracked_and_packed(study, tmp_path):
    assert "Warning" not in study.snakemake()
    edits = {
        "paper/mystyle.sty": r"\def\fromstyle{B}",
        "paper/parts/one.tex": r"\typeout{k is \result{mine/B3/4/newton/k}!}",
        "paper/pictures/dot.png": picture("blue"),
        "paper/books.bib": BOOK % "Second",
    }
    assert "Nothing to be done" in study.snakemake("paper")
    for name in edits:
        os.utime(study.write({name: edits[name]}) / name, LONG_AGO)
    with chdir(study.path):
        assert set(record_of("paper/main.pdf").changes()) == set(edits)

    study.snakemake("archive")
    unpacked = study.unpack_results(tmp_path / "results")
    assert all((unpacked / name).read_bytes() == (study / name).read_bytes() for name in edits)
    source = study.unpack(ARXIV, tmp_path / "a/arxiv")
    assert "k is 16!" in source.run(
        "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "main"
    )


def test_what_is_mistyped_or_not_borne_out_is_pointed_out(study):
    text = r"""\result{mine/B3/k} \ref{tab:mien} \cite{boook}
    \conclusion{mine/B3/4/newton/converges}{It does.} \conclusion{built/other}{It was.}"""
    output = study.write({"paper/parts/one.tex": text}).snakemake()
    warnings = [line for line in output.splitlines() if line.startswith("Warning: In the manu")]
    for name, warning in zip(
        ["mine/B3/k", "tab:mien", "boook", "built/other"], warnings, strict=True
    ):
        assert name in warning
    assert study.command("keys", "newton/k") == "mine/B3/4/newton/k\t16\n"


def test_comments_stay_out_of_the_arxiv_file_and_percent_signs_stay_in(study, tmp_path):
    kept = "50\\% \\verb|a%b| \\begin{verbatim}\nc%d\n\\end{verbatim}\ne\\\\"
    files = {
        "paper/parts/one.tex": f"% secret\n{kept}% secret\n",
        "paper/books.bib": "% secret\n" + BOOK % "B",
    }
    source = study.write(files).snakemake("archive") and study.unpack(ARXIV, tmp_path / "arxiv")
    assert (source / "parts/one.tex").read_text() == f"%\n{kept}%\n"
    assert "secret" not in (source / "books.bib").read_text()


def test_prose_in_a_legacy_code_page_is_named(study):
    output = study.write({"paper/parts/one.tex": "\nMoré said".encode("cp1252")}).snakemake(
        fails=True
    )
    assert "paper/parts/one.tex, line 2: this is not UTF-8" in output
