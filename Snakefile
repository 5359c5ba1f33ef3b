# Rebuilds Pollock and Schwartz's "Benchmarking results for the Newton-Anderson method".
#
#   snakemake --cores 8                        every table and figure, the audit and the manuscript
#   snakemake --cores 8 figures/figure3.pdf    one figure, and only what it needs
#   snakemake --cores 8 verify                 fail if a published cell is unexplained
#   snakemake --cores 8 archive                pack the results with the manuscript
#   snakemake --cores 8 benchmark              measure speed against SciPy
#
# Data flows one way: config → solver runs → CSVs → verdicts → tables, figures → manuscript → archive.


include: "workflow/rules/setup.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/present.smk"
include: "workflow/rules/manuscript.smk"
include: "workflow/rules/archive.smk"
include: "workflow/rules/benchmark.smk"
include: "workflow/rules/messages.smk"


rule all:
    default_target: True
    input:
        RESULTS,
        TABLES,
        FIGURES,
        MANUSCRIPT,
