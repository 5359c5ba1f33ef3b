"""What `compare` lets rounding move in the audit's files."""

import pytest
from newton_anderson.compare.differences import of_other_file

ENSEMBLE = {"method": "m", "converged": "100", "iterations_low": "5", "iterations_high": "7"}
CELL = {"quantity": "order", "published": "1.5", "verdict": "match"}


@pytest.mark.parametrize(
    ("file", "row", "change", "is_real"),
    [
        ("roundoff/table1.csv", ENSEMBLE, {"iterations_low": "7", "iterations_high": "9"}, False),
        ("roundoff/table1.csv", ENSEMBLE, {"iterations_low": "8", "iterations_high": "9"}, True),
        ("audit/variations.csv", ENSEMBLE, {"converged": "1", "iterations_high": "4"}, False),
        ("comparison.csv", CELL, {"verdict": "round-off"}, False),
        ("comparison.csv", CELL, {"verdict": "unexplained"}, True),
        ("comparison.csv", CELL, {"published": "1.6"}, True),
        ("claims.csv", {"claim": "c", "verdict": "holds"}, {"verdict": "does not hold"}, True),
        ("theory.csv", {"subject": "s", "value": "2.0"}, {"value": "2.0001"}, False),
        ("theory.csv", {"subject": "s", "value": "2.0"}, {"value": "3.0"}, True),
        ("audit/orders.csv", {"rate": "0.354536"}, {"rate": "0.354537"}, True),
    ],
)
def test_a_changed_cell(file, row, change, is_real):
    def differs(rounding_differs):
        return bool(list(of_other_file(file, [row], [row | change], rounding_differs, True)))

    assert (differs(rounding_differs=True), differs(rounding_differs=False)) == (is_real, True)
