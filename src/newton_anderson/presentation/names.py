"""How methods and problems are named for readers."""

_METHODS = {
    "newton": "Newton",
    "anderson": "Anderson",
    "anderson-printed-grouping": "Anderson(1), grouped as printed",
    "anderson-whole-step-damped": "Anderson(1), whole step damped",
    "kelley-suresh": "Kelley–Suresh",
    "kelley-suresh-as-printed": "Printed Kelley–Suresh",
    "scipy-hybr": "SciPy hybr",
    "scipy-lm": "SciPy lm",
}


def method_name(label: str) -> str:
    family, bracket, arguments = label.partition("(")
    return (
        _METHODS[family]
        + bracket
        + arguments.replace(",", ", ").replace("-gamma", " γ").replace("gamma", "γ")
    )


def problem_name(problem: str, n: int, damping: float = 1.0) -> str:
    return f"{problem}, n = {n}" + (f", β = {damping:g}" if damping != 1 else "")
