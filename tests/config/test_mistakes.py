"""A mistake stops the build with a message that names the place and the way out."""

import pytest

from newton_anderson.config.reading import ConfigError

GOOD = """\
experiments:
  mine:
    kind: domain
    problem: planar
    parameters: {epsilon: 0.5}
    tolerance: 1e-8
    methods: [newton]
    x1_range: [0.5, 1]
    x2_range: [0, 1]
    root: x+
"""


@pytest.mark.parametrize(
    ("old", "new", "line", "advice"),
    [
        ("tolerance", "tolerence", 6, "nearest is `tolerance`"),
        ("methods", "method", 7, "nearest is `methods`"),
        ("experiments", "experiment", 1, "nearest is `experiments`"),
        ("domain", "domian", 3, "nearest is `domain`"),
        ("planar", "plannar", 4, "nearest is `planar`"),
        ("epsilon", "eps", 5, "nearest is `epsilon`"),
        ("[newton]", "[andersen(1)]", 7, "nearest is `anderson`"),
        ("[newton]", "[anderson(1,cosin)]", 7, "nearest is `cosine`"),
        ("[newton]", "[newton, Newton]", 7, "listed twice"),
        ("[newton]", "[anderson(-1)]", 7, "whole depth"),
        ("[newton]", "[kelley-suresh(0,35, 0,1)]", 7, "decimal points"),
        ("[newton]", "[scipy-hybr]", 7, "unknown method"),
        ("[newton]", "newton", 7, "expected a list"),
        ("root: x+", "tolerance: 1", 10, "duplicate key; it is also at config/config.yaml, line 6"),
        ("1e-8", "1,5e-8", 6, "write `1.5e-8`"),
        ("{epsilon: 0.5}", "{epsilon: 0,5}", 5, "write `0.5`"),
        ("[0.5, 1]", "[0,5, 1]", 8, "write `0.5`"),
        ("[0.5, 1]", "[1, 0.5]", 8, "lower number to a higher"),
        ("1e-8", "0", 6, "greater than 0"),
        ("1e-8", ".nan", 6, "expected a number"),
        ("1e-8", "", 6, "found nothing"),
        ("    tolerance", "\ttolerance", 6, "not tabs"),
        ("root: x+", "title: a: b", 10, "quotes"),
        ("root: x+", "damping: 1.5", 10, "limit of 1"),
        ("root: x+", "resolution: 1e6", 10, "limit of 10,000"),
        ("[newton]", "[anderson(5000)]", 7, "limit of 1000"),
        ("root: x+", "coordinates: [1, 3]", 2, "past the problem's 2 unknowns"),
        ("root: x+", "start: [1, 2, 3]", 2, "3 components"),
        ("x+", "x*", 2, "unknown root"),
        ("planar", "missing.py", 4, "unknown file"),
        ("planar", "../outside.py", 4, "inside the study folder"),
        ("mine", "../mine", 2, "file name"),
        ("mine", "a;rm x", 2, "file name"),
        ("mine", "Comparison", 2, "is taken"),
        ("mine", "table1", 2, "belongs to the reproduction"),
    ],
)
def test_the_message(load, old, new, line, advice):
    with pytest.raises(ConfigError) as caught:
        load(GOOD.replace(old, new))
    assert str(caught.value).startswith(f"config/config.yaml, line {line}")
    assert advice in str(caught.value)


@pytest.mark.parametrize(("problem", "limit"), [("B7", "10,000,000"), ("B6", "10,000")])
def test_a_size_past_the_limit_is_refused_before_memory_is_taken(load, problem, limit):
    entry = f"{{kind: table, problem: {problem}, n: {limit.replace(',', '')}1, methods: [newton]}}"
    with pytest.raises(ConfigError, match=f"limit of {limit}$"):
        load(f"experiments: {{mine: {entry}}}")


def test_the_command_line_is_named_as_the_place(load):
    with pytest.raises(ConfigError, match=r"^--config \(resolutoin\).*`resolution`"):
        load(resolutoin=5)


def test_a_legacy_code_page_is_not_guessed(load):
    with pytest.raises(ConfigError, match=r"line 11: .* save it as UTF-8"):
        load((GOOD + "    title: Moré").encode("cp1252"))


def test_an_empty_file(load):
    with pytest.raises(ConfigError, match="`experiments` is missing"):
        load("")
