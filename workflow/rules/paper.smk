# The manuscript: paper/main.pdf. Without TeX, all else is still built.


rule write_macros:
    """Write the manuscript's numbers, and an appendix for what its text does not place."""
    input:
        results=products(".csv"),
    output:
        macros="paper/generated/results.tex",
        appendix="paper/generated/appendix.tex",
    log:
        "logs/write_macros.log",
    localrule: True
    params:
        experiments=WANTED,
        is_audited=IS_AUDITED,
        changes=CHANGES,
        digits=study.top["digits"],
        ensemble=study.top["roundoff"],
        sources=sources_of("paper/generated/results.tex"),
    message:
        "Writing the manuscript's numbers"
    script:
        "../../scripts/write_macros.py"


rule typeset:
    """Run latexmk."""
    input:
        generated=GENERATED,
        tables_and_figures=products(".tex", ".pdf", ".png"),
        named_in_the_text=manuscript_files,
    output:
        pdf="paper/main.pdf",
        bibliography="paper/generated/main.bbl",
    log:
        "logs/typeset.log",
    localrule: True
    params:
        sources=sources_of("paper/main.pdf"),
    message:
        "Typesetting the manuscript"
    script:
        "../../scripts/typeset.py"


rule pack_arxiv:
    """Pack the manuscript's source for arXiv."""
    input:
        pdf="paper/main.pdf",
        bibliography="paper/generated/main.bbl",
    output:
        tarball="archive/arxiv.tar.gz",
    log:
        "logs/pack_arxiv.log",
    localrule: True
    params:
        sources=sources_of("archive/arxiv.tar.gz"),
    message:
        "Packing the manuscript for arXiv"
    script:
        "../../scripts/pack_arxiv.py"


rule paper:
    input:
        "paper/main.pdf",
