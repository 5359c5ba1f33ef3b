"""Runs one experiment, and writes its rows."""

from newton_anderson.experiments.cases import run_trials
from newton_anderson.experiments.domain import Grid, run_domain
from newton_anderson.experiments.domain_file import write_grid
from newton_anderson.provenance.job import job

# `output` has drafts of the rule's outputs, which take their place once the block has succeeded.
with job(snakemake) as output:
    name, settings = snakemake.wildcards.name, snakemake.params.settings
    if isinstance(settings, Grid):
        write_grid(output.csv, settings, [run_domain(settings, name)])
    else:
        run_trials(settings, name, output.csv)
