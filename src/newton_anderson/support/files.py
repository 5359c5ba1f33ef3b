"""Small tools for files."""

import os
import uuid
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

StrPath: TypeAlias = str | os.PathLike[str]


def write_file(path: StrPath, content: str | bytes) -> None:
    """In one step, so that a killed process never leaves half of a file under its final name."""
    final = Path(path)
    final.parent.mkdir(parents=True, exist_ok=True)
    draft = final.with_name(f".{final.name}.{uuid.uuid4().hex}")
    try:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(final)
    finally:
        draft.unlink(missing_ok=True)


def declare_read(path: StrPath) -> None:
    """Make a job's result depend on a file that it does not read through Python, or finds absent.

    The workflow sees every file that a job tries to open.
    """
    with suppress(OSError):
        Path(path).open("rb").close()


def is_clutter(path: Path) -> bool:
    """What editors, file managers and Python leave beside people's files."""
    return any(part.startswith(".") or part == "__pycache__" for part in path.parts)
