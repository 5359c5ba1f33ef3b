"""Packs the manuscript's source for arXiv."""

from typing import TYPE_CHECKING

from newton_anderson.archive.contents import pack_arxiv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

pack_arxiv(snakemake.output[0], snakemake.input.latex)
