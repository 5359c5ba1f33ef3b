# The evidence about rounding, and a verdict on each published cell and statement.

ROUNDOFF = expand("results/roundoff/{name}.csv", name=[*PUBLISHED_TABLES, "deviations"])
ARBITER = expand("results/arbiter/{name}.csv", name=PUBLISHED_TABLES)
PUBLISHED_TIMES = [
    f"results/times/{name}.csv" for name in PUBLISHED_TABLES if name in study.repeats
]
VERDICTS = [
    "results/comparison.csv",
    "results/claims.csv",
    "results/errata.csv",
    "results/times/claims.csv",
]


def for_table1(path):
    """No other table has errata that rest on a deviation."""
    return lambda wildcards: [path] if wildcards.name == "table1" else []


rule study_roundoff:
    input:
        code("study_roundoff.py"),
        user_files,
    output:
        "results/roundoff/{name}.csv",
    log:
        "logs/roundoff/{name}.log",
    priority: 2  # the longest jobs go first
    threads: 1
    resources:
        mem_mb=memory_mb,
        runtime=30,
    params:
        spec=spec,
        ensemble=study.ensemble,
    message:
        "Studying round-off in {wildcards.name}"
    script:
        "../../scripts/study_roundoff.py"


rule arbitrate:
    input:
        code("arbitrate.py"),
        user_files,
    output:
        "results/arbiter/{name}.csv",
    log:
        "logs/arbiter/{name}.log",
    priority: 2
    threads: 1
    resources:
        mem_mb=memory_mb,
        runtime=30,
    params:
        spec=spec,
        digits=study.digits,
    message:
        "Running {wildcards.name} in high precision"
    script:
        "../../scripts/arbitrate.py"


rule measure_theory:
    input:
        code("measure_theory.py"),
    output:
        "results/theory.csv",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    message:
        "Measuring ranks and bounds"
    script:
        "../../scripts/measure_theory.py"


rule compare_table:
    input:
        code("compare_table.py"),
        published="published/tables.csv",
        errata="published/errata.yaml",
        reproduced="results/{name}.csv",
        roundoff="results/roundoff/{name}.csv",
        arbiter="results/arbiter/{name}.csv",
        deviations=for_table1("results/deviations.csv"),
        deviations_roundoff=for_table1("results/roundoff/deviations.csv"),
    output:
        "results/comparison/{name}.csv",
    wildcard_constraints:
        name=one_of(PUBLISHED_TABLES),
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    message:
        "Comparing {wildcards.name} with the paper"
    script:
        "../../scripts/compare_table.py"


rule join_comparisons:
    input:
        only_if(AUDITED, NOT_AUDITED),
        code("join_comparisons.py"),
        tables=expand("results/comparison/{name}.csv", name=PUBLISHED_TABLES),
    output:
        "results/comparison.csv",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    message:
        "Joining the verdicts"
    script:
        "../../scripts/join_comparisons.py"


rule check_claims:
    input:
        only_if(AUDITED, NOT_AUDITED),
        code("check_claims.py"),
        expand(
            "results/{name}.csv", name=[n for n in REPRODUCTION if n not in ("figure1", "minpack")]
        ),
        ROUNDOFF,
        ARBITER,
        "results/theory.csv",
        "results/comparison.csv",
    output:
        claims="results/claims.csv",
        errata="results/errata.csv",
    threads: 1
    resources:
        mem_mb=lambda wildcards: 1000 + study.specs["figure5"].resolution ** 2 // 25_000,
        runtime=30,
    message:
        "Checking the paper's statements"
    script:
        "../../scripts/check_claims.py"


rule check_time_ratios:
    input:
        only_if(AUDITED, NOT_AUDITED),
        code("check_time_ratios.py"),
        published="published/time-ratios.csv",
        tables=expand("results/{name}.csv", name=PUBLISHED_TABLES),
        times=PUBLISHED_TIMES,
    output:
        "results/times/claims.csv",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    message:
        "Checking the paper's time ratios"
    script:
        "../../scripts/check_time_ratios.py"


rule verify:
    input:
        "results/comparison.csv",
    localrule: True
    message:
        "Looking for unexplained cells"
    script:
        "../../scripts/verify.py"
