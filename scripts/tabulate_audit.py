"""Makes the audit's tables."""

from newton_anderson.audit.tables import comparison_table, power_table, robustness_table
from newton_anderson.presentation.table_layout import write_table
from newton_anderson.provenance.job import job
from newton_anderson.reproduction.names import ERRATA_MARKS
from newton_anderson.reproduction.tables import claims_table, errata_table, time_ratios_table

with job(snakemake) as output:
    files = snakemake.input
    tables = {
        "comparison": comparison_table(files.comparison, ERRATA_MARKS),
        "robustness": robustness_table(files.roundoff, files.arbiter),
        "power": power_table(files.power),
        "errata": errata_table(files.errata),
        "claims": claims_table(files.claims),
        "time_ratios": time_ratios_table(files.time_ratios),
    }
    for name, table in tables.items():
        write_table(table, getattr(output, f"{name}_tex"), getattr(output, f"{name}_html"))
