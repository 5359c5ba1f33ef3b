"""Notices when the output of a user's own rule is out of date in a way that Snakemake cannot see.

Such a rule has no `sources` param. Snakemake would keep its output after a backdated edit, an edit
to a module or shell script that is no input, and even once the rule or its input has gone.
"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from newton_anderson.provenance.records import Checksums, checksum, record_of
from newton_anderson.study.own_rules import OwnRule, existing_outputs, rule_texts
from newton_anderson.support.files import write_file
from newton_anderson.support.user_files import named_in

_NOTES = Path(".snakemake/own-outputs.json")


class _Note(NamedTuple):
    date: int
    rule: str
    text: str
    files: Checksums


def note_own_outputs(rules: list[OwnRule], since: float) -> None:
    """Of each that this build has made: its rule's text, and all that the rule names."""
    notes = _read_notes()
    for rule in rules:
        snakefile, text = rule_texts()[rule.name]
        outputs = dict(existing_outputs(rule))
        named = {str(file) for file in named_in(snakefile, text)} - outputs.keys()
        for output, inputs in outputs.items():
            date = Path(output).stat()
            if date.st_mtime >= since and not record_of(output):
                files = (
                    f
                    for f in named.union(inputs)
                    if Path(f).is_file() and not f.startswith("logs/") and not f.endswith(".log")
                )
                notes[output] = _Note(
                    date.st_mtime_ns, rule.name, text, {f: checksum(f) for f in files}
                )
    write_file(_NOTES, json.dumps(notes, indent=1))


def outdated_own_outputs(is_dropped: Callable[[str], bool]) -> dict[str, str]:
    """Each with its cause. `is_dropped` tells a result that the config no longer has."""
    notes, found = _read_notes(), dict[str, str]()
    # Oldest first, since an outdated file outdates those that are made from it.
    for output, note in sorted(notes.items(), key=lambda item: item[1].date):
        causes = [
            f for f, was in note.files.items() if f in found or is_dropped(f) or checksum(f) != was
        ]
        if rule_texts().get(note.rule, ("", ""))[1] != note.text:
            causes.append(f"the rule {note.rule}")
        if causes:
            found[output] = causes[0]
    return found


def _read_notes() -> dict[str, _Note]:
    """Those on files that have not been written since."""
    stored = json.loads(_NOTES.read_bytes()) if _NOTES.exists() else {}
    notes = {file: _Note(*note) for file, note in stored.items() if Path(file).exists()}
    return {
        file: note for file, note in notes.items() if Path(file).stat().st_mtime_ns == note.date
    }
