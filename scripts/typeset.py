"""Builds the manuscript with latexmk."""

from pathlib import Path
from typing import TYPE_CHECKING

from newton_anderson.presentation.typesetting import typeset

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

typeset(
    Path("paper/main.tex"), snakemake.output.pdf, snakemake.output.bibliography, snakemake.log[0]
)
