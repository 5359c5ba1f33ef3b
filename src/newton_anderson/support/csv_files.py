"""Reading and writing rows as CSV, at full precision."""

import csv
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar, get_args, get_type_hints

from newton_anderson.support.files import StrPath

Row = TypeVar("Row", bound=tuple[Any, ...])
# What tells one run from another: problem, n, method and damping.
RowKey = tuple[str, int, str, float]

# A spreadsheet takes text that starts with one of these for a formula, unless a ' comes first.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\n", " ", "'")


def write_rows(path: StrPath, kind: type[Row], rows: Iterable[Row]) -> None:
    write_cells(path, get_type_hints(kind), rows)


def write_cells(path: StrPath, columns: Iterable[str], rows: Iterable[Iterable[Any]]) -> None:
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(as_cell, columns))
        writer.writerows(map(as_cell, row) for row in rows)


def read_cells(path: StrPath) -> list[dict[str, str]]:
    """Each row as the text of its cells, by column."""
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, restval="", restkey="a cell past the last column"))


def read_rows(path: StrPath, kind: type[Row]) -> list[Row]:
    columns = get_type_hints(kind)
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        reader = csv.DictReader(file, restval="")
        header = reader.fieldnames or ()
        # A column that a later format added has a default, so that earlier files still open.
        defaults = getattr(kind, "_field_defaults", {})
        columns = {c: t for c, t in columns.items() if c in header or c not in defaults}
        if missing := set(columns) - set(header):
            raise ValueError(f"{path} has no column `{min(missing)}`")
        try:
            return [kind(**{c: _from_cell(r[c], t) for c, t in columns.items()}) for r in reader]
        except ValueError as error:
            raise ValueError(f"{path}, line {reader.line_num}: {error}") from None


def read_keyed(paths: Iterable[StrPath], kind: type[Row]) -> dict[RowKey, Row]:
    return {row_key(row): row for path in paths for row in read_rows(path, kind)}


def row_key(row: Any) -> RowKey:
    return (row.problem, row.n, row.method, row.damping)


def inert(text: str) -> str:
    text = text.replace("\r", "\n")  # the writer quotes only its own line ending
    return "'" + text if text.startswith(_FORMULA_STARTS) else text


def as_cell(value: Any) -> str:
    if isinstance(value, str):
        return inert(value)
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(float(value))
    return "" if value is None else str(value)


def _from_cell(cell: str, kind: Any) -> Any:
    if kind is str:
        return cell.removeprefix("'")
    if kind is bool:
        return cell == "True"
    if kind is float:
        return float(cell or "nan")
    return None if not cell and type(None) in get_args(kind) else int(cell)
