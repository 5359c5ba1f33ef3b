"""Packs the workflow into the wheel, so that the repository holds it once."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleProject(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        # An editable install reads the checkout itself, and a study's archive is packed already.
        if version == "editable" or (root / "src/newton_anderson/_project").is_dir():
            return
        manifest = runpy.run_path(str(root / "src/newton_anderson/study/manifest.py"))
        for name, path in manifest["everything"](root).items():
            build_data["force_include"][str(path)] = f"newton_anderson/_project/{name}"
