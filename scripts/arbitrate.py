"""Runs the small rows of a table in high precision."""

from newton_anderson.audit.high_precision import ArbiterRow, arbitrate
from newton_anderson.provenance.job import job
from newton_anderson.support.csv_files import write_rows

with job(snakemake) as output:
    runs, digits = snakemake.params.runs, snakemake.params.digits
    write_rows(output.csv, ArbiterRow, arbitrate(runs, digits, snakemake.wildcards.name))
