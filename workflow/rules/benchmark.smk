# Speed, as ratios measured side by side in one run. Not part of the default build.


rule benchmark:
    input:
        "results/benchmark.csv",


rule benchmark_ratios:
    input:
        code("benchmark_ratios.py"),
        # It times whole builds, so it depends on all that they do.
        lambda wildcards: map(str, project.package_files().values()),
    output:
        "results/benchmark.csv",
    threads: whole_machine
    resources:
        mem_mb=2000,
        runtime=30,
    message:
        "Benchmarking, which takes some minutes"
    script:
        "../../scripts/benchmark_ratios.py"
