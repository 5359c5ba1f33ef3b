# The replication report, paper/main.pdf. Without TeX, the rest is still built.

from newton_anderson.presentation.typesetting import HOW_TO_GET_TEX, tex_is_installed

HAS_TEX = tex_is_installed()
PROSE = ["paper/main.tex", *sorted(map(str, Path("paper/sections").glob("*.tex")))]
GENERATED = ["paper/generated/results.tex", "paper/generated/appendix.tex"]
PDF = ["paper/main.pdf"] if AUDITED and HAS_TEX else []
MANUSCRIPT = GENERATED + PDF if AUDITED else []
# Everything that LaTeX reads, but for the bibliography.
LATEX_INPUTS = [
    *PROSE,
    *GENERATED,
    *(path for path in TABLES + FIGURES if path.endswith((".tex", ".pdf"))),
]


def own(*kinds):
    return [name for name in study.named(*kinds) if name not in REPRODUCTION]


rule write_macros:
    input:
        only_if(AUDITED, NOT_AUDITED),
        code("write_macros.py"),
        expand("results/{name}.csv", name=REPRODUCTION),
        VERDICTS,
        ROUNDOFF,
        ARBITER,
        prose=PROSE,
    output:
        macros=GENERATED[0],
        appendix=GENERATED[1],
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        tables=PUBLISHED_TABLES,
        settings={
            "digits": study.digits,
            "ensemble": study.ensemble,
            "grid": study.specs.get("figure5"),
        },
        own_tables=own("table", "minpack"),
        own_figures={
            name: study.wordings[name].title for name in own("history", "domain", "minpack")
        },
    message:
        "Writing the manuscript's numbers"
    script:
        "../../scripts/write_macros.py"


rule typeset:
    input:
        only_if(HAS_TEX, HOW_TO_GET_TEX),
        code("typeset.py"),
        LATEX_INPUTS,
        "paper/references.bib",
    output:
        pdf="paper/main.pdf",
        bibliography="paper/generated/main.bbl",
    log:
        "logs/latexmk.log",
    localrule: True  # compute nodes seldom have TeX
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    message:
        "Typesetting the manuscript"
    script:
        "../../scripts/typeset.py"
