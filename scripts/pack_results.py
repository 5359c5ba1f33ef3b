"""Packs the archive for a data repository."""

from typing import TYPE_CHECKING

from newton_anderson.archive.contents import pack_results

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

params = snakemake.params
pack_results(
    snakemake.output[0],
    generated=snakemake.input.generated,
    own_files=snakemake.input.own,
    benchmark=params.benchmark,
    settings=params.settings,
    overrides=params.overrides,
    git=params.git,
)
