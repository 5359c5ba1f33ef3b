"""The whole config, checked: what the Snakefile builds its rules from."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from newton_anderson.config.cases import build_case, located, method_labels
from newton_anderson.config.reading import Document, KeyPath, read_command_line, read_file
from newton_anderson.config.schema import Schema
from newton_anderson.experiments.grids import target_root
from newton_anderson.experiments.labels import PEERS
from newton_anderson.experiments.spec import Case, Ensemble, Grid, Runs, Suite, Wording
from newton_anderson.experiments.trials import problem_and_start
from newton_anderson.problems.catalogue import PROBLEMS

CONFIG = Path("config/config.yaml")
OVERRIDES = Path("config/overrides.yaml")
SCHEMA = Path("workflow/schemas/config.schema.yaml")

PUBLISHED_TABLES = ("table1", "table2", "table3")
# What the audit and the manuscript are made from, with the kind that each must be.
REPRODUCTION = {
    **dict.fromkeys([*PUBLISHED_TABLES, "misprints", "deviations", "depths"], "table"),
    "figure1": "history",
    **dict.fromkeys(["figure2", "figure3", "figure4", "figure5"], "domain"),
    "minpack": "minpack",
}
# The workflow's own files in results/, tables/ and figures/.
_RESERVED = {
    "benchmark",
    "claims",
    "comparison",
    "errata",
    "readme",
    "robustness",
    "theory",
    "time-ratios",
}
_GRID_OVERRIDES = ("resolution", "x1_range", "x2_range")


@dataclass
class Study:
    ensemble: Ensemble
    digits: tuple[int, int]
    tile_starts: int
    settings: dict[str, Any]  # everything in force, as read
    overrides: dict[str, Any]  # the part of it that is not in config/config.yaml
    kinds: dict[str, str] = field(default_factory=dict)
    specs: dict[str, Any] = field(default_factory=dict)  # a Runs, a Grid or a Suite
    wordings: dict[str, Wording] = field(default_factory=dict)
    repeats: dict[str, int] = field(default_factory=dict)  # of the tables that are timed

    def named(self, *kinds: str) -> list[str]:
        return [name for name, kind in self.kinds.items() if kind in kinds]

    def missing_from_reproduction(self) -> list[str]:
        return [name for name in REPRODUCTION if name not in self.kinds]

    def tiles(self, name: str) -> int:
        return math.ceil(int(self.specs[name].resolution) ** 2 / self.tile_starts)

    def user_files(self, name: str) -> list[str]:
        return sorted({file for case in self._cases(name) for file in case.files})

    def largest_n(self, name: str) -> int:
        sizes = [case.parameters.get("n") for case in self._cases(name)]
        return max((n for n in sizes if isinstance(n, int)), default=0)

    def _cases(self, name: str) -> tuple[Case, ...]:
        spec = self.specs[name]
        return (spec.case,) if isinstance(spec, Grid) else getattr(spec, "cases", ())


def load_study(
    more_files: Iterable[Path] = (), command_line: dict[str, Any] | None = None
) -> Study:
    """Read the config in the current folder. Later sources override earlier ones, key by key."""
    document, overrides = read_file(CONFIG), Document()
    for path in [*([OVERRIDES] if OVERRIDES.exists() else []), *more_files]:
        overrides.update(read_file(path))
    if command_line:
        overrides.update(read_command_line(command_line))
    document.update(overrides)

    schema = Schema(SCHEMA)
    top = schema.checked(document, (), document.data)
    ensemble = Ensemble(**top["roundoff"])
    study = Study(ensemble, top["digits"], top["tile_starts"], document.data, overrides.data)
    for name, entry in top["experiments"].items():
        if entry is not None:  # how an override leaves an experiment out
            _add_experiment(study, _Entry(document, schema, ("experiments", name), entry), top)
    return study


@dataclass
class _Entry:
    """One experiment's settings, before they are checked."""

    document: Document
    schema: Schema
    path: KeyPath
    data: dict[str, Any]

    def split(self, kind: str) -> tuple[dict[str, Any], list[Case]]:
        """Its own settings, and its cases. The keys of a single case may stand beside the rest."""
        data, case_keys = self.data | {"kind": kind}, self.schema.keys("case")
        flat = kind != "minpack" and ("cases" not in data or kind == "domain")
        own = self.schema.checked(self.document, self.path, data, kind, with_case=flat)
        if flat:
            entries = {self.path: {key: data[key] for key in case_keys if key in data}}
        else:
            entries = {(*self.path, "cases", i): e for i, e in enumerate(own.get("cases", ()))}

        cases: list[Case] = []
        for path, entry in entries.items():
            checked = self.schema.checked(self.document, path, entry, "case")
            case = build_case(self.document, path, checked)
            if any(_rows(case) & _rows(earlier) for earlier in cases):
                raise self.document.error(path, "this repeats an earlier row; give it a `label`")
            cases.append(case)
        return own, cases


def _rows(case: Case) -> set[tuple[Any, ...]]:
    return {(case.label, case.parameters.get("n"), case.damping, m) for m in case.methods}


def _add_experiment(study: Study, entry: _Entry, top: dict[str, Any]) -> None:
    document, path, name = entry.document, entry.path, str(entry.path[-1])
    kind = entry.schema.kind_of(document, path, entry.data)
    with located(document, path):
        _check_name(name, kind, study)
    own, cases = entry.split(kind)
    limits = (own["tolerance"], own["max_iterations"])

    if kind == "minpack":
        labels = method_labels(document, (*path, "methods"), own["methods"], also=PEERS)
        study.specs[name] = Suite(labels, *limits)
    elif kind == "domain":
        own |= {key: top[key] for key in _GRID_OVERRIDES if key in top}
        for key in ("x1_range", "x2_range"):
            if not 0 < own[key][1] - own[key][0] < math.inf:
                place = (key,) if key in top else (*path, key)
                raise document.error(place, "a range must run from a lower number to a higher")
        shape = (own[key] for key in ("coordinates", "x1_range", "x2_range", "resolution"))
        study.specs[name] = grid = Grid(cases[0], *limits, own.get("root"), *shape)
        if grid.case.problem in PROBLEMS:
            with located(document, path):
                problem, x0 = problem_and_start(grid.case)
                target_root(grid, problem, len(x0))
    else:
        study.specs[name] = Runs(tuple(cases), *limits)
        if kind == "table" and (repeats := own["repeats"] and top.get("repeats", own["repeats"])):
            study.repeats[name] = repeats

    study.kinds[name] = kind
    study.wordings[name] = Wording(
        own.get("title") or name, own.get("x1_label", ""), own.get("x2_label", "")
    )


def _check_name(name: str, kind: str, study: Study) -> None:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]{0,59}", name):
        raise ValueError(
            "an experiment's name becomes a file name: use up to 60 letters, digits, _ and -, "
            "starting with a letter. Other text can go in `title`"
        )
    # Some file systems ignore case.
    if name.lower() in _RESERVED | {other.lower() for other in study.kinds}:
        raise ValueError(f"the name `{name}` is taken; choose another")
    if REPRODUCTION.get(name, kind) != kind:
        raise ValueError(f"`{name}` belongs to the reproduction, as a {REPRODUCTION[name]}")
