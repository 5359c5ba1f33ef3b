import csv
from pathlib import Path

import pytest

from newton_anderson.config.study import CONFIG, load_study


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs one experiment, given in YAML's flow style, and returns its rows."""
    monkeypatch.chdir(tmp_path)
    CONFIG.parent.mkdir()

    def run(settings, files=None):
        for name, text in (files or {}).items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(text)
        CONFIG.write_text(f"experiments: {{e: {{{settings}}}}}")
        run.experiment = experiment = load_study().experiments["e"]
        experiment.kind.run(experiment.spec, "e", experiment.data)
        return list(csv.DictReader(Path(experiment.data).read_text().splitlines()))

    return run
