"""Writes the tiles of a large grid as one CSV."""

from typing import TYPE_CHECKING

import numpy as np

from newton_anderson.experiments.grids import write_grid

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

write_grid(snakemake.output[0], snakemake.params.spec, snakemake.input.tiles, load=np.load)
