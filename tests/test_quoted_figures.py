"""The figures in the README and the manual are those of reference/."""

import re
from collections import Counter
from functools import cache

import pytest

from newton_anderson import solve
from newton_anderson.experiments.methods import method_from
from newton_anderson.experiments.minpack import MinpackRow
from newton_anderson.presentation import minpack_summary
from newton_anderson.presentation.names import method_name
from newton_anderson.problems.catalogue import PROBLEMS
from newton_anderson.project import HOME
from newton_anderson.support.csv_files import read_cells, read_rows

BOLD, CAUTIOUS = "kelley-suresh(1.0,0.9)", "kelley-suresh(0.35,0.1)"
THREE = ("newton", "anderson(1)", BOLD)


def rows(name, **wanted):
    found = read_cells(HOME / f"reference/{name}.csv")
    return [row for row in found if all(row[column] == value for column, value in wanted.items())]


def counts(name, problem, methods, column="iterations", **wanted):
    return ", ".join(rows(name, problem=problem, method=m, **wanted)[0][column] for m in methods)


@cache
def suite(name):
    return dict(
        minpack_summary.minpack_values(read_rows(HOME / f"reference/{name}.csv", MinpackRow))
    )


def statements():
    verdicts = Counter(claim["verdict"] for claim in rows("claims"))
    return f"Of {verdicts.total()} statements checked, {verdicts['holds']} hold"


def readme():
    cells, solved = Counter(c["verdict"] for c in rows("comparison")), suite("minpack.singular")
    yield (
        f"Of {cells.total()} published cells, {cells['match']} match, {cells['round-off']} "
        f"differ by rounding, {cells['erratum']} fall under an erratum and {cells['unexplained']} "
        f"are unexplained. For {len(rows('comparison', basis='floor'))} of them"
    )
    yield statements()
    linear = rows("audit/orders", method="anderson(1)", convergence="linear")
    yield f"On {' and '.join(row['problem'] for row in linear)} it is linear"
    methods = ("anderson(1)", "newton", "scipy-hybr", "root")
    yield "Anderson(1) solves {}, Newton {}, SciPy's `hybr` {} and our `root` {}".format(
        *(solved[f"original/{method}/solved"] for method in methods)
    )


def behaviour(row):
    if row["convergence"] == "linear":
        digits = 4 if (row["problem"], row["method"]) == ("D1", "anderson(1)") else 2
        return f"linear, {float(row['rate']):.{digits}g}"
    return f"order {float(row['order']):.2f}" if row["order"] else row["convergence"]


def findings():
    for problem in ("B3", "D1", "D2", "D3", "planar", "B7"):
        own = [
            rows("audit/orders", problem=problem, method=m)[0] for m in (*THREE[:2], "anderson(2)")
        ]
        yield f"| {own[0]['nullity']} | {' | '.join(map(behaviour, own))} |"
    family = Counter((r["depth"] >= r["nullity"], r["convergence"]) for r in rows("audit/nullity"))
    assert len(family) == 2
    yield f"all {family[True, 'superlinear']} runs whose depth"
    yield f"all {family[False, 'linear']} others are linear"
    yield f"For {len(rows('comparison', basis='floor'))} cells the range reaches"
    for row in rows("audit/power"):
        elsewhere = int(row["escaped"]) - int(row["escaped_at_floor"])
        yield f"| {row['alteration']} | {row['cells']} | {row['escaped']} | {elsewhere} |"
    yield f"{len(rows('comparison', quantity='iterations', verdict='match'))} of the 50 published"
    as_printed = counts("misprints", "B5", ["kelley-suresh-as-printed(1.0,0.9)"])
    yield f"B5 takes {as_printed} iterations, not {counts('misprints', 'B5', [BOLD])}"
    yield f"γ reaches {float(rows('theory', quantity='highest_gamma')[0]['value']):.4f}"
    for problem in ("B8", "B4"):
        published = counts("comparison", problem, THREE, "published")
        yield f"{problem}, all three | {published} | {counts('table1', problem, THREE)} |"
    ours, precise = (counts(t, "B6", THREE[1:2], n="20") for t in ("table1", "arbiter/table1"))
    newton = counts("table1", "B6", ["newton"], n="20")
    yield f"| {ours} | High precision gives {precise}, against Newton's {newton}."
    yield f"| fails | {counts('table3', 'D3', [CAUTIOUS])} |"
    yield f"| {float(counts('table1', 'B6', [CAUTIOUS], 'order', n='20')):.3f} | The undamped run"
    spellings = rows("audit/spellings")
    runs = sum({row["spelling"]: int(row["runs"]) for row in spellings}.values())
    yield f"{len(spellings)} of {runs} runs converge"
    yield f"and {len(rows('audit/spellings', iterations='52'))} take the published count"
    yield statements()
    undamped = counts("audit/variations", "B6", ["newton"], "iterations_low", n="20", damping="1.0")
    yield f"undamped, Newton takes {undamped} iterations"
    for share in re.findall(r"[\d.]+%", rows("claims", claim="other-root")[0]["measured"]):
        yield f"from {share}"


def choosing_a_method():
    facts = suite("minpack.singular")
    for method in (*THREE[:2], CAUTIOUS, "guarded", "root", "scipy-hybr", "scipy-lm"):
        cells = [facts[f"{s}/{method}/solved"] for s in ("original", "rank-n-1", "rank-n-2")]
        cells += [facts[f"singular/{method}/{k}"] for k in ("jacobians-to-lm", "cost-to-hybr")]
        yield f"| {method_name(method)} | {' | '.join(map(str, cells))} |"
    plain, adaptive = (
        [suite("minpack")[f"{method}/{key}"] for key in ("solved", "cheaper", "dearer")]
        for method in ("anderson(1)", "anderson(1,adaptive-gamma)")
    )
    yield "cheaper than Newton on {1} and dearer on {2}".format(*plain)
    yield "it solves {}, and is cheaper on {} and dearer on {}".format(*adaptive)
    yield "B7 takes {1} iterations, not {0}".format(*counts("table1", "B7", THREE).split(", "))


def safeguards_at_singular_roots():
    """These are in no result file, so they are run here."""
    labels = [*THREE[:2], *(f"anderson(1,{s})" for s in ("gamma", "adaptive-gamma", "cosine"))]
    for name in ("B3", "D1", "D2", "D3"):
        problem = PROBLEMS[name]()
        runs = (
            solve(problem.residual, problem.start(), (), method_from(m), problem.jac)
            for m in labels
        )
        yield f"| {name} | {' | '.join(str(run.nit) for run in runs)} |"


@pytest.mark.parametrize(
    ("page", "phrases"),
    [
        ("README.md", readme),
        ("docs/findings.md", findings),
        ("docs/choosing-a-method.md", choosing_a_method),
        ("docs/choosing-a-method.md", safeguards_at_singular_roots),
    ],
)
def test_the_page_says(page, phrases):
    text = " ".join((HOME / page).read_text().replace("**", "").split())
    assert [phrase for phrase in phrases() if phrase not in text] == []


def test_every_link_leads_somewhere():
    for page in [HOME / "README.md", *HOME.glob("*/README.md"), *HOME.glob("docs/*.md")]:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), (page, file)
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else [""]
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
