"""What the instructor's commands share."""

from collections.abc import Sequence
from pathlib import Path

MASTERS_HELP = "your own masters instead of ours"


def list_written(files: Sequence[Path]) -> None:
    print("\n".join(f"Wrote {file}" for file in files) or "All the files are there already.")


def require_nbgrader() -> None:
    from importlib.util import find_spec

    if find_spec("nbgrader") is None:
        raise ValueError(
            'This needs nbgrader: in the project\'s folder, pip install ".[classroom]".'
        )
