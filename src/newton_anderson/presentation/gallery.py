"""One Markdown page with tables and figures, for readers who have built nothing."""

import io
import re
from collections.abc import Iterable
from pathlib import Path

from PIL import Image

from newton_anderson.experiments.experiment import Experiment
from newton_anderson.presentation.table_layout import Table
from newton_anderson.presentation.tables import table_of

_OPENING = """# The reference results

`snakemake --cores 8 reference` writes this folder from a build. Every other build is compared with
its CSV files. Times are left out, since they belong to a machine."""


def gallery(experiments: list[Experiment], figures: list[str]) -> dict[str, bytes]:
    """README.md with the experiments' tables, and the pictures that it shows."""
    page = [_OPENING]
    for experiment in experiments:
        untimed = table_of(experiment._replace(repeats=0))
        page += [_heading(experiment.name), markdown_table(untimed)]
    for figure in figures:
        page += [_heading(Path(figure).stem), f"![{Path(figure).stem}]({figure})"]
    pictures = {figure: smaller_png(figure) for figure in figures}
    return pictures | {"README.md": ("\n\n".join(page) + "\n").encode()}


def _heading(name: str) -> str:
    numbered = re.fullmatch(r"(table|figure)(\d+)", name)
    return f"## {numbered[1].title()} {numbered[2]}" if numbered else f"## `{name}`"


def markdown_table(table: Table) -> str:
    def line(cells: Iterable[str]) -> str:
        return f"| {' | '.join(cells)} |"

    head = line(_plain(column.heading) for column in table.columns)
    rule = line("--:" if column.numeric else "---" for column in table.columns)
    rows = [line(map(_plain, row)) for group in table.groups for row in group]
    parts = [f"{_plain(table.caption)}.", "\n".join([head, rule, *rows]), *map(_plain, table.notes)]
    return "\n\n".join(parts)


def smaller_png(path: str) -> bytes:
    """With a palette, which makes it a third of the size."""
    with Image.open(path) as picture:
        picture.convert("RGB").quantize(256).save(packed := io.BytesIO(), "png", optimize=True)
    return packed.getvalue()


def _plain(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&$])", r"\\\1", " ".join(text.split()))
