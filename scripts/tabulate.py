"""Makes the table of one experiment."""

from dataclasses import replace

from newton_anderson.audit.tables import notes_on
from newton_anderson.audit.verdicts import Cell
from newton_anderson.presentation.table_layout import write_table
from newton_anderson.presentation.tables import table_of
from newton_anderson.provenance.job import job
from newton_anderson.support.csv_files import read_rows

with job(snakemake) as output:
    cells = [cell for file in snakemake.input.verdicts for cell in read_rows(file, Cell)]
    notes = notes_on(cells, snakemake.params.errata) if cells else None
    table = table_of(snakemake.params.experiment, notes)
    write_table(replace(table, sources=list(snakemake.input)), output.tex, output.html)
