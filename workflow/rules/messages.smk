"""What the build says before it starts, and when it ends."""

from newton_anderson.audit.summary import summarise

NOT_AUDITED = (
    "The audit and the manuscript need experiments that the config leaves out: "
    f"{', '.join(study.missing_from_reproduction())}."
)

if workflow.is_main_process and workflow.dag_settings:
    asked_for = {os.path.relpath(target) for target in workflow.dag_settings.targets}
    typeset = asked_for & {"paper/main.pdf", "archive/arxiv.tar.gz"}
    if not AUDITED and (typeset or asked_for & {"verify", *VERDICTS}):
        stop(NOT_AUDITED)
    if typeset and not HAS_TEX:
        stop(HOW_TO_GET_TEX)


onsuccess:
    targets = {job.rule.name for job in workflow.dag.targetjobs}
    if targets & {"all", "archive"}:
        print(summarise(Path("results")) if AUDITED else NOT_AUDITED)
        if AUDITED:
            print("Manuscript: paper/main.pdf" if HAS_TEX else HOW_TO_GET_TEX)
    if "archive" in targets:
        print("Archived:", ", ".join(ARCHIVES) + ("" if PDF else " (the PDF and arxiv.tar.gz are absent)"))
