# A verdict on each of the paper's cells and statements.


rule compare_table:
    """Give each published cell of one table its verdict."""
    input:
        unpack(lambda wildcards: evidence_files(wildcards.name)),
    output:
        csv="results/comparison/{name}.csv",
    log:
        "logs/compare_table/{name}.log",
    wildcard_constraints:
        name=one_of(PUBLISHED_TABLES),
    localrule: True
    params:
        sources=sources_of("results/comparison/{name}.csv"),
    message:
        "Comparing {wildcards.name} with the paper"
    script:
        "../../scripts/compare_table.py"


rule join_comparisons:
    """Join the verdicts, and measure what the rules behind them can detect."""
    input:
        tables=expand("results/comparison/{name}.csv", name=PUBLISHED_TABLES),
        evidence=[f for t in PUBLISHED_TABLES for f in evidence_files(t).values()],
    output:
        comparison="results/comparison.csv",
        power="results/audit/power.csv",
    log:
        "logs/join_comparisons.log",
    localrule: True
    params:
        sources=sources_of("results/comparison.csv"),
    message:
        "Joining the verdicts, and measuring their power"
    script:
        "../../scripts/join_comparisons.py"


rule check_claims:
    """Check the paper's statements, and gather the evidence for the errata."""
    input:
        experiments=expand("results/{name}.csv", name=AUDITED_EXPERIMENTS),
        evidence=EVIDENCE_FILES,
        comparison="results/comparison.csv",
    output:
        claims="results/claims.csv",
        errata="results/errata.csv",
    log:
        "logs/check_claims.log",
    resources:
        mem_mb=max(map(study.memory_mb, AUDITED_EXPERIMENTS)),
        runtime=120,
    params:
        changed=sorted(CHANGES),
        sources=sources_of("results/claims.csv"),
    message:
        "Checking the paper's statements"
    script:
        "../../scripts/check_claims.py"


rule check_time_ratios:
    """Check the paper's ratios of run times."""
    input:
        published="published/time-ratios.csv",
        tables=[f"results/{name}.csv" for name in PUBLISHED_TABLES if name not in CHANGES],
        times=[file for name in PUBLISHED_TABLES for file in study.experiments[name].times],
    output:
        csv="results/times/claims.csv",
    log:
        "logs/check_time_ratios.log",
    localrule: True
    params:
        sources=sources_of("results/times/claims.csv"),
    message:
        "Checking the paper's time ratios"
    script:
        "../../scripts/check_time_ratios.py"


rule tabulate_audit:
    """Make the audit's tables."""
    input:
        comparison="results/comparison.csv",
        roundoff=expand("results/roundoff/{name}.csv", name=PUBLISHED_TABLES),
        arbiter=expand("results/arbiter/{name}.csv", name=PUBLISHED_TABLES),
        power="results/audit/power.csv",
        errata="results/errata.csv",
        claims="results/claims.csv",
        time_ratios="results/times/claims.csv",
    output:
        comparison_tex="tables/comparison.tex",
        comparison_html=in_report("tables/comparison.html", "Verdicts"),
        robustness_tex="tables/robustness.tex",
        robustness_html=in_report("tables/robustness.html", "Verdicts"),
        power_tex="tables/audit/power.tex",
        power_html=in_report("tables/audit/power.html", "Verdicts"),
        errata_tex="tables/errata.tex",
        errata_html=in_report("tables/errata.html", "Verdicts"),
        claims_tex="tables/claims.tex",
        claims_html=in_report("tables/claims.html", "Verdicts"),
        time_ratios_tex="tables/time-ratios.tex",
        time_ratios_html=in_report("tables/time-ratios.html", "Verdicts"),
    log:
        "logs/tabulate_audit.log",
    localrule: True
    params:
        sources=sources_of("tables/comparison.tex"),
    message:
        "Tabulating the audit"
    script:
        "../../scripts/tabulate_audit.py"


rule verify:
    """Fail, naming the cells, if any published cell is unexplained."""
    input:
        comparison="results/comparison.csv",
    log:
        "logs/verify.log",
    localrule: True
    message:
        "Looking for unexplained cells"
    script:
        "../../scripts/verify.py"
