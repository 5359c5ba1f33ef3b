"""reference/: the results that a study keeps under version control, to be compared with."""

import gzip
import json
from pathlib import Path
from typing import Any

from newton_anderson.audit.compare.results import GRIDS, Results
from newton_anderson.project import HOME
from newton_anderson.support.files import declare_read, write_file
from newton_anderson.support.messages import Refusal

REFERENCE = Path("reference")


def find_reference(reproduces: bool) -> Path | None:
    """A copy of the reproduction that has none of its own takes the package's."""
    folders = [REFERENCE, HOME / REFERENCE] if reproduces else [REFERENCE]
    declare_read(REFERENCE / "provenance.json")  # it may be written later
    return next((folder for folder in folders if (folder / "provenance.json").exists()), None)


def refresh(results: Results, pages: dict[str, bytes], remarks: dict[str, Any]) -> None:
    """Replaces what an earlier refresh wrote, and touches nothing else."""
    index = REFERENCE / "provenance.json"
    old = json.loads(index.read_bytes()).get("files", []) if index.exists() else []
    grids = {name: results.checksum(name) for name in results.files if results.is_grid(name)}
    new = pages | {n: path.read_bytes() for n, path in results.files.items() if n not in grids}
    for name in grids:
        text = results.grid(name).to_csv(index=False, lineterminator="\n")
        new[f"{GRIDS}/{name}.gz"] = gzip.compress(text.encode(), mtime=0)
    for name in new.keys() - old:
        if (REFERENCE / name).exists():
            raise Refusal(f"{REFERENCE / name} is not from an earlier refresh; move it away first")

    contents = results.provenance | remarks | {"grid_checksums": grids, "files": sorted(new)}
    write_file(index, json.dumps(contents, indent=1, ensure_ascii=False) + "\n")
    for name, content in new.items():
        write_file(REFERENCE / name, content)
    for path in list(REFERENCE.rglob("*")):
        if str(path.relative_to(REFERENCE)) in set(old) - new.keys():
            path.unlink()
