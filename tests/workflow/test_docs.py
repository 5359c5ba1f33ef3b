"""The guide, followed as written."""

import re

from folders import ARXIV, RESULTS, Folder

from newton_anderson import cli
from newton_anderson.presentation.typesetting import tex_is_installed
from newton_anderson.project import HOME


def test_a_new_safeguard_goes_the_whole_way_in_an_empty_study(tmp_path):
    guide = (HOME / "docs/own-problems.md").read_text()
    blocks = dict(re.findall(r"```(python|yaml|latex)\n(.*?)```", guide, re.DOTALL))
    assert len(blocks["python"].splitlines()) < 30
    cli.main(["init", "--empty", str(tmp_path / "my-study")])
    study = Folder(tmp_path / "my-study")
    study.write({"methods/shrinking.py": blocks["python"], "config/overrides.yaml": blocks["yaml"]})
    study.edit("paper/main.tex", "\\maketitle", "\\maketitle\n" + blocks["latex"])

    output = study.snakemake("archive", "reference")
    assert "In the manuscript" not in output
    counts = {
        (r["problem"], r["method"]): int(r["iterations"])
        for r in study.rows("results/safeguards.csv")
    }
    new = "anderson(1,methods/shrinking.py)"
    assert counts["D2", new] < counts["D2", "newton"]
    assert counts["B7", new] < counts["B7", "anderson(1)"]
    assert {row["root"] for row in study.rows("results/basins.csv")} >= {"left", "right"}
    assert (study / ARXIV).exists() == tex_is_installed()
    assert "identical" in study.command("compare", RESULTS)
    assert "identical to reference/" in study.snakemake().splitlines()[-1]
    study.snakemake("--report", "report.html")

    study.edit("methods/shrinking.py", "0.95", "0.9")
    assert set(re.findall(r"Solving (\S+)", study.snakemake("--dry-run"))) == {
        "safeguards",
        "omega",
    }
    assert (study.unpack_results(tmp_path / "empty") / "methods/shrinking.py").exists()
