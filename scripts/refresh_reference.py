"""Keeps this build's results as the reference, with a page that shows them."""

from pathlib import Path

from newton_anderson.audit.compare.reference import refresh
from newton_anderson.audit.compare.results import results_in
from newton_anderson.presentation.gallery import gallery
from newton_anderson.provenance.job import job
from newton_anderson.reproduction.names import GALLERY
from newton_anderson.reproduction.study import shipped_config

with job(snakemake):
    params, results = snakemake.params, results_in(Path(), "this folder", snakemake.input.results)
    shown = [e for e in params.experiments if e.name in GALLERY or not params.reproduces]
    figures = [e.figures[-1] for e in shown if e.figures]
    figures += [file for file in snakemake.input.figures if file.startswith("figures/audit/")]
    # The reference also says which settings are the paper's, and an edited config must not.
    remarks = {} if params.is_as_shipped else {"shipped_config": shipped_config()}
    refresh(results, gallery([e for e in shown if e.tables], figures), remarks)
