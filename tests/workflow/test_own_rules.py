"""Rules that a user adds to a study's Snakefile."""

import os
import shutil

import pytest
from folders import ARXIV, LONG_AGO, Folder, needs_tex

CONFIG = "experiments: {mine: {kind: table, problem: B3, methods: [newton], repeats: 0}}"
# One rule feeds another, through a wildcard. Their scripts have the names of the package's.
RULES = """
EXPERIMENTS = names = records = None  # words that a user may well take

rule scale:
    input:
        csv="results/mine.csv",
        factor="data/{size}.txt",
    output:
        "work/{size}.txt",
    script:
        "scripts/plot.py"


rule sentence:
    input:
        number="work/large.txt",
        script="analysis/plot.py",
    output:
        "tables/sentence.tex",
    shell:
        "{sys.executable:q} {input.script} <{input.number} >{output}"


rule upload:
    input:
        "archive/newton-anderson-results.tar.gz",
    output:
        touch("uploaded"),
"""
FILES = {
    "config/config.yaml": CONFIG,
    "scripts/plot.py": "from helper import count\n"
    "factor = int(open(snakemake.input.factor).read())\n"
    "print(count(snakemake.input.csv) * factor, file=open(snakemake.output[0], 'w'))",
    "scripts/helper.py": "count = lambda file: int(open(file).readlines()[1].split(',')[5])",
    "analysis/plot.py": "print('k is', input())",
    "data/large.txt": "10",
}
MAIN = r"""\documentclass{article}
\newcommand{\mine}[1]{\input{../tables/#1}}
\begin{document} \mine{sentence} \end{document}
"""


@pytest.fixture
def study(tmp_path):
    return Folder.study(tmp_path / "study", FILES | {"notes.txt": ""}).add_rules(RULES)


def test_the_archive_holds_their_outputs_scripts_and_inputs_and_rebuilds(study, tmp_path):
    study.snakemake("uploaded")
    unpacked = study.unpack_results(tmp_path / "empty")
    assert {name: (unpacked / name).read_text() for name in FILES} == FILES
    assert (unpacked / "tables/sentence.tex").read_text() == "k is 160\n"
    assert not (unpacked / "notes.txt").exists()

    unpacked.write({"config/overrides.yaml": "experiments: {mine: {max_iterations: 3}}"})
    unpacked.snakemake("archive", PYTHONPATH="")
    assert (unpacked / "tables/sentence.tex").read_text() == "k is 30\n"


@needs_tex
def test_one_that_a_macro_names_follows_a_backdated_module(study, tmp_path):
    study.write({"paper/main.tex": MAIN}).snakemake("paper")
    study.edit("scripts/helper.py", "[5])", "[5]) + 1")
    os.utime(study / "scripts/helper.py", LONG_AGO)
    assert "since scripts/helper.py has changed" in study.snakemake("--dry-run")
    assert (study / "tables/sentence.tex").exists()
    study.snakemake("archive")
    arxiv = study.unpack(ARXIV, tmp_path / "arxiv")
    assert (arxiv / "tables/sentence.tex").read_text() == "k is 170\n"


@pytest.fixture(scope="module")
def built_once(tmp_path_factory):
    study = Folder.study(tmp_path_factory.mktemp("own"), FILES).add_rules(RULES)
    study.snakemake("tables/sentence.tex")
    return study


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("config/config.yaml", "B3", "scripts/helper.py"),
        ("config/config.yaml", "mine", "renamed"),
        ("Snakefile", "data/{size}", "dta/{size}"),
        ("Snakefile", "tables/sentence", "tables/renamed"),
    ],
    ids=["its experiment fails", "or is gone", "its input is mistyped", "its output is renamed"],
)
def test_an_output_that_cannot_be_made_again_does_not_pass(built_once, tmp_path, file, old, new):
    study = Folder(shutil.copytree(built_once.path, tmp_path / "study"))
    study.edit(file, old, new)
    for _ in range(2 if file != "Snakefile" else 1):  # a job has failed: is that remembered?
        study.snakemake("tables/sentence.tex", fails=True)
