# Runs that are made for the audit alone. None reads a published value. The longest go first.


rule study_roundoff:
    """Run each row again from starts a few ulps apart."""
    input:
        last_build=LAST_BUILD,
    output:
        csv="results/roundoff/{name}.csv",
    log:
        "logs/study_roundoff/{name}.log",
    wildcard_constraints:
        name=one_of(name for name, e in study.experiments.items() if e.kind in ("table", "history")),
    priority: 2
    resources:
        mem_mb=memory_of,
        runtime=120,
    params:
        runs=auditable_runs_of,
        ensemble=study.top["roundoff"],
        arithmetic=ARITHMETIC,
        sources=sources_of("results/roundoff/{name}.csv"),
    message:
        "Studying round-off in {wildcards.name}"
    script:
        "../../scripts/study_roundoff.py"


rule arbitrate:
    """Run each small row again in high precision."""
    input:
        last_build=LAST_BUILD,
    output:
        csv="results/arbiter/{name}.csv",
    log:
        "logs/arbitrate/{name}.log",
    wildcard_constraints:
        name=one_of(name for name, e in study.experiments.items() if e.kind in ("table", "history")),
    priority: 2
    resources:
        mem_mb=memory_of,
        runtime=120,
    params:
        runs=auditable_runs_of,
        digits=study.top["digits"],
        arithmetic=ARITHMETIC,
        sources=sources_of("results/arbiter/{name}.csv"),
    message:
        "Running {wildcards.name} in high precision"
    script:
        "../../scripts/arbitrate.py"


rule measure_theory:
    """Make the evidence that no config changes."""
    input:
        last_build=LAST_BUILD,
    output:
        theory="results/theory.csv",
        spellings="results/audit/spellings.csv",
        variations="results/audit/variations.csv",
    log:
        "logs/measure_theory.log",
    priority: 2
    resources:
        mem_mb=1000,
        runtime=120,
    params:
        arithmetic=ARITHMETIC,
        sources=sources_of("results/theory.csv"),
    message:
        "Measuring ranks and bounds, and making the runs that the paper leaves out"
    script:
        "../../scripts/measure_theory.py"


rule measure_orders:
    """Follow each method far past the paper's tolerance, in high precision."""
    input:
        last_build=LAST_BUILD,
    output:
        orders="results/audit/orders.csv",
        errors="results/audit/errors.csv",
        nullity="results/audit/nullity.csv",
    log:
        "logs/measure_orders.log",
    priority: 2
    resources:
        mem_mb=1000,
        runtime=120,
    params:
        arithmetic=ARITHMETIC,
        sources=sources_of("results/audit/orders.csv"),
    message:
        "Measuring orders of convergence"
    script:
        "../../scripts/measure_orders.py"


rule present_orders:
    """Make the order study's figure and tables."""
    input:
        orders="results/audit/orders.csv",
        errors="results/audit/errors.csv",
        nullity="results/audit/nullity.csv",
    output:
        pdf="figures/audit/orders.pdf",
        png=in_report("figures/audit/orders.png", "The order of convergence"),
        orders_tex="tables/audit/orders.tex",
        orders_html=in_report("tables/audit/orders.html", "The order of convergence"),
        nullity_tex="tables/audit/nullity.tex",
        nullity_html=in_report("tables/audit/nullity.html", "The order of convergence"),
    log:
        "logs/present_orders.log",
    localrule: True
    params:
        sources=sources_of("figures/audit/orders.pdf"),
    message:
        "Tabulating and plotting the orders of convergence"
    script:
        "../../scripts/present_orders.py"
