"""The rule, on sequences whose order is known."""

import math
import random
from itertools import accumulate

import pytest

from newton_anderson.audit.orders import TARGET_DIGITS, classify

PRECISION = 300


def until_target(digits_at, most=60):
    digits = []
    for k in range(most + 1):
        digits.append(digits_at(k))
        if digits[-1] >= TARGET_DIGITS:
            break
    return digits


@pytest.mark.parametrize("rate", [0.001, 0.35, 0.5, 0.95])
def test_a_geometric_sequence_is_linear_at_its_rate(rate):
    found = classify(until_target(lambda k: 2 - k * math.log10(rate)), PRECISION)
    assert (found.convergence, found.rate) == ("linear", pytest.approx(rate))
    assert math.isnan(found.order)


@pytest.mark.parametrize("order", [1.1, 1.3, 1.618, 2])
def test_a_sequence_of_higher_order_is_superlinear_at_that_order(order):
    found = classify(until_target(lambda k: 0.5 * order**k), PRECISION)
    assert (found.convergence, found.order) == ("superlinear", pytest.approx(order))
    assert math.isnan(found.rate)


def erratic(digits, seed):
    draws = random.Random(seed)
    return [value + draws.uniform(-1, 1) for value in digits]


def test_erratic_sequences_are_rarely_undecided_and_never_mistaken():
    for expected, digits in [
        ("linear", [0.5 * k for k in range(61)]),
        ("linear", [1.4 * k for k in range(61)]),  # reaches the target
        ("superlinear", [1.4**k for k in range(15)]),
    ]:
        found = [classify(erratic(digits, seed), PRECISION).convergence for seed in range(100)]
        assert set(found) <= {expected, "undecided"}
        assert found.count(expected) >= 90


def test_one_late_spike_is_not_superlinear_convergence():
    digits = list(accumulate([0.3] * 44 + [6]))
    assert digits[-1] / digits[-2] > 1.45
    assert classify(digits, PRECISION).convergence == "undecided"


@pytest.mark.parametrize(
    "digits",
    [
        until_target(lambda k: math.log10(k + 1)),
        until_target(math.sqrt),
        until_target(lambda k: math.log10(math.factorial(k))),
        [0, 1, 2, 4, 8],
    ],
    ids=["1/k", "10^-sqrt(k)", "1/k!", "too short"],
)
def test_what_lies_between_is_undecided(digits):
    assert classify(digits, PRECISION).convergence == "undecided"


@pytest.mark.parametrize("digits", [[1.0] * 30, [0, 1] * 15, [-k for k in range(30)]])
def test_stagnation_cycles_and_divergence_fail(digits):
    assert classify(digits, PRECISION).convergence == "fails"


def test_a_breakdown_fails_however_well_the_run_began():
    assert classify(list(range(30)), PRECISION, broke_down=True).convergence == "fails"


@pytest.mark.parametrize("last", [PRECISION - 4, math.inf])
def test_only_a_leap_to_the_working_precision_is_exact(last):
    assert classify([0, 0.4, last], PRECISION).convergence == "exact"
    ran_out = [2**k for k in range(9)] + [last]
    assert classify(ran_out, PRECISION).convergence == "undecided"
