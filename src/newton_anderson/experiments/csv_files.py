"""Reading and writing rows as CSV, at full precision."""

import csv
import math
from collections.abc import Iterable
from typing import Any, TypeVar, get_args, get_type_hints

from newton_anderson.experiments.records import RowKey
from newton_anderson.files import StrPath, replacing

Row = TypeVar("Row", bound=tuple[Any, ...])

# A spreadsheet takes text that starts with one of these for a formula, unless a ' comes first.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\n", " ", "'")


def write_rows(path: StrPath, kind: type[Row], rows: Iterable[Row]) -> None:
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(get_type_hints(kind))
        writer.writerows([_to_cell(value) for value in row] for row in rows)


def read_rows(path: StrPath, kind: type[Row]) -> list[Row]:
    columns = get_type_hints(kind)
    with open(path, encoding="utf-8-sig", newline="") as file:  # noqa: PTH123
        reader = csv.DictReader(file, restval="")
        if missing := set(columns) - set(reader.fieldnames or ()):
            raise ValueError(f"{path} has no column `{min(missing)}`")
        try:
            return [kind(*(_from_cell(row[c], t) for c, t in columns.items())) for row in reader]
        except ValueError as error:
            raise ValueError(f"{path}, line {reader.line_num}: {error}") from None


def read_keyed(paths: Iterable[StrPath], kind: type[Row]) -> dict[RowKey, Row]:
    return {row_key(row): row for path in paths for row in read_rows(path, kind)}


def row_key(row: Any) -> RowKey:
    return (row.problem, row.n, row.method, row.damping)


def _to_cell(value: Any) -> Any:
    if isinstance(value, str):
        value = value.replace("\r", "\n")  # the writer quotes only its own line ending
        return "'" + value if value.startswith(_FORMULA_STARTS) else value
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(float(value))
    return value


def _from_cell(cell: str, kind: Any) -> Any:
    if kind is str:
        return cell.removeprefix("'")
    if kind is bool:
        return cell == "True"
    if kind is float:
        return float(cell or "nan")
    return None if not cell and type(None) in get_args(kind) else int(cell)
