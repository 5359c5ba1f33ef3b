# The results packed with the manuscript, and the manuscript's source packed for arXiv.

from newton_anderson.archive.provenance import git_state

ARCHIVES = ["archive/newton-anderson-results.tar.gz"] + (["archive/arxiv.tar.gz"] if PDF else [])
AUDIT_DATA = [
    *VERDICTS,
    *ROUNDOFF,
    *ARBITER,
    *expand("results/comparison/{name}.csv", name=PUBLISHED_TABLES),
    "results/theory.csv",
]
# Only `benchmark` may start the benchmark, so its file is packed if it is there, and is no input.
BENCHMARK = Path("results/benchmark.csv")


rule archive:
    input:
        ARCHIVES,


rule pack_results:
    input:
        "scripts/pack_results.py",
        sources=lambda wildcards: map(str, project.archive_sources().values()),
        own=sorted({file for name in study.kinds for file in study.user_files(name)}),
        generated=[
            *RESULTS,
            *expand("results/times/{name}.csv", name=study.repeats),
            *(AUDIT_DATA if AUDITED else []),
            *TABLES,
            *FIGURES,
            *MANUSCRIPT,
        ],
    output:
        ARCHIVES[0],
    localrule: True  # the provenance describes the machine on which the user works
    threads: 1
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        settings=lambda wildcards: study.settings,
        overrides=lambda wildcards: study.overrides,
        git=lambda wildcards: git_state(),
        benchmark=lambda wildcards: BENCHMARK.read_text("utf-8") if BENCHMARK.exists() else "",
    message:
        "Packing the results"
    script:
        "../../scripts/pack_results.py"


rule pack_arxiv:
    input:
        code("pack_arxiv.py"),
        latex=[*LATEX_INPUTS, "paper/generated/main.bbl"],
    output:
        "archive/arxiv.tar.gz",
    localrule: True
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    message:
        "Packing the manuscript for arXiv"
    script:
        "../../scripts/pack_arxiv.py"
