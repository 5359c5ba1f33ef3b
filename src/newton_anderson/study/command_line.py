"""What was asked of Snakemake. Its rules are not told, so this reads the command line."""

import argparse
import os
import re
import sys
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path

from newton_anderson.study.own_rules import SNAKEFILE


def is_named(*targets: str) -> bool:
    return not set(targets).isdisjoint(map(os.path.normpath, sys.argv[1:]))


def only_looks() -> bool:
    """Whether this is a dry run, or another command that builds nothing."""
    options = r"-[pFfkqr]*n\w*|--(dry-?run|lint|list|report(=|$)|.*(dag|graph|summary)$).*"
    return any(re.fullmatch(options, word) for word in sys.argv[1:])


def config_files() -> list[Path]:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="+", default=[])
    # Snakemake has already gone to any --directory, and has them all in its `config`.
    files = filter(os.path.isfile, parser.parse_known_args()[0].configfile)
    return [Path(os.path.relpath(file)) for file in files]


def misspelt_targets(known: list[str]) -> Iterator[str]:
    own_rules = SNAKEFILE.read_text("utf-8") if SNAKEFILE.exists() else ""
    for word in sys.argv[1:]:
        is_known = word in known or word in own_rules or word.startswith("-")
        if not is_known and (nearest := get_close_matches(word, known, n=1, cutoff=0.85)):
            yield f"If `{word}` is an unknown target, the nearest is `{nearest[0]}`."
