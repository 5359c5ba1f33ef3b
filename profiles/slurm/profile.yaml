# snakemake --profile profiles/slurm
# Add slurm_partition and slurm_account under default-resources if your site asks for them.
executor: slurm
jobs: 100
latency-wait: 30
default-resources:
  mem_mb: 1000
  runtime: 10
# Times are taken on a node that runs nothing else.
set-threads:
  time_table: 1
  benchmark_ratios: 2
set-resources:
  time_table:
    slurm_extra: "'--exclusive'"
  benchmark_ratios:
    slurm_extra: "'--exclusive'"
