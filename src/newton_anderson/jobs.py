"""What the workflow's solver scripts share."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from newton_anderson.files import StrPath, write_text


@contextmanager
def experiment_named(name: str, log: StrPath) -> Iterator[None]:
    """Report an error in a line that names the experiment. The traceback goes to the log."""
    try:
        yield
    except Exception as error:
        write_text(log, traceback.format_exc())
        sys.exit(
            f"Experiment `{name}` stopped{_place_in_user_file(error)}: "
            f"{type(error).__name__}: {error}\nThe traceback is in {log}."
        )


def _place_in_user_file(error: Exception) -> str:
    # Users' files alone are compiled under relative paths.
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        path = Path(frame.filename)
        if not path.is_absolute() and path.is_file():
            return f" in {path}, line {frame.lineno}"
    return ""
