"""Checks the paper's ratios of run times."""

from newton_anderson.experiments.table import TableRow, TimeRow
from newton_anderson.provenance.job import job
from newton_anderson.reproduction.time_ratios import PublishedRatio, TimeClaim, check_time_claims
from newton_anderson.support.csv_files import read_keyed, read_rows, write_rows

with job(snakemake) as output:
    claims = check_time_claims(
        read_rows(snakemake.input.published, PublishedRatio),
        read_keyed(snakemake.input.tables, TableRow),
        read_keyed(snakemake.input.times, TimeRow),
    )
    write_rows(output.csv, TimeClaim, claims)
