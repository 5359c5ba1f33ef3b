"""Gives each published cell of one table its verdict."""

from newton_anderson.audit.verdicts import Cell
from newton_anderson.provenance.job import job
from newton_anderson.reproduction.verdicts import read_audit
from newton_anderson.support.csv_files import write_rows

with job(snakemake) as output:
    write_rows(output.csv, Cell, read_audit(snakemake.wildcards.name).cells())
