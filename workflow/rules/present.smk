# Tables and figures, from the CSVs. Those marked report() also go into `snakemake --report`.

from newton_anderson.presentation.escaping import restructured_text

AUDIT_TABLES = ["comparison", "robustness", "errata", "claims", "time-ratios"]
TABLES = expand(
    "tables/{name}.{format}",
    name=study.named("table", "minpack") + (AUDIT_TABLES if AUDITED else []),
    format=["tex", "html"],
)
FIGURES = expand(
    "figures/{name}.{format}",
    name=study.named("history", "domain", "minpack"),
    format=["pdf", "png"],
)


report: "../report/overview.rst"


def wording(wildcards):
    return study.wordings[wildcards.name]


def caption(wildcards):
    return restructured_text(study.wordings[wildcards.name].title)


def report_category(wildcards):
    if wildcards.name not in REPRODUCTION:
        return "Your experiments"
    if wildcards.name.startswith(("table", "figure")):
        return "The paper's tables and figures"
    return "Wider benchmark" if wildcards.name == "minpack" else "Evidence for the audit"


def reported(path, form):
    labels = {"Experiment": "{name}", "Form": form}
    return report(path, "../report/experiment.rst", category=report_category, labels=labels)


def times(wildcards):
    return [f"results/times/{wildcards.name}.csv"] if wildcards.name in study.repeats else []


def verdicts(wildcards):
    compared = AUDITED and wildcards.name in PUBLISHED_TABLES
    return [f"results/comparison/{wildcards.name}.csv"] if compared else []


rule tabulate:
    input:
        code("tabulate.py"),
        rows="results/{name}.csv",
        times=times,
        verdicts=verdicts,
    output:
        tex="tables/{name}.tex",
        html=reported("tables/{name}.html", "table"),
    wildcard_constraints:
        name=one_of(study.named("table", "minpack")),
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        kind=lambda wildcards: study.kinds[wildcards.name],
        wording=wording,
        caption=caption,
    message:
        "Tabulating {wildcards.name}"
    script:
        "../../scripts/tabulate.py"


rule tabulate_audit:
    input:
        code("tabulate_audit.py"),
        VERDICTS,
        ROUNDOFF,
        ARBITER,
    output:
        expand("tables/{name}.tex", name=AUDIT_TABLES),
        [
            report(
                f"tables/{name}.html",
                f"../report/{name}.rst",
                category="Verdicts",
                labels={"Table": name},
            )
            for name in AUDIT_TABLES
        ],
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        tables=PUBLISHED_TABLES,
    message:
        "Tabulating the audit"
    script:
        "../../scripts/tabulate_audit.py"


rule plot:
    input:
        code("plot.py"),
        user_files,
        data="results/{name}.csv",
    output:
        "figures/{name}.pdf",
        reported("figures/{name}.png", "figure"),
    wildcard_constraints:
        name=one_of(study.named("history", "domain", "minpack")),
    threads: 1
    resources:
        mem_mb=lambda wildcards: 1000 + getattr(spec(wildcards), "resolution", 0) ** 2 // 25_000,
        runtime=30,
    params:
        kind=lambda wildcards: study.kinds[wildcards.name],
        spec=spec,
        wording=wording,
        caption=caption,
    message:
        "Plotting {wildcards.name}"
    script:
        "../../scripts/plot.py"
