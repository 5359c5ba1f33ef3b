"""The reproduction's experiments and files."""

TOLERANCE = 1e-8  # the paper's


PUBLISHED_TABLES = ("table1", "table2", "table3")
PUBLISHED_FIGURES = ("figure1", "figure2", "figure3", "figure4", "figure5")
EVIDENCE_TABLES = ("misprints", "deviations", "depths")
# What the audit and the manuscript cannot do without.
AUDITED_EXPERIMENTS = (*PUBLISHED_TABLES, *EVIDENCE_TABLES, *PUBLISHED_FIGURES, "minpack")
SHIPPED = (*AUDITED_EXPERIMENTS, "minpack.singular", "B5.trend", "planar.basins")
# The audit's own files in results/ and tables/. Further ones go in a folder audit/ there.
RESERVED = (
    "benchmark",
    "claims",
    "comparison",
    "errata",
    "robustness",
    "theory",
    "time-ratios",
)


ERRATA_MARKS = {
    "F1": "the paper's row fits an inexact Jacobian",
    "F2": "the paper's count needs a lucky rounding, and its row contradicts itself",
    "F3": "the paper's failure is what rounding does to plain LU",
    "F4": "the paper's q is that of the undamped run",
}
GALLERY = (*PUBLISHED_TABLES, *PUBLISHED_FIGURES, "planar.basins")  # shown in reference/README.md

EVIDENCE_FILES = [
    *(f"results/roundoff/{name}.csv" for name in (*PUBLISHED_TABLES, "deviations")),
    *(f"results/arbiter/{name}.csv" for name in PUBLISHED_TABLES),
    *(f"results/audit/{name}.csv" for name in ("spellings", "variations", "orders")),
    "results/theory.csv",
]
_TABLES = ("comparison", "robustness", "errata", "claims", "time-ratios")
AUDIT_FILES = [
    *EVIDENCE_FILES,
    *(f"results/comparison/{name}.csv" for name in PUBLISHED_TABLES),
    *(f"results/{name}.csv" for name in ("comparison", "claims", "errata", "times/claims")),
    *(f"results/audit/{name}.csv" for name in ("errors", "nullity", "power")),
    *(
        f"tables/{name}.{form}"
        for name in (*_TABLES, "audit/orders", "audit/nullity", "audit/power")
        for form in ("tex", "html")
    ),
    "figures/audit/orders.pdf",
    "figures/audit/orders.png",
]


def evidence_files(name: str) -> dict[str, str]:
    """What the verdicts on a table rest on. It is built without the other tables' evidence."""
    files = {
        "published": "published/tables.csv",
        "errata": "published/errata.yaml",
        "reproduced": f"results/{name}.csv",
        "roundoff": f"results/roundoff/{name}.csv",
        "arbiter": f"results/arbiter/{name}.csv",
    }
    if name != "table2":
        files["deviations"] = "results/deviations.csv"
        files["deviations_roundoff"] = "results/roundoff/deviations.csv"
    if name == "table1":
        files["spellings"] = "results/audit/spellings.csv"
    return files


def report_category(name: str) -> str:
    if name in (*PUBLISHED_TABLES, *PUBLISHED_FIGURES):
        return "The paper's tables and figures"
    if name in EVIDENCE_TABLES:
        return "Evidence for the audit"
    return "Beyond the paper" if name in SHIPPED else "Your experiments"
