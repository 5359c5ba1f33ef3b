"""Follows each method far past the paper's tolerance, in high precision."""

from newton_anderson.audit.orders import ErrorRow, OrderRow
from newton_anderson.provenance.job import job
from newton_anderson.reproduction.order_study import NullityRow, measure_nullities, measure_orders
from newton_anderson.support.csv_files import write_rows

with job(snakemake) as output:
    orders, errors = measure_orders()
    write_rows(output.orders, OrderRow, orders)
    write_rows(output.errors, ErrorRow, errors)
    write_rows(output.nullity, NullityRow, measure_nullities())
