"""Packs the archive for a data repository."""

from newton_anderson.provenance.archive import pack_results
from newton_anderson.provenance.job import job

with job(snakemake) as output:
    pack_results(
        output.tarball,
        products=snakemake.input.products,
        own_files=[*snakemake.input.of_own_rules, *snakemake.input.named_in_the_text],
        config=snakemake.config["newton_anderson"],
        overrides=snakemake.params.overrides,
        reproduces=snakemake.params.reproduces,
    )
