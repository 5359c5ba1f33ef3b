"""What users stored with a release opens in every later one. Never edit the files in stored/."""

import csv
from pathlib import Path

import pytest
from newton_anderson.audit.evidence import records as evidence

from newton_anderson.audit import names, reproduction
from newton_anderson.audit import records as audit
from newton_anderson.experiments import records
from newton_anderson.experiments.domain_file import read_grid
from newton_anderson.reproduction.study import shipped
from newton_anderson.study import loading
from newton_anderson.support.csv_files import read_rows, write_rows

V1 = Path(__file__).parent / "stored" / "v1"
KINDS = {
    "table2": records.TableRow,
    "figure1": records.HistoryRow,
    "minpack": records.MinpackRow,
    "theory": evidence.Measurement,
    "times/table2": records.TimeRow,
    "roundoff/table2": evidence.RoundoffRow,
    "arbiter/table2": evidence.ArbiterRow,
    "comparison": audit.Cell,
    "claims": audit.Claim,
    "errata": audit.Finding,
    "times/claims": audit.TimeClaim,
}


@pytest.mark.parametrize("name", KINDS)
def test_results_open_whole(name, tmp_path):
    stored, again = V1 / "results" / f"{name}.csv", tmp_path / "again.csv"
    write_rows(again, KINDS[name], read_rows(stored, KINDS[name]))
    old, new = (list(csv.DictReader(path.read_text().splitlines())) for path in (stored, again))
    assert [a.items() <= b.items() for a, b in zip(old, new, strict=True)] == [True, True]


def test_a_grid_opens():
    assert [panel.iterations.shape for panel in read_grid(V1 / "results/figure3.csv")] == [
        (2, 2)
    ] * 3


def test_the_config_opens_as_the_whole_reproduction_with_the_papers_settings(monkeypatch):
    monkeypatch.chdir(V1)
    monkeypatch.setattr(loading, "CONFIG", V1 / "config.yaml")
    study = reproduction.load()
    assert set(study.experiments) == set(names.EXPERIMENTS)
    assert shipped.changes_in(study) == {}
    assert study.specs["figure5"].case.start == (0, 0, 1e-3)
