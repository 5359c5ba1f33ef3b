"""The paper's two lemmas, checked on the solver's own iterates and coefficients."""

from functools import partial

from newton_anderson.reproduction.claims.base import Outcome, Statements
from newton_anderson.reproduction.evidence import Evidence


def _error_bound(e: Evidence) -> Outcome:
    subjects = [f"lemma1-depth{depth}" for depth in (1, 2, 3)]
    largest = max(e.measured(subject, "largest_error_over_bound") for subject in subjects)
    steps = sum(e.measured(subject, "steps") for subject in subjects)
    return largest <= 1, (
        f"Over {steps:.0f} steps at depths 1 to 3, the error is at most {largest:.3f} of the bound."
    )


def _coefficient_within(low: float, high: float, e: Evidence) -> Outcome:
    lowest, highest = (e.measured("lemma2", f"{end}_gamma") for end in ("lowest", "highest"))
    text = f"The solver's γ ranges from {lowest:.4f} to {highest:.4f}."
    return low < lowest and highest < high, text.replace("-", "−")


STATEMENTS: Statements = {
    "lemma1": ("Lemma 1 bounds the error where its assumption is met.", _error_bound),
    "lemma2": (
        "Lemma 2: up to a cosine of 0.942, γ lies between −0.990 and 1.99.",
        partial(_coefficient_within, -0.990, 1.99),
    ),
    "lemma2-lead-in": (
        "The sentence before Lemma 2: |γ| stays below 1 (E5).",
        partial(_coefficient_within, -1, 1),
    ),
}
