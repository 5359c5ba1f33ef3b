"""Times the rows of a table."""

from newton_anderson.experiments.table import TableRow, TimeRow, time_trials
from newton_anderson.provenance.job import job
from newton_anderson.support.csv_files import read_rows, write_rows

with job(snakemake) as output:
    runs, repeats = snakemake.params.settings, snakemake.params.repeats
    rows = read_rows(snakemake.input.csv, TableRow)
    write_rows(output.csv, TimeRow, time_trials(runs, rows, repeats, snakemake.wildcards.name))
