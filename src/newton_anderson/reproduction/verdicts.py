"""The audit of one of the paper's tables, with the evidence for its errata."""

from collections.abc import Iterable
from dataclasses import replace

from newton_anderson.audit.ensemble import RoundoffRow
from newton_anderson.audit.high_precision import ArbiterRow
from newton_anderson.audit.published import read_errata, read_published
from newton_anderson.audit.verdicts import Ranges, TableAudit
from newton_anderson.experiments.table import TableRow
from newton_anderson.reproduction.names import TOLERANCE, evidence_files
from newton_anderson.reproduction.spellings import SpellingRow, ranges_of_spellings
from newton_anderson.support.csv_files import Row, RowKey, read_keyed, read_rows, row_key

# Problems of the `deviations` experiment that differ from the paper's in rounding alone.
_WITH_PLAIN_LU = {"D3-dense-jacobian": "D3"}


def read_audit(name: str) -> TableAudit:
    files = evidence_files(name)

    def keyed(part: str, kind: type[Row]) -> dict[RowKey, Row]:
        return read_keyed([files[part]] if part in files else [], kind)

    deviations_roundoff = keyed("deviations_roundoff", RoundoffRow)
    spellings = read_rows(files["spellings"], SpellingRow) if "spellings" in files else []
    return TableAudit(
        published=read_published(files["published"], int(name.removeprefix("table"))),
        errata=read_errata(files["errata"]),
        reproduced=keyed("reproduced", TableRow),
        roundoff=keyed("roundoff", RoundoffRow),
        arbiter=keyed("arbiter", ArbiterRow),
        deviations=keyed("deviations", TableRow),
        deviations_roundoff=deviations_roundoff,
        other_spellings=other_spellings(spellings, deviations_roundoff.values()),
        tolerance=TOLERANCE,
    )


def other_spellings(
    spellings: list[SpellingRow], deviations: Iterable[RoundoffRow]
) -> dict[RowKey, Ranges]:
    """What Algorithm 2 gives when its terms are regrouped (F2), and D3 with plain LU (F3)."""
    ranges = {row_key(row): ranges_of_spellings(spellings) for row in spellings[:1]}
    for row in deviations:
        if problem := _WITH_PLAIN_LU.get(row.problem):
            key = row_key(row._replace(problem=problem))
            ranges[key] = replace(Ranges.of_study(row), description="runs with plain LU")
    return ranges
