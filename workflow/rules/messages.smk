# What the build says when it ends.

from newton_anderson.audit.summary import summarise


onsuccess:
    targets = {job.rule.name for job in workflow.dag.targetjobs}
    if targets & {"all", "archive"}:
        print(summarise(Path("results")) if AUDITED else NOT_AUDITED)
        if AUDITED:
            print("Manuscript: paper/main.pdf" if HAS_TEX else HOW_TO_GET_TEX)
    if "archive" in targets:
        print(
            "Archived:",
            ", ".join(ARCHIVES) + ("" if PDF else " (the PDF and arxiv.tar.gz are absent)"),
        )
