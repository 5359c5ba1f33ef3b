"""Solves a whole grid in one job."""

from typing import TYPE_CHECKING

from newton_anderson.experiments.domains import run_domain
from newton_anderson.experiments.grids import write_grid
from newton_anderson.jobs import experiment_named

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

name, grid = snakemake.wildcards.name, snakemake.params.spec
with experiment_named(name, snakemake.log[0]):
    write_grid(snakemake.output[0], grid, [run_domain(grid, name)])
