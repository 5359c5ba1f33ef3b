"""The rules that a user adds to a study's Snakefile, and what the workflow needs of them."""

import csv
import glob
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from newton_anderson.study.manuscript import manuscript_text, named_paths
from newton_anderson.support.files import write_file
from newton_anderson.support.messages import Refusal
from newton_anderson.support.user_files import named_in

SNAKEFILE = Path("Snakefile")

_RULE = re.compile(r"(?m)^\s*(?:rule|checkpoint|use rule .+ as)\b *(\w*)")
_WILDCARD = re.compile(r"\{[^{}]*\}")


class OwnRule(NamedTuple):
    name: str
    inputs: list[str]  # those that are written out, and do not come from a function
    outputs: list[str]


@cache
def rule_texts() -> dict[str, tuple[Path, str]]:
    """By each rule's name, the file that it stands in, and its text without the comments."""
    included = [file for file in sorted(named_in(SNAKEFILE)) if file.suffix == ".smk"]
    found: dict[str, tuple[Path, str]] = {}
    for file in [SNAKEFILE, *included] if SNAKEFILE.exists() else []:
        _, *parts = _RULE.split(re.sub(r"(?m)^\s*#.*", "", file.read_text("utf-8")))
        found |= {n: (file, text.strip()) for n, text in zip(parts[::2], parts[1::2], strict=True)}
    return found


def wildcards_in(file: str, pattern: str) -> dict[str, str] | None:
    """Their values, if the file's name fits the pattern."""
    match = re.fullmatch("(.+)".join(map(re.escape, _WILDCARD.split(pattern))), file)
    return dict(zip(_WILDCARD.findall(pattern), match.groups(), strict=True)) if match else None


def existing_outputs(rule: OwnRule) -> Iterator[tuple[str, list[str]]]:
    """Each with its inputs, their wildcards filled in."""
    for pattern in rule.outputs:
        for file in glob.glob(_WILDCARD.sub("*", glob.escape(pattern))):  # noqa: PTH207
            inputs = rule.inputs
            for wildcard, value in (wildcards_in(file, pattern) or {}).items():
                inputs = [name.replace(wildcard, value) for name in inputs]
            yield file, inputs


def files_before(folder_or_file: str, rules: list[OwnRule]) -> list[str]:
    """The rules' inputs and outputs, but for those that are themselves made from this."""
    later = {file for rule in rules for file in rule.inputs if file.startswith(folder_or_file)}
    while more := {f for rule in rules if later & {*rule.inputs} for f in rule.outputs} - later:
        later |= more
    files = (file for rule in rules for file in (*rule.inputs, *rule.outputs))
    return sorted({file for file in files if file not in later and not _WILDCARD.search(file)})


def files_for_manuscript(rules: list[OwnRule]) -> list[str]:
    """The files that the manuscript names, where they are there or a rule can make them."""
    outputs = {file for rule in rules for file in rule.outputs}
    wanted = set()
    for paths in named_paths():
        there = [path for path in paths if os.path.isfile(path)]  # noqa: PTH113
        made = [path for path in paths if any(wildcards_in(path, p) is not None for p in outputs)]
        wanted.update(there or made[:1])
    # A macro may hide the command, and a part of the path, but seldom the file's own name.
    arguments = {Path(text).name for text in re.findall(r"\{([^{}\n]+)\}", manuscript_text())}
    for file in outputs.intersection(files_before("paper/main.pdf", rules)):
        if arguments & {Path(file).name, Path(file).stem}:
            wanted.add(file)
    return sorted(wanted)


def inputs_by_output(target: str, overrides: dict[str, Any]) -> dict[str, list[str]]:
    """Of every job behind the target, wildcards resolved, as `--detailed-summary` lists them."""
    with TemporaryDirectory() as folder:
        write_file(config := Path(folder, "config.json"), json.dumps(overrides))
        options = ["--detailed-summary", "--cores", "1", "--configfile", str(config)]
        command = [sys.executable, "-m", "snakemake", target, *options]
        run = subprocess.run(command, capture_output=True, text=True)
    if run.returncode:
        raise Refusal(f"Snakemake could not list the files of your own rules:\n{run.stderr}")
    table = run.stdout[run.stdout.index("output_file\t") :].splitlines()
    rows = csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE, restval="")
    return {row["output_file"]: row["input-file(s)"].split(",") for row in rows}
