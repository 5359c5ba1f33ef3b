"""Makes the order study's figure and tables."""

from newton_anderson.audit.orders import ErrorRow
from newton_anderson.presentation.table_layout import write_table
from newton_anderson.provenance.job import job
from newton_anderson.reproduction.order_plot import plot_errors
from newton_anderson.reproduction.order_tables import nullity_table, orders_table
from newton_anderson.support.csv_files import read_rows

with job(snakemake) as output:
    plot_errors(read_rows(snakemake.input.errors, ErrorRow), [output.pdf, output.png])
    write_table(orders_table(snakemake.input.orders), output.orders_tex, output.orders_html)
    write_table(nullity_table(snakemake.input.nullity), output.nullity_tex, output.nullity_html)
